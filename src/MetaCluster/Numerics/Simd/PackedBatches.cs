using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MetaCluster.Numerics.Simd;

/// <summary>
/// A few batches in half their bytes. Each part is an integer of 16 bits, times a power of 2 that all share. The last
/// bits of the first eight real parts hold that power instead.
/// </summary>
internal static unsafe class PackedBatches
{
    /// <summary>
    /// The error of numbers of like size after two or three packings, over their own, in the mean square.
    /// </summary>
    public const double Rounding = 1e-4;

    /// <summary>The steps in the largest part's power of 2. Twice as many, rounded, still fit.</summary>
    private const float Steps = 16380;

    /// <summary>A float this large has no fraction, so a sum with it ends in the bits of the rounded integer.</summary>
    private const float Shifter = 3 << 22;

    /// <summary>The place of a float's exponent, and the least one at which the scale is finite.</summary>
    private const int Mantissa = 23, Least = 20;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Pack(ComplexBatch<float>* from, Vector256<int>* to, nint count)
    {
        var (largest, magnitude) = (Vector256.Create(Least << Mantissa), Vector256.Create(int.MaxValue));
        for (nint i = 0; i < count; i++)
        {
            largest = Vector256.Max(
                largest, Vector256.Max(from[i].Real.AsInt32() & magnitude, from[i].Imaginary.AsInt32() & magnitude));
        }

        var half = Vector128.Max(largest.GetLower(), largest.GetUpper());
        half = Vector128.Max(half, Vector128.Shuffle(half, Vector128.Create(2, 3, 0, 1)));
        int exponent = Math.Max(half[0], half[1]) >> Mantissa;
        var scale = Vector256.Create(Steps * BitConverter.Int32BitsToSingle((254 - exponent) << Mantissa));
        var (shifter, low) = (Vector256.Create(Shifter), Vector256.Create(0xFFFF));
        for (nint i = 0; i < count; i++)
        {
            to[i] = Vector256.FusedMultiplyAdd(from[i].Real, scale, shifter).AsInt32() & low
                | Vector256.FusedMultiplyAdd(from[i].Imaginary, scale, shifter).AsInt32() << 16;
        }

        var bits = Vector256.Create(1, 2, 4, 8, 16, 32, 64, 128);
        to[0] = Vector256.ConditionalSelect(
            Vector256<int>.One, Vector256.Equals(Vector256.Create(exponent) & bits, bits), to[0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Unpack(Vector256<int>* from, ComplexBatch<float>* to, nint count)
    {
        int exponent = (int)(from[0] << 31).ExtractMostSignificantBits();
        var scale = Vector256.Create(1 / Steps * BitConverter.Int32BitsToSingle(exponent << Mantissa));
        for (nint i = 0; i < count; i++)
        {
            to[i].Real = Vector256.ConvertToSingle(from[i] << 16 >> 16) * scale;
            to[i].Imaginary = Vector256.ConvertToSingle(from[i] >> 16) * scale;
        }

        // Zeros must stay so, since products with tiny numbers are slow.
        to[0].Real = Vector256.ConvertToSingle(from[0] >> 1 << 17 >> 16) * scale;
    }
}
