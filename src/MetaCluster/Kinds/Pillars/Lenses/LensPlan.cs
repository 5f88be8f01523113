using System.Runtime.CompilerServices;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Krylov;
using MetaCluster.Kinds.Pillars.Near;
using MetaCluster.Kinds.Pillars.Reducing;
using MetaCluster.Kinds.Structures;
using MetaCluster.Layered;
using MetaCluster.Numerics.Simd;
using MetaCluster.Physics.Observing;
using MetaCluster.Physics.Waves;
using MetaCluster.Refining;
using static System.FormattableString;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>Solves a finite set of pillars by multiple scattering: see docs/lens-method.md.</summary>
internal sealed class LensPlan(Problem problem, Structure structure) : IPlan
{
    /// <summary>An order is one cycle of GMRES, whose basis is kept.</summary>
    public const int HighestOrder = 100;

    /// <summary>In radians inside its material: a wider pillar has too many harmonics.</summary>
    private const double WidestRadius = 20;

    /// <summary>A first level at this share of the tolerance mostly meets it. A coarser one saves little.</summary>
    private const double FirstShare = 0.4, Coarsest = 1e-2;

    /// <summary>The same for fins, whose error is from 1 to 1.5 times a level's aim.</summary>
    private const double FinShare = 0.6;

    /// <summary>The mean lattice keeps the components above this share of the strongest; by trial.</summary>
    private const double MeanShare = 0.05;

    /// <summary>A problem is planned several times before it is solved, and its pillars may be millions.</summary>
    private static readonly ConditionalWeakTable<Problem, Tuple<PillarLayout, LensPlacement>> s_arranged = [];

    private (IBlockExchange Exchange, BlockTeam<LensBlock> Team, VectorSpace Space)? _opened;

    public Problem Problem => problem;

    public ObservedRows Rows => field ??= new(problem);

    public PillarLayout Layout => Arranged.Item1;

    public LensPlacement Placement => Arranged.Item2;

    public Features Features => field ??= FeatureFinder.Of(Layout.Kinds.Geometry);

    /// <summary>The last level's exact currents, from which the next starts.</summary>
    public (SpreadVector Currents, PillarBasis Basis, int[] Classes)? Solved { get; set; }

    /// <summary>What the last level holds on the blocks, until the next is opened.</summary>
    public List<SpreadVector> Held { get; } = [];

    /// <summary>A grid of so many sites may fill a network. A smaller one gains nothing by packing.</summary>
    public double PackedSites { get; init; } = 1 << 16;

    public int UsualRefinements => 1;

    /// <summary>The cost model is that of an AMD EPYC core. `benchmarks/forecasts.py` gives the ratio.</summary>
    public double Slowdown => 2.6;

    public MeshLevel FirstLevel =>
        new(Math.Min((structure.HasFins ? FinShare : FirstShare) * problem.Tolerance, FirstShare * Coarsest), 0);

    /// <summary>The cell of order 0, in the frame of the grid; or null if there is none.</summary>
    public BravaisLattice? Cell => Placement.Grid is { Columns: > 1, Rows: > 1 } grid
        ? grid.Centred ? new(2 * grid.StepX, new(grid.StepX, grid.StepY)) : new(grid.StepX, new(0, grid.StepY))
        : problem.K * structure.Pitch is { } pitch ? new(pitch, new(0, pitch)) : null;

    /// <summary>The same in the frame of the lens.</summary>
    public BravaisLattice? TurnedCell => Complex.FromPolarCoordinates(1, Placement.Grid?.Angle ?? 0) is var turn
        && Cell is var (a, b) ? new(a * turn, b * turn) : null;

    private Rims Rims => field ??= RimsOf(Layout.Table is null ? Layout : new(problem, structure));

    private Tuple<PillarLayout, LensPlacement> Arranged => s_arranged.GetValue(problem, key =>
    {
        StructureChecks.Check(key, structure);
        var layout = new PillarLayout(key, structure, structure.TableFor(key) as PillarTable);
        return new(layout, new(key, layout));
    });

    public IReadOnlyList<string> Check()
    {
        var (kinds, count) = (Layout.Kinds, Layout.Count);
        LensAdjoint.Check(problem, structure, count);
        Validation.Require(
            Rows.Rows.Count > 0 || problem.Pattern is not null || problem.Power,
            "observe",
            "There is nothing to observe. Give points, a grid or a pattern under [observe].");
        Validation.Require(
            Placement.Grid is not null || count <= LensPlacement.MostScattered,
            "structure.layer",
            Invariant($"The {count:N0} pillars stand on no square, rectangular or hexagonal lattice, ")
            + Invariant($"and the limit off a lattice is {LensPlacement.MostScattered:N0}."));
        Validation.Require(
            kinds.Radii.Max() * Features.HighestIndex <= WidestRadius,
            "structure.layer",
            Invariant($"A pillar is {kinds.Radii.Max() * Features.HighestIndex / Math.PI:G3} wavelengths wide in the ")
            + Invariant($"densest material, and the limit is {WidestRadius / Math.PI:G2}. {Validation.UnitAdvice}"));
        PillarPlan.CheckLayers(kinds.Geometry, () => new ReductionLevel(kinds, FirstLevel).Basis.Unknowns);
        CheckOrders();
        string[] moved = Placement.Deviation > ErrorBudget.Idealisation(problem.Tolerance)
            ? [Invariant($"The pillars stand up to {Placement.Deviation / problem.K:G2} off their lattice, and are ")
                + "solved on it. The error estimate includes that. Give their centres more digits to avoid it."]
            : [];
        return [.. moved, .. Corners.Warn(Rows.Rows, OnRims)];
    }

