using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using MetaCluster.Numerics.Simd;

namespace MetaCluster.Numerics.Transforms;

/// <summary>
/// Fourier transforms side by side, one a lane, of a length whose prime factors are 2, 3 and 5. They decimate in
/// frequency, in place and depth first, so that all but the first passes stay in the first cache. Threads can share a
/// plan.
/// </summary>
internal sealed unsafe class BatchFourier<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>So many values take their passes one after another.</summary>
    private const int Cached = 160;

    /// <summary>For each pass, its radix r and exp(−2πi·jq/n) for each j below n/r and each q from 1 below r.</summary>
    private readonly (int Radix, T[] Roots)[] _passes;

    /// <summary>How many passes a transform takes in the first cache.</summary>
    private readonly int _steps;

    public BatchFourier(int length)
    {
        var passes = new List<(int, T[])>();
        Places = new int[length];
        for (int left = length, done = 1, leaves = 1, radix; left > 1; left /= radix, done *= radix)
        {
            // A pass takes about as long at any radix, so they are as few as can be.
            radix = left % 6 == 0 && (left % 9 == 0 || BitOperations.TrailingZeroCount(left) % 2 == 1) ? 6
                : left % 4 == 0 ? 4 : left % 2 == 0 ? 2 : left % 3 == 0 ? 3 : 5;
            var roots = new T[2 * (radix - 1) * (left / radix)];
            for (int i = 0; i < roots.Length / 2; i++)
            {
                var (sin, cos) = double.SinCosPi(2.0 * (i / (radix - 1)) * (i % (radix - 1) + 1) / left);
                (roots[2 * i], roots[2 * i + 1]) = (T.CreateTruncating(cos), T.CreateTruncating(-sin));
            }

            passes.Add((radix, roots));
            leaves *= left > Cached ? radix : 1;
            _steps += left > Cached ? 0 : leaves;
            for (int m = 0; m < length; m++)
            {
                Places[m] += m / done % radix * (left / radix);
            }
        }

        _passes = [.. passes];
    }

    /// <summary>Where <see cref="Scramble"/> leaves each m.</summary>
    public int[] Places { get; }

    /// <summary>Σⱼ data[j]·exp(−2πi·jm/n), in place. Read backwards from m = 0, that is the inverse.</summary>
    public void Scramble(ComplexBatch<T>* data, Lookahead? ahead = null)
    {
        ahead?.Begin(_steps);
        Split(data, Places.Length, 0, ahead);
        ahead?.Clear();
    }

    /// <summary>The same in order, in `work`, which it returns. It uses the data up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ComplexBatch<T>* Forward(ComplexBatch<T>* data, ComplexBatch<T>* work)
    {
        Scramble(data);
        int[] places = Places;
        for (int m = 0; m < places.Length; m++)
        {
            work[m] = data[places[m]];
        }

        return work;
    }

    /// <summary>a·(w[0] + i·w[1]).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexBatch<T> Times(ComplexBatch<T> a, T* w)
    {
        Vector256<T> cos = Vector256.Create(w[0]), sin = Vector256.Create(w[1]);
        return new(Less(a.Real * cos, a.Imaginary, sin), ComplexBatch<T>.Fused(a.Real, sin, a.Imaginary * cos));
    }

    /// <summary>c − a·b, rounded once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> Less(Vector256<T> c, Vector256<T> a, Vector256<T> b) =>
        !Fma.IsSupported ? ComplexBatch<T>.Fused(-a, b, c)
        : typeof(T) == typeof(float) ? Fma.MultiplyAddNegated(a.AsSingle(), b.AsSingle(), c.AsSingle()).As<float, T>()
        : Fma.MultiplyAddNegated(a.AsDouble(), b.AsDouble(), c.AsDouble()).As<double, T>();

    private void Split(ComplexBatch<T>* data, int length, int pass, Lookahead? ahead)
    {
        for (int left = length; left > 1; pass++)
        {
            var (radix, own) = _passes[pass];
            left /= radix;
            if (length <= Cached)
            {
                ahead?.Step();
            }

            fixed (T* roots = own)
            {
                Butterflies<T>.Pass(radix, data, data + length, left, roots);
            }

            if (length > Cached)
            {
                for (int start = 0; start < length; start += left)
                {
                    Split(data + start, left, pass + 1, ahead);
                }

                return;
            }
        }
    }
}
