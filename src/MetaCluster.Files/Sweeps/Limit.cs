using MetaCluster.Files.Cases;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Sweeps;

/// <summary>What one figure must keep to, ends included: an entry of [limits].</summary>
internal sealed record Limit(string Figure, double? Least, double? Most)
{
    public const string Section = "limits";

    public static Limit[] Read(CaseFile file) => file.Root().Find(Section)?.Section() is not { } section ? []
        : section.Entries.Any() ? [.. section.Entries.Select(Read)]
        : throw section.Error("Name a figure, as in: transmitted = { least = 0.8 }");

    /// <summary>"strehl ≥ 0.8".</summary>
    public string Describe() => (Least, Most) switch
    {
        (_, null) => $"{Figure} ≥ {Least}",
        (null, _) => $"{Figure} ≤ {Most}",
        _ => $"{Figure} from {Least} to {Most}",
    };

    private static Limit Read(Entry entry)
    {
        var ends = entry.IsSection ? entry.Section().Allow("least", "most") : null;
        var limit = new Limit(entry.Key, ends?.Find("least")?.Number(), ends?.Find("most")?.Number());
        return limit is { Least: null, Most: null }
            ? throw entry.Error("A limit has a 'least', a 'most' or both, as in { least = 0.8 }.")
            : limit.Least > limit.Most ? throw entry.Error("'least' is above 'most', so nothing can pass.")
            : limit;
    }
}
