using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Cases;

/// <summary>Reads [source]. Without it, a plane wave falls from straight above.</summary>
internal static class SourceSection
{
    private static readonly Kind Plane = new("plane-wave", ["angle", "from"]);
    private static readonly Kind Beam = new("gaussian-beam", ["angle", "from", "waist", "focus"]);
    private static readonly Kind Line = new("line", ["position"]);

    public static Source Read(Section? section, double? sweptAngle)
    {
        if (section is null)
        {
            return new PlaneWave(sweptAngle ?? 0);
        }

        section.Allow(["type", .. Beam.Keys, .. Line.Keys]);
        var kind = section.Find("type")?.Choice((Plane.Name, Plane), (Beam.Name, Beam), (Line.Name, Line)) ?? Plane;
        if (section.Entries.FirstOrDefault(entry => entry.Key != "type" && !kind.Keys.Contains(entry.Key)) is { } stray)
        {
            throw stray.Error($"A source of type \"{kind.Name}\" has no '{stray.Key}'. It takes: {string.Join(", ", kind.Keys)}.");
        }

        if (kind == Line)
        {
            return sweptAngle is null ? new LineSource(section["position"].Point()) : throw section.Error("A line source has no angle to sweep.");
        }

        double angle = sweptAngle ?? section.Find("angle")?.Number() ?? 0;
        var from = section.Find("from")?.Choice(("above", Side.Above), ("below", Side.Below)) ?? Side.Above;
        return kind == Plane
            ? new PlaneWave(angle, from)
            : new GaussianBeam(section["waist"].Positive(), angle, section.Find("focus")?.Point() ?? default, from);
    }

    private sealed record Kind(string Name, string[] Keys);
}
