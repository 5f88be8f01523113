using MetaCluster.Distributed.Blocks;
using MetaCluster.Kinds.Ridges.Runs;
using MetaCluster.Layered;
using MetaCluster.Physics.Observing;
using MetaCluster.Physics.Waves;
using MetaCluster.Refining;
using static System.FormattableString;

namespace MetaCluster.Kinds.Ridges;

/// <summary>The sideways modal method, for any scatterer that is uniform along x between its edges.</summary>
/// <param name="problem">The problem.</param>
/// <param name="geometry">Its scatterer.</param>
/// <param name="grid">The cells of the locally periodic approximation, if there are any.</param>
/// <param name="features">The geometry's, where it has too few of its edges to tell.</param>
internal sealed class ModalPlan(Problem problem, Geometry geometry, CellGrid? grid, Features? features = null) : IPlan
{
    /// <summary>
    /// A first level at this share of the tolerance mostly meets it, so that the second only confirms; by trial.
    /// </summary>
    private const double FirstShare = 0.5;

    /// <summary>A coarser mesh than this can miss a feature altogether, and saves little.</summary>
    private const double Coarsest = 1e-3;

    /// <summary>
    /// What is dropped is missing from a value but not from its gradient, so they agree to 1e-7 only at this depth.
    /// From the tolerance RoughGradients up, which a search uses, speed counts for more.
    /// </summary>
    private const double GradientDepth = 18, RoughGradients = 1e-2;

    private readonly Lazy<ObservedRows> _rows = new(() => new(problem));
    private readonly Lazy<Features> _features =
        new(() => features ?? FeatureFinder.Sliced(geometry, problem.K * (problem.Source as LineSource)?.Position.Y));
    private readonly Dictionary<LevelSetting, WeakReference<Discretisation>> _levels = [];

    public Problem Problem => problem;

    public Geometry Geometry => geometry;

    public CellGrid? Grid => grid;

    public ObservedRows Rows => _rows.Value;

    /// <summary>All edges, if the blocks read them from a table. The geometry then has only some.</summary>
    public PagedEdges? Paged { get; init; }

    /// <summary>About how many cells differ, which is how many the locally periodic approximation solves.</summary>
    public int DistinctWidths => field > 0 ? field : field = 1 + CountWidths();

    /// <summary>The distinct zones of its leaning walls.</summary>
    public Zone[] Zones => field ??= geometry.Stack.Leans is [] || geometry.IsUniform
        ? []
        : [.. Stretches.Of(geometry, [geometry.Bounds.Start, geometry.Bounds.End]).Zones.OfType<Zone>().Distinct()];

    public int Parameters => IsEndless ? 2 : 1;

    /// <summary>Whether the field has a closed form, and needs no modes.</summary>
    public bool IsPlain => PlainStack.Suits(problem, geometry);

    /// <summary>A period means nothing to plain layers under a beam or a line source.</summary>
    private Geometry Solved => geometry is { IsUniform: true, Period: not null } && problem.Source is not PlaneWave
        ? geometry.Bare() with { Sections = [geometry.Sections[geometry.SectionAt(0)]] }
        : geometry;

    private IncidentField Incident => new Projection(problem).Incident(problem.Source);

    /// <summary>Whether no window holds all that matters, so that it must grow until the result settles.</summary>
    private bool IsEndless =>
        (Solved.Period is not null && problem.Source is not PlaneWave)
            || Coverage.IsOpenEnded(geometry.Stack, Incident, MeshLevelOf(1).Depth);

    /// <summary>The level from which refinement starts.</summary>
    public static MeshLevel FirstLevel(double tolerance) => new(Math.Min(Coarsest, FirstShare * tolerance), 0);

    /// <summary>So many levels above a problem's first.</summary>
    public static MeshLevel LevelOf(Problem problem, int step) => FirstLevel(problem.Tolerance) with
    {
        Step = step,
        LeastDepth = problem.Objective is not null && problem.Tolerance < RoughGradients ? GradientDepth : 0,
    };

    /// <summary>The level of a setting, which all who hold it in a process share.</summary>
    public Discretisation Discretise(LevelSetting setting)
    {
        lock (_levels)
        {
            if (!_levels.TryGetValue(setting, out var known) || !known.TryGetTarget(out var level))
            {
                level = new(
                    problem, Solved, Paged, _features.Value, Rows.Rows, MeshLevelOf(setting.Step), setting.Widenings);
                _levels[setting] = new(level);
            }

            return level;
        }
    }

