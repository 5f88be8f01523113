using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace MetaCluster.Kernels;

/// <summary>Hankel functions of the first kind for real z &gt; 0, to about 1e-14, without allocation.</summary>
internal static class Hankel
{
    private const double SeriesBelow = 4;
    private const double AsymptoticFrom = 25;
    private const double EulerGamma = 0.57721566490153286;

    private static readonly double[][] AsymptoticCoefficients = [Coefficients(0), Coefficients(1)];

    /// <summary>
    /// The midpoint rule's step in σ, which resolves the branch point down to <see cref="SeriesBelow"/>.
    /// </summary>
    private const double Step = 0.36;

    private static readonly double[] Weights = GaussianWeights();

    public static Complex H0(double z) => Evaluate(0, Vector512.Create(z))[0];

    public static Complex H1(double z) => Evaluate(1, Vector512.Create(z))[0];

    public static ComplexLanes H0(Lanes z) => Evaluate(0, z);

    public static ComplexLanes H1(Lanes z) => Evaluate(1, z);

    /// <summary>weight/(divisor·√(t − 2i)), in one division: the measure on the path of steepest descent.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes DescentMeasure(Lanes t, Lanes weight, Lanes divisor)
    {
        var modulus = Vector512.Sqrt(Vector512.FusedMultiplyAdd(t, t, Vector512.Create(4.0)));
        var realSquared = (modulus + t) * 0.5;
        var scale = weight / (divisor * modulus * Vector512.Sqrt(realSquared));
        return new(realSquared * scale, scale);
    }

    [MethodImpl(AggressiveOptimization)]
    private static ComplexLanes Evaluate(int order, Lanes z)
    {
        var small = Vector512.LessThan(z, Vector512.Create(SeriesBelow));
        if (small.ExtractMostSignificantBits() == byte.MaxValue)
        {
            return PowerSeries(order, z);
        }

        var inverse = Lanes.One / z;
        var envelope = AsymptoticEnvelope(order, inverse);
        var moderate = Vector512.LessThan(z, Vector512.Create(AsymptoticFrom));
        if (moderate.ExtractMostSignificantBits() != 0)
        {
            envelope = Select(moderate, IntegralEnvelope(order, inverse), envelope);
        }

        var values = envelope * ComplexLanes.Phasor(z) * Vector512.Sqrt(inverse);
        return small.ExtractMostSignificantBits() == 0 ? values : Select(small, PowerSeries(order, z), values);
    }

    /// <summary>H·√z·exp(−iz) = √(2/π)·exp(−iπ(2n + 1)/4)·Σ aₖ(i/z)ᵏ.</summary>
    [MethodImpl(AggressiveInlining)]
    private static ComplexLanes AsymptoticEnvelope(int order, Lanes inverse)
    {
        double[] coefficients = AsymptoticCoefficients[order];
        Lanes square = -(inverse * inverse), even = default, odd = default;
        for (int k = coefficients.Length - 2; k >= 0; k -= 2)
        {
            even = Vector512.FusedMultiplyAdd(even, square, Vector512.Create(coefficients[k]));
            odd = Vector512.FusedMultiplyAdd(odd, square, Vector512.Create(coefficients[k + 1]));
        }

        odd *= inverse;
        return order == 0 ? new(even + odd, odd - even) : new(odd - even, -(even + odd));
    }

    /// <summary>H·√z·exp(−iz) = −(4i/π) ∫₀^∞ exp(−σ²)·(t − i)ⁿ/√(t − 2i) dσ, with t = σ²/z.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static ComplexLanes IntegralEnvelope(int order, Lanes inverse)
    {
        ComplexLanes sum = default;
        for (int j = 0; j < Weights.Length; j++)
        {
            var t = inverse * ((j + 0.5) * (j + 0.5) * Step * Step);
            var term = DescentMeasure(t, Vector512.Create(Weights[j]), Lanes.One);
            sum += order == 0 ? term : term * new ComplexLanes(t, -Lanes.One);
        }

        return new(sum.Im, -sum.Re);
    }

    /// <summary>The ascending series of J and Y, whose terms are (z/2)ⁿ(−z²/4)ᵏ/(k!(k + n)!).</summary>
    [MethodImpl(AggressiveOptimization)]
    private static ComplexLanes PowerSeries(int order, Lanes z)
    {
        var ratio = z * z * -0.25;
        Lanes term = order == 0 ? Lanes.One : z * 0.5, j = default, weighted = default;
        double harmonics = order;
        for (int k = 1; k <= 17; k++)
        {
            j += term;
            weighted += term * harmonics;
            double reciprocal = 1.0 / (k * (k + order));
            term *= ratio * reciprocal;
            harmonics += (2 * k + order) * reciprocal;
        }

        var y = (Vector512.Log(z * 0.5) + Vector512.Create(EulerGamma)) * j - weighted * 0.5;
        return new(j, (order == 0 ? y : y - Lanes.One / z) * (2 / Math.PI));
    }

    [MethodImpl(AggressiveInlining)]
    private static ComplexLanes Select(Lanes mask, ComplexLanes chosen, ComplexLanes other) =>
        new(
            Vector512.ConditionalSelect(mask, chosen.Re, other.Re),
            Vector512.ConditionalSelect(mask, chosen.Im, other.Im));

    /// <summary>aₖ/√π.</summary>
    private static double[] Coefficients(int order)
    {
        double[] coefficients = new double[16];
        coefficients[0] = 1 / Math.Sqrt(Math.PI);
        for (int k = 1; k < coefficients.Length; k++)
        {
            coefficients[k] = coefficients[k - 1] * (4 * order * order - (2 * k - 1) * (2 * k - 1)) / (8 * k);
        }

        return coefficients;
    }

    private static double[] GaussianWeights()
    {
        double[] weights = new double[17];
        for (int j = 0; j < weights.Length; j++)
        {
            weights[j] = 4 / Math.PI * Step * Math.Exp(-(j + 0.5) * (j + 0.5) * Step * Step);
        }

        return weights;
    }
}
