using MetaCluster.Distributed.Blocks;

namespace MetaCluster.Cluster.Tests;

/// <summary>Lets a test act between two known steps of the real solver.</summary>
internal sealed class Watched(IBlockExchange inner, Action beforeStep) : IBlockExchange
{
    public BlockRange[] Open(int blocks, bool areGraded = false) => inner.Open(blocks, areGraded);

    public void Milestone() => inner.Milestone();

    public byte[][] Step(IReadOnlyList<BranchCommand?> commands)
    {
        beforeStep();
        return inner.Step(commands);
    }
}
