using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Numerics.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MetaCluster.Numerics.Dense;

/// <summary>Sums and diagonal scalings of complex matrices, in place. The matrix that changes sets the size.</summary>
internal static unsafe class Entrywise
{
    /// <summary>target += factor·source.</summary>
    public static void Add(double factor, in ComplexMatrix source, in ComplexMatrix target) =>
        Set(1, target, factor, source, target);

    /// <summary>target = factor·source.</summary>
    public static void Set(double factor, in ComplexMatrix source, in ComplexMatrix target) =>
        Set(1, default, factor, source, target);

    /// <summary>matrix ← diag(rows)·matrix·diag(columns), for two vectors, of which either may be left out.</summary>
    public static void Scale(in ComplexMatrix? rows, in ComplexMatrix matrix, in ComplexMatrix? columns) =>
        Set(default, rows, matrix, columns, matrix);

    /// <summary>target = start + diag(rows)·source·diag(columns), likewise. A default start is 0.</summary>
    public static void Set(
        in ComplexMatrix start, in ComplexMatrix? rows, in ComplexMatrix source, in ComplexMatrix? columns,
        in ComplexMatrix target)
    {
        var (left, right) = (rows.GetValueOrDefault(), columns.GetValueOrDefault());
        if (Vector256.IsHardwareAccelerated)
        {
            Scale<Register256, Vector256<double>>(start, left, source, right, target);
        }
        else
        {
            Scale<Register128, Vector128<double>>(start, left, source, right, target);
        }
    }

    /// <summary>target = start + diag(factors)·source·diag(factors), in the tiles on and above the diagonal.</summary>
    public static void SetUpper(
        in ComplexMatrix start, in ComplexMatrix factors, in ComplexMatrix source, in ComplexMatrix target)
    {
        if (Vector256.IsHardwareAccelerated)
        {
            SetUpper<Register256, Vector256<double>>(start, factors, source, target);
        }
        else
        {
            SetUpper<Register128, Vector128<double>>(start, factors, source, target);
        }
    }

    /// <summary>target = kept·start + factor·source. A default start is 0.</summary>
    public static void Set(
        double kept, in ComplexMatrix start, double factor, in ComplexMatrix source, in ComplexMatrix target)
    {
        if (Vector256.IsHardwareAccelerated)
        {
            Combine<Register256, Vector256<double>>(kept, start, factor, source, target);
        }
        else
        {
            Combine<Register128, Vector128<double>>(kept, start, factor, source, target);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Combine<TRegister, T>(
        double kept, in ComplexMatrix start, double factor, in ComplexMatrix source, in ComplexMatrix target)
        where TRegister : IRegister<T>
        where T : struct
    {
        T scale = TRegister.All(factor), share = TRegister.All(kept);
        nint columns = target.Columns, startPlane = start.Plane, sourcePlane = source.Plane, plane = target.Plane;
        fixed (double* first = start.Data, from = source.Data, to = target.Data)
        {
            double* s = first + start.Offset, x = from + source.Offset, y = to + target.Offset;
            for (int halves = 2 * target.Rows; halves > 0; halves--, s += startPlane, x += sourcePlane, y += plane)
            {
                for (nint j = 0; j < columns; j += TRegister.Count)
                {
                    T own = s is null ? default : TRegister.Multiply(share, TRegister.Load(s + j));
                    TRegister.Store(TRegister.AddProduct(scale, TRegister.Load(x + j), own), y + j);
                }
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Scale<TRegister, T>(
        in ComplexMatrix start, in ComplexMatrix rows, in ComplexMatrix source, in ComplexMatrix columns,
        in ComplexMatrix target)
        where TRegister : IRegister<T>
        where T : struct
    {
        nint width = target.Columns, startPlane = start.Plane, sourcePlane = source.Plane, plane = target.Plane;
        nint columnPlane = columns.Plane;
        fixed (double* first = start.Data, from = source.Data, right = columns.Data, to = target.Data)
        {
            double* s = first + start.Offset, x = from + source.Offset, y = to + target.Offset;
            double* column = right + columns.Offset;
            for (int i = 0; i < target.Rows; i++, s += 2 * startPlane, x += 2 * sourcePlane, y += 2 * plane)
            {
                var factor = rows.Data is null ? Complex.One : rows[0, i];
                T rowRe = TRegister.All(factor.Real), rowIm = TRegister.All(factor.Imaginary);
                for (nint j = 0; j < width; j += TRegister.Count)
                {
                    T re = TRegister.Load(x + j), im = TRegister.Load(x + sourcePlane + j);
                    Times<TRegister, T>(rowRe, rowIm, ref re, ref im);
                    if (column is not null)
                    {
                        T columnRe = TRegister.Load(column + j), columnIm = TRegister.Load(column + columnPlane + j);
                        Times<TRegister, T>(columnRe, columnIm, ref re, ref im);
                    }

                    if (s is not null)
                    {
                        re = TRegister.Add(re, TRegister.Load(s + j));
                        im = TRegister.Add(im, TRegister.Load(s + startPlane + j));
                    }

                    TRegister.Store(re, y + j);
                    TRegister.Store(im, y + plane + j);
                }
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void SetUpper<TRegister, T>(
        in ComplexMatrix start, in ComplexMatrix factors, in ComplexMatrix source, in ComplexMatrix target)
        where TRegister : IRegister<T>
        where T : struct
    {
        nint size = target.Rows, startPlane = start.Plane, sourcePlane = source.Plane, plane = target.Plane;
        fixed (double* first = start.Data, diagonal = factors.Data, from = source.Data, to = target.Data)
        {
            double* s = first + start.Offset, x = from + source.Offset, y = to + target.Offset;
            double* real = diagonal + factors.Offset, imaginary = real + factors.Plane;
            for (nint i = 0; i < size; i++, s += 2 * startPlane, x += 2 * sourcePlane, y += 2 * plane)
            {
                T rowRe = TRegister.All(real[i]), rowIm = TRegister.All(imaginary[i]);
                for (nint j = i & -ComplexMatrix.Tile; j < size; j += TRegister.Count)
                {
                    T re = TRegister.Load(x + j), im = TRegister.Load(x + sourcePlane + j);
                    Times<TRegister, T>(rowRe, rowIm, ref re, ref im);
                    Times<TRegister, T>(TRegister.Load(real + j), TRegister.Load(imaginary + j), ref re, ref im);
                    TRegister.Store(TRegister.Add(re, TRegister.Load(s + j)), y + j);
                    TRegister.Store(TRegister.Add(im, TRegister.Load(s + startPlane + j)), y + plane + j);
                }
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Times<TRegister, T>(T factorRe, T factorIm, ref T re, ref T im)
        where TRegister : IRegister<T>
        where T : struct
    {
        T real = TRegister.SubtractProduct(factorIm, im, TRegister.Multiply(factorRe, re));
        im = TRegister.AddProduct(factorIm, re, TRegister.Multiply(factorRe, im));
        re = real;
    }
}
