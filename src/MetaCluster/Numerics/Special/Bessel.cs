using System.Runtime.CompilerServices;

namespace MetaCluster.Numerics.Special;

/// <summary>Jₙ and Hₙ⁽¹⁾ at one argument, in forms that stay finite at any order.</summary>
/// <param name="LogH">log(Hₙ·exp(−iz)), on any branch.</param>
/// <param name="HSlope">Hₙ′/Hₙ.</param>
/// <param name="JH">Jₙ·Hₙ.</param>
/// <param name="JSlopeH">Jₙ′·Hₙ.</param>
internal readonly record struct CylinderValues(Complex LogH, Complex HSlope, Complex JH, Complex JSlopeH);

/// <summary>Bessel functions of integer order, without allocation.</summary>
internal static class Bessel
{
    /// <summary>The recurrences rescale by this power of two, which rounds nothing.</summary>
    private static readonly double Huge = Math.ScaleB(1, 256);

    /// <summary>For n ≥ 0 and z ≠ 0 on, above or just below the real axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CylinderValues Scaled(int n, Complex z)
    {
        if (z.Real < 0)
        {
            // Hₙ(−z̄) = (−1)ⁿ⁺¹·conj Hₙ(z) and Jₙ(−z̄) = (−1)ⁿ·conj Jₙ(z).
            var (log, slope, product, slopeProduct) = Scaled(n, new(-z.Real, z.Imaginary));
            return new(
                new(log.Real, (n % 2 == 0 ? Math.PI : 0) - log.Imaginary),
                -Complex.Conjugate(slope),
                -Complex.Conjugate(product),
                Complex.Conjugate(slopeProduct));
        }

        double square = Norm(z), size = Math.Sqrt(square);
        var inverse = new Complex(z.Real / square, -z.Imaginary / square);
        if (BesselEnvelope.IsFar(n, size))
        {
            var (outgoing, incoming) = BesselEnvelope.Far(n, z, inverse, size);
            return FromBoth(z, outgoing, incoming);
        }

        if (z.Imaginary < -1)
        {
            return Reflected(Scaled(n, Complex.Conjugate(z)), Complex.Conjugate(z));
        }

        // H⁽²⁾ loses exp(n²·Im z/|z|²) on its way up. Where that is much, the fraction for J is short.
        if (n < 0.9 * size && BesselEnvelope.IsFar(0, size) && (double)n * n * z.Imaginary < 3 * square)
        {
            var (outgoing, incoming) = BesselEnvelope.Far(0, z, inverse, size);
            return FromBoth(z, Raised(n, inverse, outgoing, out _), Raised(n, inverse, incoming, out _));
        }

        var (h, hSlope) = Raised(n, inverse, BesselEnvelope.Lowest(z, inverse, size), out int rescalings);
        var ratio = hSlope * Reciprocal(h);
        var (j, jSlope) = Minimal(n, inverse);

        // The Wronskian, J·H′ − J′·H = 2i/πz, gives the scale.
        var scale = new Complex(0, 2 / Math.PI) * inverse * Reciprocal(j * ratio - jSlope);
        return new(Log(h) + rescalings * 256 * Math.Log(2), ratio, j * scale, jSlope * scale);
    }

    /// <summary>Writes Jₙ(x), Jₙ₊₁(x), … for x ≥ 0 and any n.</summary>
    public static void J(int n, double x, Span<double> values)
    {
        int last = n + values.Length - 1, highest = Math.Max(Math.Abs(n), Math.Abs(last));
        if (x < 1e-30)
        {
            values.Clear();
            Put(values, n, 0, 1);
            Put(values, n, 1, x / 2);
        }
        else if (highest < x && BesselEnvelope.IsFar(0, x))
        {
            int lowest = Math.Max(0, Math.Max(n, -last)), k = BesselEnvelope.IsFar(lowest, x) ? lowest : 0;
            var (h, slope) = BesselEnvelope.Far(k, x);
            var (sin, cos) = Math.SinCos(x);
            double here = h.Real * cos - h.Imaginary * sin, twice = 2 / x;
            double next = k / x * here - (slope.Real * cos - slope.Imaginary * sin);
            for (; k <= highest; k++)
            {
                Put(values, n, k, here);
                (here, next) = (next, (k + 1) * twice * next - here);
            }
        }
        else
        {
            Downwards(n, x, highest, values);
        }
    }

