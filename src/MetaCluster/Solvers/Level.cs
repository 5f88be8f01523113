using MetaCluster.Blocks;
using MetaCluster.Fields;
using MetaCluster.Kernels;
using MetaCluster.Lattices;
using MetaCluster.Observing;
using MetaCluster.Planning;
using MetaCluster.Sheets;

namespace MetaCluster.Solvers;

/// <summary>Solves and observes the wanted results on one discretisation.</summary>
internal sealed class Level(Plan plan, BlockTeam team, Action<string, double> report)
{
    private static readonly Parity[] Parities = [Parity.Even, Parity.Odd];
    private readonly Problem _problem = plan.Problem;
    private readonly Dictionary<Order, Emission> _emissions = [];

    public Discretisation Discretisation => team.Level;

    public int Iterations { get; private set; }

    /// <summary>The norms of the series' terms, in each half problem.</summary>
    public List<double>[] TermNorms { get; } = [[], []];

    public Dictionary<Wanted, Observation> Solve(IReadOnlyCollection<Wanted> wanted)
    {
        var halves = Parities.Select(parity => SolveHalf(parity, wanted)).ToArray();
        foreach (var order in halves[0].Keys)
        {
            _emissions[order] = new(halves[0][order], halves[1][order]);
        }

        team.Milestone();
        report("fields", 0);
        var observations = wanted.ToDictionary(w => w, Summarise);
        Observe(observations, plan.Layout.Probes);
        return observations;
    }

    /// <summary>Adds the field on some of the layout's rows to each observation.</summary>
    public void Observe(IReadOnlyDictionary<Wanted, Observation> observations, int[] indices)
    {
        Row[] rows = [.. indices.Select(index => plan.Layout.Rows[index])];
        foreach (var group in observations.Where(_ => rows.Length > 0).GroupBy(pair => pair.Key.Model))
        {
            for (int derivative = 0; derivative < group.First().Value.Fields.Length; derivative++)
            {
                var fields = new FieldObserver(team).Total(rows, group.Key, (Derivative)derivative, [.. group.Select(pair => EmissionOf(pair.Key))]);
                foreach (var (field, observation) in fields.Zip(group.Select(pair => pair.Value)))
                {
                    for (int i = 0, offset = 0; i < rows.Length; offset += rows[i++].Count)
                    {
                        observation.Fields[derivative][indices[i]] = field[offset..(offset + rows[i].Count)];
                    }
                }
            }
        }
    }

    /// <summary>The largest incident field on the rows that are watched.</summary>
    public double Incident() => plan.Layout.Probes.Length == 0
        ? 1
        : Observation.Size(new FieldObserver(team).Illuminate([.. plan.Layout.Probes.Select(index => plan.Layout.Rows[index])], Derivative.None, null));

    public (double Radius, bool Settled)[] Radii() => [.. Parities.Select(parity =>
    {
        report("spectral radius", (int)parity / 2.0);
        using var half = new HalfProblem(team, parity, _problem.Operator);
        return SpectralRadius.Of(half);
    })];

    private Emission EmissionOf(Wanted wanted) => _emissions[wanted is { Model: Model.Ray, Order.Corrections: null } ? Order.Limit : wanted.Order];

    private Dictionary<Order, HalfEmission> SolveHalf(Parity parity, IReadOnlyCollection<Wanted> wanted)
    {
        using var half = new HalfProblem(team, parity, _problem.Operator);
        var emissions = new Dictionary<Order, HalfEmission>();
        void Report(string stage, double fraction) => report(stage, ((int)parity + Math.Clamp(fraction, 0, 1)) / 2);
        Action<double> Iteration(string stage) => residual =>
        {
            Iterations++;
            Report(stage, Math.Log(residual) / Math.Log(Discretisation.Accuracy));
        };

        bool compact = half.HasBackground && (_problem.Pattern is not null || wanted.Any(w => w.Model == Model.Asymptotic));
        var series = new NeumannSeries(half, _problem.Densities is not null || wanted.Any(w => w.Model == Model.Ray), compact);
        if (wanted.Select(w => w.Order.Corrections).OfType<int>().ToHashSet() is { Count: > 0 } orders)
        {
            foreach (var (n, emission) in series.Sum(orders, n => Report("series", n / (orders.Max() + 1.0))))
            {
                emissions[Order.Series(n)] = emission;
            }

            TermNorms[(int)parity] = series.TermNorms;
        }

        if (wanted.Any(plan.NeedsLimit))
        {
            emissions[Order.Limit] = series.SolveLimit(Iteration("limit of the series"));
        }

        if (wanted.Any(w => w.Order == Order.Exact && w.Model != Model.Ray))
        {
            Report("exact field", 0);
            emissions[Order.Exact] = half.SolveExact(_problem.Power, Iteration("exact field"));
        }

        team.Milestone();
        return emissions;
    }

    /// <summary>Observes everything but the field on the rows.</summary>
    private Observation Summarise(Wanted wanted)
    {
        var (emission, k) = (EmissionOf(wanted), plan.Sheet.K);
        var observation = new Observation(plan.Layout.Rows.Count, _problem.Components && wanted.Model == Model.Full) { Residual = emission.Residual };
        if (plan.Closure == Closure.Ring)
        {
            observation.Diffraction = new Harmonics(team, 0).Diffraction(emission, (PlaneWaveIllumination)plan.Illumination);
        }

        if (_problem.Pattern is { } angles)
        {
            var (above, below) = new FarField(team, plan.Illumination).Pattern(emission, [.. Enumerable.Range(0, angles.Count).Select(i => double.SinPi(angles[i] / 180))]);
            observation.Pattern = _problem.Source.From == Side.Above ? new(angles, above, below) : new(angles, below, above);
        }

        if (_problem.Densities is { } x)
        {
            var source = wanted.Order.Corrections is null ? _emissions[Order.Limit] : emission;
            Complex[] At(HalfEmission half) =>
                team.Reduce(BlockTeam.Start(Instruction.Interpolate).Add(half.Density!.Slot).AddArray<double>([.. Enumerable.Range(0, x.Count).Select(i => k * x[i])]));
            observation.Densities = new(x, At(source.Even), At(source.Odd));
        }

        if (_problem.Power && wanted.Order == Order.Exact && wanted.Model != Model.Ray)
        {
            var flow = new PowerFlow(team, plan.Sheet, plan.Illumination, _problem.Source.From);
            (observation.Power, observation.GuidedWaves) = plan.Closure == Closure.Ring ? (flow.OfRing(emission, observation.Diffraction), []) : flow.OfDevice(emission);
        }

        return observation;
    }
}
