using MetaCluster.Files.Input;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Cases;

/// <summary>Reads [observe], but for the keys that are one kind of scatterer's own.</summary>
internal static class ObserveSection
{
    private const int LongestName = 40;

    private static readonly Axis DefaultPattern = new(-89.9, 89.9, 1799);

    public static Problem Read(Section? section, Problem problem, IEnumerable<string> ownKeys)
    {
        if (section is null)
        {
            return problem;
        }

        section.Allow(["points", "grid", "pattern", "components", "power", .. ownKeys]);
        return problem with
        {
            Points = section.Find("points") is { } points ? ReadPoints(points) : [],
            Grids = section.Find("grid") is { } grids ? ReadGrids(grids) : [],
            Pattern = section.Find("pattern")?.AxisOrSwitch(Limits.Samples, () => DefaultPattern),
            Components = section.Find("components")?.Boolean() ?? false,
            Power = section.Find("power")?.Boolean() ?? false,
        };
    }

    private static Point[] ReadPoints(Entry entry)
    {
        var items = entry.List();
        return items.Count > Limits.Points ? throw entry.Error($"There are more points than the limit of {Limits.Points:N0}. Use a grid.")
            : items.Count > 0 && !items[0].IsList ? throw entry.Error("Expected a list of points, such as [[0, 1], [2, 3]].")
            : [.. items.Select(item => item.Point())];
    }

    private static List<Grid> ReadGrids(Entry entry)
    {
        var items = entry.OneOrMany();
        if (items.Count > Limits.Grids)
        {
            throw entry.Error($"There are more grids than the limit of {Limits.Grids}.");
        }

        var grids = new List<Grid>();
        foreach (var section in items.Select(item => item.Section().Allow("name", "x", "y")))
        {
            string name = section.Find("name") is { } given ? ReadName(given) : items.Count == 1 ? "field" : $"field{grids.Count + 1}";
            if (grids.Any(grid => grid.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
            {
                throw section.Error($"Two grids are named {Spelling.Quote(name)}.");
            }

            grids.Add(new(name, section["x"].Axis(Limits.GridPoints), section["y"].Axis(Limits.GridPoints)));
            long total = grids.Sum(grid => (long)grid.X.Count * grid.Y.Count);
            if (total > Limits.GridPoints)
            {
                throw section.Error($"{total:N0} grid points are more than the limit of {Limits.GridPoints:N0}.");
            }
        }

        return grids;
    }

    /// <summary>The name becomes part of file names.</summary>
    private static string ReadName(Entry entry) =>
        entry.Text() is { Length: > 0 and <= LongestName } name && char.IsAsciiLetterOrDigit(name[0]) && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_')
            ? name
            : throw entry.Error($"A grid's name has up to {LongestName} letters, digits, - and _, and starts with a letter or a digit.");
}