    /// <summary>The points of a row that lie on a rim. Only a row that may needs all the pillars.</summary>
    public IEnumerable<int> OnRims(Row row) => Rims.MayHold(Layout.Kinds, row) ? Rims.On(row) : [];

    /// <summary>
    /// The components of the mean lattice. For the orders it keeps `all`, so that they suit every level.
    /// </summary>
    public double Leading(PillarBasis basis, double all) =>
        problem.Orders.Any(order => order.Corrections > 0) ? all : basis.Leading(MeanShare);

    /// <summary>Whether a level's parcels are <see cref="PackedBatches"/>.</summary>
    public bool Packs(MeshLevel level) => level.Accuracy >= 3 * PackedBatches.Rounding
        && Placement.Grid is { } grid && (double)grid.Columns * grid.Rows >= PackedSites;

    public ILevel First(IReadOnlyList<Wanted> wanted) => new LensLevel(this, FirstLevel, wanted);

    public string? WhySlow(int parameter) =>
        PillarPlan.WhySlow(Layout.Kinds.Gap < 0.1 * Layout.Kinds.Radii.Min(), Features);

    /// <summary>Blocks are sent all that they need, so one pillar tells the kind.</summary>
    public IScatterer? Outline() => structure with
    {
        Layers = Array.ConvertAll(structure.Sampled.Layers, layer => layer with
        {
            Pillars = [.. layer.Pillars.Take(1)],
            Fins = [.. layer.Fins.Take(1)],
        }),
    };

    public IBranch CreateBranch(BlockRange blocks) =>
        new Branch<LensBlock>(LensMessages.Protocol, blocks, index => new(index, problem.Pages));

    /// <summary>The gradient is laid out as <see cref="Structure.FirstSlope"/> says.</summary>
    public Sensitivity Differentiate(IBlockExchange exchange, CancellationToken cancellation) =>
        new LensAdjoint(this, exchange, cancellation).Differentiate(structure);

    /// <summary>One team serves all levels, so that each can start from the last.</summary>
    public (BlockTeam<LensBlock> Team, VectorSpace Space) Team(IBlockExchange exchange, CancellationToken cancellation)
    {
        if (_opened?.Exchange != exchange)
        {
            var team = new BlockTeam<LensBlock>(
                exchange, LensMessages.Protocol, Placement.Blocks, 0, cancellation, areGraded: true);
            (_opened, Solved) = ((exchange, team, new(team, Layout.Count)), null);
            Held.Clear();
        }

        return (_opened!.Value.Team, _opened.Value.Space);
    }

    /// <summary>The symmetry classes that the drive in hand sets going.</summary>
    public int[] Classes(IBlockTeam<LensBlock> team, MeshLevel level)
    {
        double[] weights = Array.ConvertAll(team.Reduce(new WeighClasses()), square => square.Real);
        double faint = Math.Pow(ErrorBudget.Idealisation(level.Accuracy), 2) * weights.Sum();
        return Placement.Closure([.. Enumerable.Range(0, 4).Where(own => weights[own] >= faint)]);
    }

    public LensSystem SystemOf(IBlockTeam<LensBlock> team, VectorSpace space, PillarBasis basis, int[] classes)
    {
        double dimension = (Placement.Grid is null ? 1 : classes.Length / 4.0) * Layout.Count * basis.Count;
        return new(team, space, Placement.Grid is not null, LensSystem.RestartFor(dimension));
    }

    private static Rims RimsOf(PillarLayout all) => new(all.Kinds, all.Centres, all.Families, all.Sizes, all.Poses);

    private void CheckOrders()
    {
        const string Key = "solver.orders";
        Validation.Require(
            problem.Orders.All(order => order == Order.Exact || order.Corrections <= HighestOrder),
            Key,
            $"Pillars have the orders 0 to {HighestOrder}, and \"exact\".");
        if (problem.Orders.Any(order => order != Order.Exact))
        {
            Validation.Require(Cell is not null, Key, StructureChecks.NeedsPitch);
            Validation.Require(
                Layout.Kinds.Radii is [var radius] && 2 * radius <= Cell!.Value.Reduced.A.Magnitude,
                Key,
                "Order 0 repeats each pillar, and the widest would then overlap. Ask for \"exact\" alone.");
        }
    }
}
