using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MetaCluster.Numerics.Transforms;

/// <summary>Moves numbers between rows and the lanes of vectors, in single or double precision.</summary>
internal static unsafe class LaneTiles<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static int Lanes => Vector256<T>.Count;

    /// <summary>Transposes a square of as many numbers as there are lanes. Its rows are a stride apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transpose(T* from, nint stride, T* to, nint step)
    {
        if (Avx.IsSupported && typeof(T) == typeof(float))
        {
            HalfOfSingles((float*)from, stride, (float*)to, step);
            HalfOfSingles((float*)from + 4, stride, (float*)to + 4 * step, step);
        }
        else if (Avx.IsSupported)
        {
            HalfOfDoubles((double*)from, stride, (double*)to, step);
            HalfOfDoubles((double*)from + 2, stride, (double*)to + 2 * step, step);
        }
        else
        {
            for (nint j = 0; j < Lanes; j++)
            {
                for (nint i = 0; i < Lanes; i++)
                {
                    to[j * step + i] = from[i * stride + j];
                }
            }
        }
    }

    /// <summary>to = factor·from, in this precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Narrow(double* from, nint count, double factor, T* to)
    {
        nint i = 0;
        for (var scale = Vector256.Create(factor); i + Lanes <= count; i += Lanes)
        {
            var low = Vector256.Load(from + i) * scale;
            (typeof(T) == typeof(float)
                ? Vector256.Narrow(low, Vector256.Load(from + i + 4) * scale).As<float, T>()
                : low.As<double, T>()).Store(to + i);
        }

        for (; i < count; i++)
        {
            to[i] = T.CreateTruncating(from[i] * factor);
        }
    }

    /// <summary>The reverse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Widen(T* from, nint count, double factor, double* to)
    {
        nint i = 0;
        for (var scale = Vector256.Create(factor); i + 4 <= count; i += 4)
        {
            var own = typeof(T) == typeof(float)
                ? Vector256.WidenLower(Vector128.Load((float*)from + i).ToVector256Unsafe())
                : Vector256.Load((double*)from + i);
            (own * scale).Store(to + i);
        }

        for (; i < count; i++)
        {
            to[i] = double.CreateTruncating(from[i]) * factor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<TPart> Joined<TPart>(TPart* low, nint offset)
        where TPart : unmanaged => Vector256.Create(Vector128.Load(low), Vector128.Load(low + offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void HalfOfSingles(float* from, nint stride, float* to, nint step)
    {
        Vector256<float> a = Joined(from, 4 * stride), b = Joined(from + stride, 4 * stride);
        Vector256<float> c = Joined(from + 2 * stride, 4 * stride), d = Joined(from + 3 * stride, 4 * stride);
        Vector256<float> e = Avx.UnpackLow(a, b), f = Avx.UnpackHigh(a, b);
        Vector256<float> g = Avx.UnpackLow(c, d), h = Avx.UnpackHigh(c, d);
        Avx.Shuffle(e, g, 0x44).Store(to);
        Avx.Shuffle(e, g, 0xEE).Store(to + step);
        Avx.Shuffle(f, h, 0x44).Store(to + 2 * step);
        Avx.Shuffle(f, h, 0xEE).Store(to + 3 * step);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void HalfOfDoubles(double* from, nint stride, double* to, nint step)
    {
        Vector256<double> a = Joined(from, 2 * stride), b = Joined(from + stride, 2 * stride);
        Avx.UnpackLow(a, b).Store(to);
        Avx.UnpackHigh(a, b).Store(to + step);
    }
}
