using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MetaCluster.Modal;

/// <summary>
/// Eₗ(y) = ½∫exp(y(t − 1))·Pₗ(t) dt over [−1, 1] = exp(−y)·iₗ(y), a spherical Bessel function, for Re y ≥ 0.
/// </summary>
internal static class ExponentialMoments
{
    [MethodImpl(AggressiveOptimization)]
    public static void Of(ComplexLanes y, Span<ComplexLanes> moments)
    {
        // The upward recurrence magnifies rounding by exp(l²/|y|), and the downward one must start beyond |y|.
        double limit = Math.Max(moments.Length, moments.Length * moments.Length / 8.0), largest = 0;
        var squares = y.NormSquared;
        var small = Vector512.LessThan(squares, Vector512.Create(limit * limit));
        for (int lane = 0; lane < ComplexLanes.Count; lane++)
        {
            largest = squares[lane] < limit * limit ? Math.Max(largest, squares[lane]) : largest;
        }

        ulong lanes = small.ExtractMostSignificantBits();
        if (lanes != 0)
        {
            Downwards(new(y.Re & small, y.Im & small), Math.Sqrt(largest), moments);
        }

        if (lanes != byte.MaxValue)
        {
            Upwards(y, small, moments);
        }
    }

    /// <summary>Miller's recurrence on jₗ = Eₗ/yˡ, which needs no division, normalised by Σ(2l + 1)·Eₗ = 1.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Downwards(ComplexLanes y, double size, Span<ComplexLanes> moments)
    {
        int top = Math.Max(moments.Length + 5, (int)(size + 9 * Math.Cbrt(size)) + 6);
        ComplexLanes square = y * y, above = default, current = ComplexLanes.All(1e-60), sum = default;
        for (int l = top; l >= 0; l--)
        {
            var weighted = current * Vector512.Create(2.0 * l + 1);
            sum = ComplexLanes.MultiplyAdd(sum, y, weighted);
            if (l < moments.Length)
            {
                moments[l] = current;
            }

            (above, current) = (current, ComplexLanes.MultiplyAdd(square, above, weighted));
        }

        var factor = ComplexLanes.All(1) / sum;
        for (int l = 0; l < moments.Length; l++)
        {
            moments[l] *= factor;
            factor *= y;
        }
    }

    /// <summary>Eₗ₊₁ = Eₗ₋₁ − (2l + 1)·Eₗ/y, in the lanes that are not kept.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Upwards(ComplexLanes y, Vector512<double> kept, Span<ComplexLanes> moments)
    {
        ComplexLanes half = ComplexLanes.All(0.5), inverse = ComplexLanes.All(1) / y;
        var across = ComplexLanes.Phasor(y.Im * -2) * (LaneFunctions.Exp(y.Re * -2) * 0.5);
        ComplexLanes below = (half + across) * inverse, current = (half - across) * inverse;
        for (int l = 0; l < moments.Length; l++)
        {
            moments[l] = new(
                Vector512.ConditionalSelect(kept, moments[l].Re, current.Re),
                Vector512.ConditionalSelect(kept, moments[l].Im, current.Im));
            (below, current) = (current, below - current * inverse * Vector512.Create(2.0 * l + 1));
        }
    }
}
