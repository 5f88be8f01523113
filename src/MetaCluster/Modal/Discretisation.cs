using MetaCluster.Quadrature;
using MetaCluster.Waves;

namespace MetaCluster.Modal;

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

/// <summary>What fixes a level: its rung, and how often the window of an endless problem has been widened.</summary>
internal readonly record struct Setting(int Step, int Widenings);

/// <summary>Where a source is solved for: its windows, and the stretches of the device and of the background.</summary>
internal sealed record Partition(Coverage? Coverage, Lazy<Stretches> Device, Lazy<Stretches> Background)
{
    public Window Taper => Coverage?.Trace ?? Window.None;

    public Stretches Of(Part part) => (part == Part.Background ? Background : Device).Value;

    /// <summary>How many of the blocks hold a share of a part. The background may have too few stretches.</summary>
    public int Holders(Part part, int blocks) => part == Part.Cells ? blocks : Math.Min(blocks, Of(part).Count);
}

/// <summary>
/// All that one level fixes. It follows from the problem and the setting, and is shared within a process.
/// </summary>
internal sealed class Discretisation
{
    /// <summary>By how much one widening multiplies a margin.</summary>
    private const double Widening = 2.5;

    private readonly Problem _problem;
    private readonly IReadOnlyList<Row> _rows;
    private readonly double _widening;
    private readonly Lock _lock = new();
    private (double[] Source, Partition Partition)? _last;

    public Discretisation(
        Problem problem, Geometry geometry, Features features, IReadOnlyList<Row> rows, Rung rung, int widenings)
    {
        (_problem, _rows, _widening, Spaces) = (problem, rows, Math.Pow(Widening, widenings), HalfSpaces.Of(problem));
        var (incident, stack) = (Incident(problem.Source), geometry.Stack);
        Geometry = geometry.Period is null || incident is IncidentPlaneWave
            ? geometry
            : Coverage.Unrolled(geometry, incident, rows, rung.Depth, _widening);
        double[] observed = [.. rows.Select(row => row.Y).Where(y => y >= 0 && y < stack.Height).Distinct()];
        Basis = BasisCache.Of(
            geometry, features, Spectrum.Of(incident, Geometry.Period, stack, features.HighestIndex), observed, rung);
        Cells = new(Basis);
    }

    public Geometry Geometry { get; }

    public HalfSpaces Spaces { get; }

    public Basis Basis { get; }

    public UnitCells Cells { get; }

    public double Depth => Basis.Rung.Depth;

    public LayerStack Stack => Geometry.Stack;

    /// <summary>Whether the results need what every open face radiates.</summary>
    public bool ObservesAllFaces => Geometry.Period is not null || _problem.Pattern is not null || _problem.Power
        || Stack.OpenSides.All(side => _rows.Any(row => Stack.SideOf(row.Y) == side));

    public IncidentField Incident(Source source) => Spaces.Incident(source, _problem.K);

    public HalfSpaceKernel Kernel(Side side) => new(Stack.Index(side), Depth);

    /// <summary>The line holds the adjoint's source too, so that both are solved with the same factors.</summary>
    public Coverage? Cover(Source source)
    {
        if (Geometry.Period is not null)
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

    public Load Load(Source source) =>
        new(Stack, Incident(source), Geometry.Period is null ? CoverAlone(source).Source : Window.None, Depth);

    /// <summary>All plane waves share one partition, and so the factors on it.</summary>
    public Partition Partition(Source source)
    {
        double[] key = source is PlaneWave ? [] : source.ToArray();
        lock (_lock)
        {
            _last = _last is var (known, _) && known.SequenceEqual(key) ? _last : (key, Cut(source));
            return _last.Value.Partition;
        }
    }

    private Coverage CoverAlone(Source source) => Coverage.Of(Geometry, Incident(source), _rows, Depth, _widening);

    private Partition Cut(Source source)
    {
        var coverage = Cover(source);
        var marks = new Lazy<double[]>(() =>
        {
            if (coverage is not { Trace: var trace })
            {
                return [Geometry.Start, Geometry.End];
            }

            double[] ends =
            [
                trace.Start - trace.Left, trace.Start, Geometry.Start, Geometry.End, trace.End, trace.End + trace.Right,
            ];
            var adjoint = Adjoint.SourceOf(_problem.Objective) is { } line ? Load(line).Cuts : [];
            return [.. ends.Union(Load(source).Cuts).Union(adjoint).Order()];
        });
        return new(
            coverage,
            new(() => Stretches.Of(Geometry, marks.Value)),
            new(() => Stretches.Of(Geometry.Bare(), marks.Value)));
    }
}
