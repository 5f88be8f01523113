using MetaCluster.Blocks;
using MetaCluster.Lattices;
using MetaCluster.Observing;
using MetaCluster.Planning;

namespace MetaCluster.Solvers;

/// <summary>Solves on ever finer levels, and retires each result once the change between levels is within the tolerance.</summary>
internal sealed class Refinement(Plan plan, IBlockExchange exchange, long memoryLimit, Action<SolveProgress>? progress, CancellationToken cancellation)
{
    /// <summary>No level is started that the cost model puts above both of these: seconds, and times the first level.</summary>
    private const double PatienceSeconds = 40, PatienceFactor = 12;

    /// <summary>A level this cheap is worth trying even after a stall, which may only be a feature that is not yet resolved.</summary>
    private const double CheapSeconds = 1;

    private const int MostLevels = 24;
    private readonly double _tolerance = plan.Problem.Tolerance;
    private readonly Dictionary<Wanted, Convergence> _results = plan.Wanted.ToDictionary(w => w, _ => new Convergence(plan.Closure == Closure.Window));

    /// <summary>The resolution after one turn of a knob. Slow convergence and steps get large turns. A wide lattice gets a small one when it may only need confirming.</summary>
    public static Resolution Turn(Plan plan, Resolution resolution, Knob knob, Convergence? worst, long nodes)
    {
        var (wide, rate) = (nodes > 100_000, worst?.Rate ?? 0);
        bool confirming = resolution == plan.First || (rate > 0 && worst!.Estimate * rate < plan.Problem.Tolerance);
        double factor = plan.Survey.HasJumps || rate > 0.3 ? 2 : wide && confirming ? 1.25 : 1.45;

        // An unbounded profile can hold anything beyond the window, so that looks far ahead while it is cheap.
        double widening = plan.Sheet is { Extent: null, Period: null } && !plan.Problem.SpectralRadius && nodes < 5000 ? 8 : 1.7;
        return knob == Knob.Window
            ? resolution with { WindowScale = widening * resolution.WindowScale }
            : resolution with { Step = resolution.Step / factor, Accuracy = Math.Max(resolution.Accuracy / 3, Math.Max(1e-14, 1e-4 * plan.First.Accuracy)) };
    }

    public Solution Run()
    {
        var (active, resolution, knob) = (plan.Wanted.ToList(), plan.First, Knob.Nodes);
        var report = new Findings(plan);
        double patience = Math.Max(PatienceSeconds, PatienceFactor * Cost.Of(plan, plan.Discretise(resolution, active), active).Seconds), incident = 1;
        for (int number = 1; ; number++)
        {
            var level = Open(plan.Discretise(resolution, active), number);
            var observations = level.Solve(active);
            incident = number == 1 ? level.Incident() : incident;
            Record(level, observations, knob, incident);
            report.Note(level);

            // Densities are not held to the tolerance, but are refined for as long as that is cheap.
            bool cheap = Cost.Of(plan, level.Discretisation, active).Seconds < CheapSeconds / 2;
            var open = active.Where(w => !(_results[w].Estimate <= _tolerance) || (cheap && _results[w].DensityError > 10 * _tolerance)).ToList();
            string? obstacle = null;
            if (open.Count > 0)
            {
                var worst = _results[open.MaxBy(w => _results[w].Estimate)];
                knob = worst.Estimate <= _tolerance ? Knob.Nodes : worst.Worst;
                resolution = Turn(plan, resolution, knob, worst, level.Discretisation.Lattice.Count);
                var next = plan.Discretise(resolution, open);
                var cost = Cost.Of(plan, next, open);
                bool Hopeless(Wanted w) => _results[w].Stalled && (cost.Seconds > CheapSeconds || _results[w].Estimate < 1e-10);

                // With steps the error falls at best fourfold as the cost doubles, so what is out of reach is known early.
                bool OutOfReach(Wanted w) => plan.Survey.HasJumps && number > 2 && Cost.Of(plan, next, [w]).Seconds is > CheapSeconds and var seconds
                    && seconds * Math.Sqrt(_results[w].Estimate / _tolerance) > 2 * patience;
                obstacle = cost.Bytes > memoryLimit ? "a finer discretisation would not fit in memory"
                    : (cost.Seconds > patience && number > 2) || number == MostLevels ? "it converges too slowly for refinement to get there"
                    : null;
                open.RemoveAll(w => obstacle is not null || Hopeless(w) || OutOfReach(w));
            }

            var retired = active.Except(open).ToDictionary(w => w, w => observations[w]);
            level.Observe(retired, plan.Layout.Others);
            foreach (var wanted in retired.Keys)
            {
                report.Retire(wanted, _results[wanted], obstacle);
            }

            if ((active = open).Count == 0)
            {
                return report.ToSolution(plan.Problem.SpectralRadius ? level.Radii() : null, level.Discretisation);
            }
        }
    }

    private Level Open(Discretisation discretisation, int number)
    {
        int observers = plan.Layout.Points > FieldObserver.FewPoints ? plan.Problem.Blocks ?? Plan.DefaultBlocks : 0;
        string name = FormattableString.Invariant($"level {number}, {discretisation.Lattice.Count:N0} nodes");
        name += _results.Values.Max(result => result.Estimate) is < 1e3 and var error ? FormattableString.Invariant($", error so far {error:0.0e0}") : "";
        return new(plan, new(exchange, discretisation, observers, cancellation), (stage, fraction) => progress?.Invoke(new($"{name}: {stage}", fraction)));
    }

    private void Record(Level level, Dictionary<Wanted, Observation> observations, Knob knob, double incident)
    {
        // Phases carry a rounding error in proportion to the distance from the origin.
        var lattice = level.Discretisation.Lattice;
        double farthest = plan.Layout.Rows.Select(row => Math.Max(-row.Left, row.Right) + row.Height).Append(Math.Max(-lattice.Origin, lattice[lattice.Count])).Max();
        foreach (var (wanted, observation) in observations)
        {
            double dark = _tolerance * incident, ends = plan.Mismatch * (observation.Largest > 0 ? Math.Max(1, incident / Math.Max(observation.Largest, dark)) : 1);
            double unsolved = observation.Residual <= level.Discretisation.Accuracy ? 0 : observation.Residual;
            _results[wanted].Record(observation, knob, plan.Layout, dark, level.Discretisation.Accuracy / 2 + 5e-17 * farthest + ends + unsolved);
        }
    }
}
