using MetaCluster.Blocks;
using MetaCluster.Kernels;
using MetaCluster.Observing;
using MetaCluster.Waves;
using static System.FormattableString;

namespace MetaCluster.Refining;

/// <summary>Solves on ever finer levels, and retires each result when the <see cref="Policy"/> says so.</summary>
internal sealed class Refinement
{
    /// <summary>An estimate must be a number that result files can hold.</summary>
    private const double LargestEstimate = 1e300;

    /// <summary>A larger error says nothing, and is kept off the progress line.</summary>
    private const double LargestErrorShown = 1e3;

    private readonly Problem _problem;
    private readonly IPlan _plan;
    private readonly Policy _policy;
    private readonly ObservedRows _rows;
    private readonly Wanted[] _wanted;
    private readonly Dictionary<Wanted, Convergence> _results;
    private readonly List<string> _warnings;

    /// <summary>Takes a plan that has been checked, with the warnings of that check.</summary>
    public Refinement(Problem problem, IPlan plan, long memoryLimit, IEnumerable<string> warnings)
    {
        (_problem, _plan, _rows, _wanted, _warnings) = (problem, plan, new(problem), Wanted.Of(problem), [.. warnings]);
        _policy = new(problem.Tolerance, memoryLimit, plan.First(_wanted).CostOf(_wanted).Seconds, plan.PowerLaw);
        _results = _wanted.ToDictionary(wanted => wanted, _ => new Convergence(plan.Knobs, _rows));
    }

    public Solution Run(IBlockExchange exchange, Action<string, double> report, CancellationToken cancellation)
    {
        var (level, active, incident) = (_plan.First(_wanted), _wanted, LargestIncident());
        var (nodes, iterations) = (0L, 0);
        for (int number = 1; ; number++)
        {
            string name = Name(level, number);
            var open = level.Open(exchange, (stage, fraction) => report($"{name}: {stage}", fraction), cancellation);
            var observations = open.Solve(_problem.Source);
            open.Observe(observations, _rows.Probes);
            foreach (var (wanted, observation) in observations)
            {
                double dark = ErrorBudget.Dark(_problem.Tolerance, incident);
                _results[wanted].Record(observation, level.Knob, dark, open.Floor(observation, incident));
            }

            (nodes, iterations) = (Math.Max(nodes, level.Nodes), iterations + open.Iterations);
            var (decisions, worst) = Decide(level, active, number);
            Wanted[] retired = [.. active.Where(wanted => decisions[wanted] != Decision.Refine)];
            open.Observe(retired.ToDictionary(wanted => wanted, wanted => observations[wanted]), _rows.Others);
            _warnings.AddRange(
                retired.Where(w => decisions[w] != Decision.Converged).Select(w => Miss(w, decisions[w])));
            if ((active = [.. active.Except(retired)]).Length == 0)
            {
                return open.Conclude(Gather(nodes, iterations), _results);
            }

            level = level.Finer(active, worst!)!;
        }
    }

    /// <summary>The decision on each active result, and the history that steers the next level.</summary>
    private (Dictionary<Wanted, Decision> Decisions, ErrorHistory? Worst) Decide(
        ILevel level, Wanted[] active, int number)
    {
        double seconds = level.CostOf(active).Seconds;
        Wanted[] open = [.. active.Where(wanted => _policy.IsOpen(_results[wanted].History, seconds))];
        var worst = open.Select(wanted => _results[wanted].History).MaxBy(history => history.Estimate);
        var next = worst is null ? null : level.Finer(open, worst);
        Prospect? Ahead(Wanted wanted) => next is not null && open.Contains(wanted)
            ? new(next.CostOf(open), next.CostOf([wanted]).Seconds)
            : null;

        Decision On(Wanted wanted) => _policy.Decide(_results[wanted].History, number, seconds, Ahead(wanted));
        return (active.ToDictionary(wanted => wanted, On), worst);
    }

    /// <summary>The largest incident field on the probes. It is a scale, and needs few digits.</summary>
    private double LargestIncident()
    {
        var incident = HalfSpaces.Of(_problem).Incident(_problem.Source, _problem.K);
        return _rows[_rows.Probes].Select(row =>
        {
            var field = new Complex[row.Count];
            incident.Field(row, Derivative.None, ErrorBudget.Sums(ErrorBudget.Arithmetic(_problem.Tolerance)), field);
            return Observation.Size(field);
        }).DefaultIfEmpty(1).Max();
    }

    private string Name(ILevel level, int number)
    {
        double error = _results.Values.Max(result => result.History.Estimate);
        return Invariant($"level {number}, {level.Words}")
            + (error < LargestErrorShown ? Invariant($", error so far {error:0.0e0}") : "");
    }

    private string Miss(Wanted wanted, Decision decision)
    {
        var history = _results[wanted].History;
        string name = $"Order {wanted.Order} of the {wanted.Model.ToString().ToLowerInvariant()} model";
        string size = double.IsFinite(history.Estimate) ? Invariant($"about {history.Estimate:0.0e0}") : "unknown";
        return Invariant($"{name} did not reach the tolerance {_problem.Tolerance:0.#e0}: ")
            + $"its error is {size}, and {Policy.Cause(decision)}."
            + (_plan.WhySlow(history.WorstKnob) is { } why ? $" {why}" : "");
    }

    private Solution Gather(long nodes, int iterations)
    {
        Result[] results = [.. _wanted.Select(wanted =>
        {
            var result = _results[wanted];
            double error = double.MinNumber(result.History.Estimate, LargestEstimate);
            return Results.Of(_problem, wanted, result.Latest, error, result.AdvisoryError);
        })];
        bool reached = results.All(result => result.ErrorEstimate <= _problem.Tolerance);
        return new(results, nodes, reached, _warnings) { Iterations = iterations };
    }
}