    /// <summary>Miller's recurrence, scaled by J₀ + 2·ΣJ₂ₖ = 1.</summary>
    private static void Downwards(int n, double x, int highest, Span<double> values)
    {
        values.Clear();
        double here = 1, above = 0, sum = 0, twice = 2 / x;

        // The start is 12∛x + 6 further on. Up to x = 27, the root is bounded by its tangents at 1 and 8.
        double root = x < 27 ? Math.Min(0.67 + x / 3, 1.34 + x / 12) : Math.Cbrt(x);
        int k = ((int)(Math.Max(highest, x) + 12 * root) + 7) & -2;
        for (; k > highest + 1 && Math.Abs(here) < Huge; k -= 2)
        {
            sum += 2 * here;
            above = k * twice * here - above;
            here = (k - 1) * twice * above - here;
        }

        for (; k >= 0; k--)
        {
            Put(values, n, k, here);
            sum += k == 0 ? here : k % 2 == 0 ? 2 * here : 0;
            (here, above) = (k * twice * here - above, here);
            if (Math.Abs(here) > Huge)
            {
                (here, above, sum) = (here / Huge, above / Huge, sum / Huge);
                Multiply(values, 1 / Huge);
            }
        }

        Multiply(values, 1 / sum);
    }

    private static void Multiply(Span<double> values, double factor)
    {
        foreach (ref double value in values)
        {
            value *= factor;
        }
    }

    /// <summary>Stores Jₖ and J₋ₖ = (−1)ᵏJₖ, if they are asked for.</summary>
    private static void Put(Span<double> values, int first, int k, double value)
    {
        if ((uint)(k - first) < (uint)values.Length)
        {
            values[k - first] = value;
        }

        if ((uint)(-k - first) < (uint)values.Length)
        {
            values[-k - first] = k % 2 == 0 ? value : -value;
        }
    }

    /// <summary>From order 0 to order n, by Zₖ₊₁ = 2k·Zₖ/z − Zₖ₋₁.</summary>
    private static (Complex Value, Complex Slope) Raised(
        int n, Complex inverse, (Complex Value, Complex Slope) lowest, out int rescalings)
    {
        var (here, below) = lowest;
        rescalings = 0;
        for (int k = 0; k < n; k++)
        {
            (here, below) = (2.0 * k * inverse * here - below, here);
            if (Math.Abs(here.Real) + Math.Abs(here.Imaginary) > Huge)
            {
                (here, below) = (here / Huge, below / Huge);
                rescalings++;
            }
        }

        return (here, below - n * inverse * here);
    }

    /// <summary>Jₙ and Jₙ′ but for a common factor, from the continued fraction for Jₙ₊₁/Jₙ.</summary>
    private static (Complex Value, Complex Slope) Minimal(int n, Complex inverse)
    {
        Complex p = 0, pBelow = 1, q = 1, qBelow = 0;
        for (int k = n + 1; Norm(p) + Norm(q) < 1e20; k++)
        {
            var factor = 2.0 * k * inverse;
            (p, pBelow, q, qBelow) = (factor * p - pBelow, p, factor * q - qBelow, q);
        }

        return (q, n * inverse * q + p);
    }

    /// <summary>J = (H⁽¹⁾ + H⁽²⁾)/2, from the two envelopes.</summary>
    private static CylinderValues FromBoth(
        Complex z, (Complex Value, Complex Slope) outgoing, (Complex Value, Complex Slope) incoming)
    {
        var turn = z.Imaginary > 25 ? Complex.Zero : Complex.Exp(new(-2 * z.Imaginary, 2 * z.Real));
        var half = outgoing.Value * 0.5;
        return new(
            Log(outgoing.Value),
            outgoing.Slope * Reciprocal(outgoing.Value),
            half * (outgoing.Value * turn + incoming.Value),
            half * (outgoing.Slope * turn + incoming.Slope));
    }

    /// <summary>The values at z̄, where H⁽¹⁾ = conj(2J − H⁽¹⁾)(z): below the axis it is not safe to raise.</summary>
    private static CylinderValues Reflected(CylinderValues above, Complex z)
    {
        // The terms are H·(2J − H) and its like, over whichever of 1 and H² is larger.
        var twice = 2 * (above.LogH + Complex.ImaginaryOne * z);
        Complex over = twice.Real > 0 ? twice : 0, one = Complex.Exp(-over), square = Complex.Exp(twice - over);
        Complex value = 2 * above.JH * one - square, slope = 2 * above.JSlopeH * one - above.HSlope * square;
        var logRatio = Log(value) + over - twice;
        var ratio = Complex.Exp(logRatio);
        return new(
            Complex.Conjugate(above.LogH + logRatio + new Complex(0, 2) * z),
            Complex.Conjugate(slope / value),
            Complex.Conjugate(above.JH * ratio),
            Complex.Conjugate(above.JSlopeH * ratio));
    }

    private static double Norm(Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;

    private static Complex Reciprocal(Complex z) => Complex.Conjugate(z) * (1 / Norm(z));

    private static Complex Log(Complex z) => new(0.5 * Math.Log(Norm(z)), Math.Atan2(z.Imaginary, z.Real));
}
