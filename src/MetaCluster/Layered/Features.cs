using MetaCluster.Distributed.Wire;

namespace MetaCluster.Layered;

/// <summary>
/// A place at which the field varies quickly with y: on every length down to Scale, and below that with a share
/// (length/Scale)^Exponent of its energy. A field that goes as r^λ from a corner has the exponent 2λ.
/// </summary>
internal readonly record struct Singularity(double Y, double Scale, double Exponent)
{
    public double Strength(double length) => Math.Min(1, Math.Pow(length / Scale, Exponent));
}

/// <summary>A wave that oscillates across a layer, and decays from its faces at the imaginary part.</summary>
internal readonly record struct LayerWave(int Layer, Complex Wavenumber);

/// <summary>What the elements in y must resolve.</summary>
/// <param name="HighestIndex">The largest wavenumber of a wave in any dielectric.</param>
/// <param name="FastestWave">The largest wavenumber of any wave along x, plasmons included.</param>
/// <param name="Singularities">Where the field is sharp.</param>
/// <param name="Waves">How it oscillates.</param>
internal sealed record Features(double HighestIndex, double FastestWave, Singularity[] Singularities, LayerWave[] Waves)
{
    /// <summary>
    /// Ez goes as r²·log r at a corner, and both fields as √r at a film's edge, or Hz as r^⅓ if a wall ends there too.
    /// </summary>
    public const double SmoothCorner = 4, FilmEdge = 1, FilmOnWall = 2.0 / 3;

    /// <summary>Shorter elements than this would lose more to rounding than they resolve.</summary>
    public const double ShortestLength = 1e-9;

    /// <summary>
    /// The share of a singularity's strength that an unresolved element misses; by trial on random structures.
    /// </summary>
    public const double Missed = 0.05;

    /// <summary>
    /// The error that is left below the shortest length, and that no refinement would show. The last element may be
    /// five times as long, and nothing measures this error, so it is taken three times over.
    /// </summary>
    public double Unresolved => 3 * Singularities.Select(s => Missed * s.Strength(ShortestLength)).Append(0).Max();

    /// <summary>The layers that are meshed as <see cref="Layered.Slices"/>.</summary>
    public int[] Slices { get; init; } = [];

    public static Features Read(WireReader r) =>
        new(r.Number(), r.Number(), r.Array<Singularity>(), r.List(() => new LayerWave(r.Integer(), r.Complex())))
        {
            Slices = r.Array<int>(),
        };

    public WireWriter Write(WireWriter w) => w.Number(HighestIndex).Number(FastestWave)
        .Array<Singularity>(Singularities).List(Waves, wave => w.Integer(wave.Layer).Complex(wave.Wavenumber))
        .Array<int>(Slices);

    /// <summary>The share of the field's energy that has the wavenumber ξ along x, on the plane at y.</summary>
    public double Weight(double xi, double y)
    {
        // Up to somewhat beyond the highest index a wave may be guided, and so count in full.
        const double Tail = 5;
        double guided = 1.2 * HighestIndex, weight = Math.Min(1, Math.Pow(guided / xi, Tail));
        foreach (var s in Singularities)
        {
            double strength = (s with { Exponent = Math.Min(s.Exponent, Tail) }).Strength(1 / xi);
            weight = Math.Max(weight, strength * Math.Exp(-2 * Math.Max(0, xi - guided) * Math.Abs(s.Y - y)));
        }

        return weight;
    }
}
