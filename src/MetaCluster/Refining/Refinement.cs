using MetaCluster.Distributed.Blocks;
using MetaCluster.Numerics.Special;
using MetaCluster.Physics.Observing;
using MetaCluster.Physics.Waves;
using static System.FormattableString;

namespace MetaCluster.Refining;

/// <summary>A stage when it is done: its last level, its results and their warnings, and its size and work.</summary>
internal sealed record Refined(
    IOpenLevel Last, Dictionary<Wanted, Convergence> Results, List<string> Warnings, long Nodes, int Iterations);

/// <summary>Solves on ever finer levels, and retires each result when the <see cref="Policy"/> says so.</summary>
internal sealed class Refinement
{
    /// <summary>A larger error says nothing, and is kept off the progress line.</summary>
    private const double LargestErrorShown = 1e3;

    /// <summary>For the progress bar: a level's work over the last one's, and the odds that it is not enough.</summary>
    private const double Growth = 1.5, ChanceOfAnother = 0.5;

    /// <summary>A miss where the field is below this share of the incident one is put down to that.</summary>
    private const double Dark = 1e-6;

    /// <summary>So many times the memory of a level hold the next beside it.</summary>
    private const double Ample = 16;

    private readonly Problem _problem;
    private readonly IPlan _plan;
    private readonly Policy _policy;
    private readonly ObservedRows _rows;
    private readonly Wanted[] _wanted;
    private readonly Dictionary<Wanted, Convergence> _results;
    private readonly IReadOnlyList<Wanted> _bestEffort;
    private readonly List<string> _warnings = [];

    /// <summary>Takes a stage of a plan that has been checked.</summary>
    public Refinement(Problem problem, Stage stage, long memoryLimit)
    {
        (_problem, _plan, _rows) = (problem, stage.Plan, new(problem));
        (_wanted, _bestEffort) = ([.. stage.Wanted], stage.BestEffort);
        _policy = new(problem.Tolerance, memoryLimit, stage.Seconds, _plan.PowerLaw);
        _results = _wanted.ToDictionary(wanted => wanted, w => new Convergence(_plan.Parameters, Erratic(w), _rows));

        // A third level to confirm the second would cost more than all the rest.
        double Erratic(Wanted wanted) => _bestEffort.Contains(wanted) && _policy.IsExpensive ? 0 : _plan.Erratic;
    }

    public Refined Run(IBlockExchange exchange, Action<string, double> report, CancellationToken cancellation)
    {
        var (level, active, incident) = (_plan.First(_wanted), _wanted, LargestIncident());
        var (nodes, iterations, headway) = (0L, 0, new Headway(report));
        for (int number = 1; ; number++)
        {
            string name = Name(level, number);
            var cost = level.CostOf(active);
            double own = cost.Seconds - cost.LastSeconds - cost.ProbeSeconds, probing = cost.ProbeSeconds;
            double ahead = (own + probing) * LevelsAfter(number) + cost.LastSeconds;
            headway.Begin(own, probing + ahead);
            if (number == 1 && Ample * cost.Bytes < _policy.MemoryLimit)
            {
                // A first level is never the last.
                SpareThreads.Ahead(level.Anticipate);
            }

            var open = level.Open(exchange, (stage, done) => headway.Report($"{name}: {stage}", done), cancellation);
            var observations = open.Solve(_problem.Source);
            headway.Begin(probing, ahead);
            open.Observe(observations, _rows.Probes);
            foreach (var (wanted, observation) in observations)
            {
                double floor = open.Floor(wanted, observation, incident);
                _results[wanted].Record(level, observation, floor, open.Unseen(wanted));
            }

            (nodes, iterations) = (Math.Max(nodes, level.Nodes), iterations + open.Iterations);
            var (decisions, worst) = Decide(level, active, number);
            Wanted[] retired = [.. active.Where(wanted => decisions[wanted] != Decision.Refine)];
            double share = (double)retired.Length / active.Length;
            headway.Begin(share * cost.LastSeconds, (1 - share) * (own + probing + cost.LastSeconds));
            foreach (var group in retired.GroupBy(w => _results[w].Level!).OrderBy(group => group.Key != level))
            {
                if (group.Key != level)
                {
                    // The coarser level was the better one, and has still to observe the other rows.
                    open = group.Key.Open(exchange, (_, _) => { }, cancellation);
                    open.Solve(_problem.Source);
                }

                open.Observe(group.ToDictionary(wanted => wanted, wanted => _results[wanted].Best), _rows.Others);
            }

            _warnings.AddRange(retired.Intersect(Wanted.Of(_problem))
                .Where(w => decisions[w] != Decision.Converged).Select(w => Miss(w, decisions[w], incident)));
            if ((active = [.. active.Except(retired)]).Length == 0)
            {
                return new(open, _results, _warnings, nodes, iterations);
            }

            level = level.Finer(active, worst!)!;
        }
    }

    /// <summary>
    /// The work after a level, over its own: a refinement of each parameter that is left, and perhaps one more.
    /// </summary>
    private double LevelsAfter(int number) => Growth * (Math.Max(0, 1 + _plan.Parameters - number) + ChanceOfAnother);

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

        Decision On(Wanted wanted) => (_policy with { IsBestEffort = _bestEffort.Contains(wanted) })
            .Decide(_results[wanted].History, number, seconds, Ahead(wanted));
        return (active.ToDictionary(wanted => wanted, On), worst);
    }

    /// <summary>The largest incident field on the probes. It is a scale, and needs few digits.</summary>
    private double LargestIncident()
    {
        var source = _problem.Scatterer.TakesAnyBeam ? _problem.Source.Central! : _problem.Source;
        var incident = HalfSpaces.Of(_problem).Incident(source, _problem.K);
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

    private string Miss(Wanted wanted, Decision decision, double incident)
    {
        var history = _results[wanted].History;
        string name = $"Order {wanted.Order} of the {wanted.Model.ToString().ToLowerInvariant()} model";
        string size = double.IsFinite(history.Estimate) ? Invariant($"about {history.Estimate:0.0e0}") : "unknown";
        if (_bestEffort.Contains(wanted))
        {
            return $"{name} is outside its theory, which assumes no steps, and is not held to the tolerance: "
                + $"its error is {size}, and {Policy.Cause(decision)}.";
        }

        double brightness = _rows.Probes.Length > 0 ? _results[wanted].Best.Largest / incident : 1;
        string? why = brightness < Dark
            ? Invariant($"The tolerance is relative to the largest field observed, which is only {brightness:0.0e0} ")
                + "of the incident one. Observe a brighter point too, if that is the scale that matters."
            : _plan.WhySlow(history.WorstParameter);
        return Invariant($"{name} did not reach the tolerance {_problem.Tolerance:0.#e0}: ")
            + $"its error is {size}, and {Policy.Cause(decision)}."
            + (why is null || decision == Decision.Unresolved ? "" : $" {why}");
    }
}
