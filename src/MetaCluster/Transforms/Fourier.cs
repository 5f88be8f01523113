using FftFlat;

namespace MetaCluster.Transforms;

/// <summary>The discrete Fourier transform, in place, for lengths that are powers of two.</summary>
internal static class Fourier
{
    // A plan holds work space, so threads cannot share one.
    [ThreadStatic]
    private static FastFourierTransform?[]? plans;

    /// <summary>data[m] ← Σ_j data[j]·exp(−2πi·jm/n).</summary>
    public static void Forward(Span<Complex> data) => Plan(data.Length)?.Forward(data);

    /// <summary>data[j] ← Σ_m data[m]·exp(+2πi·jm/n)/n.</summary>
    public static void Inverse(Span<Complex> data) => Plan(data.Length)?.Inverse(data);

    private static FastFourierTransform? Plan(int length)
    {
        if (!BitOperations.IsPow2(length))
        {
            throw new ArgumentException($"The length {length} is not a power of two.", nameof(length));
        }

        plans ??= new FastFourierTransform?[31];
        return length == 1 ? null : plans[BitOperations.Log2((uint)length)] ??= new FastFourierTransform(length);
    }
}
