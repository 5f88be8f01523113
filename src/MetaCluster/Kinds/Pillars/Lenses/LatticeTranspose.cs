using MetaCluster.Distributed.Blocks;
using MetaCluster.Numerics;
using MetaCluster.Numerics.Simd;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>
/// Moves lines of values between the blocks that hold rows and those that hold columns. A parcel has, for each batch of
/// the columns' holder and each line, one value for each row of the rows' holder. Only single precision is packed.
/// </summary>
internal sealed class LatticeTranspose<T>(int rows, int columns, int block, int blocks, bool isPacked)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly StreamedMemory?[] _memory = new StreamedMemory?[2];

    public int[] Rows { get; } = RowBands.Of(rows, block, blocks);

    /// <summary>The batches of its columns.</summary>
    public int Batches => BatchesOf(block);

    private static int Lanes => ComplexBatch<T>.Lanes;

    /// <summary>
    /// Parcels to be filled, for the columns' holders or else for the rows'. Their memory is used again.
    /// </summary>
    public Parcel[] Parcels(int lines, bool toColumns)
    {
        long Bytes(int other) => (long)lines * ParcelTiles<T>.SizeOf(isPacked)
            * (toColumns ? BatchesOf(other) * Rows.Length : Batches * RowBands.Lines(rows, other, blocks));
        long total = Enumerable.Range(0, blocks).Sum(Bytes);
        ref var memory = ref _memory[toColumns ? 0 : 1];
        memory = memory?.Length >= total ? memory : new(total);
        var parcels = new Parcel[blocks];
        for (int other = 0, start = 0; other < blocks; start += parcels[other++].Data.Length)
        {
            parcels[other] = new(block, other, memory.Slice(start, (int)Bytes(other)));
        }

        return parcels;
    }

    /// <summary>Parcels of so many lines as the rows' holder sees them: a tile for each batch of all columns.</summary>
    public ParcelTiles<T> OfRows(Parcel[] parcels, int lines)
    {
        var tiles = new ParcelTiles<T>(parcels, (columns + Lanes - 1) / Lanes, isPacked);
        for (int column = 0; column < columns; column += Lanes)
        {
            var (round, holder) = Math.DivRem(column / RowBands.Width, blocks);
            int batch = (round * RowBands.Width + column % RowBands.Width) / Lanes;
            tiles.Place(column / Lanes, holder, batch * lines * Rows.Length, Rows.Length, Rows.Length);
        }

        return tiles;
    }

    /// <summary>As the columns' holder sees them: a tile for each band of all rows.</summary>
    public ParcelTiles<T> OfColumns(Parcel[] parcels)
    {
        var tiles = new ParcelTiles<T>(parcels, RowBands.Count(rows), isPacked);
        for (int row = 0; row < rows; row += RowBands.Width)
        {
            var (round, holder) = Math.DivRem(row / RowBands.Width, blocks);
            int step = RowBands.Lines(rows, holder, blocks);
            tiles.Place(
                row / RowBands.Width, holder, round * RowBands.Width, step, Math.Min(RowBands.Width, rows - row));
        }

        return tiles;
    }

    private int BatchesOf(int holder) => (RowBands.Lines(columns, holder, blocks) + Lanes - 1) / Lanes;
}
