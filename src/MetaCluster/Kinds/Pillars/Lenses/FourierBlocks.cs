using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Numerics;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Simd;
using MetaCluster.Numerics.Transforms;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>
/// A symmetric matrix at each Fourier point of a batch of columns, as its lower triangle row by row: Ĉ·(−1)ⁿ, or the
/// like of W. A row may end early, where its entries no longer count.
/// </summary>
internal sealed unsafe class FourierBlocks<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const uint High = 0xFFFF0000, HalfBit = 0x8000;

    /// <summary>Rows go to so many runs of memory in turn: the processor fetches several faster than one.</summary>
    private const int Streams = 8;

    /// <summary>In bytes: how far ahead of the product its entries are asked for.</summary>
    private const int Ahead = 1024;

    private readonly int[] _lengths;
    private readonly int _points, _precise;

    /// <summary>In vectors: where each row starts at the first point, and its step to the next.</summary>
    private readonly (int Start, int Step)[] _rows;

    /// <summary>A rounded entry has the upper halves of its real and its imaginary part in one word.</summary>
    private readonly StreamedMemory _entries;

    /// <param name="points">Of the batch.</param>
    /// <param name="lengths">Of the rows.</param>
    /// <param name="precise">The rows that keep all digits. Later ones, in single precision alone, keep 8 bits.</param>
    public FourierBlocks(int points, int[] lengths, int precise)
    {
        (_points, _lengths, _precise, _rows) = (points, lengths, precise, new (int, int)[lengths.Length]);
        int start = 0;
        for (int stream = 0; stream < Streams; stream++)
        {
            int step = 0;
            for (int i = stream; i < lengths.Length; i += Streams)
            {
                (_rows[i].Start, step) = (start + step, step + lengths[i] * (i < precise ? 2 : 1));
            }

            for (int i = stream; i < lengths.Length; i += Streams)
            {
                _rows[i].Step = step;
            }

            start = checked(start + points * step);
        }

        _entries = new((long)start * sizeof(Vector256<T>));
    }

    public long Bytes => _entries.Length;

    /// <summary>Takes some entries at every point, from the lines that start at `line`.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(ReadOnlySpan<KernelEntry> entries, BatchLines<T> spectra, int line)
    {
        Vector256<uint> half = Vector256.Create(HalfBit), high = Vector256.Create(High);
        for (int done = 0, count; done < entries.Length; done += count)
        {
            var (row, column) = (entries[done].Row, entries[done].Column);
            count = Math.Min(_lengths[row] - column, entries.Length - done);
            for (int point = 0; point < _points; point++)
            {
                var from = spectra[line + done] + point;
                var to = Row(point, row);
                for (int j = column; j < column + count; j++, from += spectra.Stride)
                {
                    if (row < _precise)
                    {
                        ((ComplexBatch<T>*)to)[j] = *from;
                    }
                    else
                    {
                        ((Vector256<uint>*)to)[j] = ((from->Real.As<T, uint>() + half) & high)
                            | ((from->Imaginary.As<T, uint>() + half) >>> 16);
                    }
                }
            }
        }

        GC.KeepAlive(this);
    }

    /// <summary>
    /// W = (1 − C·S̄)⁻¹·C among the leading components, whose rows are whole. `signs` are their (−1)ⁿ.
    /// </summary>
    public FourierBlocks<T> OfMeanLattice(ComplexMatrix mean, int[] signs)
    {
        int count = mean.Rows, size = ComplexMatrix.Round(count, ComplexMatrix.Tile);
        ComplexMatrix both = ComplexMatrix.Aligned(size, 2 * size), own = both.Slice(0, count, size, count);
        var response = ComplexMatrix.Of(count, count, (i, j) => -signs[i] * mean[i, j]);
        var (result, elimination) =
            (new FourierBlocks<T>(_points, _lengths[..count], count), new GaussJordan(2 * size));
        for (int point = 0; point < _points; point++)
        {
            for (int lane = 0; lane < ComplexBatch<T>.Lanes; lane++)
            {
                both.Clear();
                for (int i = 0; i < count; i++)
                {
                    for (int j = 0; j <= i; j++)
                    {
                        own[i, j] = own[j, i] = ((ComplexBatch<T>*)Row(point, i))[j][lane];
                    }
                }

                MatrixProduct.Set(own, response, both.Corner(count, count));
                for (int i = 0; i < size; i++)
                {
                    both[i, i] += 1;
                }

                elimination.Eliminate(both);
                for (int i = 0; i < count; i++)
                {
                    for (int j = 0; j <= i; j++)
                    {
                        ((ComplexBatch<T>*)result.Row(point, i))[j][lane] = own[i, j];
                    }
                }
            }
        }

        GC.KeepAlive(this);
        return result;
    }

    /// <summary>Multiplies, in place, the vector that the lines of each class have at each point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(BatchLines<T> spectra, int classes, ComplexBatch<T>* work)
    {
        nint rank = _lengths.Length, stride = spectra.Stride;
        for (int point = 0; point < _points; point++)
        {
            var vector = spectra[0] + point;
            for (int number = 0; number < classes; number++, vector += rank * stride)
            {
                Multiply(point, vector, stride, work);
            }
        }

        GC.KeepAlive(this);
    }

    /// <summary>Adds an entry's share to the sums of its row, and by symmetry to those of its column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(
        Vector256<T> a, Vector256<T> b, ComplexBatch<T>* pair, ComplexBatch<T> own, ref ComplexBatch<T> ofA,
        ref ComplexBatch<T> ofB)
    {
        Vector256<T> c = pair->Real, d = pair->Imaginary;
        ofA = new(ComplexBatch<T>.Fused(a, c, ofA.Real), ComplexBatch<T>.Fused(a, d, ofA.Imaginary));
        ofB = new(ComplexBatch<T>.Fused(b, c, ofB.Real), ComplexBatch<T>.Fused(b, d, ofB.Imaginary));
        pair[1].Real = BatchFourier<T>.Less(ComplexBatch<T>.Fused(a, own.Real, pair[1].Real), b, own.Imaginary);
        pair[1].Imaginary =
            ComplexBatch<T>.Fused(b, own.Real, ComplexBatch<T>.Fused(a, own.Imaginary, pair[1].Imaginary));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<T>* Row(int point, int row) =>
        (Vector256<T>*)_entries.Start + _rows[row].Start + point * _rows[row].Step;

    /// <summary>The work space has each number of the vector, and after it that of the product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(int point, ComplexBatch<T>* vector, nint stride, ComplexBatch<T>* work)
    {
        var (lengths, high) = (_lengths, Vector256.Create(High));
        for (int i = 0; i < lengths.Length; i++)
        {
            Cache.Prefetch(vector + i * stride + 2);
            ComplexBatch<T> own = work[2 * i] = vector[i * stride], ofA = default, ofB = default;
            ComplexBatch<T>* pair = work, end = work + 2 * lengths[i];
            var entry = Row(point, i);
            if (i < _precise)
            {
                for (; pair < end; pair += 2, entry += 2)
                {
                    Cache.Prefetch((byte*)entry + Ahead);
                    Add(entry[0], entry[1], pair, own, ref ofA, ref ofB);
                }
            }

            for (; pair < end; pair += 2, entry++)
            {
                Cache.Prefetch((byte*)entry + Ahead);
                var word = *(Vector256<uint>*)entry;
                Add((word & high).As<uint, T>(), (word << 16).As<uint, T>(), pair, own, ref ofA, ref ofB);
            }

            // This drops what the diagonal has just added a second time.
            work[2 * i + 1] = new(ofA.Real - ofB.Imaginary, ofA.Imaginary + ofB.Real);
        }

        for (int i = 0; i < lengths.Length; i++)
        {
            vector[i * stride] = work[2 * i + 1];
        }
    }
}
