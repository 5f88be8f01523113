using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using MetaCluster.Numerics.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MetaCluster.Numerics.Dense;

/// <summary>
/// Products of complex matrices of up to a few hundred rows. The target sets the rows and columns, and the right
/// factor's rows the depth. The target must not overlap a factor.
/// </summary>
internal static unsafe class MatrixProduct
{
    private interface IHeight
    {
        static abstract int Rows { get; }
    }

    /// <summary>c = a·b.</summary>
    public static void Set(in ComplexMatrix a, in ComplexMatrix b, in ComplexMatrix c) => Run(default, a, false, b, c);

    /// <summary>c += a·b.</summary>
    public static void Add(in ComplexMatrix a, in ComplexMatrix b, in ComplexMatrix c) => Run(c, a, false, b, c);

    /// <summary>c = aᵀ·b.</summary>
    public static void SetTransposed(in ComplexMatrix a, in ComplexMatrix b, in ComplexMatrix c) =>
        Run(default, a, true, b, c);

    /// <summary>c += aᵀ·b.</summary>
    public static void AddTransposed(in ComplexMatrix a, in ComplexMatrix b, in ComplexMatrix c) =>
        Run(c, a, true, b, c);

    /// <summary>c = start + aᵀ·b, in the tiles on and above the diagonal, and some below. start may be c.</summary>
    public static void SetUpper(in ComplexMatrix start, in ComplexMatrix a, in ComplexMatrix b, in ComplexMatrix c) =>
        Run(start, a, true, b, c, upper: true);

    /// <summary>c += aᵀ·a, in those tiles.</summary>
    public static void AddSquare(in ComplexMatrix a, in ComplexMatrix c) => SetUpper(c, a, a, c);

