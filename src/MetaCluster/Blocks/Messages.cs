namespace MetaCluster.Blocks;

/// <summary>
/// Work for a block whose state is a <typeparamref name="TBlock"/>. A message is an immutable record that writes
/// itself, has a static Read beside that, and is listed in its kind's <see cref="Protocol{TBlock}"/>.
/// </summary>
internal interface IMessage<in TBlock>
{
    void Write(Packet packet);

    /// <summary>Does the work, and writes the reply if there is one.</summary>
    void Answer(TBlock block, Packet reply);
}

/// <summary>A message that changes the block and has no reply.</summary>
internal interface ICommand<in TBlock> : IMessage<TBlock>
{
    void Run(TBlock block);

    void IMessage<TBlock>.Answer(TBlock block, Packet reply) => Run(block);
}

/// <summary>A message with a reply. It may change the block, unless it is also an <see cref="IQuery"/>.</summary>
internal interface IRequest<in TBlock, TReply> : IMessage<TBlock>
{
    TReply Run(TBlock block);

    void WriteReply(Packet packet, TReply reply);

    TReply ReadReply(PacketReader reader);

    void IMessage<TBlock>.Answer(TBlock block, Packet reply) => WriteReply(reply, Run(block));
}

/// <summary>
/// Marks a request that leaves the block's state as it was, so that it is neither logged nor replayed.
/// </summary>
internal interface IQuery;

/// <summary>A request whose reply is an array of values that consist of doubles and longs.</summary>
internal interface IArrayRequest<in TBlock, T> : IRequest<TBlock, T[]>
    where T : struct
{
    void IRequest<TBlock, T[]>.WriteReply(Packet packet, T[] reply) => packet.AddArray<T>(reply);

    T[] IRequest<TBlock, T[]>.ReadReply(PacketReader reader) => reader.Array<T>();
}

/// <summary>A request whose reply is several complex arrays.</summary>
internal interface IArraysRequest<in TBlock> : IRequest<TBlock, Complex[][]>
{
    void IRequest<TBlock, Complex[][]>.WriteReply(Packet packet, Complex[][] reply) => packet.AddArrays(reply);

    Complex[][] IRequest<TBlock, Complex[][]>.ReadReply(PacketReader reader) => reader.Arrays();
}
