using System.Runtime.CompilerServices;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Kinds.Ridges;
using MetaCluster.Kinds.Ridges.Runs;
using MetaCluster.Kinds.Structures;
using MetaCluster.Layered;
using MetaCluster.Physics.Observing;
using MetaCluster.Physics.Waves;
using MetaCluster.Refining;
using static System.FormattableString;

namespace MetaCluster.Kinds.Rings;

/// <summary>Solves concentric rings by a cascade in r for each harmonic: see docs/ring-method.md.</summary>
internal sealed class RingPlan : IPlan
{
    /// <summary>
    /// In radians. A half space that is observed nearer than this gives so much of itself to the layers.
    /// </summary>
    private const double Padding = 1;

    /// <summary>The axis is no wall, though a disc starts there. A radius below this is on it.</summary>
    private const double OnAxis = 1e-9;

    /// <summary>The blocks of a process share one plan of a problem, and so its walls and its modes.</summary>
    private static readonly ConditionalWeakTable<Problem, RingPlan> s_plans = [];

    private readonly Structure _structure;
    private readonly Lazy<ObservedRows> _rows;
    private readonly Lazy<Geometry> _stated, _padded;
    private readonly Lazy<Features> _features;
    private readonly Lazy<Stretches> _upright, _stretches;
    private readonly Lazy<CellGrid?> _grid;
    private readonly Lazy<long[]> _cells;
    private readonly Dictionary<int, WeakReference<RingDiscretisation>> _levels = [];

    private RingPlan(Problem problem, Structure structure)
    {
        (Problem, _structure, _rows) = (problem, structure, new(() => new(problem)));
        _stated = new(() => new Slicer(problem, structure).Geometry() is var cut
            ? cut with { Stack = cut.Stack with { Transverse = 0 } }
            : cut);
        _padded = new(() => Stated.Padded(Pad(Side.Below), Pad(Side.Above)));
        _features = new(() => FeatureFinder.Of(Geometry));
        _upright = new(() =>
        {
            // Plain layers get one wall, which changes nothing.
            double axis = OnAxis + problem.K * new Slicer(problem, structure).Apart(structure.Patterns.Length);
            var stretches = Geometry.Window(axis, Geometry.End > axis ? Geometry.End : 1);
            stretches.Cuts[0] = 0;
            return stretches;
        });
        _stretches = new(() =>
        {
            // The last wall leans too, so a cut beyond it stands in as the end.
            var (cuts, sections) = Upright;
            var leaning = new ZoneCutter(Geometry.Stack, Geometry.Sections)
                .Cut(new([.. cuts, 2 * cuts[^1] + ZoneCutter.Reach(Geometry.Stack)], [.. sections, 0]), open: true);
            return leaning.Range(0, leaning.Count - 1);
        });
        _grid = new(() => problem.Orders.Contains(Order.Series(0)) ? new Slicer(problem, structure).Grid() : null);
        _cells = new(() => [.. Occupied().Distinct()]);
    }

    public Problem Problem { get; }

    public ObservedRows Rows => _rows.Value;

    /// <summary>The layers as the user gave them, with r for x.</summary>
    public Geometry Stated => _stated.Value;

    /// <summary>Those that are solved, with any padding.</summary>
    public Geometry Geometry => _padded.Value;

    public Features Features => _features.Value;

    /// <summary>From the axis to the last wall, with each wall where it is at half its height.</summary>
    public Stretches Upright => _upright.Value;

    /// <summary>The same with the zones of those that lean.</summary>
    public Stretches Stretches => _stretches.Value;

    public Zone[] Zones => field ??= [.. Stretches.Zones.OfType<Zone>().Distinct()];

    /// <summary>Whether the field is read inside the zones, or their heat.</summary>
    public bool ReadsZones => Rows.Rows.Any(row => Geometry.Stack.SideOf(row.Y) is null)
        || (Problem.Power && !Array.TrueForAll(Stated.Sections, section => section.IsLossless));

    public double Radius => Stretches.Cuts[^1];

    /// <summary>Null unless order 0 is wanted.</summary>
    public CellGrid? Grid => _grid.Value;