    /// <summary>a·b, as a new matrix.</summary>
    public static ComplexMatrix Of(in ComplexMatrix a, in ComplexMatrix b)
    {
        var c = new ComplexMatrix(a.Rows, b.Columns);
        Set(a, b, c);
        return c;
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Run(
        in ComplexMatrix start, in ComplexMatrix a, bool transposed, in ComplexMatrix b, in ComplexMatrix c,
        bool upper = false)
    {
        fixed (double* first = start.Data, left = a.Data, right = b.Data, target = c.Data)
        {
            var operands = new Operands
            {
                A = left + a.Offset,
                ARow = transposed ? 1 : a.Stride,
                AStep = transposed ? a.Stride : 1,
                APlane = a.Plane,
                B = right + b.Offset,
                BPlane = b.Plane,
                C = target + c.Offset,
                CPlane = c.Plane,
                Depth = b.Rows,
                Start = first + start.Offset,
                StartPlane = start.Plane,
            };
            int columns = ComplexMatrix.Round(c.Columns, ComplexMatrix.Tile);
            for (int row = 0, rows = c.Rows & -4; row < rows;)
            {
                int from = upper ? row & -ComplexMatrix.Tile : 0;
                row += rows - row is 4 or 8
                    ? Strip<Four>(operands, row, from, columns)
                    : Strip<Six>(operands, row, from, columns);
            }

            for (int row = c.Rows & -4; row < c.Rows; row++)
            {
                RowProduct.RowOperands rest;
                rest.Y = operands.C + row * c.Stride;
                rest.Start = operands.Start + row * start.Stride;
                rest.X = operands.A + row * operands.ARow;
                rest.B = operands.B;
                (rest.StartPlane, rest.YPlane, rest.BPlane) = (start.Plane, c.Plane, b.Plane);
                (rest.XPlane, rest.XStep, rest.Depth) = (a.Plane, operands.AStep, b.Rows);
                RowProduct.Run(rest, columns);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static int Strip<THeight>(in Operands operands, int row, int done, int columns)
        where THeight : IHeight
    {
        // The runtime shuns 512 bits on processors that slow their clock for them, but a dense product still gains.
        if (Avx512F.IsSupported)
        {
            int wide = (columns - done) & -Register512.Count;
            ProductKernel<Register512, Vector512<double>>.Rows<THeight>(operands, row, done, done + wide);
            done += wide;
        }

        if (!Vector256.IsHardwareAccelerated)
        {
            ProductKernel<Register128, Vector128<double>>.Rows<THeight>(operands, row, done, columns);
        }
        else if (done < columns)
        {
            ProductKernel<Register256, Vector256<double>>.Rows<THeight>(operands, row, done, columns);
        }

        return THeight.Rows;
    }

    /// <summary>A null Start stands for zeros.</summary>
    private struct Operands
    {
        public double* Start, A, B, C;
        public nint StartPlane, ARow, AStep, APlane, BPlane, CPlane;
        public int Depth;
    }

    private struct Four : IHeight
    {
        public static int Rows => 4;
    }

    private struct Six : IHeight
    {
        public static int Rows => 6;
    }

    /// <summary>
    /// Six rows keep twelve sums in AVX2's sixteen registers, and two multiply-add units busy. With the eight sums of
    /// four rows, those wait for a tenth of the time.
    /// </summary>
    private static class ProductKernel<TRegister, T>
        where TRegister : IRegister<T>
        where T : struct
    {
        [MethodImpl(AggressiveOptimization | NoInlining)]
        public static void Rows<THeight>(in Operands o, int row, int from, int to)
            where THeight : IHeight
        {
            nint aRow = o.ARow, aStep = o.AStep;
            nint bPlane = o.BPlane, bStep = 2 * bPlane;
            for (int column = from; column < to; column += TRegister.Count)
            {
                nint plane = o.StartPlane;
                double* c = o.Start + 2 * plane * row + column;
                T re0 = default, im0 = default, re1 = default, im1 = default;
                T re2 = default, im2 = default, re3 = default, im3 = default;
                T re4 = default, im4 = default, re5 = default, im5 = default;
                if (o.Start is not null)
                {
                    Load(c, plane, out re0, out im0);
                    Load(c + 2 * plane, plane, out re1, out im1);
                    Load(c + 4 * plane, plane, out re2, out im2);
                    Load(c + 6 * plane, plane, out re3, out im3);
                    if (THeight.Rows > 4)
                    {
                        Load(c + 8 * plane, plane, out re4, out im4);
                        Load(c + 10 * plane, plane, out re5, out im5);
                    }
                }

                // Written out, since through a helper the compiler copies each sum between registers.
                double* a = o.A + aRow * row, ai = a + o.APlane, b = o.B + column, end = b + bStep * o.Depth;
                double* aLow = a + 3 * aRow, aiLow = ai + 3 * aRow;
                for (; b < end; a += aStep, ai += aStep, aLow += aStep, aiLow += aStep, b += bStep)
                {
                    T re = TRegister.Load(b), im = TRegister.Load(b + bPlane), x;
                    x = TRegister.All(a[0]);
                    re0 = TRegister.AddProduct(x, re, re0);
                    im0 = TRegister.AddProduct(x, im, im0);
                    x = TRegister.All(ai[0]);
                    re0 = TRegister.SubtractProduct(x, im, re0);
                    im0 = TRegister.AddProduct(x, re, im0);
                    x = TRegister.All(a[aRow]);
                    re1 = TRegister.AddProduct(x, re, re1);
                    im1 = TRegister.AddProduct(x, im, im1);
                    x = TRegister.All(ai[aRow]);
                    re1 = TRegister.SubtractProduct(x, im, re1);
                    im1 = TRegister.AddProduct(x, re, im1);
                    x = TRegister.All(a[2 * aRow]);
                    re2 = TRegister.AddProduct(x, re, re2);
                    im2 = TRegister.AddProduct(x, im, im2);
                    x = TRegister.All(ai[2 * aRow]);
                    re2 = TRegister.SubtractProduct(x, im, re2);
                    im2 = TRegister.AddProduct(x, re, im2);
                    x = TRegister.All(aLow[0]);
                    re3 = TRegister.AddProduct(x, re, re3);
                    im3 = TRegister.AddProduct(x, im, im3);
                    x = TRegister.All(aiLow[0]);
                    re3 = TRegister.SubtractProduct(x, im, re3);
                    im3 = TRegister.AddProduct(x, re, im3);
                    if (THeight.Rows > 4)
                    {
                        x = TRegister.All(aLow[aRow]);
                        re4 = TRegister.AddProduct(x, re, re4);
                        im4 = TRegister.AddProduct(x, im, im4);
                        x = TRegister.All(aiLow[aRow]);
                        re4 = TRegister.SubtractProduct(x, im, re4);
                        im4 = TRegister.AddProduct(x, re, im4);
                        x = TRegister.All(aLow[2 * aRow]);
                        re5 = TRegister.AddProduct(x, re, re5);
                        im5 = TRegister.AddProduct(x, im, im5);
                        x = TRegister.All(aiLow[2 * aRow]);
                        re5 = TRegister.SubtractProduct(x, im, re5);
                        im5 = TRegister.AddProduct(x, re, im5);
                    }
                }

                plane = o.CPlane;
                c = o.C + 2 * plane * row + column;
                Store(re0, im0, c, plane);
                Store(re1, im1, c + 2 * plane, plane);
                Store(re2, im2, c + 4 * plane, plane);
                Store(re3, im3, c + 6 * plane, plane);
                if (THeight.Rows > 4)
                {
                    Store(re4, im4, c + 8 * plane, plane);
                    Store(re5, im5, c + 10 * plane, plane);
                }
            }
        }

        [MethodImpl(AggressiveInlining)]
        private static void Load(double* source, nint plane, out T re, out T im)
        {
            re = TRegister.Load(source);
            im = TRegister.Load(source + plane);
        }

        [MethodImpl(AggressiveInlining)]
        private static void Store(T re, T im, double* target, nint plane)
        {
            TRegister.Store(re, target);
            TRegister.Store(im, target + plane);
        }
    }
}
