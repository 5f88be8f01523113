using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static System.Runtime.Intrinsics.Vector512;

namespace MetaCluster.Sheets.Operators;

/// <summary>
/// The term that the pole s = −γ adds to the lattice kernel: a guided wave, or the trapezoid rule's correction for a
/// pole near the cut. Its weight is i·h times the residue −2γ/((1 + r)²ξp)·τ(ξp), times the share of it that the rule
/// owes.
/// </summary>
/// <param name="h">The lattice's step.</param>
/// <param name="cutoff">ξc of the roll-off τ.</param>
/// <param name="order">p of the roll-off.</param>
/// <param name="logOrigin">log t at one node of the rule.</param>
/// <param name="logStep">The rule's step in log t.</param>
/// <param name="accuracy">The accuracy sought.</param>
internal sealed class PoleTerms(double h, double cutoff, int order, double logOrigin, double logStep, double accuracy)
{
    /// <summary>The terms of eight values of r. The weight is 0 where there is none that matters.</summary>
    [MethodImpl(AggressiveOptimization)]
    public (ComplexLanes Weight, ComplexLanes Exponent) Of(ComplexLanes r)
    {
        var (one, zero) = (ComplexLanes.All(1), Vector512<double>.Zero);
        ComplexLanes inverse = Reciprocal(one + r), gamma = (one - r) * inverse, xi = Root(r) * inverse * Create(2.0);
        Vector512<double> size = xi.NormSquared, passive = LessThanOrEqual(r.NormSquared, Create(1 + 1e-11));

        // Rounding must not decide which way a lossless guided wave runs.
        var lossless = passive & LessThan(Abs(xi.Im), 1e-6 * Abs(xi.Re)) & GreaterThan(Abs(gamma.Im), Abs(gamma.Re));
        var flip = ConditionalSelect(lossless, GreaterThan(xi.Re * gamma.Im, zero), LessThan(xi.Im, zero));
        xi *= ConditionalSelect(flip, Create(-1.0), Create(1.0));

        // i·t = ξp − 1, formed without cancellation where γ is small.
        var fall = Select(GreaterThan(xi.Re, zero), gamma * gamma * Reciprocal(one + xi), one - xi);
        var t = new ComplexLanes(Max(-fall.Im, zero), fall.Re);
        var share = RightShare(t);
        var weight = gamma * inverse * inverse * Select(passive, share, one - share)
            * Reciprocal(xi * (one + Power(xi * Create(1 / cutoff)))) * ComplexLanes.All(new(0, -2 * h));
        var exponent = new ComplexLanes(-h * t.Re, h * (Vector512<double>.One - t.Im));

        // Near ξp = 0 two poles merge on the edge of the rule's strip, and far out τ has removed the pole. Not a number
        // fails every test.
        var matters = GreaterThan(size, Create(3e-3)) & LessThan(size, Create(16 * cutoff * cutoff))
            & GreaterThan(
                weight.NormSquared,
                1e-6 * accuracy * accuracy * Min(Create(1.0), exponent.Re * exponent.Re + Create(1e-12)));
        return (Select(matters, weight, default), Select(matters, exponent, ComplexLanes.All(-1)));
    }

    /// <summary>
    /// The share of a pole's residue that the rule owes to the right sheet: 1 far right of the cut, 0 far left.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public ComplexLanes RightShare(ComplexLanes t)
    {
        double scale = 2 * Math.PI / logStep;
        var log = Logarithm.OfRightHalfPlane(t);
        return Reciprocal(ComplexLanes.All(1)
            - ComplexLanes.Phasor(scale * (Create(logOrigin) - log.Re)) * LaneFunctions.Exp(scale * log.Im));
    }

    /// <summary>z^2p.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public ComplexLanes Power(ComplexLanes z)
    {
        var result = ComplexLanes.All(1);
        for (int n = order; n > 0; n >>= 1)
        {
            z *= z;
            result = (n & 1) == 0 ? result : result * z;
        }

        return result;
    }

    /// <summary>Either square root.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static ComplexLanes Root(ComplexLanes z)
    {
        Vector512<double> large = Sqrt(0.5 * (Sqrt(z.NormSquared) + Abs(z.Re))), small = 0.5 * z.Im / large;
        return Select(GreaterThan(z.Re, Vector512<double>.Zero), new(large, small), new(small, large));
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static ComplexLanes Reciprocal(ComplexLanes z) => z.Conjugate() * (Vector512<double>.One / z.NormSquared);

    [MethodImpl(AggressiveInlining)]
    private static ComplexLanes Select(Vector512<double> mask, ComplexLanes yes, ComplexLanes no) =>
        new(ConditionalSelect(mask, yes.Re, no.Re), ConditionalSelect(mask, yes.Im, no.Im));
}
