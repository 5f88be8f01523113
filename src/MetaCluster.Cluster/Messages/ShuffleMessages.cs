namespace MetaCluster.Cluster.Messages;

/// <summary>Tells a worker where all blocks are, before the first shuffle and after they have moved.</summary>
/// <param name="Job">The solve.</param>
/// <param name="Ends">The block before which each branch ends, in ascending order.</param>
/// <param name="Holders">For each branch, its place in Nodes.</param>
/// <param name="Nodes">The workers' addresses.</param>
/// <param name="Own">This worker's place in Nodes.</param>
internal sealed record Route(long Job, int[] Ends, int[] Holders, string[] Nodes, int Own) : JobMessage(Job)
{
    public int HolderOf(int block) =>
        Holders[Array.BinarySearch(Ends, block) is var found && found >= 0 ? found + 1 : ~found];
}
