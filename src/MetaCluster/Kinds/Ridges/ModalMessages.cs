using MetaCluster.Cascades;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Wire;
using MetaCluster.Kinds.Ridges.Runs;
using MetaCluster.Layered;

namespace MetaCluster.Kinds.Ridges;

/// <summary>What a <see cref="ModalBlock"/> can be told and asked.</summary>
internal static class ModalMessages
{
    public static Protocol<ModalBlock> Protocol { get; } = new Protocol<ModalBlock>()
        .With(Discretise.Read)
        .With(FindModes.Read)
        .With(Illuminate.Read)
        .With(Assign.Read)
        .With(ReadShare.Read)
        .With(Couple.Read)
        .With(OwnRows.Read)
        .With(FetchLattice.Read)
        .With(RadiateLattice.Read)
        .With(TransformFace.Read)
        .With(LeavingWaves.Read)
        .With(LargestGain.Read)
        .With(Heat.Read)
        .With(EdgeJumps.Read)
        .With(EndFields.Read);
}

internal sealed record Discretise(LevelSetting Setting, Factoring Factoring) : ICommand<ModalBlock>
{
    public static Discretise Read(WireReader r) => new(new(r.Integer(), r.Integer()), new(r.Flag(), r.Flag()));

    public void Write(WireWriter w) =>
        w.Integer(Setting.Step).Integer(Setting.Widenings).Flag(Factoring.Keep).Flag(Factoring.Symmetric);

    public void Run(ModalBlock block) => block.Discretise(this);
}

/// <summary>
/// Has the blocks take the cross-sections in turn, so that a process finds their modes on all its threads. The reply
/// is the <see cref="Layered.Modes.Degeneracy"/> of each.
/// </summary>
internal sealed record FindModes(int Shares) : IArrayRequest<ModalBlock, double>, IQuery
{
    public static FindModes Read(WireReader r) => new(r.Integer());

    public void Write(WireWriter w) => w.Integer(Shares);

    public double[] Run(ModalBlock block) =>
    [
        .. Enumerable.Range(0, block.Level.Basis.Sections.Length).Where(section => section % Shares == block.Index)
            .Select(section => block.Level.Basis.Modes(section).Degeneracy),
    ];
}

/// <summary>Sets the source, and whether a <see cref="ResonanceProbe"/> rides with it.</summary>
internal sealed record Illuminate(Source Source, bool Probing) : ICommand<ModalBlock>
{
    public static Illuminate Read(WireReader r) => new(Source.Read(r), r.Flag());

    public void Write(WireWriter w) => Source.Write(w).Flag(Probing);

    public void Run(ModalBlock block) => block.Illuminate(this);
}

/// <summary>Gives the blocks from First on their shares of a part, which so many hold.</summary>
internal sealed record Assign(Part Part, int Holders, int First, Stretches[] Shares) : ICommand<ModalBlock>
{
    public static Assign Read(WireReader r) =>
        new(r.Choice<Part>(), r.Integer(), r.Integer(), r.List(() => Stretches.Read(r)));

    public void Write(WireWriter w) =>
        w.Integer((int)Part).Integer(Holders).Integer(First).List(Shares, share => share.Write(w));

    public void Run(ModalBlock block) =>
        block.Assign(this with { First = block.Index, Shares = [Shares[block.Index - First]] });
}

/// <summary>Has each of so many holders read its own share of a part from the table.</summary>
internal sealed record ReadShare(Part Part, int Holders) : ICommand<ModalBlock>
{
    public static ReadShare Read(WireReader r) => new(r.Choice<Part>(), r.Integer());

    public void Write(WireWriter w) => w.Integer((int)Part).Integer(Holders);

    public void Run(ModalBlock block)
    {
        if (block.Index < Holders)
        {
            block.ReadShare(Part, Holders);
        }
    }
}

/// <summary>Finds the waves that enter each block. The adjoint has the device's scattering matrices.</summary>
internal sealed record Couple(Part Part, bool WithJunction) : IScatteringScan<ModalBlock>
{
    public int Channel => (int)(Part == Part.Adjoint ? Part.Device : Part);

    public static Couple Read(WireReader r) => new(r.Choice<Part>(), r.Flag());

    public void Write(WireWriter w) => w.Integer((int)Part).Flag(WithJunction);

    public Reduction Run(ModalBlock block) => block.Reduce(Part);

    public void Enter(ModalBlock block, Entering entering) => block.Enter(Part, entering);
}
