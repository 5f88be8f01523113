using MetaCluster.Kernels;
using MetaCluster.Lattices;
using MetaCluster.Sheets;

namespace MetaCluster.Fields;

/// <summary>A source with k = 1, and the field that a uniform background makes of it.</summary>
internal abstract class Illumination
{
    public static Illumination Of(Source source, double k) => source switch
    {
        PlaneWave wave => new PlaneWaveIllumination(wave),
        GaussianBeam beam => new BeamIllumination(beam, k),
        LineSource line => new LineIllumination(line.Position.X * k, line.Position.Y * k),
        _ => throw new ArgumentException("Unknown kind of source.", nameof(source)),
    };

    /// <summary>
    /// The incident trace φ on the nodes: −2i·u in the even half problem and 2·∂u/∂y in the odd, so that F = (r ∓ 1)·φ.
    /// With `driven`, φ − S·w of the background's own solution w, which is what a departure from the background feels.
    /// </summary>
    public abstract void Trace(Discretisation level, NodeRange range, Parity parity, bool driven, Span<Complex> trace);

    /// <summary>The incident field on a row, with what the level's background scatters in the given model, if one is given.</summary>
    public abstract void Field(Discretisation level, Row row, Derivative derivative, Model? background, Span<Complex> field);

    /// <summary>The far-field pattern of the same two, in the direction (ξ, sign·c). Plane waves have none.</summary>
    public abstract Complex Pattern(Discretisation level, double xi, double c, int sign);

    /// <summary>The factor from c·v̂(ξ) to the far-field pattern of v, by stationary phase.</summary>
    public static Complex StationaryPhase { get; } = Complex.FromPolarCoordinates(1 / Math.Sqrt(2 * Math.PI), -Math.PI / 4);

    /// <summary>What a uniform sheet scatters to one side from a wave of amplitude 1 whose vertical wavenumber is ky: R, or T − 1.</summary>
    public static Complex Scattered(Discretisation level, double ky, int sign)
    {
        double s = Math.Max(Math.Abs(ky), 1e-300);
        Complex even = level.EvenBackground, odd = level.OddBackground;
        return -(1 - even) / ((1 + even) * s + (1 - even)) - sign * (1 + odd) * ky / ((1 + odd) * s + (1 - odd));
    }
}
