using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Numerics;
using MetaCluster.Numerics.Simd;
using MetaCluster.Numerics.Transforms;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>
/// A batch of rows of a vector as lines along x, with a row in each lane: a line for each class and each of the leading
/// components.
/// </summary>
internal readonly unsafe struct SiteLanes<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly FoldedSites _sites;
    private readonly int[] _signs;
    private readonly int _classes, _rank, _columns, _width;

    /// <summary>The sites of one column, as a row of numbers each, and as a batch for each line.</summary>
    private readonly T* _rows, _batches;

    private readonly Complex* _drive;

    /// <summary>`signs` are the (−1)ⁿ of all components.</summary>
    public SiteLanes(FoldedSites sites, int[] signs, int classes, int rank, int columns, Scratch scratch)
    {
        (_sites, _signs, _classes, _rank, _columns) = (sites, signs, classes, rank, columns);
        (Lines, _width) = (new(scratch, classes * rank, columns), (2 * classes * rank + Lanes - 1) / Lanes * Lanes);
        var both = scratch.Aligned<T>(2 * Lanes * _width);
        var drive = scratch.Aligned<Complex>(classes * signs.Length);
        both.Span.Clear();
        drive.Span.Clear();
        _rows = both.Pointer;
        _batches = _rows + Lanes * _width;
        _drive = drive.Pointer;
    }

    public BatchLines<T> Lines { get; }

    private static int Lanes => ComplexBatch<T>.Lanes;

    /// <summary>
    /// Fills the lines with (−1)ⁿ times the currents of the rows from `top` on, and their echo in so many components.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int top, Complex[] vector, Complex[] echo, int leading)
    {
        var sites = _sites.Sites;
        fixed (Complex* start = vector, echoes = echo)
        {
            for (int column = 0, site = _sites.FirstOfBand(top); column < _columns; column++)
            {
                int filled = 0;
                for (; site < sites.Length && InColumn(sites[site], top, column); site++)
                {
                    if (sites[site].Row - top is >= 0 and var lane && lane < Lanes)
                    {
                        filled |= 1 << lane;
                        for (nint number = 0, slot = (nint)site * _classes; number < _classes; number++, slot++)
                        {
                            T* row = _rows + lane * _width + 2 * number * _rank;
                            Narrow(start + slot * _signs.Length, echoes + slot * leading, leading, site, row);
                        }
                    }
                }

                for (int lane = 0; lane < Lanes; lane++)
                {
                    if ((filled >> lane & 1) == 0)
                    {
                        new Span<T>(_rows + lane * _width, _width).Clear();
                    }
                }

                for (int i = 0; i < _width && filled != 0; i += Lanes)
                {
                    LaneTiles<T>.Transpose(_rows + i, _width, _batches + i * Lanes, Lanes);
                }

                ComplexBatch<T>* from = (ComplexBatch<T>*)(filled == 0 ? _rows : _batches), to = Lines[0] + column;
                for (int number = 0; number < _classes; number++)
                {
                    for (int c = 0; c < _rank; c++, from++, to += Lines.Stride)
                    {
                        *to = *from * Vector256.Create(T.CreateTruncating(_signs[c]));
                    }
                }
            }
        }
    }

    /// <summary>Hands on what the lines hold for each site of those rows, times a factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(int top, double factor, DriveSink take)
    {
        var sites = _sites.Sites;
        for (int site = _sites.FirstOfBand(top); site < sites.Length && sites[site].Column is var column
            && InColumn(sites[site], top, column);)
        {
            ComplexBatch<T>* from = Lines[0] + column, to = (ComplexBatch<T>*)_batches;
            for (int line = 0; line < _classes * _rank; line++, from += Lines.Stride)
            {
                Cache.Prefetch(from + 1);
                to[line] = *from;
            }

            for (int i = 0; i < _width; i += Lanes)
            {
                LaneTiles<T>.Transpose(_batches + i * Lanes, Lanes, _rows + i, _width);
            }

            for (; site < sites.Length && InColumn(sites[site], top, column); site++)
            {
                if (sites[site].Row - top is >= 0 and var lane && lane < Lanes)
                {
                    for (int number = 0; number < _classes; number++)
                    {
                        T* row = _rows + lane * _width + 2 * number * _rank;
                        var own = (double*)(_drive + number * _signs.Length);
                        LaneTiles<T>.Widen(row, 2 * _rank, factor / _sites.Weight(site), own);
                    }

                    take(site, new(_drive, _classes * _signs.Length));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool InColumn((int Row, int Column) site, int top, int column) =>
        site.Column == column && site.Row / RowBands.Width == top / RowBands.Width;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Narrow(Complex* currents, Complex* echo, int leading, int site, T* row)
    {
        // The site of the next column.
        for (int c = 0; c < _rank + 3; c += 4)
        {
            Cache.Prefetch(currents + RowBands.Width * _classes * _signs.Length + c);
        }

        LaneTiles<T>.Narrow((double*)currents, 2 * _rank, _sites.Weight(site), row);
        for (int c = 0; c < leading; c++)
        {
            (Vector128.Load((double*)(currents + c)) + Vector128.Load((double*)(echo + c)))
                .Store((double*)(_drive + c));
        }

        LaneTiles<T>.Narrow((double*)_drive, 2 * leading, _sites.Weight(site), row);
    }
}
