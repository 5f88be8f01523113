using MetaCluster.Blocks;
using MetaCluster.Krylov;
using MetaCluster.Sheets.Lattices;

namespace MetaCluster.Sheets.Blocks;

/// <summary>The blocks of one level of a sheet, and the vectors on their nodes.</summary>
internal sealed class SheetTeam : VectorSpace
{
    /// <summary>Opens the lattice's blocks, and more without nodes if that leaves fewer than `observers`.</summary>
    public SheetTeam(IBlockExchange exchange, Discretisation level, int observers, CancellationToken cancellation)
        : this(
            new BlockTeam<SheetBlock>(exchange, SheetBlock.Protocol, level.Lattice.Blocks, observers, cancellation),
            level)
    {
    }

    private SheetTeam(IBlockTeam<SheetBlock> blocks, Discretisation level)
        : base(blocks, level.Lattice.Count)
    {
        (Blocks, Level) = (blocks, level);
        blocks.Broadcast(new SheetBlock.Discretise(level));
    }

    public IBlockTeam<SheetBlock> Blocks { get; }

    public Discretisation Level { get; }

    public SpreadVector Load(Quantity quantity, Parity parity = Parity.Even)
    {
        var vector = NewVector();
        Blocks.Queue(new SheetBlock.LoadQuantity(quantity, parity, vector.Slot));
        return vector;
    }
}
