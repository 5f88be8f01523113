using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Kernels;
using MetaCluster.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace MetaCluster.Sheets.Kernels;

/// <summary>
/// The kernel on its steepest-descent path, cos(φ − θ) = u = 1 + it with t = τ². Folding the path's two halves gives
/// Q = (2/π)·exp(iρ) ∫₀^∞ exp(−ρt)·(N/D)/√(t − 2i) dτ + captured poles, where N and D are polynomials in t:
/// with a = 1 + r, b = 1 − r and W = u² − sin²θ, N = aW + bu·cos θ and D = a²W + 2abu·cos θ + b².
/// </summary>
internal static class DescentPath
{
    /// <summary>
    /// weight·(N/D)/√(t − 2i). The x derivative lacks its factor i·sin θ, and the y derivative its factor i.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes Integrand(
        Complex a, Complex b, Lanes cosine, Lanes t, Lanes weight, Derivative derivative)
    {
        ComplexLanes aLanes = ComplexLanes.All(a), bLanes = ComplexLanes.All(b);
        var w = new ComplexLanes(Vector512.FusedMultiplyAdd(-t, t, cosine * cosine), t + t);
        var cu = new ComplexLanes(cosine, cosine * t);
        var bcu = bLanes * cu;
        var numerator = ComplexLanes.MultiplyAdd(aLanes, w, bcu);
        var shared = numerator + bcu;
        var denominator = ComplexLanes.MultiplyAdd(aLanes, shared, bLanes * bLanes);
        if (derivative == Derivative.X)
        {
            numerator = shared * new ComplexLanes(Lanes.One, t) - bLanes * cosine;
        }
        else if (derivative == Derivative.Y)
        {
            numerator = shared * cu - bLanes * w;
        }

        return numerator * denominator.Conjugate() * Hankel.DescentMeasure(t, weight, denominator.NormSquared);
    }
}