    /// <summary>Those of the grid that are not bare, from the axis outwards.</summary>
    public long[] Cells => _cells.Value;

    /// <summary>The last wall, or the end of the last cell.</summary>
    public double Reach => Grid is { } grid ? Math.Max(Radius, grid.Start(grid.At(Upright.Cuts[^1]) + 1)) : Radius;

    public static RingPlan Of(Problem problem, Structure structure) =>
        s_plans.GetValue(problem, key => new(key, structure));

    /// <summary>The distance of a row's point from the axis, where a disc has no corner.</summary>
    public static double OffAxis(Row row, int point) => Math.Max(OnAxis, double.Hypot(row[point], row.Across));

    /// <summary>The distance of a height from the stated face on a side.</summary>
    public double Distance(Side side, double height) => Math.Abs(height - Stated.Stack.Face(side));

    /// <summary>The level of a step, which all who hold it in a process share.</summary>
    public RingDiscretisation Discretise(int step)
    {
        lock (_levels)
        {
            if (!_levels.TryGetValue(step, out var known) || !known.TryGetTarget(out var level))
            {
                _levels[step] = new(level = new(this, ModalPlan.LevelOf(Problem, step)));
            }

            return level;
        }
    }

    public IReadOnlyList<string> Check()
    {
        StructureChecks.Check(Problem, _structure);
        Validation.Require(
            !(Radius / Grid?.Pitch > StructureChecks.MostRidges),
            "structure.pitch",
            Invariant($"This pitch makes more cells than the limit of {StructureChecks.MostRidges:N0}."));
        SpatialGoals.Check(Problem, Padding);
        ZoneLimits.Check(Problem, Zones);
        StructurePlan.CheckSize(Problem, _structure, Stated, () => Discretise(0).Basis);
        Validation.Require(
            !Problem.Power || Problem.Source is not PlaneWave || Stated.End > OnAxis,
            "observe.power",
            "Under a plane wave the power balance needs a device, and these rings change nothing.");
        Validation.Require(
            Rows.Rows.Count > 0 || Problem.Pattern is not null || Problem.Power,
            "observe",
            "There is nothing to observe. Give points, a grid or a pattern under [observe].");
        return [.. Corners.Warn(Geometry, Rows.Rows, OffAxis)];
    }

    public ILevel First(IReadOnlyList<Wanted> wanted) => new RingLevel(this, 0, wanted);

    public string? WhySlow(int parameter) => Features.Singularities.Any(singularity => singularity.Exponent < 2)
        ? "The field is infinite at the corners and edges of the rings."
        : null;

    public IBranch CreateBranch(BlockRange blocks) =>
        new Branch<RingBlock>(RingMessages.Protocol, blocks, index => new(this, index));

    /// <summary>The gradient lists the inner and the outer radius of each ring, as for ridges.</summary>
    public Sensitivity Differentiate(IBlockExchange exchange, CancellationToken cancellation)
    {
        var (value, byCut) =
            ((OpenRingLevel)First(Wanted.Of(Problem)).Open(exchange, (_, _) => { }, cancellation)).Differentiate();
        return new(
            value,
            [
                .. from edge in new Slicer(Problem, _structure).EdgeNumbers(Stated)
                   let cut = edge < 0 || Stated.Edges[edge] < Upright.Cuts[1] ? -1 : Stretches.CutOf(Stated.Edges[edge])
                   select cut > 0 ? Problem.K * byCut[cut] : 0,
            ]);
    }

    private IEnumerable<long> Occupied()
    {
        for (int j = 0; j < Upright.Count; j++)
        {
            var (first, count) = Grid!.Value.Over(Upright.Cuts[j], Upright.Cuts[j + 1]);
            for (int i = 0; i < count && Upright.Sections[j] != 0; i++)
            {
                yield return first + i;
            }
        }
    }

    private double Pad(Side side) => Stated.Stack.OpenSides.Contains(side)
        && Rows.Rows.Any(row => Stated.Stack.SideOf(row.Y) == side && Distance(side, row.Y) < Padding)
        ? Padding
        : 0;
}
