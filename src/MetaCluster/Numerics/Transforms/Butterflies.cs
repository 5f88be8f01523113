using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Numerics.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MetaCluster.Numerics.Transforms;

/// <summary>
/// The passes of a <see cref="BatchFourier{T}"/>. They work on bare parts, since the compiler copies a batch between
/// registers at each use, which takes up to a third of the time.
/// </summary>
internal static unsafe class Butterflies<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private interface IRadix
    {
        static abstract int Count { get; }

        /// <summary>On values that are m vectors apart. Unless it turns, all its roots are 1.</summary>
        static abstract void Run(Vector256<T>* x, nint m, T* w, bool turns);
    }

    /// <summary>On each run of radix·m values up to the end.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Pass(int radix, ComplexBatch<T>* data, ComplexBatch<T>* end, nint m, T* roots)
    {
        switch (radix)
        {
            case 2: Pass<RadixTwo>((Vector256<T>*)data, end, 2 * m, roots); break;
            case 3: Pass<RadixThree>((Vector256<T>*)data, end, 2 * m, roots); break;
            case 4: Pass<RadixFour>((Vector256<T>*)data, end, 2 * m, roots); break;
            case 5: Pass<RadixFive>((Vector256<T>*)data, end, 2 * m, roots); break;
            default: Pass<RadixSix>((Vector256<T>*)data, end, 2 * m, roots); break;
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Pass<TRadix>(Vector256<T>* x, void* end, nint m, T* roots)
        where TRadix : struct, IRadix
    {
        for (T* last = roots + (TRadix.Count - 1) * m; x < end; x += (TRadix.Count - 1) * m)
        {
            TRadix.Run(x, m, roots, turns: false);
            x += 2;
            for (T* w = roots + 2 * (TRadix.Count - 1); w < last; w += 2 * (TRadix.Count - 1), x += 2)
            {
                TRadix.Run(x, m, w, turns: true);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector256<T> All(double value) => Vector256.Create(T.CreateTruncating(value));

    /// <summary>c + factor·a.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector256<T> Plus(Vector256<T> c, double factor, Vector256<T> a) =>
        ComplexBatch<T>.Fused(a, All(factor), c);

    [MethodImpl(AggressiveInlining)]
    private static void Put(Vector256<T> re, Vector256<T> im, Vector256<T>* x, T* w, bool turns)
    {
        if (turns)
        {
            Vector256<T> cos = Vector256.Create(w[0]), sin = Vector256.Create(w[1]);
            x[0] = BatchFourier<T>.Less(re * cos, im, sin);
            x[1] = ComplexBatch<T>.Fused(re, sin, im * cos);
        }
        else
        {
            x[0] = re;
            x[1] = im;
        }
    }

    /// <summary>The transform of a, b and c goes to x, y and z, each with its root. That of x may be 1.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Triple(
        Vector256<T> ar, Vector256<T> ai, Vector256<T> br, Vector256<T> bi, Vector256<T> cr, Vector256<T> ci,
        Vector256<T>* x, Vector256<T>* y, Vector256<T>* z, T* u, T* v, T* w, bool turnsFirst, bool turns)
    {
        const double Sine = 0.8660254037844386;
        Vector256<T> sr = br + cr, si = bi + ci, dr = br - cr, di = bi - ci;
        Put(ar + sr, ai + si, x, u, turnsFirst);
        sr = Plus(ar, -0.5, sr);
        si = Plus(ai, -0.5, si);
        Put(Plus(sr, Sine, di), Plus(si, -Sine, dr), y, v, turns);
        Put(Plus(sr, -Sine, di), Plus(si, Sine, dr), z, w, turns);
    }

    private struct RadixTwo : IRadix
    {
        public static int Count => 2;

        [MethodImpl(AggressiveInlining)]
        public static void Run(Vector256<T>* x, nint m, T* w, bool turns)
        {
            Vector256<T> ar = x[0], ai = x[1], br = x[m], bi = x[m + 1];
            x[0] = ar + br;
            x[1] = ai + bi;
            Put(ar - br, ai - bi, x + m, w, turns);
        }
    }

    private struct RadixThree : IRadix
    {
        public static int Count => 3;

        [MethodImpl(AggressiveInlining)]
        public static void Run(Vector256<T>* x, nint m, T* w, bool turns)
        {
            Vector256<T>* y = x + m, z = y + m;
            Triple(x[0], x[1], y[0], y[1], z[0], z[1], x, y, z, w, w, w + 2, false, turns);
        }
    }

    private struct RadixFour : IRadix
    {
        public static int Count => 4;

        [MethodImpl(AggressiveInlining)]
        public static void Run(Vector256<T>* x, nint m, T* w, bool turns)
        {
            Vector256<T>* y = x + m, z = y + m, t = z + m;
            Vector256<T> p = x[0], q = z[0], ar = p + q, br = p - q;
            p = x[1];
            q = z[1];
            Vector256<T> ai = p + q, bi = p - q;
            p = y[0];
            q = t[0];
            Vector256<T> cr = p + q, dr = p - q;
            p = y[1];
            q = t[1];
            Vector256<T> ci = p + q, di = p - q;
            x[0] = ar + cr;
            x[1] = ai + ci;
            Put(br + di, bi - dr, y, w, turns);
            Put(ar - cr, ai - ci, z, w + 2, turns);
            Put(br - di, bi + dr, t, w + 4, turns);
        }
    }

    private struct RadixFive : IRadix
    {
        public static int Count => 5;

        [MethodImpl(AggressiveInlining)]
        public static void Run(Vector256<T>* x, nint m, T* w, bool turns)
        {
            // The cosines of 2π/5 and 4π/5 are −1/4 ± Half. Their sines are Sine and Ratio·Sine.
            const double Half = 0.5590169943749475, Sine = 0.9510565162951535, Ratio = 0.6180339887498949;
            Vector256<T>* a = x + m, b = a + m, c = b + m, d = c + m;
            Vector256<T> outer = a[0] + d[0], inner = b[0] + c[0], sum = outer + inner, rest = Plus(x[0], -0.25, sum);
            x[0] += sum;
            sum = outer - inner;
            Vector256<T> pr = Plus(rest, Half, sum), qr = Plus(rest, -Half, sum);
            outer = a[1] + d[1];
            inner = b[1] + c[1];
            sum = outer + inner;
            rest = Plus(x[1], -0.25, sum);
            x[1] += sum;
            sum = outer - inner;
            Vector256<T> pi = Plus(rest, Half, sum), qi = Plus(rest, -Half, sum);
            outer = a[0] - d[0];
            inner = b[0] - c[0];
            Vector256<T> ur = Plus(outer, Ratio, inner), vr = Plus(inner, -Ratio, outer);
            outer = a[1] - d[1];
            inner = b[1] - c[1];
            Vector256<T> ui = Plus(outer, Ratio, inner), vi = Plus(inner, -Ratio, outer);
            Put(Plus(pr, Sine, ui), Plus(pi, -Sine, ur), a, w, turns);
            Put(Plus(pr, -Sine, ui), Plus(pi, Sine, ur), d, w + 6, turns);
            Put(Plus(qr, -Sine, vi), Plus(qi, Sine, vr), b, w + 2, turns);
            Put(Plus(qr, Sine, vi), Plus(qi, -Sine, vr), c, w + 4, turns);
        }
    }

    /// <summary>As 2 × 3, whose factors share none and so need no roots between them.</summary>
    private struct RadixSix : IRadix
    {
        public static int Count => 6;

        [MethodImpl(AggressiveInlining)]
        public static void Run(Vector256<T>* x, nint m, T* w, bool turns)
        {
            Vector256<T>* a = x + m, b = a + m, c = b + m, d = c + m, e = d + m;
            Vector256<T> pr = x[0] - c[0], pi = x[1] - c[1], qr = b[0] - e[0], qi = b[1] - e[1];
            Vector256<T> rr = d[0] - a[0], ri = d[1] - a[1];
            Triple(
                x[0] + c[0], x[1] + c[1], b[0] + e[0], b[1] + e[1], d[0] + a[0], d[1] + a[1], x, d, b, w, w + 6, w + 2,
                false, turns);
            Triple(pr, pi, qr, qi, rr, ri, c, a, e, w + 4, w, w + 8, turns, turns);
        }
    }
}
