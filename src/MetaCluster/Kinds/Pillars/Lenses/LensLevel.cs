using MetaCluster.Distributed.Blocks;
using MetaCluster.Kinds.Pillars.Reducing;
using MetaCluster.Kinds.Ridges;
using MetaCluster.Layered;
using MetaCluster.Refining;
using static System.FormattableString;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>
/// One level of a lens of pillars. The next has more modes, harmonics and currents, and a smaller residual.
/// </summary>
internal sealed class LensLevel(LensPlan plan, MeshLevel meshLevel, IReadOnlyList<Wanted> wanted) : ILevel
{
    private const int MostComponents = 1200;

    /// <summary>The coupling is built in passes of a few times so many bytes, or else in this many.</summary>
    private const int PassBytes = 2 << 20, MostPasses = 16;

    private readonly LensCost _cost = new(plan, meshLevel);

    public long Nodes => (long)(Pillars * Rank);

    public int Blocks => plan.Placement.Blocks;

    public string Words => Invariant($"{Pillars:N0} pillars");

    private double Pillars => plan.Layout.Count;

    private double Rank => _cost.Rank;

    public Cost CostOf(IReadOnlyList<Wanted> wanted) => _cost.Of(wanted);

    public ILevel? Finer(IReadOnlyList<Wanted> wanted, ErrorHistory worst)
    {
        var next = new LensLevel(plan, meshLevel with { Step = meshLevel.Step + 1 }, wanted);
        return meshLevel.Step == 0
            || (next._cost.Modes <= ModalLevel.MostModes && next.Rank <= MostComponents
                && meshLevel.Accuracy > ErrorBudget.Finest)
            ? next
            : null;
    }

    public void Anticipate() =>
        HarmonicSeries.Of(plan.Layout.Kinds, meshLevel with { Step = meshLevel.Step + 1 }).Prepare();

    public (string Key, string Cause) TooLarge() => plan.Rows.Points > Pillars * Rank * Rank
        ? ("observe", Invariant($"Too many points are observed: {plan.Rows.Points:N0}"))
        : ("structure", Invariant($"The lens is too large: {Words} with about {Rank:N0} currents each"));

    public IOpenLevel Open(IBlockExchange exchange, Action<string, double> report, CancellationToken cancellation)
    {
        var ((team, space), placement, layout) = (plan.Team(exchange, cancellation), plan.Placement, plan.Layout);
        report("pillars", 0);
        team.Broadcast(
            new BeginLensLevel(layout.Kinds, meshLevel, placement.Grid, placement.Mirrors, placement.Farthest, Blocks));
        if (layout.Table is { } table)
        {
            team.Shuffle(new ReadPillars(table.Source));
        }
        else
        {
            team.Distribute(own =>
                new PlacePillars(own.First, [.. Enumerable.Range(own.First, own.Count).Select(placement.Share)]));
        }

        team.Reduce(new ReduceHarmonics());
        var basis = HarmonicSeries.Of(layout.Kinds, meshLevel).Basis;
        if (wanted.Any(own => own.Order != Order.Series(0)))
        {
            Complex[] mean = Array.ConvertAll(team.Reduce(new SumResponses()), sum => sum / Pillars);
            int leading = (int)plan.Leading(basis, basis.Count);
            team.Queue(
                new BeginCoupling(mean, leading, plan.Packs(meshLevel), placement.Grid is null ? layout.Centres : []));
            team.Shuffle(new AskForCoupling());
            int passes = (int)Math.Clamp(_cost.Points * basis.Count * basis.Count / PassBytes, 1, MostPasses);
            for (int pass = 0; pass < passes; pass++)
            {
                report("coupling", 0.05 + 0.15 * pass / passes);
                team.Shuffle(new BuildCoupling(pass, passes));
                team.Flush();
            }
        }

        return new OpenLensLevel(plan, basis, team, space, wanted, report);
    }
}
