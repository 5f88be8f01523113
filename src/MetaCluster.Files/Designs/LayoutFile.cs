using MetaCluster.Designs;
using MetaCluster.Files.Output;
using MetaCluster.Files.Tables;

namespace MetaCluster.Files.Designs;

/// <summary>
/// The cells that were chosen, as a table that design.layout reads back. Its readers find x and size by name or by
/// place, and may take every cell for a number; so the units are in the names of two copies at the end.
/// </summary>
internal static class LayoutFile
{
    public const string Name = "layout.csv";

    private static readonly string[] Columns = ["x", "size", "target_deg", "phase_deg", "magnitude"];

    /// <summary>Writes nothing where the cells were given. The unit is the case's.</summary>
    public static void Write(Device? device, string? unit, ResultFolder folder)
    {
        if (device?.Chosen is not var (layout, wanted, given))
        {
            return;
        }

        string[] position = Labelled("x", unit), size = Labelled("size", device.SizeUnit);
        using var file = new CsvFile(folder.Create(Name), [.. Columns, .. position, .. size]);
        for (int i = 0; i < layout.Sizes.Length; i++)
        {
            double target = double.RadiansToDegrees(Math.IEEERemainder(wanted[i], Math.Tau));
            double phase = double.RadiansToDegrees(given[i].Phase);
            CsvCell x = layout.Centre(i), width = layout.Sizes[i];
            file.Row([x, width, target, phase, given[i].Magnitude, .. position.Select(_ => x), .. size.Select(_ => width)]);
        }
    }

    /// <summary>The units of the first two columns of a table that was written here; null for any other table.</summary>
    public static (string? Position, string? Size)? UnitsOf(IReadOnlyList<string>? header)
    {
        string? Unit(string prefix) => header!.Skip(Columns.Length)
            .FirstOrDefault(name => name.StartsWith(prefix, StringComparison.Ordinal))?[prefix.Length..];
        return header?.Take(Columns.Length).SequenceEqual(Columns) == true ? (Unit("x_"), Unit("size_")) : null;
    }

    /// <summary>The name is ASCII, which every reader of the other columns can decode.</summary>
    public static string[] Labelled(string name, string? unit)
    {
        string plain = Units.Metres(unit) switch
        {
            1e-6 => "um",
            1e-10 => "angstrom",
            _ => unit == "λ" ? "wavelengths" : string.Concat((unit ?? "").Where(char.IsAsciiLetterOrDigit)),
        };
        return plain.Length > 0 ? [$"{name}_{plain}"] : [];
    }
}
