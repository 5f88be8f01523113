using System.Numerics;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Pages;
using MetaCluster.Kinds.Structures;
using static System.FormattableString;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>A table of round pillars that stand well apart on an upright lattice, in any order.</summary>
internal sealed class PillarTable(UnreadTable source, Pillar[] sample) : ShapeTable(source)
{
    public const int MostPillars = 200_000_000;

    /// <summary>The pillars that have a diameter.</summary>
    public required int Bodies { get; init; }

    /// <summary>It lists no sites.</summary>
    public required GridFit Fit { get; init; }

    /// <summary>As <see cref="LensPlacement.Mirrors"/>.</summary>
    public required int Mirrors { get; init; }

    /// <summary>That of <see cref="PillarLayout.Bounds"/>.</summary>
    public required double Radius { get; init; }

    public override Pillar[] Pillars => All<Pillar>();

    /// <summary>Has the blocks of its problem take the inventory.</summary>
    /// <exception cref="UnsharedTableException">It is no such table.</exception>
    public static PillarTable Of(UnreadTable source, IBlockExchange exchange, CancellationToken cancellation)
    {
        const string OffLattice = "Its pillars do not fill a third of the sites of a lattice along x and y";
        var team = new BlockTeam<PillarClerk>(
            exchange, PillarClerk.Protocol, PillarClerk.BlocksFor(source), 0, cancellation);
        var (stock, k) = (team.Reduce(new CountPillars()), source.Problem.K);
        if (stock.Fault is [var page, var row])
        {
            throw new UnsharedTableException($"{PagedRows.NotPlain}, or has a negative diameter", page, row);
        }

        Require(
            stock.Bodies > LensPlacement.Few && stock.Rows <= MostPillars,
            Invariant($"It needs from {LensPlacement.Few + 1} to {MostPillars:N0} pillars"));
        var grid = GridFinder.Through(stock.Xs, stock.Ys) is { } lines && GridFinder.IsFull(lines, stock.Bodies)
            ? lines
            : throw new UnsharedTableException(OffLattice);
        var middle = PillarLayout.Middle(Array.ConvertAll(stock.Sample, own => k * new Complex(own.X, own.Y)));
        var seats = team.Ask(new SeatPillars(grid, middle)).SelectMany(own => own).ToList();
        bool isCentred = seats.Aggregate(0L, (all, own) => all | own.Seating.Parities) != Seating.Both;
        var fit = new GridFit(grid with { Centred = isCentred }, [], seats.Max(own => own.Seating.Deviation));
        Require(fit.Deviation < GridFinder.Loosest, OffLattice);
        double gap = SizeClasses.AmpleGap(fit, k * stock.Sample.Max(own => own.Diameter) / 2)
            ?? throw new UnsharedTableException("Its widest pillar takes 95% of the pitch or more");

        team.Shuffle(new DealRows(grid));
        RowFindings[] found = [.. team.Ask(new CompareRows()).Select(own => own[0])];
        foreach (var (_, i, j) in found.Where(own => own.Row >= 0))
        {
            var at = (grid.Origin + new Complex(i * grid.StepX, j * grid.StepY)) / k;
            throw new UnsharedTableException(Invariant($"It has two pillars at ({at.Real:G8}, {at.Imaginary:G8})"));
        }

        return new(source, stock.Sample)
        {
            Count = (int)stock.Rows,
            Bodies = (int)stock.Bodies,
            Checksums = stock.Checksums,
            Finest = Math.Min(stock.Sample.Min(own => own.Diameter), gap / k),
            Fit = fit,
            Mirrors = found.Aggregate(3, (all, own) => all & own.Mirrors),
            Radius = seats.Max(own => own.Radius),
        };
    }

    public override Layer Sampled(Layer layer) => layer with { Pillars = sample };

    private static void Require(bool holds, string cause)
    {
        if (!holds)
        {
            throw new UnsharedTableException(cause);
        }
    }
}
