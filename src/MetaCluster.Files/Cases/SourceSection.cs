using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Cases;

/// <summary>Reads [source]. Without it, a plane wave falls from straight above.</summary>
internal static class SourceSection
{
    public const string Name = "source", Angle = "angle", Azimuth = "azimuth";

    public const string NoAzimuth = "In two dimensions the light stays in the plane across the device, and has an "
        + $"'angle' alone. For an azimuth, {DimensionChecks.NeedsThree}.";

    private static readonly Kind Plane = new("plane-wave", [Angle, "from"]);
    private static readonly Kind Beam = new("gaussian-beam", [Angle, "from", "waist", "focus"]);
    private static readonly Kind Flat = new("flat-beam", [Angle, "from", "diameter", "size"]);
    private static readonly Kind Line = new("line", ["position"]);
    private static readonly Kind Guided = new("guided", ["from", "mode"]);

    /// <summary>The keys that give the direction, which can be swept or set unless a parameter has the name.</summary>
    public static string[] Directions(int dimensions) => dimensions == 3 ? [Angle, Azimuth] : [Angle];

    /// <summary>Swept gives the value that replaces one of the <see cref="Directions"/>, or null.</summary>
    public static Source Read(
        Section root, int dimensions, Entry? polarization, TimeConvention convention, Func<string, double?> swept)
    {
        var section = root.OrEmpty(Name);
        double Degrees(string key) => swept(key) ?? section.Find(key)?.Number() ?? 0;

        var kind = KindOf(section, dimensions);
        if (kind == Line)
        {
            return swept(Angle) is null
                ? new LineSource(section["position"].Point())
                : throw section.Error("A line source has no angle to sweep.");
        }

        if (kind == Guided)
        {
            return swept(Angle) is null
                ? ReadGuided(root, section)
                : throw section.Error("A guided wave has no angle to sweep.");
        }

        double angle = Degrees(Angle);
        var from = section.Find("from")?.Choice(("above", Side.Above), ("below", Side.Below)) ?? Side.Above;
        if (dimensions == 3)
        {
            double azimuth = Degrees(Azimuth);
            var field = PolarizationKey.Field(polarization, azimuth, from, convention);
            if (kind == Beam)
            {
                var focus = section.Find("focus")?.Location() ?? default;
                return new GaussianBeam(section["waist"].Positive(), angle, new(focus.X, focus.Z), from)
                {
                    Jones = field,
                    Azimuth = azimuth,
                    Across = focus.Y,
                };
            }

            var wave = new PlaneWave(angle, from) { Azimuth = azimuth, Jones = field };
            return kind == Flat ? Cut(wave, section.Find("diameter"), section.Find("size")) : wave;
        }

        return kind == Plane
            ? new PlaneWave(angle, from)
            : new GaussianBeam(section["waist"].Positive(), angle, section.Find("focus")?.Point() ?? default, from);
    }

    /// <summary>What the results of a source mean, where their names would mislead.</summary>
    public static string[] Notes(Source source) => source is not GuidedSource ? [] :
    [
        "Under a guided wave, \"reflected\" in the tables and the pattern is what is radiated up, and \"transmitted\" "
            + "what is radiated down. The back-reflection is guided_back.",
    ];

    private static GuidedSource ReadGuided(Section root, Section section)
    {
        root.Refuse(
            ["surface", "library", "design", "optimize", WaferSection.Name],
            "This is for light that falls from outside. A guided wave lights a [structure] whose ridges are given.");
        return new(
            section.Find("mode")?.Integer(0, int.MaxValue) ?? 0,
            section.Find("from")?.Choice(("left", 1), ("right", -1)) ?? 1);
    }

    private static FlatBeam Cut(PlaneWave wave, Entry? diameter, Entry? size) =>
        size?.Point() is not var (x, y) ? new(wave, diameter?.Positive())
        : diameter is null ? new(wave, x, y)
        : throw size.Error("A flat beam is a disc or a rectangle. Give 'diameter' or 'size', not both.");

    private static Kind KindOf(Section section, int dimensions)
    {
        if (dimensions == 2)
        {
            section.Refuse([Azimuth], NoAzimuth);
        }

        section.Allow(["type", .. Directions(dimensions), .. Beam.Keys, .. Flat.Keys, .. Line.Keys, "mode"]);
        var kind = section.Find("type")?.Choice(
            (Plane.Name, Plane), (Beam.Name, Beam), (Flat.Name, Flat), (Line.Name, Line), (Guided.Name, Guided))
            ?? Plane;
        if (dimensions == 3 ? kind == Line || kind == Guided : kind == Flat)
        {
            throw section["type"].Error(dimensions == 3 ? DimensionChecks.PlaneWavesOnly : DimensionChecks.FlatInSpace);
        }

        string[] keys = dimensions == 3 ? [.. kind.Keys, Azimuth] : kind.Keys;
        return section.Entries.FirstOrDefault(entry => entry.Key != "type" && !keys.Contains(entry.Key)) is { } stray
            ? throw stray.Error(
                $"A source of type \"{kind.Name}\" has no '{stray.Key}'. It takes: {string.Join(", ", keys)}.")
            : kind;
    }

    private sealed record Kind(string Name, string[] Keys);
}
