using MetaCluster.Distributed.Blocks;
using MetaCluster.Kinds.Ridges;
using MetaCluster.Kinds.Structures;
using MetaCluster.Layered;
using MetaCluster.Physics.Observing;
using MetaCluster.Refining;
using static System.FormattableString;

namespace MetaCluster.Kinds.Pillars;

/// <summary>Solves a periodic cell of pillars by multiple scattering: see docs/pillar-method.md.</summary>
internal sealed class PillarPlan(Problem problem, Structure structure) : IPlan
{
    /// <summary>Walls whose bipolar coordinate is below this need tens of harmonics.</summary>
    private const double Close = 0.3;

    /// <summary>Outside dielectric pillars and fins, a first level at so many times the tolerance suffices.</summary>
    private const double RoundShare = 2, FinShare = 0.6, Coarsest = 2e-3;

    public Problem Problem => problem;

    public ObservedRows Rows => field ??= new(problem);

    public PillarCell Cell => field ??= new(problem, structure, Rows.Rows);

    public Features Features => field ??= FeatureFinder.Of(Cell.Geometry);

    private MeshLevel FirstLevel =>
        problem.Objective is null && Rows.Rows.All(row => Cell.Unpadded.SideOf(row.Y) is not null)
        && Cell.Sections.All(section => section.Permittivities.All(epsilon => epsilon.Real > 0))
            ? new(Math.Min(Coarsest, (Cell.Fins is [] ? RoundShare : FinShare) * problem.Tolerance), 0)
            : ModalPlan.FirstLevel(problem.Tolerance);

    public IReadOnlyList<string> Check()
    {
        StructureChecks.Check(problem, structure);
        Validation.Require(problem.Source is PlaneWave, "source.type", "A cell of pillars takes only a plane wave.");
        SpatialGoals.Check(problem);
        Validation.Require(
            problem.Pattern is null,
            "observe.pattern",
            "A far-field pattern needs a finite device. A periodic one gives diffraction orders instead.");
        Validation.Require(
            Cell.Lattice.Area * Math.Pow(Features.HighestIndex, 2) < 4 * Math.PI * PillarLevel.MostOrders,
            "structure.period",
            Invariant($"The cell has more diffraction orders than the limit of {PillarLevel.MostOrders:N0}. ")
            + Validation.UnitAdvice);
        CheckLayers(Cell.Geometry, () => ((PillarLevel)First([])).Modes);
        return [.. Corners.Warn(Rows.Rows, row => FinEdges.On(Cell, row))];
    }

    /// <summary>`modes` counts those of the first level, which is asked only of layers that may fit.</summary>
    public static void CheckLayers(Geometry geometry, Func<int> modes)
    {
        var sections = geometry.Sections;
        Validation.Require(
            sections.Length <= StructureChecks.MostSections,
            "structure.layer",
            Invariant($"The pillars make {sections.Length:N0} distinct cross-sections, ")
            + $"and the limit is {StructureChecks.MostSections}.");
        double optical = geometry.Stack.Thicknesses.Select((thickness, i) =>
            thickness * sections.Max(section => Math.Sqrt(Math.Max(0, section.Permittivities[i].Real)))).Sum();
        Validation.Require(
            optical <= ModalLevel.MostModes && modes() <= ModalLevel.MostModes,
            "structure.layer",
            Invariant($"The layers, {optical / Math.Tau:G3} wavelengths thick in their materials, ")
            + Invariant($"need more than the limit of {ModalLevel.MostModes:N0} modes. ")
            + $"Give a thick substrate as a half space, or loosen the tolerance. {Validation.UnitAdvice}");
    }

    /// <summary>Why pillars may converge slowly.</summary>
    public static string? WhySlow(bool touching, Features features) => touching
        ? "Pillars that touch, or nearly touch, need very many harmonics. Widen the gap, or loosen the tolerance."
        : features.Singularities.Any(singularity => singularity.Exponent < 2)
            ? "The field is infinite at the rims of the pillars."
            : null;

    public ILevel First(IReadOnlyList<Wanted> wanted) => new PillarLevel(this, FirstLevel, wanted, 0);

    public string? WhySlow(int parameter) => Cell.Fins is []
        ? WhySlow(Cell.Separation < Close, Features)
        : "The field is sharp at the edges of the fins, and in narrow gaps between them.";

    /// <summary>The gradient is laid out as <see cref="Structure.FirstSlope"/> says.</summary>
    public Sensitivity Differentiate(IBlockExchange exchange, CancellationToken cancellation)
    {
        var level = (PillarLevel)First(Wanted.Of(problem));
        if (Cell.Unpadded.Leans is [])
        {
            return CellAdjoint.Differentiate(
                problem, structure, (OpenPillarLevel)level.Open(exchange, (_, _) => { }, cancellation));
        }

        // A zone keeps its mesh as it moves, so with the same harmonics a difference is smooth.
        var goal = (OrderObjective)problem.Objective!;
        double Value(int layer, int pillar, double by)
        {
            var own = structure with
            {
                Layers = [.. structure.Layers.Select((each, i) => i != layer ? each : each with
                {
                    Pillars =
                        [.. each.Pillars.Select((p, k) => k != pillar ? p : p with { Diameter = p.Diameter + by })],
                })],
            };
            return new PillarLevel(
                new(problem with { Scatterer = own }, own), FirstLevel, Wanted.Of(problem), level.Most + 1)
                .Open(exchange, (_, _) => { }, cancellation).Solve(problem.Source).Values.Single().VectorOrders
                .Single(order => order.Reflected == goal.Reflected && order.Harmonic == (goal.Harmonic, goal.Second))
                    .Efficiency;
        }

        double hair = Cell.Unpadded.Margin / (2 * problem.K);
        return new(
            Value(-1, 0, 0),
            [
                .. from layer in goal.ValueAlone ? [] : structure.Layers.Index()
                   from pillar in layer.Item.Pillars.Index()
                   select pillar.Item.Diameter == 0 ? 0
                       : (Value(layer.Index, pillar.Index, hair) - Value(
                           layer.Index, pillar.Index, -hair)) / (2 * hair),
            ]);
    }

    public IBranch CreateBranch(BlockRange blocks) =>
        throw new InvalidOperationException("A cell of pillars is solved whole, and opens no blocks.");
}
