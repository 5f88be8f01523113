namespace MetaCluster.Blocks;

/// <summary>
/// One step of work for one block. Operation and Data mean something to the block alone.
/// A query leaves the block's state as it was, so it need not be repeated to rebuild the block.
/// </summary>
internal sealed record BlockCommand(int Operation, double[] Data, bool IsQuery);

/// <summary>
/// A share of the nodes and observation points. Its state and replies depend on the problem, its index and its commands
/// alone, so that it can be rebuilt anywhere, from its commands or from a saved state. One thread uses it at a time.
/// </summary>
internal interface IBlock
{
    /// <exception cref="ProblemException">The problem is at fault, as with a profile that is not a number.</exception>
    double[] Execute(BlockCommand command);

    /// <summary>Writes the whole state. It may be called between any two commands.</summary>
    void Save(Stream destination);

    /// <summary>Restores a saved state into a new block of the same problem and index.</summary>
    void Load(Stream source);
}

/// <summary>
/// The solver's view of its blocks, wherever they are. The solver is deterministic: given the same replies,
/// it makes the same calls, so recorded replies bring it back to any step.
/// </summary>
internal interface IBlockExchange
{
    /// <summary>Drops all blocks and starts afresh with this many.</summary>
    void Open(int blocks);

    /// <summary>
    /// Runs each command on the block of the same index, and waits for all. A null command gets an empty reply.
    /// </summary>
    double[][] Step(IReadOnlyList<BlockCommand?> commands);

    /// <summary>Marks a moment at which the blocks' states are small, and cheapest to save.</summary>
    void Milestone();
}
