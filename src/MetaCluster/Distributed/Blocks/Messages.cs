using MetaCluster.Distributed.Wire;

namespace MetaCluster.Distributed.Blocks;

/// <summary>
/// Work for blocks whose state is a <typeparamref name="TBlock"/>. A message is an immutable record that writes
/// itself, has a static Read beside that, and is listed in its kind's <see cref="Protocol{TBlock}"/>. The blocks of a
/// branch run one and the same on several threads.
/// </summary>
internal interface IMessage<in TBlock>
{
    void Write(WireWriter w);

    Pass Start(IBranchView<TBlock> branch, BlockRange asked);

    /// <summary>The second half of a scan, which reads what enters the branch, or of a shuffle.</summary>
    Pass Descend(IBranchView<TBlock> branch, WireReader input) =>
        throw new InvalidDataException($"{GetType().Name} has no second half.");

    Pass Relay(Leg leg, IBranchView<TBlock> branch, BlockRange asked, WireReader input) =>
        throw new InvalidDataException($"{GetType().Name} cannot be relayed.");
}

/// <summary>A message that changes the block and has no reply.</summary>
internal interface ICommand<in TBlock> : IMessage<TBlock>
{
    void Run(TBlock block);

    Pass IMessage<TBlock>.Start(IBranchView<TBlock> branch, BlockRange asked) => new(block => Run(branch[block]));
}

/// <summary>A message with a reply. It may change the block, unless it is also an <see cref="IQuery"/>.</summary>
internal interface IReplying<in TBlock, TReply> : IMessage<TBlock>
{
    TReply Run(TBlock block);

    void WriteReply(WireWriter w, TReply reply);

    TReply ReadReply(WireReader reader);
}

/// <summary>
/// Marks a message that leaves the block's state as it was, so that it is neither logged nor replayed.
/// </summary>
internal interface IQuery;

/// <summary>A message whose replies all come back, for data that is itself wanted.</summary>
internal interface IRequest<in TBlock, TReply> : IReplying<TBlock, TReply>
{
    Pass IMessage<TBlock>.Start(IBranchView<TBlock> branch, BlockRange asked)
    {
        int first = Math.Max(asked.First, branch.Blocks.First);
        var replies = new TReply[Math.Min(asked.End, branch.Blocks.End) - first];
        return new(
            block => replies[block - first] = Run(branch[block]),
            w => Array.ForEach(replies, reply => WriteReply(w, reply)));
    }
}

/// <summary>A message whose replies are joined into one along the tree.</summary>
internal interface IReduction<in TBlock, TReply> : IReplying<TBlock, TReply>
{
    /// <summary>It may use up both.</summary>
    TReply Join(TReply left, TReply right);

    Pass IMessage<TBlock>.Start(IBranchView<TBlock> branch, BlockRange asked)
    {
        var fold = new Fold<TReply>(branch.Blocks, asked, (_, left, right) => Join(left, right), keep: false);
        return new(
            block => fold.Add(new(block, block + 1), Run(branch[block])), w => WriteReply(w, fold.Result));
    }
}

/// <summary>
/// An exchange between all blocks. What leaves them is joined up the tree, and what enters them is split down it.
/// Run must bear repeating until Enter, since a branch that has moved in between climbs again.
/// </summary>
internal interface IScan<in TBlock, TOut, TIn> : IReplying<TBlock, TOut>
{
    /// <summary>Scans of one channel share their joints.</summary>
    int Channel => 0;

    TOut Join(Joint joint, TOut left, TOut right);

    (TIn Left, TIn Right) Split(Joint joint, TOut left, TOut right, TIn entering);

    void Enter(TBlock block, TIn entering);

    void WriteEntering(WireWriter w, TIn entering);

    TIn ReadEntering(WireReader reader);

    sealed Fold<TOut> Climb(BlockRange root, BlockRange asked, Joints joints) =>
        new(root, asked, (node, left, right) => Join(joints[Channel, node], left, right), keep: true);

    sealed IEnumerable<(BlockRange Subtree, TIn Value)> Descend(Fold<TOut> climbed, Joints joints, TIn entering) =>
        climbed.Descend(entering, (node, left, right, value) => Split(joints[Channel, node], left, right, value));

    Pass IMessage<TBlock>.Start(IBranchView<TBlock> branch, BlockRange asked)
    {
        var fold = Climb(branch.Blocks, asked, branch.Joints);
        branch.Climbed = fold;
        return new(
            block => fold.Add(new(block, block + 1), Run(branch[block])), w => WriteReply(w, fold.Result));
    }

    Pass IMessage<TBlock>.Descend(IBranchView<TBlock> branch, WireReader input)
    {
        var entering = new TIn[branch.Blocks.Count];
        foreach (var (block, value) in Descend((Fold<TOut>)branch.Climbed!, branch.Joints, ReadEntering(input)))
        {
            entering[block.First - branch.Blocks.First] = value;
        }

        branch.Climbed = null;
        return new(block => Enter(branch[block], entering[block - branch.Blocks.First]));
    }

    Pass IMessage<TBlock>.Relay(Leg leg, IBranchView<TBlock> branch, BlockRange asked, WireReader input) =>
        new ScanRelay<TBlock, TOut, TIn>(this, branch, asked).Run(leg, input);
}
