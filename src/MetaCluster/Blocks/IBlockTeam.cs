namespace MetaCluster.Blocks;

/// <summary>The coordinator's handle on the blocks of one level. Replies come in block order.</summary>
internal interface IBlockTeam<out TBlock>
{
    /// <summary>The first blocks, which hold a share of the unknowns.</summary>
    int Holders { get; }

    /// <summary>All blocks. Those past the holders only observe.</summary>
    int Size { get; }

    /// <summary>A cheap command for every holder. It rides with the next message that is sent.</summary>
    void Queue(ICommand<TBlock> command);

    /// <summary>Runs a command on every block, holder or not.</summary>
    void Broadcast(ICommand<TBlock> command);

    /// <summary>Runs each block's own command, if it has one. They are made one at a time, in block order.</summary>
    void SendEach(Func<int, ICommand<TBlock>?> commandFor);

    /// <summary>Asks every holder, or the given run of blocks. The request is sent once to a node.</summary>
    TReply[] Ask<TReply>(IRequest<TBlock, TReply> request, Range? blocks = null);

    /// <summary>
    /// Asks each block its own request, if it has one, and returns the replies of those that were asked.
    /// </summary>
    TReply[] AskEach<TReply>(Func<int, IRequest<TBlock, TReply>?> requestFor);

    /// <summary>Runs what is queued.</summary>
    void Flush();

    /// <summary>Marks a moment at which the blocks' states are small, and cheapest to save.</summary>
    void Milestone();
}
