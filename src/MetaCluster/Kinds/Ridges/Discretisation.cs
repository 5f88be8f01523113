using MetaCluster.Cascades;
using MetaCluster.Kinds.Ridges.Faces;
using MetaCluster.Kinds.Ridges.Runs;
using MetaCluster.Layered;
using MetaCluster.Numerics.Quadrature;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Ridges;

/// <summary>
/// Which field: of the device, of its background alone, of the locally periodic approximation, or the adjoint.
/// </summary>
internal enum Part
{
    Device,
    Background,
    Cells,
    Adjoint,
}

/// <summary>What fixes a level: its level, and how often the window of an endless problem has been widened.</summary>
internal readonly record struct LevelSetting(int Step, int Widenings);

/// <summary>Where a source is solved for: its windows, and the stretches of the device and of the background.</summary>
internal sealed record Partition(Coverage? Coverage, Lazy<Stretches> Device, Lazy<Stretches> Background)
{
    public Window Taper => Coverage?.Trace ?? Window.None;

    /// <summary>In place of the device's, if the blocks read their own.</summary>
    public Lazy<PagedStretches>? Paged { get; init; }

    public Stretches Of(Part part) => (part == Part.Background ? Background : Device).Value;

    /// <summary>How many of the blocks hold a share of a part. The background may have too few stretches.</summary>
    public int Holders(Part part, int blocks) => part == Part.Cells ? blocks
        : Math.Min(blocks, part != Part.Background && Paged is { } paged ? paged.Value.Count : Of(part).Count);
}

/// <summary>
/// All that one level fixes. It follows from the problem and the setting, and is shared within a process.
/// </summary>
internal sealed class Discretisation
{
    /// <summary>By how much one widening multiplies a margin.</summary>
    private const double Widening = 2.5;

    /// <summary>
    /// The loss of the endless periods, over the mesh's detuning, which can give a guided wave a gain that large.
    /// </summary>
    private const double Damping = 1.5;

    private readonly Problem _problem;
    private readonly IReadOnlyList<Row> _rows;
    private readonly double _widening;
    private readonly Lazy<Geometry> _geometry;
    private readonly Lock _lock = new();
    private (byte[] Source, Partition Partition)? _last;

    public Discretisation(
        Problem problem, Geometry geometry, PagedEdges? paged, Features features, IReadOnlyList<Row> rows,
        MeshLevel meshLevel, int widenings)
    {
        (_problem, _rows, _widening, Projection) = (problem, rows, Math.Pow(Widening, widenings), new(problem));
        var (incident, stack, sections) = (Incident(problem.Source), geometry.Stack, geometry.Sections);
        IsPeriodic = geometry.Period is not null && incident is IncidentPlaneWave;
        (Span, Edges) = ((geometry.Start, geometry.End), paged?.Count ?? geometry.Edges.Length);
        (_geometry, Paged) = (new(geometry), paged);
        if (geometry.Period is { } period && !IsPeriodic)
        {
            var (start, end) = Span =
                Coverage.OfPeriods(geometry, incident, rows, meshLevel.Depth, _widening).Trace.Support;
            double loss = Damping * Basis.Detuned(meshLevel, features);
            (Repeated, Edges) = (geometry, Math.Round(Edges * (end - start) / period));
            (_geometry, sections) = (
                new(() =>
                    geometry.Unrolled(start, end)), [.. sections, .. sections.Select(s => s with { Loss = loss })]);
        }

        double[] observed = [.. rows.Select(row => row.Y).Where(stack.IsRead).Distinct()];
        var spectrum = Spectrum.Of(incident, geometry.Period, stack, features.HighestIndex);
        Basis = BasisCache.Of(geometry with { Sections = sections }, features, spectrum, observed, meshLevel);
        Cells = new(Basis);
    }

    /// <summary>
    /// What is solved. Periods are unrolled only when this is asked for, so a level can be sized first.
    /// </summary>
    public Geometry Geometry => _geometry.Value;

    /// <summary>As <see cref="ModalPlan.Paged"/>.</summary>
    public PagedEdges? Paged { get; }

