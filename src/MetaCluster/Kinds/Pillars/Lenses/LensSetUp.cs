using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Wire;
using MetaCluster.Kinds.Pillars.Radiating;
using MetaCluster.Kinds.Pillars.Reducing;
using MetaCluster.Kinds.Structures;
using MetaCluster.Layered;
using MetaCluster.Numerics.Simd;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>Starts a level. `Farthest` is the longest offset that the coupling holds.</summary>
internal sealed record BeginLensLevel(
    PillarKinds Kinds, MeshLevel MeshLevel, SiteGrid? Grid, int Mirrors, double Farthest, int Holders)
    : ICommand<LensBlock>, ISetUp
{
    public bool StartsAfresh => true;

    public static BeginLensLevel Read(WireReader r) => new(
        PillarKinds.Read(r),
        new(r.Number(), r.Integer()),
        r.Flag() ? SiteGrid.Read(r) : null,
        r.Integer(),
        r.Number(),
        r.Integer());

    public void Write(WireWriter w) => Kinds.Write(w).Number(MeshLevel.First).Integer(MeshLevel.Step)
        .Optional(Grid, grid => grid.Write(w)).Integer(Mirrors).Number(Farthest).Integer(Holders);

    public void Run(LensBlock block) => block.Begin(this);
}

/// <summary>Gives the blocks from First on their pillars.</summary>
internal sealed record PlacePillars(int First, PillarShare[] Shares) : ICommand<LensBlock>, ISetUp
{
    public static PlacePillars Read(WireReader r) => new(r.Integer(), r.List(() => PillarShare.Read(r)));

    public void Write(WireWriter w) => w.Integer(First).List(Shares, share => share.Write(w));

    public void Run(LensBlock block) => block.Place(Shares[block.Index - First]);
}

/// <summary>Has each block read some pages of a table instead, and send their pillars where they belong.</summary>
internal sealed record ReadPillars(UnreadTable Table) : IShuffle<LensBlock>, ISetUp
{
    public static ReadPillars Read(WireReader r) => new(UnreadTable.Read(r));

    public void Write(WireWriter w) => Table.Write(w);

    public Parcel[] Send(LensBlock block) => block.Dealt ??= PillarPages
        .Of(Table with { Pages = block.Pages }, block.Index, block.Blocks).Deal(block.Grid!, block.Index, block.Blocks);

    public void Receive(LensBlock block, Parcel[] parcels) => block.Place(PillarPages.Gather(parcels));
}

/// <summary>Has each process reduce the harmonics, on all its threads.</summary>
internal sealed record ReduceHarmonics : ISum<LensBlock>, IQuery
{
    public static ReduceHarmonics Read(WireReader _) => new();

    public void Write(WireWriter w)
    {
    }

    public Complex[] Run(LensBlock block)
    {
        block.Series.Prepare();
        return [];
    }
}

/// <summary>The sum of S over the pillars.</summary>
internal sealed record SumResponses : ISum<LensBlock>, IQuery
{
    public static SumResponses Read(WireReader _) => new();

    public void Write(WireWriter w)
    {
    }

    public Complex[] Run(LensBlock block)
    {
        var sum = new Complex[block.Basis.Form.Size];
        foreach (var alike in block.Responses.Zip(block.Angles).GroupBy(own => own.First, own => own.Second))
        {
            block.Basis.Form.AddTurned(alike.Key, [.. alike], sum);
        }

        Array.ForEach(block.Angles is [] ? block.Responses : [], response => ComplexVector.AddScaled(1, response, sum));
        return sum;
    }
}

/// <summary>Starts the coupling, and the mean lattice's among so many leading components.</summary>
internal sealed record BeginCoupling(Complex[] Mean, int Leading, bool IsPacked, Complex[] Centres)
    : ICommand<LensBlock>, ISetUp
{
    public static BeginCoupling Read(WireReader r) =>
        new(r.Array<Complex>(), r.Integer(), r.Flag(), r.Array<Complex>());

    public void Write(WireWriter w) => w.Array<Complex>(Mean).Integer(Leading).Flag(IsPacked).Array<Complex>(Centres);

    public void Run(LensBlock block) => block.Couple(Mean, Leading, IsPacked, Centres);
}

/// <summary>The blocks agree whether to build it, or to use what they have kept from another source.</summary>
internal sealed record AskForCoupling : IShuffle<LensBlock>, ISetUp
{
    public static AskForCoupling Read(WireReader _) => new();

    public void Write(WireWriter w)
    {
    }

    public Parcel[] Send(LensBlock block) => block.Coupling.AskForKernel();

    public void Receive(LensBlock block, Parcel[] parcels) => block.Coupling.HearRequests(parcels);
}

/// <summary>
/// Builds a part of it, so that little is on its way at once. A pass must end before the next is sent.
/// </summary>
internal sealed record BuildCoupling(int Pass, int Passes) : IShuffle<LensBlock>, ISetUp
{
    public static BuildCoupling Read(WireReader r) => new(r.Integer(), r.Integer());

    public void Write(WireWriter w) => w.Integer(Pass).Integer(Passes);

    public Parcel[] Send(LensBlock block) => block.Coupling.SendKernel(Pass, Passes);

    public void Receive(LensBlock block, Parcel[] parcels) => block.Coupling.ReceiveKernel(parcels, Pass, Passes);
}
