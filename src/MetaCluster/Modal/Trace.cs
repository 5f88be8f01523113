using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MetaCluster.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MetaCluster.Modal;

/// <summary>
/// A field along one stretch at one height: Σ Forward·exp(iκt) + Backward·exp(iκ(Length − t)), with t = x − Start.
/// In each group of wavenumbers κ, the first decays least.
/// </summary>
internal sealed unsafe record Trace(
    double Start, double Length, ComplexLanes[] Wavenumbers, ComplexLanes[] Forward, ComplexLanes[] Backward)
{
    /// <summary>exp(−Faded) is below rounding.</summary>
    private const double Faded = 40;

    /// <summary>exp(iκ·distance).</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static ComplexLanes Wave(ComplexLanes wavenumbers, double distance)
    {
        for (int lane = 0; lane < ComplexLanes.Count; lane += ComplexPart.Count)
        {
            var kappa = ComplexPart.Load(&wavenumbers, lane);
            ComplexPart.Exp(new(kappa.Im * -distance, kappa.Re * distance)).Store(&wavenumbers, lane);
        }

        return wavenumbers;
    }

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
    /// Gives the nodes x and the weights of a rule for this field times anything of up to a wavenumber.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void Sample(double band, double depth, Action<double, Complex> take)
    {
        var (panels, order) = GaussRule.For(band * Length, depth);
        Span<Complex> weights = stackalloc Complex[order];
        double length = Length / panels;
        double[] nodes = GaussRule.Of(order).Nodes;
        for (int panel = 0; panel < panels; panel++)
        {
            Weights(panel * length, length, weights);
            for (int i = 0; i < order; i++)
            {
                take(Start + (panel + nodes[i]) * length, weights[i]);
            }
        }
    }

    /// <summary>
    /// The weights at the Gauss nodes of a panel that integrate this field times any polynomial of their degree
    /// exactly, however sharp the field is at the stretch's ends.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void Weights(double offset, double length, Span<Complex> weights)
    {
        int order = weights.Length;
        ArgumentOutOfRangeException.ThrowIfGreaterThan(order, GaussRule.HighestOrder);
        ComplexLanes* sums = stackalloc ComplexLanes[order + 3];
        ComplexLanes* y = sums + order, factors = y + 1;
        double before = Math.Max(0, offset), after = Math.Max(0, Length - offset - length);
        fixed (ComplexLanes* wavenumbers = Wavenumbers, forwards = Forward, backwards = Backward)
        {
            for (int group = 0; group < Wavenumbers.Length; group++)
            {
                if (ComplexLanes.Lane(wavenumbers + group, 0).Imaginary * Math.Min(before, after) > Faded)
                {
                    continue;
                }

                for (int lane = 0; lane < ComplexLanes.Count; lane += ComplexPart.Count)
                {
                    var kappa = ComplexPart.Load(wavenumbers + group, lane);
                    var rate = new ComplexPart(-kappa.Im, kappa.Re);
                    var forward = Travelled(ComplexPart.Load(forwards + group, lane), rate, before);
                    var backward = Travelled(ComplexPart.Load(backwards + group, lane), rate, after);
                    (backward + forward).Store(factors, lane);
                    (backward - forward).Store(factors + 1, lane);
                    (rate * Vector.Create(-length / 2)).Store(y, lane);
                }

                ExponentialMoments.Add(y, factors, order, sums);
            }
        }

        weights.Clear();
        var pairs = MemoryMarshal.Cast<Complex, Vector128<double>>(weights);
        for (int l = 0; l < order; l++)
        {
            var moment = Unsafe.BitCast<Complex, Vector128<double>>(ComplexLanes.Sum(sums + l)) * length;
            var projection = GaussRule.Of(order).Projection.AsSpan(l * order, pairs.Length);
            for (int i = 0; i < pairs.Length; i++)
            {
                pairs[i] += moment * projection[i];
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static ComplexPart Travelled(ComplexPart amplitude, ComplexPart rate, double distance) =>
        distance == 0 ? amplitude : amplitude * ComplexPart.Exp(rate * Vector.Create(distance));

    [MethodImpl(AggressiveOptimization)]
    private (ComplexLanes Forward, ComplexLanes Backward) Amplitudes(int group, double before, double after) => (
        before == 0 ? Forward[group] : Forward[group] * Wave(Wavenumbers[group], before),
        after == 0 ? Backward[group] : Backward[group] * Wave(Wavenumbers[group], after));
}
