using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MetaCluster.Numerics.Simd;

/// <summary>Arithmetic on arrays of interleaved complex numbers, four at a time.</summary>
internal static class ComplexVector
{
    private const int Width = 4;

    /// <summary>The bytes by which long vectors are fetched ahead.</summary>
    private const int Ahead = 4096;

    /// <summary>y += a·x.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddScaled(Complex a, ReadOnlySpan<Complex> x, Span<Complex> y)
    {
        var xs = Vectors(x[..y.Length]);
        var ys = MemoryMarshal.Cast<Complex, Vector512<double>>(y);
        Vector512<double> re = Vector512.Create(a.Real), im = Vector512.Create(a.Imaginary) * Signs;
        for (int i = 0; i < ys.Length; i++)
        {
            Fetch(in xs[i]);
            ys[i] = Vector512.FusedMultiplyAdd(re, xs[i], Vector512.FusedMultiplyAdd(im, Swap(xs[i]), ys[i]));
        }

        for (int i = ys.Length * Width; i < y.Length; i++)
        {
            y[i] += a * x[i];
        }
    }

    /// <summary>product = x·y, element by element. The spans may be the same.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<Complex> x, ReadOnlySpan<Complex> y, Span<Complex> product)
    {
        ReadOnlySpan<Vector512<double>> xs = Vectors(x[..product.Length]), ys = Vectors(y[..product.Length]);
        var ps = MemoryMarshal.Cast<Complex, Vector512<double>>(product);
        for (int i = 0; i < ps.Length; i++)
        {
            Fetch(in xs[i]);
            Fetch(in ys[i]);
            Vector512<double> own = xs[i], other = Swap(own);
            Vector512<double> odd = Vector512.GreaterThan(Signs, Vector512<double>.Zero);
            Vector512<double> re = Vector512.ConditionalSelect(odd, other, own);
            Vector512<double> im = Vector512.ConditionalSelect(odd, own, other);
            ps[i] = Vector512.FusedMultiplyAdd(re, ys[i], im * Signs * Swap(ys[i]));
        }

        for (int i = ps.Length * Width; i < product.Length; i++)
        {
            product[i] = x[i] * y[i];
        }
    }

    /// <summary>Σ conj(x)·y.</summary>
    public static Complex Dot(ReadOnlySpan<Complex> x, ReadOnlySpan<Complex> y)
    {
        var (straight, crossed) = Products(x, y);
        return new(straight.Real + straight.Imaginary, crossed.Real - crossed.Imaginary);
    }

    /// <summary>Takes from a vector its part along a unit one, and returns that part's coefficient.</summary>
    public static Complex Remove(ReadOnlySpan<Complex> unit, Span<Complex> vector)
    {
        var part = Dot(unit, vector);
        AddScaled(new(-part.Real, -part.Imaginary), unit, vector);
        return part;
    }

    /// <summary>Σ x·y.</summary>
    public static Complex Sum(ReadOnlySpan<Complex> x, ReadOnlySpan<Complex> y)
    {
        var (straight, crossed) = Products(x, y);
        return new(straight.Real - straight.Imaginary, crossed.Real + crossed.Imaginary);
    }

    private static Vector512<double> Signs
    {
        [MethodImpl(AggressiveInlining)]
        get => Vector512.Create(-1.0, 1, -1, 1, -1, 1, -1, 1);
    }

    [MethodImpl(AggressiveInlining)]
    private static unsafe void Fetch(in Vector512<double> value) =>
        Cache.Prefetch((byte*)Unsafe.AsPointer(in value) + Ahead);

    [MethodImpl(AggressiveInlining)]
    private static ReadOnlySpan<Vector512<double>> Vectors(ReadOnlySpan<Complex> x) =>
        MemoryMarshal.Cast<Complex, Vector512<double>>(x);

    [MethodImpl(AggressiveInlining)]
    private static Vector512<double> Swap(Vector512<double> v) => Vector512.IsHardwareAccelerated
        ? Vector512.Shuffle(v, Vector512.Create(1L, 0, 3, 2, 5, 4, 7, 6))
        : Vector512.Create(Swap(v.GetLower()), Swap(v.GetUpper()));

    /// <summary>Exchanges the parts of each number.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> Swap(Vector256<double> v) => Vector256.IsHardwareAccelerated
        ? Vector256.Shuffle(v, Vector256.Create(1L, 0, 3, 2))
        : Vector256.Create(
            Vector128.Shuffle(v.GetLower(), Vector128.Create(1L, 0)),
            Vector128.Shuffle(v.GetUpper(), Vector128.Create(1L, 0)));

    /// <summary>(Σ xr·yr, Σ xi·yi) and (Σ xr·yi, Σ xi·yr).</summary>
    [MethodImpl(AggressiveOptimization)]
    private static (Complex Straight, Complex Crossed) Products(ReadOnlySpan<Complex> x, ReadOnlySpan<Complex> y)
    {
        ReadOnlySpan<Vector512<double>> xs = Vectors(x), ys = Vectors(y[..x.Length]);
        Vector512<double> s = default, c = default;
        for (int i = 0; i < xs.Length; i++)
        {
            Fetch(in xs[i]);
            Fetch(in ys[i]);
            s = Vector512.FusedMultiplyAdd(xs[i], ys[i], s);
            c = Vector512.FusedMultiplyAdd(xs[i], Swap(ys[i]), c);
        }

        Complex straight = Fold(s), crossed = Fold(c);
        for (int i = xs.Length * Width; i < x.Length; i++)
        {
            straight += new Complex(x[i].Real * y[i].Real, x[i].Imaginary * y[i].Imaginary);
            crossed += new Complex(x[i].Real * y[i].Imaginary, x[i].Imaginary * y[i].Real);
        }

        return (straight, crossed);

        [MethodImpl(AggressiveInlining)]
        static Complex Fold(Vector512<double> v) => new(v[0] + v[2] + (v[4] + v[6]), v[1] + v[3] + (v[5] + v[7]));
    }
}
