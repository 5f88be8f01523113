using MetaCluster.Numerics.Dense;

namespace MetaCluster.Leaning;

/// <summary>
/// How an element lies at one point, on a ring whose radius there is Stretch times that on its right.
/// </summary>
/// <param name="X">From the zone's right cut.</param>
/// <param name="Width">∂x/∂share.</param>
/// <param name="Tilt">∂x/∂z.</param>
/// <param name="Stretch">h.</param>
/// <param name="Transverse">The wavenumber along the walls, where h is 1.</param>
internal readonly record struct Metric(double X, double Width, double Tilt, double Stretch, double Transverse);

/// <summary>
/// One product of a function across and a function up, or of their slopes, in the field and its curl: (1) of
/// docs/leaning-method.md. The unknowns come in three blocks: h·Ey, E up the lines, and E along the surface.
/// </summary>
/// <param name="Block">Which of those.</param>
/// <param name="Across">Whether it takes the slope across.</param>
/// <param name="Up">Whether it takes the slope up.</param>
internal sealed record StrainTerm(int Block, bool Across, bool Up)
{
    /// <summary>A scalar field has the first three.</summary>
    public static StrainTerm[] All { get; } =
    [
        new(0, false, false), new(0, true, false), new(0, false, true), new(1, false, false), new(1, true, false),
        new(2, false, false), new(2, false, true),
    ];

    public double[] Of(ShareSample sample) => Block == 2 ? sample.Broken : Across ? sample.Slopes : sample.Values;

    public int Count(HeightSample sample) => Block == 1 ? sample.Broken.Length : sample.Values.Length;

    public Complex Of(HeightSample sample, int i) =>
        Block == 1 ? sample.Broken[i] : Up ? sample.Slopes[i] : sample.Values[i];

    /// <summary>
    /// What it adds to the six parts of <see cref="Sampled"/>. At a fixed x, ∂z loses the tilt's share of ∂x.
    /// </summary>
    public void Parts(in Metric metric, Span<Complex> parts)
    {
        var (over, tilt, h) = (1 / metric.Width, metric.Tilt, 1 / metric.Stretch);
        var turn = new Complex(0, metric.Transverse * h);
        parts.Clear();
        switch (Block, Across || Up)
        {
            case (0, false):
                parts[1] = h;
                break;
            case (0, true):
                (parts[3], parts[5]) = Up ? (-h, 0) : (tilt * h * over, h * over);
                break;
            case (1, false):
                (parts[2], parts[3]) = (1, turn);
                break;
            case (2, false):
                (parts[0], parts[2], parts[3], parts[5]) = (over, -tilt * over, -tilt * over * turn, -over * turn);
                break;
            default:
                parts[4] = Up ? over : -over;
                break;
        }
    }

    /// <summary>The products of its functions across with another term's, a pair a row and a share a column.</summary>
    public ComplexMatrix Times(StrainTerm other, ShareSample[] samples)
    {
        int count = other.Of(samples[0]).Length;
        return ComplexMatrix.Of(Of(samples[0]).Length * count, samples.Length, (i, q) =>
            Of(samples[q])[i / count] * other.Of(samples[q])[i % count]);
    }

    /// <summary>The same of those up, a height a row.</summary>
    public ComplexMatrix Times(StrainTerm other, HeightSample[] samples)
    {
        int count = other.Count(samples[0]);
        return ComplexMatrix.Of(samples.Length, Count(samples[0]) * count, (k, i) =>
            Of(samples[k], i / count) * other.Of(samples[k], i % count));
    }
}
