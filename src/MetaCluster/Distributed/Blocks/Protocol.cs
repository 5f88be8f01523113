using MetaCluster.Distributed.Wire;

namespace MetaCluster.Distributed.Blocks;

/// <summary>Which part of a message's work a branch is to do.</summary>
internal enum Leg
{
    Start,

    /// <summary>The second half of a scan or a shuffle.</summary>
    Descend,

    // The four legs of a scan that is relayed.
    SendUp,
    JoinGroup,
    SplitGroup,
    TakeDown,
}

/// <summary>The messages that one sort of block understands. Each travels under a hash of its type's name.</summary>
internal sealed class Protocol<TBlock>
{
    private readonly Dictionary<Type, int> _tags = [];
    private readonly Dictionary<int, Func<WireReader, IMessage<TBlock>>> _readers = [];

    /// <summary>The operation of every command. It stands for the set of messages, whatever their order.</summary>
    private int _signature;

    /// <summary>Adds a message, by the function that reads it.</summary>
    public Protocol<TBlock> With<TMessage>(Func<WireReader, TMessage> read)
        where TMessage : class, IMessage<TBlock>
    {
        int tag = Hash(typeof(TMessage).Name);
        _readers.Add(tag, read);
        _tags.Add(typeof(TMessage), tag);
        _signature ^= tag;
        return this;
    }

    /// <summary>Writes a message for some blocks. If it is the descent of a scan, what enters must follow.</summary>
    public WireWriter Write(WireWriter w, IMessage<TBlock> message, BlockRange asked, Leg leg = Leg.Start)
    {
        if (!_tags.TryGetValue(message.GetType(), out int tag))
        {
            throw new InvalidOperationException($"{message.GetType().Name} is not in the protocol.");
        }

        message.Write(w.Array<int>([tag, asked.First, asked.End, (int)leg]));
        return w;
    }

    public (IMessage<TBlock> Message, BlockRange Asked, Leg Leg) Read(WireReader input) =>
        input.Array<int>() is [var tag, var first, var end, var leg] && _readers.TryGetValue(tag, out var read)
            ? (read(input), new(first, end), (Leg)leg)
            : throw Unknown();

    public BranchCommand Seal(WireWriter messages, bool isQuery, Tie tie = Tie.None) =>
        new(_signature, messages.ToArray(), isQuery) { Tie = tie };

    public bool Accepts(BranchCommand command) => command.Operation == _signature;

    public WireReader Open(BranchCommand command) => Accepts(command) ? new(command.Data) : throw Unknown();

    private static InvalidDataException Unknown() => new("The block was sent a message that it does not know.");

    /// <summary>FNV-1a. A string's own hash code differs from process to process.</summary>
    private static int Hash(string name)
    {
        uint hash = 2166136261;
        foreach (char letter in name)
        {
            hash = unchecked((hash ^ letter) * 16777619);
        }

        return (int)(hash >> 1);
    }
}
