using MetaCluster.Distributed.Blocks;
using MetaCluster.Kinds.Pillars.Radiating;
using MetaCluster.Kinds.Pillars.Reducing;
using MetaCluster.Numerics;
using MetaCluster.Numerics.Simd;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>
/// All that a block's part of the coupling depends on. Neither source nor sizes are among it. The rows of the leading
/// components keep all their entries.
/// </summary>
internal sealed record KernelPart(PillarBasis Basis, SiteGrid Grid, int Leading, int Block, int Blocks, bool IsPacked);

/// <summary>
/// Transforms C over the offsets of a grid. Each entry is even or odd in x and in y, so one quadrant of offsets gives
/// one quadrant of Fourier points. A block takes some rows of the first, and gets some columns of the second.
/// The mean lattice takes C under Fejér's taper: cut off sharply, a guided wave would make its transform active.
/// </summary>
internal sealed unsafe class LatticeKernel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly PillarBasis _basis;
    private readonly CouplingTable _table;
    private readonly SiteGrid _grid;
    private readonly FoldedTransform<T> _x, _y;
    private readonly LatticeTranspose<T> _transpose;
    private readonly KernelShape _shape;
    private readonly KernelEntry[] _entries;

    private FourierBlocks<T>[]? _batches, _tapered;

    public LatticeKernel(KernelPart part, CouplingTable table)
    {
        var (basis, grid, whole, block, blocks, isPacked) = part;
        (_basis, _table, _grid, _x, _y) = (basis, table, grid, new(grid.Columns, true), new(grid.Rows, true));
        _transpose = new(_y.Values, _x.Frequencies, block, blocks, isPacked);
        _ = table.Tabulated([.. Enumerable.Range(0, table.Count)]);
        _shape = KernelShape.Of(basis, table, grid, whole, typeof(T) == typeof(float));
        _entries = _shape.Entries(basis.Components);
    }

    private static int Lanes => ComplexBatch<T>.Lanes;

    public Parcel[] Send(int pass, int passes)
    {
        using var scratch = new Scratch();
        var entries = _entries[Share(pass, passes)];
        var (count, pairs) = (entries.Length, LinePair.Of(entries.Length, entry => (entries[entry].Parity & 1) != 0));
        var parcels = _transpose.Parcels(count, toColumns: true);
        var (staged, lines) = (new BatchLines<T>(scratch, count, _x.Values), new LinePasses<T>(_x, pairs, scratch));
        var offsets = new OffsetLanes<T>(_basis, _table, _grid, entries, scratch);
        using var tiles = _transpose.OfRows(parcels, count);
        for (int first = 0; first < _transpose.Rows.Length; first += Lanes)
        {
            for (int column = 0; column < _x.Values; column++)
            {
                offsets.Stage(column, _transpose.Rows[first], staged);
            }

            lines.FromRows(staged, tiles, first);
        }

        return parcels;
    }

    /// <summary>The blocks of each batch of its columns, as far as they are built.</summary>
    public (FourierBlocks<T>[] Whole, FourierBlocks<T>[] Tapered) Receive(Parcel[] parcels, int pass, int passes)
    {
        using var scratch = new Scratch();
        var entries = _entries[Share(pass, passes)];
        var (count, pairs) = (entries.Length, LinePair.Of(entries.Length, entry => (entries[entry].Parity & 2) != 0));
        FourierBlocks<T>[] Room(int[] lengths, int precise) => [.. Enumerable.Range(0, _transpose.Batches)
            .Select(_ => new FourierBlocks<T>(_y.Frequencies, lengths, precise))];
        _batches ??= Room(_shape.Lengths, _shape.Precise);
        _tapered ??= Room(_shape.Lengths[.._shape.Whole], _shape.Whole);
        var (spectra, lines) =
            (new BatchLines<T>(scratch, count, _y.Frequencies), new LinePasses<T>(_y, pairs, scratch));
        using var tiles = _transpose.OfColumns(parcels);
        int plain = entries.Count(own => !own.IsTapered);
        for (int batch = 0; batch < _batches.Length; batch++)
        {
            lines.ToColumns(tiles, batch * count, spectra);
            _batches[batch].Set(entries.AsSpan(..plain), spectra, 0);
            _tapered[batch].Set(entries.AsSpan(plain..), spectra, plain);
        }

        return (_batches, _tapered);
    }

    /// <summary>The first pass is the longest, so that its parcels serve the others.</summary>
    private Range Share(int pass, int passes) => (_entries.Length + passes - 1) / passes is var each
        ? Math.Min(_entries.Length, pass * each)..Math.Min(_entries.Length, (pass + 1) * each)
        : default;
}
