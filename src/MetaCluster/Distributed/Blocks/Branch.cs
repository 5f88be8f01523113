using MetaCluster.Distributed.Wire;

namespace MetaCluster.Distributed.Blocks;

/// <summary>What a message sees of the branch on which it runs.</summary>
internal interface IBranchView<out TBlock>
{
    BlockRange Blocks { get; }

    Joints Joints { get; }

    Post Post { get; }

    /// <summary>
    /// The climb of the last scan, until its descent. A branch that was restored in between has none.
    /// </summary>
    object? Climbed { get; set; }

    /// <summary>The same of its group, if it leads one in a relayed scan.</summary>
    object? Led { get; set; }

    TBlock this[int block] { get; }
}

/// <summary>One message at work on a branch: what it does to a block, and the reply once all are done.</summary>
internal sealed record Pass(Action<int> Visit, Action<WireWriter>? Reply = null);

/// <summary>Reads each message once, and takes its blocks through all those of a command, side by side.</summary>
internal sealed class Branch<TBlock>(Protocol<TBlock> protocol, BlockRange blocks, Func<int, TBlock> createBlock)
    : IBranch, IBranchView<TBlock>
    where TBlock : IRestorable
{
    private readonly TBlock[] _blocks = [.. Enumerable.Range(blocks.First, blocks.Count).Select(createBlock)];
    private Post? _post;

    public BlockRange Blocks => blocks;

    public Joints Joints { get; } = new();

    public Post Post => _post ?? throw new InvalidOperationException("The branch is attached to no post.");

    public object? Climbed { get; set; }

    public object? Led { get; set; }

    public TBlock this[int block] => _blocks[block - blocks.First];

    public void Attach(Post post) => _post = post;

    public byte[] Execute(BranchCommand command, ParallelLoop spread)
    {
        var (input, passes) = (protocol.Open(command), new List<(BlockRange Asked, Pass Pass)>());
        void Visit(List<(BlockRange Asked, Pass Pass)> all) => spread(blocks.Count, i =>
        {
            foreach (var (asked, pass) in all)
            {
                if (asked.Contains(blocks.First + i))
                {
                    pass.Visit(blocks.First + i);
                }
            }
        });

        while (!input.AtEnd)
        {
            var (message, asked, leg) = protocol.Read(input);
            if (leg == Leg.Descend && Climbed is null && message is not IShuffle<TBlock>)
            {
                Visit([(asked, message.Start(this, asked))]);
            }

            passes.Add((asked, leg switch
            {
                Leg.Start => message.Start(this, asked),
                Leg.Descend => message.Descend(this, input),
                _ => message.Relay(leg, this, asked, input),
            }));
        }

        Visit(passes);
        var reply = new WireWriter();
        passes.ForEach(each => each.Pass.Reply?.Invoke(reply));
        return reply.ToArray();
    }

    public void Save(Stream destination) => Array.ForEach(_blocks, block => block.Save(destination));

    public void Load(Stream source) => Array.ForEach(_blocks, block => block.Load(source));
}
