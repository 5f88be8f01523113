using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MetaCluster.Dense;

/// <summary>
/// Solves M·X = B by Gauss–Jordan elimination with partial pivoting, a panel of columns at a time, so that nearly
/// all of the work is matrix products.
/// </summary>
/// <param name="mostColumns">The widest [M | B] that it will be given.</param>
internal sealed unsafe class GaussJordan(int mostColumns)
{
    private const int Panel = 8;

    private readonly ComplexMatrix _pivotRows = new(Panel, mostColumns);

    /// <summary>M⁻¹·B, as a new matrix.</summary>
    public static ComplexMatrix Solve(in ComplexMatrix m, in ComplexMatrix b)
    {
        int size = ComplexMatrix.Round(m.Rows, ComplexMatrix.Tile);
        var both = new ComplexMatrix(size, size + b.Columns);
        m.CopyTo(both);
        b.CopyTo(both.Slice(0, size, size, b.Columns));
        for (int i = m.Rows; i < size; i++)
        {
            both[i, i] = 1;
        }

        new GaussJordan(both.Columns).Eliminate(both);
        return both.Slice(0, m.Rows, size, b.Columns);
    }

    /// <summary>Turns [M | B] into [scrap | X]. The rows are a multiple of the tile.</summary>
    public void Eliminate(in ComplexMatrix both)
    {
        for (int first = 0; first < both.Rows; first += Panel)
        {
            int width = Math.Min(Panel, both.Rows - first), rest = both.Columns - first - width;
            if (Vector256.IsHardwareAccelerated)
            {
                Invert<Register256, Vector256<double>>(both, first, width);
            }
            else
            {
                Invert<Register128, Vector128<double>>(both, first, width);
            }

            var pivotRows = both.Slice(first, width, first + width, rest);
            pivotRows.CopyTo(_pivotRows);
            pivotRows.Clear();
            MatrixProduct.Add(
                both.Slice(0, both.Rows, first, width),
                _pivotRows.Corner(width, rest),
                both.Slice(0, both.Rows, first + width, rest));
        }
    }

    /// <summary>Eliminates within a panel, and leaves there the columns of the transformation that did so.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Invert<TRegister, T>(in ComplexMatrix both, int first, int width)
        where TRegister : IRegister<T>
        where T : struct
    {
        nint plane = both.Plane, stride = both.Stride;
        int rows = both.Rows;
        double* pivot = stackalloc double[2 * Panel], keep = stackalloc double[Panel];
        fixed (double* data = both.Data)
        {
            double* panel = data + both.Offset + first;
            for (int c = 0; c < width; c++)
            {
                double* own = panel + (first + c) * stride;
                Swap<TRegister, T>(own, Largest(own + c, rows - first - c, plane) - c, both.Columns - first, plane);
                double norm = 1 / (own[c] * own[c] + own[plane + c] * own[plane + c]);
                double inverseRe = own[c] * norm, inverseIm = -own[plane + c] * norm;
                own[c] = 1;
                own[plane + c] = 0;
                for (int j = 0; j < width; j++)
                {
                    pivot[j] = own[j] * inverseRe - own[plane + j] * inverseIm;
                    pivot[Panel + j] = own[j] * inverseIm + own[plane + j] * inverseRe;
                    keep[j] = j == c ? 0 : 1;
                }

                double* row = panel;
                for (int i = 0; i < rows; i++, row += stride)
                {
                    T factorRe = TRegister.All(row[c]), factorIm = TRegister.All(row[plane + c]);
                    for (nint j = 0; j < width; j += TRegister.Count)
                    {
                        T re = TRegister.Load(pivot + j), im = TRegister.Load(pivot + Panel + j);
                        T mask = TRegister.Load(keep + j);
                        T real = TRegister.Multiply(mask, TRegister.Load(row + j));
                        T imaginary = TRegister.Multiply(mask, TRegister.Load(row + plane + j));
                        real = TRegister.AddProduct(factorIm, im, TRegister.SubtractProduct(factorRe, re, real));
                        imaginary = TRegister.SubtractProduct(factorRe, im, imaginary);
                        TRegister.Store(real, row + j);
                        TRegister.Store(TRegister.SubtractProduct(factorIm, re, imaginary), row + plane + j);
                    }
                }

                for (int j = 0; j < width; j++)
                {
                    own[j] = pivot[j];
                    own[plane + j] = pivot[Panel + j];
                }
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static double* Largest(double* entry, int count, nint plane)
    {
        double* best = entry;
        for (double most = -1; count > 0; count--, entry += 2 * plane)
        {
            double size = entry[0] * entry[0] + entry[plane] * entry[plane];
            if (size > most)
            {
                most = size;
                best = entry;
            }
        }

        return best;
    }

    [MethodImpl(AggressiveInlining)]
    private static void Swap<TRegister, T>(double* a, double* b, int columns, nint plane)
        where TRegister : IRegister<T>
        where T : struct
    {
        for (int j = 0; j < columns && a != b; j += TRegister.Count)
        {
            T re = TRegister.Load(a + j), im = TRegister.Load(a + plane + j);
            TRegister.Store(TRegister.Load(b + j), a + j);
            TRegister.Store(TRegister.Load(b + plane + j), a + plane + j);
            TRegister.Store(re, b + j);
            TRegister.Store(im, b + plane + j);
        }
    }
}
