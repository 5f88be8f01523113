using System.Numerics;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Wire;
using MetaCluster.Kinds.Pillars.Radiating;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>
/// A block that takes the inventory of some pages of pillars. No milestone comes, so it saves nothing.
/// </summary>
internal sealed class PillarClerk(Problem problem, int index) : IRestorable
{
    private const int PagesEach = 8, MostBlocks = 512;

    public static Protocol<PillarClerk> Protocol { get; } = new Protocol<PillarClerk>()
        .With(CountPillars.Read).With(SeatPillars.Read).With(DealRows.Read).With(CompareRows.Read);

    public int Index => index;

    public int Blocks => BlocksFor(Table);

    public PillarPages Read => field ??= PillarPages.Of(Table with { Pages = problem.Pages }, index, Blocks);

    /// <summary>What it has found in the rows that it was dealt.</summary>
    public RowFindings Found { get; set; }

    private UnreadTable Table => (UnreadTable)problem.Scatterer;

    public static int BlocksFor(UnreadTable table) => Math.Min((table.Rows.Pages - 1) / PagesEach + 1, MostBlocks);

    public static InventoryPlan Plan(Problem problem) =>
        new(blocks => new Branch<PillarClerk>(Protocol, blocks, index => new(problem, index)));

    public void Save(Stream destination)
    {
    }

    public void Load(Stream source)
    {
    }
}

/// <summary>What some pages hold.</summary>
/// <param name="Rows">All of them.</param>
/// <param name="Bodies">The pillars that have a diameter.</param>
/// <param name="Sample">Those of extreme places and sizes, and enough sizes to tell whether there are few.</param>
/// <param name="Xs">The lines in which they stand.</param>
/// <param name="Ys">The same across.</param>
/// <param name="Checksums">Of each block's text.</param>
/// <param name="Fault">The page and the row of the first, if there is one.</param>
internal sealed record PillarStock(
    long Rows, long Bodies, Pillar[] Sample, GridLine[] Xs, GridLine[] Ys, uint[] Checksums, int[] Fault);

internal sealed record CountPillars : IReduction<PillarClerk, PillarStock>, IQuery
{
    public static CountPillars Read(WireReader _) => new();

    public void Write(WireWriter w)
    {
    }

    public PillarStock Run(PillarClerk block)
    {
        var (own, centres) = (block.Read, block.Read.Centres);
        return new(
            own.Rows,
            centres.Length,
            Telling(own.Pillars),
            GridFinder.LinesOf(centres.Select(at => at.Real)),
            GridFinder.LinesOf(centres.Select(at => at.Imaginary)),
            [own.Checksum],
            own.Fault is var (page, row) ? [page, row] : []);
    }

    public PillarStock Join(PillarStock left, PillarStock right) => new(
        left.Rows + right.Rows,
        left.Bodies + right.Bodies,
        Telling([.. left.Sample, .. right.Sample]),
        GridFinder.Merged([.. left.Xs, .. right.Xs]),
        GridFinder.Merged([.. left.Ys, .. right.Ys]),
        [.. left.Checksums, .. right.Checksums],
        left.Fault is [] ? right.Fault : left.Fault);

    public void WriteReply(WireWriter w, PillarStock reply) => w.Integer(reply.Rows).Integer(reply.Bodies)
        .Array<Pillar>(reply.Sample).Array<GridLine>(reply.Xs).Array<GridLine>(reply.Ys)
        .Array<uint>(reply.Checksums).Array<int>(reply.Fault);

    public PillarStock ReadReply(WireReader r) => new(
        r.Long(), r.Long(), r.Array<Pillar>(), r.Array<GridLine>(), r.Array<GridLine>(), r.Array<uint>(),
        r.Array<int>());

    private static Pillar[] Telling(Pillar[] all)
    {
        Func<Pillar, double>[] measures = all is [] ? [] : [own => own.X, own => own.Y, own => own.Diameter];
        return
        [
            .. all.DistinctBy(own => own.Diameter).Take(PillarLayout.FewSizes + 1)
                .Union(measures.SelectMany(measure => new[] { all.MinBy(measure), all.MaxBy(measure) })),
        ];
    }
}

/// <summary>How the pillars sit on a grid, and how far they reach from a point.</summary>
internal sealed record SeatPillars(SiteGrid Grid, Complex Middle)
    : IArrayRequest<PillarClerk, (Seating Seating, double Radius)>, IQuery
{
    public static SeatPillars Read(WireReader r) => new(SiteGrid.Read(r), r.Complex());

    public void Write(WireWriter w) => Grid.Write(w).Complex(Middle);

    public (Seating, double)[] Run(PillarClerk block) => block.Read.Centres is [_, ..] centres
        ? [(Seating.Of(Grid, centres), centres.Max(at => (at - Middle).Magnitude))]
        : [];
}

/// <summary>The mirrors of some rows, and a site of theirs that has two pillars, or else −1.</summary>
internal readonly record struct RowFindings(int Mirrors, int Column, int Row);

internal sealed record DealRows(SiteGrid Grid) : IShuffle<PillarClerk>
{
    public static DealRows Read(WireReader r) => new(SiteGrid.Read(r));

    public void Write(WireWriter w) => Grid.Write(w);

    public Parcel[] Send(PillarClerk block) => block.Read.Deal(Grid, block.Index, block.Blocks);

    public void Receive(PillarClerk block, Parcel[] parcels)
    {
        var share = PillarPages.Gather(parcels);
        var (columns, rows) = (share.Columns, share.Rows);
        int twin = Enumerable.Range(0, rows.Length).Skip(1)
            .FirstOrDefault(p => columns[p] == columns[p - 1] && rows[p] == rows[p - 1]);
        block.Found = twin > 0 ? new(0, columns[twin], rows[twin]) : new(share.Mirrors(Grid), -1, -1);
    }
}

internal sealed record CompareRows : IArrayRequest<PillarClerk, RowFindings>, IQuery
{
    public static CompareRows Read(WireReader _) => new();

    public void Write(WireWriter w)
    {
    }

    public RowFindings[] Run(PillarClerk block) => [block.Found];
}
