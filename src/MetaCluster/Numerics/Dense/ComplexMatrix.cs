using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MetaCluster.Numerics.Dense;

/// <summary>
/// A view of a complex matrix. Each row holds its real parts and then its imaginary parts, so that vector code
/// needs no shuffles. A vector is a matrix of one row.
/// </summary>
internal readonly struct ComplexMatrix
{
    /// <summary>
    /// The kernels take columns this many at a time, so widths and column offsets are multiples of it.
    /// </summary>
    public const int Tile = 4;

    private const int CacheLine = 8;

    /// <summary>A matrix of zeros.</summary>
    public ComplexMatrix(int rows, int columns)
        : this(new double[Size(rows, columns)], 0, rows, columns, Round(columns, Tile))
    {
    }

    private ComplexMatrix(double[] data, int offset, int rows, int columns, int plane) =>
        (Data, Offset, Rows, Columns, Plane) = (data, offset, rows, columns, plane);

    public double[] Data { get; }

    public int Offset { get; }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>From a real part to its imaginary part, in doubles.</summary>
    public int Plane { get; }

    /// <summary>From one row to the next, in doubles.</summary>
    public int Stride => 2 * Plane;

    public Complex this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Data[Offset + row * Stride + column], Data[Offset + row * Stride + Plane + column]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            Data[Offset + row * Stride + column] = value.Real;
            Data[Offset + row * Stride + Plane + column] = value.Imaginary;
        }
    }

    public static int Round(int count, int multiple) => (count + multiple - 1) / multiple * multiple;

    /// <summary>The doubles that a matrix takes.</summary>
    public static int Size(int rows, int columns) => checked(2 * rows * Round(columns, Tile));

    /// <summary>A matrix inside a larger array.</summary>
    public static ComplexMatrix Over(double[] data, int offset, int rows, int columns) =>
        new(data, offset, rows, columns, Round(columns, Tile));

    /// <summary>
    /// Zeros whose rows start on cache lines: for matrices that are used again and again. An odd number of lines
    /// spreads a column over the cache's sets.
    /// </summary>
    public static unsafe ComplexMatrix Aligned(int rows, int columns, Scratch? scratch = null)
    {
        int plane = Round(columns, CacheLine) | CacheLine, size = checked(2 * rows * plane + CacheLine);
        double[] data = scratch?.Array<double>(size, pinned: true)
            ?? GC.AllocateUninitializedArray<double>(size, pinned: true);
        data.AsSpan(0, size).Clear();
        long address = (long)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(data));
        return new(data, (int)(-address / sizeof(double) & (CacheLine - 1)), rows, columns, plane);
    }

    public static ComplexMatrix Of(int rows, int columns, Func<int, int, Complex> entry)
    {
        var matrix = new ComplexMatrix(rows, columns);
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                matrix[i, j] = entry(i, j);
            }
        }

        return matrix;
    }

    /// <summary>The matrix whose rows lie end to end in the values.</summary>
    public static ComplexMatrix Of(int rows, Complex[] values)
    {
        int columns = values.Length / rows;
        return Of(rows, columns, (i, j) => values[i * columns + j]);
    }

    /// <summary>Matrices of equally many rows, side by side.</summary>
    public static ComplexMatrix Beside(params ComplexMatrix[] parts)
    {
        var (all, first) = (new ComplexMatrix(parts[0].Rows, parts.Sum(part => part.Columns)), 0);
        foreach (var part in parts)
        {
            part.CopyTo(all.Slice(0, part.Rows, first, part.Columns));
            first += part.Columns;
        }

        return all;
    }

    public static ComplexMatrix Stacked(ComplexMatrix upper, ComplexMatrix lower)
    {
        var both = new ComplexMatrix(upper.Rows + lower.Rows, upper.Columns);
        upper.CopyTo(both.Slice(0, upper.Rows, 0, upper.Columns));
        lower.CopyTo(both.Slice(upper.Rows, lower.Rows, 0, upper.Columns));
        return both;
    }

    public static ComplexMatrix Identity(int size)
    {
        var identity = new ComplexMatrix(size, size);
        for (int i = 0; i < size; i++)
        {
            identity[i, i] = 1;
        }

        return identity;
    }

    public ComplexMatrix Slice(int row, int rows, int column, int columns) =>
        new(Data, Offset + row * Stride + column, rows, columns, Plane);

    /// <summary>The first rows and columns.</summary>
    public ComplexMatrix Corner(int rows, int columns) => new(Data, Offset, rows, columns, Plane);

    /// <summary>The first columns of one row.</summary>
    public ComplexMatrix Row(int row, int columns) => new(Data, Offset + row * Stride, 1, columns, Plane);

    public ComplexMatrix Row(int row) => Row(row, Columns);

    public Span<double> Real(int row) => Data.AsSpan(Offset + row * Stride, Columns);

    public Span<double> Imaginary(int row) => Data.AsSpan(Offset + row * Stride + Plane, Columns);

    // Rows are short, so whole tiles are moved in line: a call for each row would cost more than the row.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Clear()
    {
        fixed (double* data = Data)
        {
            for (double* half = data + Offset, end = half + Rows * Stride; half < end; half += Plane)
            {
                int n = 0;
                for (; n + Tile <= Columns; n += Tile)
                {
                    *(Vector256<double>*)(half + n) = default;
                }

                for (; n < Columns; n++)
                {
                    half[n] = 0;
                }
            }
        }
    }

    /// <summary>Copies into the first rows and columns of another, which it must not overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void CopyTo(in ComplexMatrix target)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Rows, target.Rows);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Columns, target.Columns);
        nint columns = Columns, plane = Plane, targetPlane = target.Plane;
        fixed (double* source = Data, destination = target.Data)
        {
            double* from = source + Offset, to = destination + target.Offset;
            for (int halves = 2 * Rows; halves > 0; halves--, from += plane, to += targetPlane)
            {
                nint n = 0;
                for (; n + Tile <= columns; n += Tile)
                {
                    *(Vector256<double>*)(to + n) = *(Vector256<double>*)(from + n);
                }

                for (; n < columns; n++)
                {
                    to[n] = from[n];
                }
            }
        }
    }

    public ComplexMatrix Copy()
    {
        var copy = new ComplexMatrix(Rows, Columns);
        CopyTo(copy);
        return copy;
    }

    public ComplexMatrix Transposed()
    {
        var result = Aligned(Columns, Rows);
        Transpose(this, result, belowOnly: false);
        return result;
    }

    /// <summary>Copies the upper triangle onto the lower.</summary>
    public void Mirror() => Transpose(this, this, belowOnly: true);

    /// <summary>The conjugate transpose.</summary>
    public ComplexMatrix Adjoint()
    {
        var self = this;
        return Of(Columns, Rows, (i, j) => Complex.Conjugate(self[j, i]));
    }

    /// <summary>The Frobenius norm.</summary>
    public double Norm()
    {
        double sum = 0;
        for (int i = 0; i < Rows; i++)
        {
            ReadOnlySpan<double> real = Real(i), imaginary = Imaginary(i);
            for (int j = 0; j < Columns; j++)
            {
                sum += real[j] * real[j] + imaginary[j] * imaginary[j];
            }
        }

        return Math.Sqrt(sum);
    }

    /// <summary>The symmetric matrix that has this one's upper triangle.</summary>
    public ComplexMatrix Symmetric()
    {
        var result = Copy();
        result.Mirror();
        return result;
    }

    /// <summary>The rows, end to end.</summary>
    public Complex[] ToArray()
    {
        var values = new Complex[Rows * Columns];
        for (int i = 0; i < Rows; i++)
        {
            for (int j = 0; j < Columns; j++)
            {
                values[i * Columns + j] = this[i, j];
            }
        }

        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Transpose(in ComplexMatrix source, in ComplexMatrix target, bool belowOnly)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(source.Rows, target.Columns);
        fixed (double* from = source.Data, to = target.Data)
        {
            for (nint half = 0, stride = source.Stride; half < 2 * target.Rows; half++)
            {
                double* column = from + source.Offset + (half & 1) * source.Plane + half / 2;
                double* row = to + target.Offset + half * target.Plane;
                for (nint j = 0, end = belowOnly ? half / 2 : target.Columns; j < end; j++, column += stride)
                {
                    row[j] = *column;
                }
            }
        }
    }
}