    public IReadOnlyList<string> Check()
    {
        bool periodic = geometry.Period is not null && problem.Source is PlaneWave;
        Validation.Require(
            !problem.Power || periodic || geometry.Period is null,
            "observe.power",
            "The power balance needs a finite device, or a periodic one under a plane wave.");
        Validation.Require(
            !problem.Power || problem.HasOrders || problem.Source is not PlaneWave || geometry.Edges.Length > 0,
            "observe.power",
            "Under a plane wave the power balance needs a device, and these ridges change nothing. "
            + "Leave them out for a plain stack.");
        Validation.Require(
            problem.Pattern is null || !periodic,
            "observe.pattern",
            "Under a plane wave, a far-field pattern needs a finite device. "
            + "A periodic one gives diffraction orders instead.");
        Validation.Require(
            Rows.Rows.Count > 0 || problem.HasOrders || problem.Pattern is not null || problem.Power
                || problem.Objective is not null,
            "observe",
            "There is nothing to observe. Give points, a grid or a pattern under [observe].");
        if (problem is { Dimensions: 3, Objective: not null })
        {
            Validation.Require(periodic, "optimize", "In three dimensions, only periodic ridges have gradients.");
            SpatialGoals.Check(problem);
        }

        Validation.Require(
            problem.Objective is null || (problem.Objective is OrderObjective ? periodic : geometry.Period is null),
            "optimize",
            "A diffraction order needs a periodic device under a plane wave, and any other goal a finite device.");
        Validation.Require(
            problem.Objective is not FocusObjective focus || IsInTheOpen(problem.K * focus.At.Y),
            "optimize",
            "The focus must lie in a transparent half space.");
        ZoneLimits.Check(problem, Zones);
        Validation.Require(
            problem is not { Dimensions: 3, Objective: not null } || geometry.Stack.Leans is [],
            "optimize",
            "At conical incidence, leaning walls have gradients only without films.");
        if (problem.Source is GuidedSource guided)
        {
            Validation.Require(
                geometry.Sections[0].IsLossless && geometry.Stack.OpenSides.All(geometry.Stack.IsTransparent),
                "source.type",
                "A guided wave comes from far off, so the layers beyond the device and the half spaces must not "
                + "absorb. The ridges and strips may.");
            GuidedModes.Numbered(Discretise(default).Basis, guided.Mode, "source");
        }

        return [.. Skirt(), .. Corners.Warn(geometry, Rows.Rows, (row, i) => row[i])];
    }

    public ILevel First(IReadOnlyList<Wanted> wanted) =>
        IsPlain ? new PlainStack(problem, geometry, Rows, wanted) : new ModalLevel(this, default, wanted, 0);

    public string? WhySlow(int parameter) => LeastExponent switch
    {
        _ when parameter == ModalLevel.WindowParameter => "The window does not converge, as happens when light runs "
            + "along the surface: near a Wood anomaly, or in a guided wave.",
        < Features.FilmOnWall => "The field is strongly singular at corners: where unlike ridges meet at a point, or "
            + "on a metal whose permittivity is near the negative of its neighbour's.",
        < 2 when geometry.Stack.IsVector => "The field is infinite at corners and at the edges of strips.",
        < 2 => "The field is singular at corners and at the edges of strips, and its gradient is infinite there.",
        _ => null,
    };

    private double LeastExponent => _features.Value.Singularities.Select(s => s.Exponent).Append(2).Min();

    public IScatterer? Outline() => geometry is { Period: null, Edges: [var first, _, .., var last] }
        ? new Outline(
            geometry with { Edges = [first, last], After = [geometry.After[0], 0] },
            _features.Value,
            grid,
            problem.Scatterer.Thickness,
            Paged)
        : null;

    public IBranch CreateBranch(BlockRange blocks) =>
        new Branch<ModalBlock>(ModalMessages.Protocol, blocks, index => new(this, index));

    /// <summary>The gradient has one entry for each edge of the geometry, with k = 1.</summary>
    public Sensitivity Differentiate(IBlockExchange exchange, CancellationToken cancellation) =>
        ((OpenModalLevel)First(Wanted.Of(problem)).Open(exchange, (_, _) => { }, cancellation)).Differentiate();

    private int CountWidths()
    {
        var (edges, widths) = (geometry.Edges, new HashSet<float>());
        for (int i = 0; i < edges.Length; i += 2)
        {
            widths.Add((float)(edges[Math.Min(i + 1, edges.Length - 1)] - edges[i]));
        }

        // Widths that hardly repeat in a sample do not in the rest.
        return Paged is not null && 4 * widths.Count > edges.Length ? Paged.Count / 2 : widths.Count;
    }

    private bool IsInTheOpen(double y) =>
        geometry.Stack.SideOf(y) is { } side && geometry.Stack.IsTransparent(side) && y != geometry.Stack.Height;

    private MeshLevel MeshLevelOf(int step) => LevelOf(problem, step);

    /// <summary>
    /// A narrow, tilted beam holds waves that travel away from the scatterer, and so could never have met it.
    /// </summary>
    private IEnumerable<string> Skirt()
    {
        if (Incident is IncidentBeam beam && beam.SharePastGrazing() is var share && share > problem.Tolerance)
        {
            yield return Invariant($"The beam is so narrow and tilted that waves with {share:0.0e0} of its amplitude ")
                + "travel away from the structure. They are taken to fall on it as their mirror images, so the field "
                + "is uncertain by that much. Widen the waist.";
        }
    }
}
