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
            // The last pass needs no roots, which saves most at a high radix.
            radix = left % 4 == 0 ? 4 : left % 2 == 0 ? 2 : left % 3 == 0 ? 3 : 5;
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> All(double value) => Vector256.Create(T.CreateTruncating(value));

    /// <summary>a·factor + b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ComplexBatch<T> Fused(ComplexBatch<T> a, Vector256<T> factor, ComplexBatch<T> b) =>
        new(ComplexBatch<T>.Fused(a.Real, factor, b.Real), ComplexBatch<T>.Fused(a.Imaginary, factor, b.Imaginary));

    /// <summary>Writes (a − i·b) and (a + i·b), each times its root unless those are 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Cross(
        ComplexBatch<T> a, ComplexBatch<T> b, ComplexBatch<T>* x, nint m, nint low, nint high, T* w, bool turns)
    {
        Put(new(a.Real + b.Imaginary, a.Imaginary - b.Real), x, m, low, w, turns);
        Put(new(a.Real - b.Imaginary, a.Imaginary + b.Real), x, m, high, w, turns);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(ComplexBatch<T> value, ComplexBatch<T>* x, nint m, nint q, T* w, bool turns) =>
        x[q * m] = turns ? Times(value, w + 2 * (q - 1)) : value;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Two(ComplexBatch<T>* x, ComplexBatch<T>* end, nint m, T* roots)
    {
        for (; x < end; x += m)
        {
            for (T* w = roots, last = w + 2 * m; w < last; w += 2, x++)
            {
                ComplexBatch<T> a = x[0], b = x[m];
                x[0] = a + b;
                x[m] = Times(a - b, w);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Three(ComplexBatch<T>* x, ComplexBatch<T>* end, nint m, T* roots)
    {
        for (; x < end; x += 2 * m)
        {
            Butterfly(x++, m, roots, false);
            for (T* w = roots + 4, last = roots + 4 * m; w < last; w += 4)
            {
                Butterfly(x++, m, w, true);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Butterfly(ComplexBatch<T>* x, nint m, T* w, bool turns)
        {
            ComplexBatch<T> a = x[0], sum = x[m] + x[2 * m], odd = x[m] - x[2 * m];
            x[0] = a + sum;
            Cross(Fused(sum, All(-0.5), a), odd * All(0.8660254037844386), x, m, 1, 2, w, turns);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Four(ComplexBatch<T>* x, ComplexBatch<T>* end, nint m, T* roots)
    {
        for (; x < end; x += 3 * m)
        {
            Butterfly(x++, m, roots, false);
            for (T* w = roots + 6, last = roots + 6 * m; w < last; w += 6)
            {
                Butterfly(x++, m, w, true);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Butterfly(ComplexBatch<T>* x, nint m, T* w, bool turns)
        {
            ComplexBatch<T> a = x[0] + x[2 * m], b = x[0] - x[2 * m], c = x[m] + x[3 * m], d = x[m] - x[3 * m];
            x[0] = a + c;
            Put(a - c, x, m, 2, w, turns);
            Cross(b, d, x, m, 1, 3, w, turns);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Five(ComplexBatch<T>* x, ComplexBatch<T>* end, nint m, T* roots)
    {
        for (; x < end; x += 4 * m)
        {
            Butterfly(x++, m, roots, false);
            for (T* w = roots + 8, last = roots + 8 * m; w < last; w += 8)
            {
                Butterfly(x++, m, w, true);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Butterfly(ComplexBatch<T>* x, nint m, T* w, bool turns)
        {
            // The cosines and sines of 2π/5 and 4π/5.
            const double C1 = 0.30901699437494745, C2 = -0.8090169943749475;
            const double S1 = 0.9510565162951535, S2 = 0.5877852522924731;
            ComplexBatch<T> a = x[0], outer = x[m] + x[4 * m], u = x[m] - x[4 * m];
            ComplexBatch<T> inner = x[2 * m] + x[3 * m], v = x[2 * m] - x[3 * m];
            x[0] = a + outer + inner;
            Cross(
                Fused(inner, All(C2), Fused(outer, All(C1), a)), Fused(v, All(S2), u * All(S1)), x, m, 1, 4, w, turns);
            Cross(
                Fused(inner, All(C1), Fused(outer, All(C2), a)), Fused(v, All(-S1), u * All(S2)), x, m, 2, 3, w, turns);
        }
    }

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
                switch (radix)
                {
                    case 2: Two(data, data + length, left, roots); break;
                    case 3: Three(data, data + length, left, roots); break;
                    case 4: Four(data, data + length, left, roots); break;
                    default: Five(data, data + length, left, roots); break;
                }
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
