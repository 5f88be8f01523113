using System.Runtime.CompilerServices;
using MetaCluster.Simd;
using static System.Numerics.Vector;
using static System.Runtime.CompilerServices.MethodImplOptions;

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
    /// <summary>The terms of several values of r. The weight is 0 where there is none that matters.</summary>
    [MethodImpl(AggressiveOptimization)]
    public (ComplexPart Weight, ComplexPart Exponent) Of(ComplexPart r)
    {
        var (one, zero) = (ComplexPart.All(1), Vector<double>.Zero);
        ComplexPart inverse = (one + r).Reciprocal(), gamma = (one - r) * inverse, xi = Root(r) * inverse * Create(2.0);
        var size = xi.NormSquared;
        var passive = LessThanOrEqual(r.NormSquared, Create(1 + 1e-11));

        // Rounding must not decide which way a lossless guided wave runs.
        var lossless = passive & LessThan(Abs(xi.Im), 1e-6 * Abs(xi.Re)) & GreaterThan(Abs(gamma.Im), Abs(gamma.Re));
        var flip = ConditionalSelect(lossless, GreaterThan(xi.Re * gamma.Im, zero), LessThan(xi.Im, zero));
        xi *= ConditionalSelect(flip, Create(-1.0), Create(1.0));

        // i·t = ξp − 1, formed without cancellation where γ is small.
        var fall = ComplexPart.Select(GreaterThan(xi.Re, zero), gamma * gamma * (one + xi).Reciprocal(), one - xi);
        var t = new ComplexPart(Max(-fall.Im, zero), fall.Re);
        var residue = gamma * inverse * inverse * (xi * (one + Power(xi * Create(1 / cutoff)))).Reciprocal();
        var share = RightShare(t);
        var weight = residue * ComplexPart.Select(passive, share, one - share) * ComplexPart.All(new(0, -2 * h));
        var exponent = new ComplexPart(-h * t.Re, h * (Vector<double>.One - t.Im));

        // Near ξp = 0 two poles merge on the edge of the rule's strip, and far out τ has removed the pole. Not a number
        // fails every test.
        var least = 1e-6 * accuracy * accuracy * MinNative(Create(1.0), exponent.Re * exponent.Re + Create(1e-12));
        var matters = GreaterThan(size, Create(3e-3)) & LessThan(size, Create(16 * cutoff * cutoff))
            & GreaterThan(weight.NormSquared, least);
        return (
            ComplexPart.Select(matters, weight, default), ComplexPart.Select(matters, exponent, ComplexPart.All(-1)));
    }

    /// <summary>
    /// The share of a pole's residue that the rule owes to the right sheet: 1 far right of the cut, 0 far left.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public ComplexPart RightShare(ComplexPart t)
    {
        double scale = 2 * Math.PI / logStep;
        var log = Logarithm.OfRightHalfPlane(t);
        var turn = ComplexPart.Exp(new(scale * log.Im, scale * (Create(logOrigin) - log.Re)));
        return (ComplexPart.All(1) - turn).Reciprocal();
    }

    /// <summary>z^2p.</summary>
    [MethodImpl(AggressiveInlining)]
    public ComplexPart Power(ComplexPart z)
    {
        var result = ComplexPart.All(1);
        for (int n = order; n > 0; n >>= 1)
        {
            z *= z;
            result = (n & 1) == 0 ? result : result * z;
        }

        return result;
    }

    /// <summary>Either square root.</summary>
    [MethodImpl(AggressiveInlining)]
    private static ComplexPart Root(ComplexPart z)
    {
        Vector<double> large = SquareRoot(0.5 * (SquareRoot(z.NormSquared) + Abs(z.Re))), small = 0.5 * z.Im / large;
        return ComplexPart.Select(GreaterThan(z.Re, Vector<double>.Zero), new(large, small), new(small, large));
    }
}
