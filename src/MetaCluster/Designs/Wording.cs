namespace MetaCluster.Designs;

/// <summary>The words in which a verdict speaks of one kind of scatterer.</summary>
/// <param name="Noun">As in "along the surface".</param>
/// <param name="OnlyApproximation">The name of order 0, where it has no corrections.</param>
/// <param name="Caveat">What the exact field itself leaves out, which is said early.</param>
internal sealed record Wording(string Noun, string? OnlyApproximation = null, string? Caveat = null)
{
    /// <summary>For a series of orders, with no caveat.</summary>
    public static Wording Series { get; } = new("surface");
}
