using MetaCluster.Files.Input;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Cases;

/// <summary>Reads [observe], but for the keys that are one kind of scatterer's own.</summary>
internal static class ObserveSection
{
    private const int LongestName = 40;

    private static readonly Axis DefaultPattern = new(-89.9, 89.9, 1799);

    public static Problem Read(Section section, Problem problem, IEnumerable<string> ownKeys)
    {
        section.Allow(["points", "grid", "pattern", "components", "power", "spots", .. ownKeys]);
        bool inSpace = problem.Dimensions == 3;
        var points = section.Find("points") is { } list ? ReadPoints(list, inSpace) : [];
        return problem with
        {
            Points = inSpace ? [] : [.. points.Select(item => item.Point())],
            Locations = inSpace ? [.. points.Select(item => item.Location())] : [],
            Grids = section.Find("grid") is { } grids ? ReadGrids(grids, inSpace) : [],
            Pattern = section.Find("pattern")?.AxisOrSwitch(Limits.Samples, () => DefaultPattern),
            Components = section.Find("components")?.Boolean() ?? false,
            Power = section.Find("power")?.Boolean() ?? problem.Power,
        };
    }

    private static IReadOnlyList<Entry> ReadPoints(Entry entry, bool inSpace)
    {
        var items = entry.List();
        if (items.Count > Limits.Points)
        {
            throw entry.Error($"There are more points than the limit of {Limits.Points:N0}. Use a grid.");
        }

        string example = inSpace ? "[[0, 0, 1], [2, 1, 3]]" : "[[0, 1], [2, 3]]";
        return items is [{ IsList: false }, ..]
            ? throw entry.Error($"Expected a list of points, such as {example}.")
            : items;
    }

    private static List<Grid> ReadGrids(Entry entry, bool inSpace)
    {
        var items = entry.OneOrMany();
        if (items.Count > Limits.Grids)
        {
            throw entry.Error($"There are more grids than the limit of {Limits.Grids}.");
        }

        var grids = new List<Grid>();
        foreach (var section in items.Select(item => GridKeys(item.Section(), inSpace)))
        {
            string name = section.Find("name") is { } given ? ReadName(given)
                : items.Count == 1 ? "field"
                : $"field{grids.Count + 1}";
            if (grids.Any(grid => grid.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
            {
                throw section.Error($"Two grids are named {Spelling.Quote(name)}.");
            }

            Axis Along(string key) => section[key].Axis(Limits.GridPoints);
            grids.Add(new(name, Along("x"), Along("y")) { Z = inSpace ? Along("z") : null });
            double total = grids.Sum(grid => (double)grid.X.Count * grid.Y.Count * (grid.Z?.Count ?? 1));
            if (total > Limits.GridPoints)
            {
                throw section.Error($"{total:N0} grid points are more than the limit of {Limits.GridPoints:N0}.");
            }
        }

        return grids;
    }

    private static Section GridKeys(Section grid, bool inSpace)
    {
        if (!inSpace)
        {
            string cause = $"In two dimensions a grid has x and y, with y up. For z, {DimensionChecks.NeedsThree}.";
            return grid.Refuse(["z"], cause).Allow("name", "x", "y");
        }

        grid.Allow("name", "x", "y", "z");
        return Array.Find(["x", "y", "z"], key => !grid.Has(key)) is { } missing
            ? throw grid.Error($"'{missing}' is missing. With dimensions = 3 a grid has x, y and z, each a number or "
                + "a range, and z is up. For a cut across the ridges, write y = 0.")
            : grid;
    }

    /// <summary>The name becomes part of file names.</summary>
    private static string ReadName(Entry entry) =>
        entry.Text() is { Length: > 0 and <= LongestName } name && char.IsAsciiLetterOrDigit(name[0])
            && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_')
            ? name
            : throw entry.Error($"A grid's name has up to {LongestName} letters, digits, - and _, "
                + "and starts with a letter or a digit.");
}
