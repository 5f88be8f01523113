using MetaCluster.Blocks;
using MetaCluster.Kernels;
using MetaCluster.Observing;
using MetaCluster.Refining;
using MetaCluster.Scattering;
using MetaCluster.Waves;

namespace MetaCluster.Modal;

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
    private readonly Dictionary<Part, (Partition Partition, Ends Ends)> _ends = [];
    private readonly Dictionary<Part, Partition> _dealt = [];
    private readonly HashSet<Part> _solved = [];
    private readonly Dictionary<Wanted, RowObserver> _observers = [];

    public Dictionary<Wanted, Observation> Solve(Source source)
    {
        var solved = Illuminate(source);
        return wanted.ToDictionary(result => result, result => Summarise(solved, result));
    }

    /// <summary>The problem's objective, and its derivative with respect to the x of each edge, with k = 1.</summary>
    public Sensitivity Differentiate()
    {
        var solved = Illuminate(problem.Source);
        Prepare(Part.Device, problem.Source);
        var (z, reading, scale) = Adjoint.Measure(problem, solved);
        double[] cuts = level.Partition(problem.Source).Of(Part.Device).Cuts;
        var (jumps, first) = (new Complex[cuts.Length], 0);
        foreach (var own in solved.Ask(Part.Adjoint, new EdgeJumps()))
        {
            Simd.ComplexVector.AddScaled(1, own, jumps.AsSpan(first, own.Length));
            first += own.Length - 1;
        }

        jumps[0] += level.Geometry.Period is null ? 0 : jumps[^1];
        var factor = 2 * scale * Complex.Conjugate(z) * reading;
        return new(
            scale * Math.Pow(z.Magnitude, 2),
            [.. level.Geometry.Edges.Select(edge => (factor * jumps[Array.BinarySearch(cuts, edge)]).Real)]);
    }

    public void Observe(IReadOnlyDictionary<Wanted, Observation> observations, int[] indices)
    {
        foreach (var (number, (result, observation)) in observations.Where(_ => indices.Length > 0).Index())
        {
            for (int derivative = 0; derivative < observation.Fields.Length; derivative++)
            {
                report("fields", (number + (double)derivative / observation.Fields.Length) / observations.Count);
                observation.Set(
                    (Derivative)derivative,
                    rows,
                    indices,
                    _observers[result].Total(rows[indices], (Derivative)derivative));
            }
        }
    }

    /// <summary>
    /// Sums and windows, the rounding of long phases, that of the stiffest element, and what is finer than any mesh.
    /// </summary>
    public double Floor(Observation observation, double incident)
    {
        double farthest = Math.Max(rows.Farthest, Math.Max(-level.Geometry.Start, level.Geometry.End));
        return ErrorBudget.Floor(Math.Exp(-level.Depth), farthest * level.Basis.Features.HighestIndex)
            + level.Basis.Mesh.Rounding + level.Basis.Features.Unresolved;
    }

    private SolvedField Illuminate(Source source)
    {
        _solved.Clear();
        team.Queue(new Illuminate(source));
        team.Flush();
        return new(team, level, source, part => Prepare(part, source));
    }

    private Observation Summarise(SolvedField solved, Wanted result)
    {
        var part = result.Order == Order.Exact ? Part.Device : Part.Cells;
        var observer = _observers[result] = new(solved, part);
        var observation = new Observation(rows.Rows.Count, problem.Components);
        Prepare(part, solved.Source);
        if (level.Geometry.Period is not null)
        {
            observation.Diffraction = Orders(solved, observer.Harmonics);
        }
        else if (problem.Pattern is { } angles)
        {
            observation.Pattern = new Radiation(solved, part).FarField.Pattern(angles);
        }

        if (problem.Power && part == Part.Device)
        {
            var flow = new PowerFlow(solved);
            (observation.Power, observation.GuidedWaves) =
                level.Geometry.Period is null ? flow.OfDevice(observer) : (flow.OfRing(observation.Diffraction), []);
        }

        return observation;
    }

    /// <summary>The lit face holds the incident wave too.</summary>
    private static DiffractionOrder[] Orders(SolvedField solved, OutgoingHarmonics onFaces)
    {
        var wave = (IncidentPlaneWave)solved.Incident;
        var leaving = onFaces with { Up = [.. onFaces.Up], Down = [.. onFaces.Down] };
        leaving[wave.From][-leaving.First] -= solved.OnLitFace(wave);
        return leaving.Orders(wave);
    }

    /// <summary>Gives each block its stretches of a part, unless it has them. The adjoint has the device's.</summary>
    private void Deal(Part part, Partition partition, int holders)
    {
        Stretches Share(int block) => part == Part.Cells
            ? Window(grid!.Value, block, holders)
            : partition.Of(part).Share(block, holders);
        if (part != Part.Adjoint && !ReferenceEquals(_dealt.GetValueOrDefault(part), partition))
        {
            _dealt[part] = partition;
            team.Deal(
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

        Deal(part, partition, holders);
        if (part == Part.Cells || (holders == 1 && level.Geometry.Period is null))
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
        team.Scan(new Couple(part, WithJunction: !known.Ends.AreKnown), all => known.Ends.Close(all, bloch), ..holders);
        team.Milestone();
    }
}
