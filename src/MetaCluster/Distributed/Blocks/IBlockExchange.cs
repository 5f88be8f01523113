namespace MetaCluster.Distributed.Blocks;

/// <summary>What ties the branches of a step together, so that none can be rebuilt alone.</summary>
internal enum Tie
{
    None,
    Shuffle,

    /// <summary>The step holds <see cref="ISetUp"/> messages, and no others.</summary>
    SetUp,

    /// <summary>The same, and the first of them starts afresh.</summary>
    FreshSetUp,
}

/// <summary>
/// One step of work for one branch. Operation and Data mean something to the branch alone.
/// A query leaves the branch's state as it was, so it need not be repeated to rebuild the branch.
/// </summary>
internal sealed record BranchCommand(int Operation, byte[] Data, bool IsQuery)
{
    /// <summary>The same for all commands of a step.</summary>
    public Tie Tie { get; init; }

    public static Tie TieOf(IEnumerable<BranchCommand?> step) =>
        step.FirstOrDefault(c => c is not null)?.Tie ?? Tie.None;
}

/// <summary>
/// Runs work for each index below the count, on whichever threads are free, and throws the lowest index's error.
/// </summary>
internal delegate void ParallelLoop(int count, Action<int> work);

/// <summary>What can be saved between any two commands, and restored into a new one of its kind elsewhere.</summary>
internal interface IRestorable
{
    void Save(Stream destination);

    void Load(Stream source);
}

/// <summary>
/// The blocks of one subtree, which stay together and answer as one. Its state and replies depend on the problem, its
/// blocks and its commands alone, so that it can be rebuilt anywhere. One thread calls it at a time.
/// </summary>
internal interface IBranch : IRestorable
{
    /// <exception cref="ProblemException">The problem is at fault, as with a profile that is not a number.</exception>
    byte[] Execute(BranchCommand command, ParallelLoop spread);

    /// <summary>Says where its parcels go and come from, before the first command.</summary>
    void Attach(Post post)
    {
    }
}

/// <summary>
/// The solver's view of its blocks, wherever they are. The solver is deterministic: given the same replies,
/// it makes the same calls, so recorded replies bring it back to any step.
/// </summary>
internal interface IBlockExchange
{
    /// <summary>
    /// Drops all blocks, starts afresh with this many, and says which branches they form. Blocks whose work falls from
    /// first to last get more branches, so that they can be dealt out evenly.
    /// </summary>
    BlockRange[] Open(int blocks, bool areGraded = false);

    /// <summary>
    /// Runs each command on the branch of the same index, and waits for all. A null command gets an empty reply.
    /// </summary>
    byte[][] Step(IReadOnlyList<BranchCommand?> commands);

    /// <summary>Marks a moment at which the blocks' states are small, and cheapest to save.</summary>
    void Milestone();
}
