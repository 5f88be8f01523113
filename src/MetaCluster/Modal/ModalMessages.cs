using MetaCluster.Blocks;
using MetaCluster.Dense;

namespace MetaCluster.Modal;

/// <summary>What a <see cref="ModalBlock"/> can be told and asked.</summary>
internal static class ModalMessages
{
    public static Protocol<ModalBlock> Protocol { get; } = new Protocol<ModalBlock>()
        .With(Discretise.Read)
        .With(FindModes.Read)
        .With(Illuminate.Read)
        .With(Reduce.Read)
        .With(Enter.Read)
        .With(OwnRows.Read)
        .With(FetchLattice.Read)
        .With(RadiateLattice.Read)
        .With(TransformFace.Read)
        .With(LeavingWaves.Read)
        .With(Heat.Read)
        .With(EdgeJumps.Read);

    public static Packet AddMatrix(this Packet packet, ComplexMatrix matrix) =>
        packet.Add(matrix.Rows).AddArray<Complex>(matrix.ToArray());

    public static ComplexMatrix Matrix(this PacketReader r) => ComplexMatrix.Of(r.Int(), r.Array<Complex>());
}

/// <summary>Sets the level, which so many blocks share.</summary>
internal sealed record Discretise(Setting Setting, int Blocks, bool KeepFactors) : ICommand<ModalBlock>
{
    public static Discretise Read(PacketReader r) => new(new(r.Int(), r.Int()), r.Int(), r.Int() == 1);

    public void Write(Packet packet) => packet.Add(Setting.Step, Setting.Widenings, Blocks, KeepFactors ? 1 : 0);

    public void Run(ModalBlock block) => block.Discretise(this);
}

/// <summary>
/// Has the blocks take the cross-sections in turn, so that a process finds their modes on all its threads.
/// </summary>
internal sealed record FindModes(int Shares) : IArrayRequest<ModalBlock, double>, IQuery
{
    public static FindModes Read(PacketReader r) => new(r.Int());

    public void Write(Packet packet) => packet.Add(Shares);

    public double[] Run(ModalBlock block)
    {
        for (int section = block.Index; section < block.Level.Basis.Sections.Length; section += Shares)
        {
            block.Level.Basis.Modes(section);
        }

        return [];
    }
}

internal sealed record Illuminate(Source Source) : ICommand<ModalBlock>
{
    public static Illuminate Read(PacketReader r) => new(Source.FromArray(r.Array<double>()));

    public void Write(Packet packet) => packet.AddArray<double>(Source.ToArray());

    public void Run(ModalBlock block) => block.Illuminate(Source);
}

/// <summary>Asks what the block sends its neighbours, and for its scattering matrix if that is not yet known.</summary>
internal sealed record Reduce(Part Part, bool WithJunction) : IRequest<ModalBlock, Reduction>, IQuery
{
    public static Reduce Read(PacketReader r) => new((Part)r.Int(), r.Int() == 1);

    public void Write(Packet packet) => packet.Add((int)Part, WithJunction ? 1 : 0);

    public Reduction Run(ModalBlock block) => block.Reduce(Part, WithJunction);

    public void WriteReply(Packet packet, Reduction reply)
    {
        if (reply.Junction is { } junction)
        {
            packet.AddMatrix(junction.Left).AddMatrix(junction.Right).AddMatrix(junction.Rightward);
        }

        packet.AddMatrix(reply.ToLeft).AddMatrix(reply.ToRight);
    }

    public Reduction ReadReply(PacketReader r) =>
        new(WithJunction ? Junction.Of(r.Matrix(), r.Matrix(), r.Matrix()) : null, r.Matrix(), r.Matrix());
}

/// <summary>Gives the block the waves that enter it.</summary>
internal sealed record Enter(Part Part, Entering Waves) : ICommand<ModalBlock>
{
    public static Enter Read(PacketReader r) => new((Part)r.Int(), new(r.Matrix(), r.Matrix()));

    public void Write(Packet packet) => packet.Add((int)Part).AddMatrix(Waves.FromLeft).AddMatrix(Waves.FromRight);

    public void Run(ModalBlock block) => block.Enter(Part, Waves);
}
