namespace MetaCluster.Blocks;

/// <summary>The messages that one sort of block understands. Each travels under a hash of its type's name.</summary>
internal sealed class Protocol<TBlock>
{
    private readonly Dictionary<Type, int> _tags = [];
    private readonly Dictionary<int, Func<PacketReader, IMessage<TBlock>>> _readers = [];

    /// <summary>The operation of every command. It stands for the set of messages, whatever their order.</summary>
    private int _signature;

    /// <summary>Adds a message, by the function that reads it.</summary>
    public Protocol<TBlock> With<TMessage>(Func<PacketReader, TMessage> read)
        where TMessage : class, IMessage<TBlock>
    {
        int tag = Hash(typeof(TMessage).Name);
        _readers.Add(tag, read);
        _tags.Add(typeof(TMessage), tag);
        _signature ^= tag;
        return this;
    }

    public Packet Write(Packet packet, IMessage<TBlock> message)
    {
        if (!_tags.TryGetValue(message.GetType(), out int tag))
        {
            throw new InvalidOperationException($"{message.GetType().Name} is not in the protocol.");
        }

        message.Write(packet.Add(tag));
        return packet;
    }

    public BlockCommand Seal(Packet messages, bool isQuery) => new(_signature, messages.ToArray(), isQuery);

    public bool Accepts(BlockCommand command) => command.Operation == _signature;

    /// <summary>Runs the messages of a command in turn, and returns their replies.</summary>
    public double[] Execute(TBlock block, BlockCommand command)
    {
        var (input, reply) = (new PacketReader(command.Data), new Packet());
        while (!input.AtEnd)
        {
            if (!Accepts(command) || !_readers.TryGetValue(input.Int(), out var read))
            {
                throw new InvalidDataException("The block was sent a message that it does not know.");
            }

            read(input).Answer(block, reply);
        }

        return reply.ToArray();
    }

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
