using MetaCluster.Distributed.Wire;

namespace MetaCluster.Distributed.Blocks;

/// <summary>
/// Sends typed messages through an exchange, and holds the crown of the tree: all that is above the branches.
/// </summary>
internal sealed class BlockTeam<TBlock> : IBlockTeam<TBlock>
{
    /// <summary>The most bytes that wait for single branches at once. It bounds the coordinator's memory.</summary>
    private const int MostWaiting = 32 << 20;

    private readonly IBlockExchange _exchange;
    private readonly Protocol<TBlock> _protocol;
    private readonly CancellationToken _cancellation;
    private readonly BlockRange[] _branches;
    private readonly Joints _joints = new();
    private readonly WireWriter _queued = new();
    private readonly Dictionary<BlockRange, WireWriter> _waiting = [];
    private long _waitingBytes;

    /// <summary>That of the next step, from the messages that it has so far.</summary>
    private Tie _tie;

    /// <summary>Opens the holders, and more blocks if that leaves fewer than `observers`.</summary>
    public BlockTeam(
        IBlockExchange exchange, Protocol<TBlock> protocol, int holders, int observers, CancellationToken cancellation,
        bool areGraded = false)
    {
        (_exchange, _protocol, _cancellation) = (exchange, protocol, cancellation);
        (Holders, Size) = (holders, Math.Max(holders, observers));
        _branches = exchange.Open(Size, areGraded);
    }

    public int Holders { get; }

    public int Size { get; }

    public bool IsWide => _branches.Length >= BlockRange.ManyBranches;

    private BlockRange All => new(0, Size);

    public void Queue(ICommand<TBlock> command)
    {
        Admit(TieOf(command));
        _protocol.Write(_queued, command, Asked(null));
    }

    public void Distribute(Func<BlockRange, ICommand<TBlock>> command, Range? blocks = null)
    {
        Flush();
        var asked = Asked(blocks);
        foreach (var branch in Array.FindAll(_branches, asked.Overlaps))
        {
            var own = new BlockRange(Math.Max(branch.First, asked.First), Math.Min(branch.End, asked.End));
            var message = command(own);

            // The branches may be served in several steps, of which only the first starts afresh.
            Admit(message is ISetUp && own.First > asked.First ? Tie.SetUp : TieOf(message));
            Hold(branch, w => _protocol.Write(w, message, own));
        }
    }

    public void Broadcast(ICommand<TBlock> command) => Step(command, All);

    public TReply[] Ask<TReply>(IRequest<TBlock, TReply> request, Range? blocks = null)
    {
        var replies = new List<TReply>();
        foreach (var reader in Step(request, Asked(blocks)).Select(reply => new WireReader(reply)))
        {
            while (!reader.AtEnd)
            {
                replies.Add(request.ReadReply(reader));
            }
        }

        return [.. replies];
    }

    public TReply Reduce<TReply>(IReduction<TBlock, TReply> reduction, Range? blocks = null)
    {
        var asked = Asked(blocks);
        var fold = new Fold<TReply>(All, asked, (_, left, right) => reduction.Join(left, right), keep: false);
        return Climb(reduction, asked, fold);
    }

    public void Scan<TOut, TIn>(IScan<TBlock, TOut, TIn> scan, Func<TOut, TIn> close, Range? blocks = null)
    {
        var asked = Asked(blocks);
        var fold = scan.Climb(All, asked, _joints);
        foreach (var (branch, entering) in scan.Descend(fold, _joints, close(Climb(scan, asked, fold))))
        {
            Hold(branch, w => scan.WriteEntering(_protocol.Write(w, scan, asked, Leg.Descend), entering));
        }
    }

