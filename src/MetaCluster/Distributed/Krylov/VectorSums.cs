using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Numerics.Simd;

namespace MetaCluster.Distributed.Krylov;

/// <summary>
/// Sums over many long vectors. They are read four at a time, which draws more from memory than one stream does, and a
/// stretch at a time, so that the vector that they all meet stays in the first cache.
/// </summary>
internal static unsafe class VectorSums
{
    private const int Stretch = 1024, Group = 4;

    /// <summary>The numbers of a cache line and of a page. The pages of a stretch are read side by side too.</summary>
    private const int Line = 4, Page = 256;

    /// <summary>target = Σ factor·vector. The target may be among the vectors.</summary>
    [SkipLocalsInit]
    public static void Combine(Complex[] factors, Complex[][] vectors, Complex[] target)
    {
        Complex* sum = stackalloc Complex[Stretch], own = stackalloc Complex[Group];
        target.AsSpan(0, vectors is [] ? target.Length : 0).Clear();
        for (int start = 0; start < target.Length; start += Stretch)
        {
            int count = Math.Min(Stretch, target.Length - start);
            for (int v = 0; v < vectors.Length; v += Group)
            {
                for (int i = 0; i < Group; i++)
                {
                    own[i] = v + i < vectors.Length ? factors[v + i] : 0;
                }

                fixed (Complex* a = Part(vectors, v, start, count), b = Part(vectors, v + 1, start, count))
                fixed (Complex* c = Part(vectors, v + 2, start, count), d = Part(vectors, v + 3, start, count))
                fixed (Complex* last = &target[start])
                {
                    Add(own, a, b, c, d, v == 0 ? null : sum, v + Group < vectors.Length ? sum : last, count);
                }
            }
        }
    }

    /// <summary>Σ conj(other)·vector, for each of the others.</summary>
    public static Complex[] Dots(Complex[][] others, Complex[] vector)
    {
        var dots = new Complex[others.Length + Group];
        for (int start = 0; start < vector.Length; start += Stretch)
        {
            int count = Math.Min(Stretch, vector.Length - start);
            for (int v = 0; v < others.Length; v += Group)
            {
                fixed (Complex* a = Part(others, v, start, count), b = Part(others, v + 1, start, count))
                fixed (Complex* c = Part(others, v + 2, start, count), d = Part(others, v + 3, start, count))
                fixed (Complex* own = &vector[start], sums = &dots[v])
                {
                    Meet(a, b, c, d, own, count, sums);
                }
            }
        }

        return dots[..others.Length];
    }

    /// <summary>The last vector fills its group up.</summary>
    private static Span<Complex> Part(Complex[][] vectors, int v, int start, int count) =>
        vectors[Math.Min(v, vectors.Length - 1)].AsSpan(start, count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(
        Complex* factors, Complex* a, Complex* b, Complex* c, Complex* d, Complex* from, Complex* to, nint count)
    {
        double* f = (double*)factors;
        Vector256<double> ar = Vector256.Create(f[0]), ai = Vector256.Create(f[1]), br = Vector256.Create(f[2]);
        Vector256<double> bi = Vector256.Create(f[3]), cr = Vector256.Create(f[4]), ci = Vector256.Create(f[5]);
        Vector256<double> dr = Vector256.Create(f[6]), di = Vector256.Create(f[7]);
        for (nint i = 0; i + 2 <= count; i = Next(i, count))
        {
            Vector256<double> x = Load(a + i), real = Fused(ar, x, from is null ? default : Load(from + i));
            var crossed = ai * x;
            x = Load(b + i);
            (real, crossed) = (Fused(br, x, real), Fused(bi, x, crossed));
            x = Load(c + i);
            (real, crossed) = (Fused(cr, x, real), Fused(ci, x, crossed));
            x = Load(d + i);
            (real, crossed) = (Fused(dr, x, real), Fused(di, x, crossed));
            Fused(ComplexVector.Swap(crossed), Vector256.Create(-1.0, 1, -1, 1), real).Store((double*)(to + i));
        }

        if (count % 2 != 0 && count - 1 is var last)
        {
            to[last] = (from is null ? 0 : from[last])
                + factors[0] * a[last] + factors[1] * b[last] + factors[2] * c[last] + factors[3] * d[last];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Meet(Complex* a, Complex* b, Complex* c, Complex* d, Complex* vector, nint count, Complex* sums)
    {
        Vector256<double> ar = default, ai = default, br = default, bi = default;
        Vector256<double> cr = default, ci = default, dr = default, di = default;
        for (nint i = 0; i + 2 <= count; i = Next(i, count))
        {
            Vector256<double> own = Load(vector + i), swapped = ComplexVector.Swap(own), x = Load(a + i);
            (ar, ai) = (Fused(x, own, ar), Fused(x, swapped, ai));
            x = Load(b + i);
            (br, bi) = (Fused(x, own, br), Fused(x, swapped, bi));
            x = Load(c + i);
            (cr, ci) = (Fused(x, own, cr), Fused(x, swapped, ci));
            x = Load(d + i);
            (dr, di) = (Fused(x, own, dr), Fused(x, swapped, di));
        }

        Vector256<double>* parts = stackalloc[] { ar, ai, br, bi, cr, ci, dr, di };
        Complex** others = stackalloc[] { a, b, c, d };
        for (int v = 0; v < Group; v++)
        {
            double* s = (double*)(parts + 2 * v);
            sums[v] += new Complex(s[0] + s[2] + (s[1] + s[3]), s[4] + s[6] - (s[5] + s[7]))
                + (count % 2 == 0 ? 0 : Complex.Conjugate(others[v][count - 1]) * vector[count - 1]);
        }
    }

    /// <summary>The pair after i: in its line, then in the next page, then in the next line of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint Next(nint i, nint count) =>
        (i & (Line - 1)) == 0 || count < Stretch || i + 2 == count ? i + 2
        : i + Page < count ? i + Page - 2 : (i & (Page - 1)) + 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Load(Complex* two) => Vector256.Load((double*)two);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Fused(Vector256<double> a, Vector256<double> b, Vector256<double> c) =>
        Vector256.FusedMultiplyAdd(a, b, c);
}
