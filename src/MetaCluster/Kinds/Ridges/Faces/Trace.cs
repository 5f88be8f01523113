using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MetaCluster.Cascades;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Quadrature;
using MetaCluster.Numerics.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MetaCluster.Kinds.Ridges.Faces;

/// <summary>
/// A field along one stretch at one height: Σ Forward·exp(iκt) + Backward·exp(iκ(Length − t)), with t = x − Start.
/// In each group of wavenumbers κ, the first decays least.
/// </summary>
internal sealed unsafe record Trace(
    double Start, double Length, ComplexLanes[] Wavenumbers, ComplexLanes[] Forward, ComplexLanes[] Backward)
{
    /// <summary>exp(−Faded) is below rounding.</summary>
    private const double Faded = 40;

    /// <summary>In place of the waves, the field along a zone: its elements, and a row of values.</summary>
    public (Polynomials Pieces, ComplexMatrix Values)? Zone { get; init; }

    /// <summary>The value at x, or the derivative along x.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Complex At(double x, bool slope)
    {
        double offset = Math.Clamp(x - Start, 0, Length);
        ComplexLanes sum = default;
        for (int group = 0; group < Wavenumbers.Length; group++)
        {
            var (forward, backward) = Amplitudes(group, offset, Length - offset);
            sum += slope ? (forward - backward) * Wavenumbers[group] : forward + backward;
        }

        return slope ? Complex.ImaginaryOne * sum.Sum() : sum.Sum();
    }

    /// <summary>
    /// Gives the nodes x and the weights of a rule for a field times anything of up to a wavenumber. Fields of one
    /// stretch and one set of wavenumbers share the costly moments; each weight comes with its field's number.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Sample(ReadOnlySpan<Trace> fields, double band, double depth, Action<int, double, Complex> take)
    {
        var (panels, order) = GaussRule.For(band * fields[0].Length, depth);
        Span<Complex> weights = stackalloc Complex[fields.Length * order];
        double start = fields[0].Start, length = fields[0].Length / panels;
        double[] nodes = GaussRule.Of(order).Nodes;
        for (int panel = 0; panel < panels; panel++)
        {
            Weights(fields, panel * length, length, weights);
            for (int field = 0; field < fields.Length; field++)
            {
                for (int i = 0; i < order; i++)
                {
                    take(field, start + (panel + nodes[i]) * length, weights[field * order + i]);
                }
            }
        }
    }

    /// <summary>
    /// Field by field, the weights at the Gauss nodes of a panel that integrate it times any polynomial of their degree
    /// exactly, however sharp it is at the stretch's ends.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Weights(ReadOnlySpan<Trace> fields, double offset, double length, Span<Complex> weights)
    {
        int order = weights.Length / fields.Length;
        if (fields[0].Zone is not null)
        {
            for (int field = 0; field < fields.Length; field++)
            {
                var (pieces, values) = fields[field].Zone!.Value;
                pieces.Weights(values, offset, length, weights.Slice(field * order, order));
            }

            return;
        }

        double[] projection = GaussRule.Of(order).Projection;
        ComplexLanes* sums = stackalloc ComplexLanes[weights.Length + 2 * fields.Length];
        AddMoments(fields, offset, length, new(fields.Length, order, sums + weights.Length, sums));
        weights.Clear();
        for (int field = 0; field < fields.Length; field++)
        {
            var pairs = MemoryMarshal.Cast<Complex, Vector128<double>>(weights.Slice(field * order, order));
            for (int l = 0; l < order; l++)
            {
                var moment = Unsafe.BitCast<Complex, Vector128<double>>(ComplexLanes.Sum(sums++)) * length;
                var row = projection.AsSpan(l * order, pairs.Length);
                for (int i = 0; i < pairs.Length; i++)
                {
                    pairs[i] += moment * row[i];
                }
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void AddMoments(
        ReadOnlySpan<Trace> fields, double offset, double length, in ExponentialMoments.Sums sums)
    {
        double before = Math.Max(0, offset), after = Math.Max(0, fields[0].Length - offset - length);
        for (int group = 0; group < fields[0].Wavenumbers.Length; group++)
        {
            ComplexLanes wavenumbers = fields[0].Wavenumbers[group], y;
            if (ComplexLanes.Lane(&wavenumbers, 0).Imaginary * Math.Min(before, after) > Faded)
            {
                continue;
            }

            var factors = sums.Factors;
            foreach (var field in fields)
            {
                factors[0] = field.Backward[group];
                factors[1] = field.Forward[group];
                for (int lane = 0; lane < ComplexLanes.Count; lane += ComplexPart.Count)
                {
                    var kappa = ComplexPart.Load(&wavenumbers, lane);
                    var rate = new ComplexPart(-kappa.Im, kappa.Re);
                    var backward = Travelled(ComplexPart.Load(factors, lane), rate, after);
                    var forward = Travelled(ComplexPart.Load(factors + 1, lane), rate, before);
                    (backward + forward).Store(factors, lane);
                    (backward - forward).Store(factors + 1, lane);
                    (rate * Vector.Create(-length / 2)).Store(&y, lane);
                }

                factors += 2;
            }

            ExponentialMoments.Add(&y, sums);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static ComplexPart Travelled(ComplexPart amplitude, ComplexPart rate, double distance) =>
        distance == 0 ? amplitude : amplitude * ComplexPart.Exp(rate * Vector.Create(distance));

    [MethodImpl(AggressiveOptimization)]
    private (ComplexLanes Forward, ComplexLanes Backward) Amplitudes(int group, double before, double after) => (
        before == 0 ? Forward[group] : Forward[group] * Propagation.Over(Wavenumbers[group], before),
        after == 0 ? Backward[group] : Backward[group] * Propagation.Over(Wavenumbers[group], after));
}