    public void Relay<TOut, TIn>(IScan<TBlock, TOut, TIn> scan, Func<TOut, TIn> close, int blocks)
    {
        var (asked, count) = (Asked(..blocks), (int)Math.Sqrt(_branches.Length));
        var groups = All.Cut(count).Where(asked.Overlaps).ToDictionary(group => group.First);
        var leaders = Array.FindAll(_branches, branch => groups.ContainsKey(branch.First));
        WireWriter Write(WireWriter w, Leg leg) => _protocol.Write(w, scan, asked, leg);

        Admit(Tie.Shuffle);
        Send(asked, w => Write(w, Leg.SendUp).Integer(Size).Integer(count));
        Array.ForEach(leaders, leader => Hold(leader, w => Write(w, Leg.JoinGroup).Integer(Size).Integer(count)));
        byte[][] replies = Send(default, null);
        var joints = new Joints();
        var fold = scan.Climb(All, asked, joints);
        foreach (var leader in leaders)
        {
            fold.Add(groups[leader.First], scan.ReadReply(new(replies[Array.IndexOf(_branches, leader)])));
        }

        foreach (var (leader, (_, entering)) in leaders.Zip(scan.Descend(fold, joints, close(fold.Result))))
        {
            scan.WriteEntering(Write(_waiting[leader] = new(), Leg.SplitGroup), entering);
        }

        Admit(Tie.Shuffle);
        Send(default, null);
        foreach (var branch in Array.FindAll(_branches, asked.Overlaps))
        {
            Write(_waiting[branch] = new(), Leg.TakeDown);
        }
    }

    public void Shuffle(IShuffle<TBlock> shuffle)
    {
        Step(shuffle, Asked(null));
        Admit(shuffle is ISetUp ? Tie.SetUp : Tie.None);
        _protocol.Write(_queued, shuffle, Asked(null), Leg.Descend);
    }

    public void Flush()
    {
        if (_queued.Length > 0 || _waiting.Count > 0)
        {
            Send(default, null);
        }
    }

    public void Milestone()
    {
        Flush();
        _exchange.Milestone();
    }

    private static Tie TieOf(IMessage<TBlock> message) => message switch
    {
        ISetUp setUp => setUp.StartsAfresh ? Tie.FreshSetUp : Tie.SetUp,
        IShuffle<TBlock> => Tie.Shuffle,
        _ => Tie.None,
    };

    /// <summary>Set-up shares no step with other messages, since it is repeated without them.</summary>
    private void Admit(Tie next)
    {
        if (next == Tie.FreshSetUp || (next >= Tie.SetUp) != (_tie >= Tie.SetUp))
        {
            Flush();
        }

        _tie = next > _tie ? next : _tie;
    }

    private void Hold(BlockRange branch, Action<WireWriter> write)
    {
        write(_waiting[branch] = new());
        if ((_waitingBytes += _waiting[branch].Length) > MostWaiting)
        {
            Flush();
        }
    }

    private BlockRange Asked(Range? blocks)
    {
        var (first, count) = (blocks ?? ..Holders).GetOffsetAndLength(Size);
        return new(first, first + count);
    }

    private TReply Climb<TReply>(IReplying<TBlock, TReply> message, BlockRange asked, Fold<TReply> fold)
    {
        byte[][] replies = Step(message, asked);
        for (int i = 0; i < replies.Length; i++)
        {
            if (_branches[i].Overlaps(asked))
            {
                fold.Add(_branches[i], message.ReadReply(new(replies[i])));
                replies[i] = [];
            }
        }

        return fold.Result;
    }

    private byte[][] Step(IMessage<TBlock> message, BlockRange asked)
    {
        if (message is IQuery)
        {
            Flush();
        }
        else
        {
            Admit(TieOf(message));
        }

        return Send(asked, w => _protocol.Write(w, message, asked), message is IQuery);
    }

    /// <summary>
    /// Sends each branch what waits for it, what is queued, and what is written for those that are asked. Equal
    /// commands are one object.
    /// </summary>
    private byte[][] Send(BlockRange asked, Func<WireWriter, WireWriter>? write, bool isQuery = false)
    {
        _cancellation.ThrowIfCancellationRequested();
        var (shared, commands) = (new BranchCommand?[4], new BranchCommand?[_branches.Length]);
        for (int i = 0; i < commands.Length; i++)
        {
            bool queues = _queued.Length > 0 && _branches[i].First < Holders, isAsked = _branches[i].Overlaps(asked);
            BranchCommand Seal(WireWriter w)
            {
                if (queues)
                {
                    w.Append(_queued);
                }

                return _protocol.Seal(isAsked ? write!(w) : w, isQuery, _tie);
            }

            commands[i] = _waiting.Remove(_branches[i], out var own) ? Seal(own)
                : queues || isAsked ? shared[(queues ? 2 : 0) + (isAsked ? 1 : 0)] ??= Seal(new())
                : null;
        }

        _queued.Clear();
        (_waitingBytes, _tie) = (0, Tie.None);
        return _exchange.Step(commands);
    }
}
