using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<double>;
using Pair = (System.Numerics.Complex Value, System.Numerics.Complex Slope);

namespace MetaCluster.Numerics.Special;

/// <summary>Hankel functions and their derivatives, both over exp(±iz), for Re z ≥ 0.</summary>
internal static class BesselEnvelope
{
    private const double SeriesBelow = 2.5;
    private const double EulerGamma = 0.57721566490153286;

    /// <summary>The midpoint rule's step, which resolves the branch point down to <see cref="SeriesBelow"/>.</summary>
    private const double Step = 0.27;

    private static readonly double[] Squares = [.. Enumerable.Range(0, 24).Select(j => Math.Pow((j + 0.5) * Step, 2))];

    private static readonly double[] Weights = [.. Squares.Select(t => 2 / Math.Sqrt(Math.PI) * Step * Math.Exp(-t))];

    /// <summary>Whether the asymptotic series reaches rounding, with no term much above 1.</summary>
    public static bool IsFar(int n, double size) => size >= 18 + 0.25 * n * n;

    /// <summary>H⁽¹⁾·exp(−iz) = √(2/πz)·exp(−iπ(2n + 1)/4)·Σ aₖ(i/z)ᵏ, and H⁽²⁾·exp(iz) with −i for i.</summary>
    public static (Pair Outgoing, Pair Incoming) Far(int n, Complex z, Complex inverse, double size)
    {
        Complex term = 1, even = 1, odd = 0, evenSlope = 0.5, oddSlope = 0;
        var step = new Complex(-inverse.Imaginary, inverse.Real);
        double mu = 4.0 * n * n;
        for (int k = 1; k < 38 && Math.Abs(term.Real) + Math.Abs(term.Imaginary) > 1e-16; k += 2)
        {
            term *= step * ((mu - (2 * k - 1) * (2 * k - 1)) / (8 * k));
            odd += term;
            oddSlope += term * (k + 0.5);
            term *= step * ((mu - (2 * k + 1) * (2 * k + 1)) / (8 * k + 8));
            even += term;
            evenSlope += term * (k + 1.5);
        }

        var phase = new Complex((n + 1 & 2) == 0 ? 1 : -1, (n & 2) == 0 ? -1 : 1);
        Complex root = Root(z, size), first = root * phase, second = root * Complex.Conjugate(phase);
        Complex sum = even + odd, difference = even - odd;
        return (
            (first * sum, first * (Complex.ImaginaryOne * sum - (evenSlope + oddSlope) * inverse)),
            (second * difference, -second * (Complex.ImaginaryOne * difference + (evenSlope - oddSlope) * inverse)));
    }

    /// <summary>The first of those on the real axis, where the terms are real and imaginary in turn.</summary>
    public static Pair Far(int n, double x)
    {
        double term = 1, even = 1, odd = 0, evenSlope = 0.5, oddSlope = 0, mu = 4.0 * n * n, inverse = 1 / x;
        for (int k = 1; k < 38 && Math.Abs(term) > 1e-16; k += 2)
        {
            term *= inverse * ((mu - (2 * k - 1) * (2 * k - 1)) / (8 * k));
            (odd, oddSlope) = (odd + term, oddSlope + term * (k + 0.5));
            term *= inverse * (((2 * k + 1) * (2 * k + 1) - mu) / (8 * k + 8));
            (even, evenSlope) = (even + term, evenSlope + term * (k + 1.5));
        }

        double root = Math.Sqrt(inverse / Math.PI);
        var first = new Complex((n + 1 & 2) == 0 ? root : -root, (n & 2) == 0 ? -root : root);
        var slope = new Complex(-odd - evenSlope * inverse, even - oddSlope * inverse);
        return (first * new Complex(even, odd), first * slope);
    }

    /// <summary>H₀⁽¹⁾·exp(−iz) and its slope, −H₁⁽¹⁾·exp(−iz).</summary>
    public static Pair Lowest(Complex z, Complex inverse, double size) =>
        size < SeriesBelow ? Series(z, inverse)
        : IsFar(0, size) ? Far(0, z, inverse, size).Outgoing
        : Integral(z, inverse, size);

    /// <summary>1/√(πz).</summary>
    private static Complex Root(Complex z, double size)
    {
        double sum = size + z.Real, scale = 1 / (size * Math.Sqrt(2 * Math.PI * sum));
        return new(sum * scale, -z.Imaginary * scale);
    }

    /// <summary>Laplace's integrals of exp(−σ²)/s and 2σ²·exp(−σ²)·s, where s = √(1 + iσ²/2z).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Pair Integral(Complex z, Complex inverse, double size)
    {
        Lanes zeroRe = default, zeroIm = default, oneRe = default, oneIm = default;
        for (int j = 0; j < Squares.Length; j += Lanes.Count)
        {
            Lanes t = new(Squares, j), weight = new(Weights, j);
            Lanes re = Lanes.One - t * (inverse.Imaginary / 2), im = t * (inverse.Real / 2);
            var modulus = Vector.SquareRoot(re * re + im * im);
            var sum = modulus + re;
            var scale = weight / (modulus * Vector.SquareRoot(sum + sum));
            zeroRe += sum * scale;
            zeroIm -= im * scale;
            scale *= (t + t) * modulus;
            oneRe += sum * scale;
            oneIm += im * scale;
        }

        var root = Root(z, size);
        return (
            root * new Complex(1, -1) * new Complex(Vector.Sum(zeroRe), Vector.Sum(zeroIm)),
            root * new Complex(1, 1) * new Complex(Vector.Sum(oneRe), Vector.Sum(oneIm)));
    }

    /// <summary>The ascending series of J₀ and Y₀, whose terms are (−z²/4)ᵏ/k!², and their derivatives.</summary>
    private static Pair Series(Complex z, Complex inverse)
    {
        Complex ratio = z * z * -0.25, term = 1, j = 1, jSlope = 0, weighted = 0, weightedSlope = 0;
        double harmonic = 0;
        for (int k = 1; Math.Abs(term.Real) + Math.Abs(term.Imaginary) > 1e-17; k++)
        {
            double reciprocal = 1.0 / k;
            term *= ratio * (reciprocal * reciprocal);
            harmonic += reciprocal;
            j += term;
            jSlope += term * (2.0 * k);
            weighted += term * harmonic;
            weightedSlope += term * (2 * k * harmonic);
        }

        var factor = new Complex(0, 2 / Math.PI);
        var log = 1 + factor * (Complex.Log(z * 0.5) + EulerGamma);
        var turn = Complex.Exp(new(z.Imaginary, -z.Real));
        return (turn * (log * j - factor * weighted), turn * inverse * (log * jSlope + factor * (j - weightedSlope)));
    }
}
