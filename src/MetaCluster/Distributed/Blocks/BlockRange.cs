namespace MetaCluster.Distributed.Blocks;

/// <summary>
/// The blocks from First to before End. Halving all blocks again and again gives the tree along which their replies
/// are joined, so that tree depends on the problem alone.
/// </summary>
internal readonly record struct BlockRange(int First, int End)
{
    /// <summary>From so many on, the branches join most of a bulky crown, and more of them cost little.</summary>
    public const int ManyBranches = 256;

    /// <summary>Enough for nodes that join later to find work, and for a lost node's to be shared out.</summary>
    private const int FewestBranches = 8, FewestBranchesPerNode = 4, FewestGraded = 32;

    /// <summary>The most by which the busiest node's count of branches may exceed the mean, if few or many.</summary>
    private const double Unevenness = 1.1, FineUnevenness = 1.05;

    public int Count => End - First;

    public BlockRange Left => new(First, First + Count / 2);

    public BlockRange Right => new(First + Count / 2, End);

    /// <summary>How many branches share so many blocks evenly among equal nodes. It changes no digit.</summary>
    public static int BranchesFor(int blocks, int nodes, bool areGraded = false)
    {
        int branches = (int)BitOperations.RoundUpToPowerOf2(
            (uint)Math.Max(areGraded ? FewestGraded : FewestBranches, FewestBranchesPerNode * nodes));
        while (branches < blocks && Math.Ceiling((double)branches / nodes)
            > (branches < ManyBranches ? Unevenness : FineUnevenness) * branches / nodes)
        {
            branches *= 2;
        }

        return Math.Min(branches, blocks);
    }

    public bool Contains(int block) => block >= First && block < End;

    public bool Overlaps(BlockRange other) => First < other.End && other.First < End;

    /// <summary>The subtrees at the least depth that has this many, or else the single blocks.</summary>
    public BlockRange[] Cut(int branches) => branches <= 1 || Count == 1
        ? [this]
        : [.. Left.Cut((branches + 1) / 2), .. Right.Cut((branches + 1) / 2)];
}
