namespace MetaCluster.Distributed.Blocks;

/// <summary>
/// The coordinator's handle on the blocks of one level. A message goes to every holder, or to the given run of blocks.
/// </summary>
internal interface IBlockTeam<out TBlock>
{
    /// <summary>The first blocks, which hold a share of the unknowns.</summary>
    int Holders { get; }

    /// <summary>All blocks. Those past the holders only observe.</summary>
    int Size { get; }

    /// <summary>Whether the branches are many, as they are on some twenty nodes or more.</summary>
    bool IsWide { get; }

    /// <summary>A cheap command for every holder. It rides with the next message that is sent.</summary>
    void Queue(ICommand<TBlock> command);

    /// <summary>A cheap command for each branch, made for its blocks. It too rides with the next message.</summary>
    void Distribute(Func<BlockRange, ICommand<TBlock>> command, Range? blocks = null);

    /// <summary>Runs a command on every block, holder or not.</summary>
    void Broadcast(ICommand<TBlock> command);

    /// <summary>The replies, in block order.</summary>
    TReply[] Ask<TReply>(IRequest<TBlock, TReply> request, Range? blocks = null);

    TReply Reduce<TReply>(IReduction<TBlock, TReply> reduction, Range? blocks = null);

    /// <summary>
    /// `close` turns what leaves the two ends of the run into what enters them. The descent is queued.
    /// </summary>
    void Scan<TOut, TIn>(IScan<TBlock, TOut, TIn> scan, Func<TOut, TIn> close, Range? blocks = null);

    /// <summary>
    /// The same for the first so many blocks, but branches join most of the crown, which ties them. It keeps nothing
    /// for later scans. For bulky replies, it is quicker if the team <see cref="IsWide"/>.
    /// </summary>
    void Relay<TOut, TIn>(IScan<TBlock, TOut, TIn> scan, Func<TOut, TIn> close, int blocks);

    /// <summary>The holders send at once. Their receiving is queued.</summary>
    void Shuffle(IShuffle<TBlock> shuffle);

    /// <summary>Runs what is queued.</summary>
    void Flush();

    /// <summary>Marks a moment at which the blocks' states are small, and cheapest to save.</summary>
    void Milestone();
}
