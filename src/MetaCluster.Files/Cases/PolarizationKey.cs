using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Cases;

/// <summary>Reads a polarization: a component in two dimensions, and an electric field in three.</summary>
internal static class PolarizationKey
{
    public const string Name = "polarization", Unpolarized = "unpolarized";

    /// <summary>The override that replaces the key by one of the <see cref="Words"/>.</summary>
    public const string Override = "source.polarization";

    private static readonly (string Name, Polarization Value)[] Components =
        [("Ez", Polarization.Ez), ("Hz", Polarization.Hz), ("TE", Polarization.Ez), ("TM", Polarization.Hz)];

    private static readonly (string Name, NamedPolarization Value)[] Fields =
    [
        ("p", NamedPolarization.P), ("s", NamedPolarization.S), ("x", NamedPolarization.X),
        ("y", NamedPolarization.Y), ("left", NamedPolarization.Left), ("right", NamedPolarization.Right),
    ];

    public static string[] Words { get; } =
        [.. Components.Select(own => own.Name), .. Fields.Select(own => own.Name), Unpolarized];

    /// <summary>The two halves of unpolarized light.</summary>
    public static (string First, string Second) Halves(int dimensions) => dimensions == 2 ? ("Ez", "Hz") : ("s", "p");

    /// <summary>The number among the <see cref="Words"/> of one that suits the dimensions.</summary>
    public static double Number(Entry entry, int dimensions)
    {
        if (!entry.IsText)
        {
            throw entry.Error("Expected the names of polarizations. To vary a pair [p, s], write it with a parameter.");
        }

        _ = entry.Is(Unpolarized) ? 0 : dimensions == 2 ? Component(entry) : (object)Field(entry, 0, default, default);
        return Array.FindIndex(Words, entry.Is);
    }

    public static Polarization Component(Entry entry) => entry.IsList || Fields.Any(field => entry.Is(field.Name))
        ? throw entry.Error("This is a polarization of three dimensions. Write \"Ez\" (TE, like s) or \"Hz\" "
            + "(TM, like p), or put dimensions = 3 at the top of the file.")
        : Hinted(entry).Choice(Components);

    /// <summary>Without the key it is s, which at azimuth 0 is the default of two dimensions.</summary>
    public static Jones Field(Entry? entry, double azimuth, Side from, TimeConvention convention)
    {
        if (entry is null || !entry.IsText)
        {
            return entry is null ? new(0, 1) : Pair(entry);
        }

        if (Array.Find(Components, component => entry.Is(component.Name)) is ({ } name, var value))
        {
            throw entry.Error($"\"{name}\" is a polarization of two dimensions. With dimensions = 3, write "
                + $"\"{(value == Polarization.Ez ? "s" : "p")}\", which is the same wave at azimuth 0.");
        }

        return Hinted(entry).Choice(Fields).At(azimuth, from, convention);
    }

    private static Entry Hinted(Entry entry) =>
        entry.IsText && entry.Text().Trim().StartsWith("unp", StringComparison.OrdinalIgnoreCase)
            ? throw entry.Error(entry.Is(Unpolarized)
                ? "This takes one polarization. For unpolarized light, give both."
                : $"Unknown value. Did you mean \"{Unpolarized}\"?")
            : entry;

    private static Jones Pair(Entry entry) => entry.IsList && entry.List() is [var p, var s]
        ? new(p.Complex(), s.Complex())
        : throw entry.Error(
            "Expected \"p\", \"s\", \"x\", \"y\", \"left\", \"right\", or a pair [p, s] such as [1, \"0.5i\"].");
}