    /// <summary>Its first and last edge, or one period.</summary>
    public (double Start, double End) Span { get; }

    /// <summary>The number of its edges.</summary>
    public double Edges { get; }

    /// <summary>Whether it is one period under a plane wave.</summary>
    public bool IsPeriodic { get; }

    /// <summary>The period of which it is a line, under a beam or a line source; otherwise null.</summary>
    public Geometry? Repeated { get; }

    public Projection Projection { get; }

    public HalfSpaces Spaces => Projection.Spaces;

    public Basis Basis { get; }

    public UnitCells Cells { get; }

    public double Depth => Basis.MeshLevel.Depth;

    public LayerStack Stack => Basis.Stack;

    /// <summary>Whether the results need what every open face radiates.</summary>
    public bool ObservesAllFaces => IsPeriodic || _problem.Pattern is not null || _problem.Power
        || Stack.OpenSides.All(side => _rows.Any(row => Stack.SideOf(row.Y) == side));

    /// <summary>Whether the bare background goes on beyond both ends of a part.</summary>
    public bool IsOpen(Part part) => !IsPeriodic && (Repeated is null || part == Part.Background);

    public IncidentField Incident(Source source) => Projection.Incident(source);

    public HalfSpaceKernel Kernel(Side side) => new(Stack.Index(side), Depth);

    /// <summary>The line holds the adjoint's source too, so that both are solved with the same factors.</summary>
    public Coverage? Cover(Source source)
    {
        if (IsPeriodic)
        {
            return null;
        }

        var own = CoverAlone(source);
        var other = Adjoint.SourceOf(_problem.Objective) is { } adjoint ? CoverAlone(adjoint).Trace : own.Trace;
        return own with
        {
            Trace = own.Trace with
            {
                Start = Math.Min(own.Trace.Start, other.Start),
                End = Math.Max(own.Trace.End, other.End),
            },
        };
    }

    public Load Load(Source source) => source is GuidedSource ? new(source.From)
        : new(Stack, Incident(source), IsPeriodic ? Window.None : CoverAlone(source).Source, Depth)
        {
            Vector = Projection.Vector(source),
        };

    /// <summary>All plane waves share one partition, and so the factors on it.</summary>
    public Partition Partition(Source source)
    {
        byte[] key = source is PlaneWave ? [] : source.Write(new()).ToArray();
        lock (_lock)
        {
            _last = _last is var (known, _) && known.SequenceEqual(key) ? _last : (key, Cut(source));
            return _last.Value.Partition;
        }
    }

    private Coverage CoverAlone(Source source) => Repeated is { } period
        ? Coverage.OfPeriods(period, Incident(source), _rows, Depth, _widening)
        : Coverage.Of(Geometry, Incident(source), _rows, Depth, _widening);

    private Partition Cut(Source source)
    {
        var coverage = Cover(source);
        double[] Marks(Geometry geometry)
        {
            if (coverage is not { Trace: var trace })
            {
                return [Geometry.Start, Geometry.End];
            }

            // A sheared cut meets the lit face beside its own x. Where the shear starts and ends there is no cut.
            IEnumerable<double> Cuts(Source own) => Load(own).Cuts.Select(x =>
                x - (geometry.IsUniform ? 0 : Stack.ShearAt(Stack.Face(own.From))) is var cut
                && cut < geometry.Start ? Math.Min(x, geometry.Start)
                : cut > geometry.End ? Math.Max(x, geometry.End) : cut);
            var (start, end) = Geometry.Bounds;
            double[] ends = [trace.Start - trace.Left, trace.Start, start, end, trace.End, trace.End + trace.Right];
            var adjoint = Adjoint.SourceOf(_problem.Objective) is { } line ? Cuts(line) : [];
            return [.. ends.Union(Cuts(source)).Union(adjoint).Order()];
        }

        Stretches Of(Geometry geometry) => Stretches.Of(geometry, Marks(geometry));
        return new(coverage, new(() => Of(Geometry)), new(() => Of(Geometry.Bare())))
        {
            Paged = Paged is null ? null : new(() => new(Paged, Geometry, Marks(Geometry))),
        };
    }
}
