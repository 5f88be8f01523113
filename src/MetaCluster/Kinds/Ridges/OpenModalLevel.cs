using System.Runtime.CompilerServices;
using MetaCluster.Cascades;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Kinds.Ridges.Runs;
using MetaCluster.Layered;
using MetaCluster.Numerics.Simd;
using MetaCluster.Numerics.Special;
using MetaCluster.Physics.Observing;
using MetaCluster.Physics.Waves;
using MetaCluster.Refining;

namespace MetaCluster.Kinds.Ridges;

/// <summary>
/// A level on its blocks. Each block is reduced to a scattering matrix once, whatever the number of plane waves.
/// </summary>
internal sealed class OpenModalLevel(
    Problem problem,
    ObservedRows rows,
    CellGrid? grid,
    Discretisation level,
    IBlockTeam<ModalBlock> team,
    IReadOnlyList<Wanted> wanted,
    Action<string, double> report)
    : IOpenLevel
{
    /// <summary>
    /// On random gratings at their resonances, rounding erred by up to 0.6 of this times a mesh's rounding, the highest
    /// index and the gain.
    /// </summary>
    private const double Magnified = 2;

    /// <summary>Broad modes, grazing waves and plasmons add up to gains this large, and magnify no rounding.</summary>
    private const double Ordinary = 1000;

    private readonly Dictionary<Part, (Partition Partition, Termination Ends)> _ends = [];
    private readonly Dictionary<Part, Partition> _distributed = [];
    private readonly HashSet<Part> _solved = [];
    private readonly Dictionary<(Part, FieldComponent), RowObserver> _observers = [];
    private readonly Dictionary<Wanted, double> _gains = [];
    private EndlessLine? _endless;
    private SolvedField _lit = null!;

    /// <summary>The largest <see cref="Modes.Degeneracy"/>.</summary>
    public double Degeneracy { get; init; }

    /// <summary>That of the stiffest element, as a resonance or modes that are nearly one magnify it.</summary>
    public static double Rounding(Basis basis, double gain, double degeneracy) => basis.Mesh.Rounding
        * Math.Max(Math.Max(1, degeneracy), Magnified * basis.Features.HighestIndex * (gain - Ordinary));

    public Dictionary<Wanted, Observation> Solve(Source source)
    {
        // A first level is never the last. On a finite device, the plane waves of a sweep have one gain.
        bool probes = level.Basis.MeshLevel.Step > 0, exact = wanted.Any(result => result.Order == Order.Exact);
        var known = probes && exact && level.IsOpen(Part.Device) && level.Paged is null
            ? SharedWork.Get(
                (level.Basis, level.Partition(source).Of(Part.Device), team.Holders),
                () => new StrongBox<double>(),
                _ => 12 * (long)level.Edges)
            : new();
        bool probing = probes && exact && known.Value == 0;
        var solved = Illuminate(source, probing);
        var observations = wanted.ToDictionary(result => result, result => Summarise(solved, result));
        known.Value = probing ? solved.Reduce(Part.Device, new LargestGain(Part.Device)) : known.Value;
        foreach (var result in wanted)
        {
            _gains[result] = !probes ? 0 : Math.Max(BackgroundGain(solved), result.Order == Order.Exact
                ? Math.Max(known.Value, _endless?.Gain ?? 0)
                : solved.Reduce(Part.Cells, new LargestGain(Part.Cells)));
        }

        return observations;
    }

    /// <summary>The problem's objective, and its derivative with respect to the x of each edge, with k = 1.</summary>
    public Sensitivity Differentiate()
    {
        var stretches = level.Partition(problem.Source).Of(Part.Device);
        if (problem.Dimensions == 3)
        {
            var (value, byCut) = ConicalAdjoint.Of(
                problem, level, source => Solve(source).Values.Single(), query => _lit.Ask(Part.Device, query));
            return new(value, [.. level.Geometry.Edges.Select(edge => byCut[stretches.CutOf(edge)])]);
        }

        var solved = Illuminate(problem.Source, probing: false);
        Prepare(Part.Device, problem.Source);
        var (z, reading, scale) = Adjoint.Measure(problem, solved);
        var (jumps, first) = (new Complex[stretches.Count + 1], 0);
        foreach (var own in solved.Ask(Part.Adjoint, new EdgeJumps()))
        {
            ComplexVector.AddScaled(1, own, jumps.AsSpan(first, own.Length));
            first += own.Length - 1;
        }

        jumps[0] += level.Geometry.Period is null ? 0 : jumps[^1];
        var factor = 2 * scale * Complex.Conjugate(z) * reading;
        return new(
            scale * Math.Pow(z.Magnitude, 2),
            [.. level.Geometry.Edges.Select(edge => (factor * jumps[stretches.CutOf(edge)]).Real)]);
    }

    public void Observe(IReadOnlyDictionary<Wanted, Observation> observations, int[] indices)
    {
        // Rows that differ only along the edges differ only in phase.
        Row[] asked = rows[indices], distinct = [.. asked.Select(row => row with { Across = 0 }).Distinct()];
        foreach (var (number, (result, observation)) in observations.Where(_ => indices.Length > 0).Index())
        {
            for (int field = 0; field < observation.Fields.Length; field++)
            {
                report("fields", (number + (double)field / observation.Fields.Length) / observations.Count);
                var (component, derivative) = level.Projection.Field(field);
                var values = distinct.Zip(Observer(result, component).Total(distinct, derivative)).ToDictionary();
                foreach (var (index, row) in indices.Zip(asked))
                {
                    var phase = Complex.FromPolarCoordinates(1, (level.Stack.Transverse ?? 0) * row.Across);
                    var own = values[row with { Across = 0 }];
                    observation.Fields[field][index] = row.Across == 0 ? own : Array.ConvertAll(own, u => u * phase);
                    observation.Blank(field, index, Corners.On(level.Geometry, row, i => row[i]));
                }
            }
        }
    }

    /// <summary>
    /// Sums and windows, the rounding of long phases and of the incident field, that of the stiffest element as a
    /// resonance magnifies it, and what is finer than any mesh.
    /// </summary>
    public double Floor(Wanted result, Observation observation, double incident)
    {
        var (features, excess) = (level.Basis.Features, _gains[result] - Ordinary);
        double farthest = Math.Max(rows.Farthest, Math.Max(-level.Span.Start, level.Span.End));
        bool isLit = rows.Rows.Any(row => row.Y >= 0 || level.Stack.Below is not null);
        double rounding = Rounding(level.Basis, _gains[result], Degeneracy);
        incident *= Math.Sqrt(level.Projection.Intensity(problem.Source));
        return ErrorBudget.Floor(Math.Exp(-level.Depth), farthest * features.HighestIndex)
            + (isLit ? ErrorBudget.Shadow(incident, observation.Largest) : 0) + rounding + Blur() * Math.Max(1, excess)
            + features.Unresolved;
    }

    public double[] Unseen(Wanted result) =>
    [
        level.Basis.Places(_gains[result]) ? 0 : double.PositiveInfinity,
        result.Order == Order.Exact && _endless is { HidesRays: true } ? 1 : 0,
    ];

    /// <summary>That of the plane wave or the harmonic that is nearest to grazing.</summary>
    private double Blur()
    {
        if (level.Incident(problem.Source) is not IncidentPlaneWave wave)
        {
            return 0;
        }

        double spacing = level.IsPeriodic ? Math.Tau / (level.Span.End - level.Span.Start) : 0;
        double Nearest(double xi) => wave.Kx + (spacing == 0 ? 0 : spacing * Math.Round((xi - wave.Kx) / spacing));
        return level.Stack.OpenSides.Select(side => level.Spaces[side]!.Value).Max(medium => Math.Max(
            Medium.Blur(medium.Vertical(Nearest(medium.Index.Real))),
            Medium.Blur(medium.Vertical(Nearest(-medium.Index.Real)))));
    }

    /// <summary>The bare layers resonate at the plane wave's ξ, or where a guided wave is cut off.</summary>
    private double BackgroundGain(SolvedField solved) => !level.IsOpen(Part.Device) ? 0
        : solved.Incident is IncidentPlaneWave ? solved.Bare.Gain
        : LayeredMedium.At(level.Stack, level.Basis.Sections[0], solved.Incident.From, 0).Gain;

    private SolvedField Illuminate(Source source, bool probing)
    {
        _solved.Clear();
        team.Queue(new Illuminate(source, probing));
        bool exact = wanted.Any(result => result.Order == Order.Exact);
        _endless = level.Repeated is not null && exact ? new(problem, level, source) : null;
        _observers.Clear();
        return _lit = new(team, level, source, part => Prepare(part, source)) { Endless = _endless };
    }

    private static Part PartOf(Wanted result) => result.Order == Order.Exact ? Part.Device : Part.Cells;

    private RowObserver Observer(Wanted result, FieldComponent component) =>
        _observers.TryGetValue((PartOf(result), component), out var known)
            ? known
            : _observers[(PartOf(result), component)] = new(_lit, PartOf(result), component);

    private Observation Summarise(SolvedField solved, Wanted result)
    {
        var (part, observation) = (PartOf(result), level.Projection.Observation(rows, solved.Source));
        Prepare(part, solved.Source);
        if (level.IsPeriodic)
        {
            PeriodicOrders.Add(observation, problem, solved.Source, component => Observer(result, component).Harmonics);
        }
        else if (problem.Pattern is { } angles)
        {
            level.Projection.SetPattern(
                observation, component => new Radiation(solved, part, component).FarField.Pattern(angles));
        }

        if (problem.Power && part == Part.Device && level.IsPeriodic)
        {
            new PowerFlow(solved).OfPeriod(observation);
        }
        else if (problem.Power && part == Part.Device)
        {
            new PowerFlow(solved).OfDevice(observation);
        }

        return observation;
    }

    /// <summary>Gives each block its stretches of a part, unless it has them. The adjoint has the device's.</summary>
    private void Distribute(Part part, Partition partition, int holders)
    {
        Stretches Share(int block) => part == Part.Cells
            ? Window(grid!.Value, block, holders)
            : partition.Of(part).Share(block, holders);
        if (part != Part.Adjoint && !ReferenceEquals(_distributed.GetValueOrDefault(part), partition))
        {
            _distributed[part] = partition;
            if (level.Paged is not null && part != Part.Background)
            {
                team.Queue(new ReadShare(part, holders));
                return;
            }

            team.Distribute(
                own => new Assign(part, holders, own.First, [.. Enumerable.Range(own.First, own.Count).Select(Share)]),
                ..holders);
        }
    }

    private Stretches Window(CellGrid cells, int block, int holders)
    {
        var (first, end) = cells.Share(level.Geometry, block, holders);
        return level.Geometry.Window(cells.Start(first), cells.Start(end));
    }

    /// <summary>Tells each block of a part the waves that enter it.</summary>
    private void Prepare(Part part, Source source)
    {
        var partition = level.Partition(source);
        int holders = partition.Holders(part, team.Holders);
        if (!_solved.Add(part))
        {
            return;
        }

        Distribute(part, partition, holders);
        if (part == Part.Cells || (holders == 1 && level.IsOpen(part)))
        {
            return;
        }

        report(part == Part.Background ? "background" : "exact field", 0);
        var (matrices, sense) = part == Part.Adjoint ? (Part.Device, -1) : (part, 1);
        if (!_ends.TryGetValue(matrices, out var known) || !ReferenceEquals(known.Partition, partition))
        {
            _ends[matrices] = known = (partition, new());
        }

        Complex? bloch = level.Geometry.Period is { } period
            ? Complex.FromPolarCoordinates(1, ((IncidentPlaneWave)level.Incident(source)).Kx * sense * period)
            : null;
        Entering Close(Reduction all) => part == Part.Device && _endless is not null
            ? _endless.Close(known.Ends.Whole(all))
            : known.Ends.Close(all, bloch);
        if (team.IsWide)
        {
            team.Relay(new Couple(part, WithJunction: true), Close, holders);
        }
        else
        {
            team.Scan(new Couple(part, WithJunction: !known.Ends.IsKnown), Close, ..holders);
        }

        team.Milestone();
    }
}
