using System.Runtime.CompilerServices;
using MetaCluster.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MetaCluster.Modal;

/// <summary>
/// A field along one stretch at one height: Σ Forward·exp(iκt) + Backward·exp(iκ(Length − t)), with t = x − Start.
/// In each group of wavenumbers κ, the first decays least.
/// </summary>
internal sealed record Trace(
    double Start, double Length, ComplexLanes[] Wavenumbers, ComplexLanes[] Forward, ComplexLanes[] Backward)
{
    /// <summary>exp(−Faded) is below rounding.</summary>
    private const double Faded = 40;

    /// <summary>exp(iκ·distance).</summary>
    [MethodImpl(AggressiveOptimization)]
    public static ComplexLanes Wave(ComplexLanes wavenumbers, double distance) =>
        ComplexLanes.Phasor(wavenumbers.Re * distance) * LaneFunctions.Exp(wavenumbers.Im * -distance);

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
        Span<ComplexLanes> sums = stackalloc ComplexLanes[order], moments = stackalloc ComplexLanes[order];
        double before = Math.Max(0, offset), after = Math.Max(0, Length - offset - length);
        for (int group = 0; group < Wavenumbers.Length; group++)
        {
            if (Wavenumbers[group].Im[0] * Math.Min(before, after) > Faded)
            {
                continue;
            }

            var (forward, backward) = Amplitudes(group, before, after);
            ComplexLanes even = backward + forward, odd = backward - forward;
            ExponentialMoments.Of(
                new(Wavenumbers[group].Im * (length / 2), Wavenumbers[group].Re * (-length / 2)), moments);
            for (int l = 0; l < order; l++)
            {
                sums[l] = ComplexLanes.MultiplyAdd(moments[l], (l & 1) == 0 ? even : odd, sums[l]);
            }
        }

        weights.Clear();
        double[] projection = GaussRule.Of(order).Projection;
        for (int l = 0; l < order; l++)
        {
            var moment = sums[l].Sum() * length;
            for (int i = 0; i < order; i++)
            {
                weights[i] += moment * projection[l * order + i];
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private (ComplexLanes Forward, ComplexLanes Backward) Amplitudes(int group, double before, double after) => (
        before == 0 ? Forward[group] : Forward[group] * Wave(Wavenumbers[group], before),
        after == 0 ? Backward[group] : Backward[group] * Wave(Wavenumbers[group], after));
}
