namespace MetaCluster.Blocks;

/// <summary>Sends typed messages through an exchange.</summary>
internal sealed class BlockTeam<TBlock> : IBlockTeam<TBlock>
{
    private readonly IBlockExchange _exchange;
    private readonly Protocol<TBlock> _protocol;
    private readonly CancellationToken _cancellation;
    private readonly Packet _queued = new(), _scratch = new();

    /// <summary>Opens the holders, and more blocks if that leaves fewer than `observers`.</summary>
    public BlockTeam(
        IBlockExchange exchange, Protocol<TBlock> protocol, int holders, int observers, CancellationToken cancellation)
    {
        (_exchange, _protocol, _cancellation) = (exchange, protocol, cancellation);
        (Holders, Size) = (holders, Math.Max(holders, observers));
        exchange.Open(Size);
    }

    public int Holders { get; }

    public int Size { get; }

    public void Queue(ICommand<TBlock> command) => _protocol.Write(_queued, command);

    public void Broadcast(ICommand<TBlock> command) => Send(command, 0, Size);

    public void SendEach(Func<int, ICommand<TBlock>?> commandFor) => Step(index => Pack(index, commandFor(index)));

    public TReply[] Ask<TReply>(IRequest<TBlock, TReply> request, Range? blocks = null)
    {
        var (first, count) = (blocks ?? ..Holders).GetOffsetAndLength(Size);
        double[][] replies = Send(request, first, first + count);
        return [.. replies.Skip(first).Take(count).Select(reply => request.ReadReply(new(reply)))];
    }

    public TReply[] AskEach<TReply>(Func<int, IRequest<TBlock, TReply>?> requestFor)
    {
        IRequest<TBlock, TReply>?[] requests = [.. Enumerable.Range(0, Size).Select(requestFor)];
        if (requests.Any(request => request is IQuery))
        {
            Flush();
        }

        double[][] replies = Step(index => Pack(index, requests[index]));
        var asked = Enumerable.Range(0, Size).Where(index => requests[index] is not null);
        return [.. asked.Select(index => requests[index]!.ReadReply(new(replies[index])))];
    }

    public void Flush()
    {
        if (_queued.Length > 0)
        {
            var command = Pack(0, null);
            Step(index => index < Holders ? command : null);
        }
    }

    public void Milestone()
    {
        Flush();
        _exchange.Milestone();
    }

    private double[][] Send(IMessage<TBlock> message, int first, int end)
    {
        if (message is IQuery || (first, end) != (0, Holders))
        {
            Flush();
        }

        var command = Pack(first, message);
        return Step(index => index >= first && index < end ? command : null);
    }

    /// <summary>What is queued for a block, and then its message.</summary>
    private BlockCommand? Pack(int index, IMessage<TBlock>? message)
    {
        var packet = _scratch.Clear().Add(index < Holders ? _queued.Span : []);
        if (message is not null)
        {
            _protocol.Write(packet, message);
        }

        return packet.Length == 0 ? null : _protocol.Seal(packet, message is IQuery);
    }

    private double[][] Step(Func<int, BlockCommand?> commandFor)
    {
        _cancellation.ThrowIfCancellationRequested();
        BlockCommand?[] commands = [.. Enumerable.Range(0, Size).Select(commandFor)];
        _queued.Clear();
        return _exchange.Step(commands);
    }
}
