using System.Runtime.CompilerServices;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Kinds.Pillars.Radiating;
using MetaCluster.Kinds.Pillars.Reducing;
using MetaCluster.Numerics;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Simd;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>
/// Transforms C over the offsets of a grid. Each entry is even or odd in x and in y, so one quadrant of offsets gives
/// one quadrant of Fourier points. A block takes some rows of the first, and gets some columns of the second.
/// The mean lattice takes C under Fejér's taper: cut off sharply, a guided wave would make its transform active.
/// </summary>
internal sealed unsafe class LatticeKernel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Smaller entries count for nothing, and would slow single precision down.</summary>
    private const double Vanishing = 1e-20;

    /// <summary>Currents weaker than this many cuts are coupled well enough with 8 bits.</summary>
    private const double Weak = 200;

    private readonly PillarBasis _basis;
    private readonly CouplingTable _table;
    private readonly SiteGrid _grid;
    private readonly FoldedTransform<T> _x, _y;
    private readonly LatticeTranspose<T> _transpose;
    private readonly int[] _lengths;
    private readonly int _precise, _whole;

    /// <summary>Those of C, and then the tapered ones among the leading components.</summary>
    private readonly KernelEntry[] _entries;

    private FourierBlocks<T>[]? _batches, _tapered;

    /// <summary>The rows of the first `whole` components keep all their entries.</summary>
    public LatticeKernel(PillarBasis basis, CouplingTable table, SiteGrid grid, int whole, int block, int blocks)
    {
        (_basis, _table, _grid, _x, _y) = (basis, table, grid, new(grid.Columns, true), new(grid.Rows, true));
        _transpose = new(_y.Values, _x.Frequencies, block, blocks);
        var components = basis.Components;
        _ = table.Tabulated([.. Enumerable.Range(0, table.Count)]);
        int[] functions =
            table.Lengths(Enumerable.Range(0, 32).Select(k => table.Find(grid.Nearest * (1L << k))).Distinct());
        _lengths = [.. components.Select((own, i) =>
            i < whole ? i + 1 : components.Take(i + 1).Count(other => other.Function < functions[own.Function]))];
        _precise = typeof(T) == typeof(float) ? Math.Max(whole, basis.Leading(Weak * basis.Level.Cut)) : basis.Count;
        IEnumerable<KernelEntry> Entries(int rows, bool isTapered) =>
            (from i in Enumerable.Range(0, rows) from j in Enumerable.Range(0, _lengths[i]) select (i, j))
            .Select((at, number) => new KernelEntry(
                at.i,
                at.j,
                components[at.i].Function * (components[at.i].Function + 1) + 2 * components[at.j].Function,
                FoldedSites.Parity(components[at.i]) ^ FoldedSites.Parity(components[at.j]),
                number,
                isTapered));
        (_whole, _entries) = (whole, [.. Entries(components.Length, false), .. Entries(whole, true)]);
    }

    private static int Lanes => ComplexBatch<T>.Lanes;

    public Parcel[] Send(int pass, int passes)
    {
        using var scratch = new Scratch();
        var entries = _entries[Share(pass, passes)];
        int count = entries.Length;
        int lowest = entries.Select(own => own.Pair).DefaultIfEmpty().Min() & -ComplexMatrix.Tile;
        var row = new ComplexMatrix(1, entries.Select(own => own.Pair).DefaultIfEmpty().Max() + 2 - lowest);
        var parcels = _transpose.Parcels(count, toColumns: true);
        var staged = scratch.Aligned<ComplexBatch<T>>((count + 1) * _x.Values).Span;
        var line = staged[(count * _x.Values)..];
        var work = _x.Work(scratch);
        for (int first = 0; first < _transpose.Rows.Length; first += Lanes)
        {
            for (int i = 0; i < _x.Values; i++)
            {
                staged.Slice(i * count, count).Clear();
                for (int lane = 0; lane < Lanes && first + lane < _transpose.Rows.Length; lane++)
                {
                    if (_transpose.Rows[first + lane] is var j && i + j > 0 && !(_grid.Centred && (i + j) % 2 != 0))
                    {
                        Stage(i, j, entries, lowest, row, staged[(i * count)..], lane);
                    }
                }
            }

            for (int entry = 0; entry < count; entry++)
            {
                for (int i = 0; i < line.Length; i++)
                {
                    line[i] = staged[i * count + entry];
                }

                var spectrum = _x.Forward(line, (entries[entry].Parity & 1) != 0, work);
                _transpose.Across(parcels, entry, count, first, spectrum, putting: true);
            }
        }

        return parcels;
    }

    /// <summary>The blocks of each batch of its columns, as far as they are built.</summary>
    public (FourierBlocks<T>[] Whole, FourierBlocks<T>[] Tapered) Receive(Parcel[] parcels, int pass, int passes)
    {
        using var scratch = new Scratch();
        var (start, count) = Share(pass, passes).GetOffsetAndLength(_entries.Length);
        FourierBlocks<T>[] Room(int[] lengths, int precise) =>
            [.. _transpose.Columns.Chunk(Lanes).Select(_ => new FourierBlocks<T>(_y.Frequencies, lengths, precise))];
        _batches ??= Room(_lengths, _precise);
        _tapered ??= Room(_lengths[.._whole], _whole);
        var line = scratch.Aligned<ComplexBatch<T>>(_y.Values).Span;
        var work = _y.Work(scratch);
        for (int batch = 0; batch < _batches.Length; batch++)
        {
            for (int entry = 0; entry < count; entry++)
            {
                _transpose.Along(parcels, entry, count, batch, line, putting: false);
                var own = _entries[start + entry];
                (own.IsTapered ? _tapered : _batches)[batch]
                    .Set(own.Number, _y.Forward(line, (own.Parity & 2) != 0, work));
            }
        }

        return (_batches, _tapered);
    }

    /// <summary>The first pass is the longest, so that its parcels serve the others.</summary>
    private Range Share(int pass, int passes) => (_entries.Length + passes - 1) / passes is var each
        ? Math.Min(_entries.Length, pass * each)..Math.Min(_entries.Length, (pass + 1) * each)
        : default;

    /// <summary>Turns the coupling along x onto an offset, and writes C·(−1)ⁿ into one lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Stage(
        int column,
        int line,
        KernelEntry[] entries,
        int lowest,
        ComplexMatrix row,
        Span<ComplexBatch<T>> staged,
        int lane)
    {
        var offset = new Complex(column * _grid.StepX, line * _grid.StepY);
        var (components, distance) = (_basis.Components, offset.Magnitude);
        double taper = (1 - (double)column / _grid.Columns) * (1 - (double)line / _grid.Rows);
        Span<Complex> turns = stackalloc Complex[_basis.HighestHarmonic + 1];
        turns[0] = 1;
        for (int n = 1; n < turns.Length; n++)
        {
            turns[n] = turns[n - 1] * offset * (1 / distance);
        }

        // The shares of each component in the even and the odd one of the turned frame.
        Span<(double Even, double Odd, double Sign)> shares = stackalloc (double, double, double)[components.Length];
        for (int i = 0; i < shares.Length; i++)
        {
            var ((n, _, odd), turn) = (components[i], turns[components[i].Harmonic]);
            shares[i] = (odd ? turn.Imaginary : turn.Real, odd ? turn.Real : -turn.Imaginary, 1 - 2 * (n & 1));
        }

        _table.At(distance, lowest, row);
        ReadOnlySpan<double> real = row.Real(0), imaginary = row.Imaginary(0);
        for (int at = 0; at < entries.Length; at++)
        {
            var (a, b, pair) = (shares[entries[at].Row], shares[entries[at].Column], entries[at].Pair - lowest);
            double weight = entries[at].IsTapered ? taper * b.Sign : b.Sign;
            double e = a.Even * b.Even * weight, o = a.Odd * b.Odd * weight;
            double x = e * real[pair] + o * real[pair + 1], y = e * imaginary[pair] + o * imaginary[pair + 1];
            staged[at][lane] = Math.Abs(x) + Math.Abs(y) < Vanishing ? default : new(x, y);
        }
    }

    /// <summary>Its components, its place in the table, its parity, and its number among its like.</summary>
    private readonly record struct KernelEntry(int Row, int Column, int Pair, int Parity, int Number, bool IsTapered);
}
