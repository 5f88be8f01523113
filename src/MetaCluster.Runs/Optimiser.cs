using System.Diagnostics;
using MetaCluster.Cluster;
using MetaCluster.Designs;
using MetaCluster.Designs.Optimising;
using MetaCluster.Files.Optimising;

namespace MetaCluster.Runs;

/// <summary>
/// Searches on a coarse level, and solves the best layout to the case's tolerance. Where the two disagree, as at a
/// sharp resonance, it goes on from that layout on a finer level.
/// </summary>
internal sealed class Optimiser(
    Optimisation plan, Runner runner, SearchCheckpoint checkpoint, IListener listener, CancellationToken cancellation)
{
    /// <summary>
    /// The share by which a level may miss the merit. The coarsest misses that of a plain device by 0.1%.
    /// </summary>
    private const double Misleading = 0.01;

    /// <summary>A search that gains more than this share in its last tenth was cut short.</summary>
    private const double Rising = 0.005;

    /// <summary>A share of the power below this is a goal that was missed.</summary>
    private const double Faint = 0.01;

    private static readonly TimeSpan SaveInterval = TimeSpan.FromSeconds(2), LogInterval = TimeSpan.FromMinutes(1);

    private readonly List<Round> _history = [];

    /// <summary>What the search found to say.</summary>
    public Remarks Remarks { get; } = new();

    private double[] Levels => plan.Adjustment.Levels;

    /// <summary>The first problem of the search, which is as large as any on its level.</summary>
    public static Problem FirstProblem(Optimisation plan) =>
        SearchOn(plan, 0, plan.Adjustment.Variables.Given).ProblemAt(0);

    /// <exception cref="ProblemException">The goal cannot be reached.</exception>
    public async Task<Improvement> ImproveAsync()
    {
        listener.Report("solving the start", 0);
        var before = await SolveAsync(plan.Adjustment.Variables.Given).ConfigureAwait(false);
        var figures = await MeasureAsync(before.Variables).ConfigureAwait(false);
        Trial best = before, latest = before;
        for (int level = 0; level < Levels.Length; level++)
        {
            var search = SearchOn(plan, level, latest.Variables);
            var found = await ClimbAsync(level, search).ConfigureAwait(false);
            listener.Report("solving the best layout", 1);
            latest = await SolveAsync(found.Variables).ConfigureAwait(false);
            best = plan.Merit(latest.Values) > plan.Merit(best.Values) ? latest : best;
            if (!HasMisled(level, found.Merit, plan.Merit(latest.Values)))
            {
                RemarkOnEnd(search);
                break;
            }
        }

        RemarkOn(before, best);
        return new(plan, before, best, _history) { FiguresBefore = figures };
    }

    /// <summary>A finer level only polishes: it has one start, and half the rounds of the level before.</summary>
    private static Search SearchOn(Optimisation plan, int level, double[] start) => new(
        plan.Adjustment.Variables,
        [.. plan.Conditions.Select(c =>
            c with { Problem = c.Problem with { Tolerance = plan.Adjustment.Levels[level] } })],
        level == 0
            ? plan.Settings
            : plan.Settings with { Starts = 1, Iterations = (plan.Settings.Iterations >> level) + 1, Polishes = true },
        start);

    private async Task<Candidate> ClimbAsync(int level, Search search)
    {
        checkpoint.Resume(level, search);
        Stopwatch sinceSave = Stopwatch.StartNew(), sinceLog = Stopwatch.StartNew();
        try
        {
            while (search.Pending > 0)
            {
                var solutions = await SolveAllAsync(search.Pending, search.ProblemAt).ConfigureAwait(false);
                search.Tell([.. solutions.Select(solution => solution.Sensitivity!)]);
                string state = $"round {search.History.Count:N0} of {search.Iterations:N0}, "
                    + $"about {ImprovementText.Value(plan.Objective, search.History[^1])}";
                listener.Report(state, (double)search.History.Count / search.Iterations);
                Every(SaveInterval, sinceSave, () => checkpoint.Save(level, search));
                Every(LogInterval, sinceLog, () => listener.Say(state));
            }
        }
        finally
        {
            if (search.Best is { Merit: > 0 })
            {
                checkpoint.Save(level, search);
            }
        }

        _history.AddRange(search.History.Select(estimate => new Round(Levels[level], estimate)));
        return search.Best is { Merit: > 0 } best ? best : throw new ProblemException(
            OptimizeSection.Name, "No light reaches the goal, so there is no gradient to follow. Try more starts.");
    }

    private static void Every(TimeSpan interval, Stopwatch since, Action act)
    {
        if (since.Elapsed > interval)
        {
            act();
            since.Restart();
        }
    }

    private async Task<Trial> SolveAsync(double[] variables)
    {
        Condition[] conditions =
            [.. plan.Conditions.Select(c => c with { Problem = plan.Apply(c.Problem, variables, c.Bias) })];
        var solutions =
            await SolveAllAsync(conditions.Length, i => ObjectiveReading.Observe(conditions[i])).ConfigureAwait(false);
        return new(
            variables,
            [.. conditions.Zip(solutions, (one, solved) => ObjectiveReading.Read(one, solved.Results[0]))],
            solutions.All(solution => solution.ToleranceReached),
            [.. conditions.Zip(solutions).SelectMany(pair => pair.Second.Warnings.Select(w => At(pair.First) + w))]);
    }

    /// <summary>The design's own figures of merit, where they say more than the goal does.</summary>
    private async Task<Figures?> MeasureAsync(double[] variables)
    {
        if (plan.Start.Device?.Goal is not { } goal || plan.Objective is OrderObjective)
        {
            return null;
        }

        var start = plan.Start with { Problem = goal.Observe(plan.Apply(plan.Start.Problem, variables).Bare()) };
        var solution = await runner.SolveAsync(start.Whole, cancellation: cancellation).ConfigureAwait(false);
        return solution.ToleranceReached ? start.Conclude(solution, judges: false).Assessment.Figures[0] : null;
    }

    /// <summary>The problems go through the conditions in turn.</summary>
    private async Task<Solution[]> SolveAllAsync(int count, Func<int, Problem> problemAt)
    {
        var outcomes = await runner.SolveAllAsync(count, problemAt, null, cancellation).ConfigureAwait(false);
        return Array.ConvertAll(outcomes, outcome => outcome.Solution ?? throw (outcome.Error is ProblemException e
            ? new ProblemException(e.Key, At(plan.Conditions[outcome.Point % plan.Conditions.Length]) + e.Message)
            : outcome.Error!));
    }

    private string At(Condition condition) =>
        ImprovementText.Label(plan, condition) is [_, ..] label ? $"At {label}: " : "";

    private bool HasMisled(int level, double estimate, double merit)
    {
        if (Math.Abs(estimate - merit) <= Math.Max(Misleading, 2 * plan.Start.Problem.Tolerance) * estimate)
        {
            return false;
        }

        string said = $"At a tolerance of {Levels[level]:0e0} the search put its best layout at "
            + $"{ImprovementText.Value(plan.Objective, estimate)}, "
            + $"but it has {ImprovementText.Value(plan.Objective, merit)}";
        if (level + 1 < Levels.Length)
        {
            Remarks.Notes.Add($"{said}, as happens at a sharp resonance. It went on at {Levels[level + 1]:0e0}.");
        }
        else
        {
            Remarks.Warnings.Add($"{said}. The figures hold, but so sensitive a layout may not be the best, or be "
                + "made closely enough. Try optimize.etch_bias.");
        }

        return true;
    }

    private void RemarkOnEnd(Search search)
    {
        var history = search.History;
        if (history.Count == search.Iterations && history[^1] > (1 + Rising) * history[(history.Count - 1) * 9 / 10])
        {
            Remarks.Notes.Add("The goal was still rising at the last round. More optimize.iterations would gain more.");
        }
    }

    private void RemarkOn(Trial before, Trial best)
    {
        Remarks.Warnings.AddRange(before.Warnings.Except(best.Warnings).Select(warning => $"Of the start: {warning}"));
        Remarks.Warnings.AddRange(best.Warnings);
        if (ReferenceEquals(before, best))
        {
            Remarks.Warnings.Add("The search found nothing better than its start, which is the layout that is written. "
                + "Try a smaller optimize.min_feature, more starts, or let the edges or the height vary.");
        }

        if (plan.Objective is not FocusObjective && plan.Merit(best.Values) is < Faint and var merit)
        {
            Remarks.Warnings.Add("The goal seems out of this device's reach: "
                + $"the {ImprovementText.Merit(plan)} is only {ImprovementText.Value(plan.Objective, merit)}. "
                + "Try more starts, or thicker or denser ridges.");
        }
    }
}
