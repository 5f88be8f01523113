using MetaCluster.Cluster;
using MetaCluster.Designs;
using MetaCluster.Designs.Optimising;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Input;
using MetaCluster.Files.Optimising;
using MetaCluster.Solvers;

namespace MetaCluster.Runs;

/// <summary>A goal's value, the shapes of each pattern, and its derivative by each of their numbers.</summary>
internal sealed record Slopes(
    Objective Goal, double Value, ShapeSet[] Shapes, ShapeSet[] Derivatives, IReadOnlyList<string> Warnings)
{
    /// <summary>The value to the case's tolerance.</summary>
    public double? Verified { get; init; }

    public bool ToleranceReached { get; init; }

    public int Dimensions { get; init; }

    /// <summary>The derivative by the height, if [optimize] frees it.</summary>
    public double? ByHeight { get; init; }
}

/// <summary>Takes the gradient of the goal that an optimisation would have, at the layout as it is.</summary>
internal sealed class GradientRun(Runner runner, IListener listener, CancellationToken cancellation)
{
    /// <exception cref="InputException">The case has no goal, or no ridges.</exception>
    /// <exception cref="ProblemException">The problem is not valid.</exception>
    public async Task<Slopes> RunAsync(LoadedCase loaded, bool verify)
    {
        var patterns = loaded.Presenter.Patterns(loaded.Problem);
        if (patterns.Count == 0 && loaded.Device?.Library is null)
        {
            throw new InputException(
                new(loaded.File.Path),
                "A gradient needs a [structure] with ridges, rings or pillars, or cells from a [library].");
        }

        var remarks = new Remarks();
        var (brief, worst) = OptimizeSection.Goals(loaded, remarks);

        // A sheet has its shapes only through its library, and is laid out again to be differentiated.
        var cells = patterns.Count == 0 ? loaded.Presenter.Adjust(brief, remarks).Variables : null;
        Problem LaidOut(Problem problem) =>
            cells is null ? problem : problem with { Scatterer = cells.Apply(problem.Scatterer, cells.Given, 0) };

        Condition[] conditions =
            [.. brief.Conditions.Where(c => c.Bias == 0).Select(c => c with { Problem = LaidOut(c.Problem) })];
        if (conditions.Length < brief.Conditions.Count)
        {
            remarks.Warnings.Add("optimize.etch_bias is left out: the gradient is that of the widths as they are.");
        }

        string[] warnings = [.. loaded.Warnings.Union(remarks.Warnings)];
        loaded.Notes.Union(remarks.Notes).ToList().ForEach(listener.Note);
        Array.ForEach(warnings, listener.Warn);

        // A bad case is refused at once, not after the wait for nodes.
        Problem[] posed = Array.ConvertAll(conditions, condition => condition.Objective.Pose(condition.Problem));
        Engine.Check(posed[0], long.MaxValue);
        var process = Array.FindAll(loaded.Presenter.ProcessOf(brief), own => own.Name == ProcessParameter.Height);
        var nudged = Enumerable.Range(0, ProcessParameter.Solves(process))
            .SelectMany(number => posed.Select(problem => ProcessParameter.Nudged(process, problem, number)));
        var solutions = await SolveAsync("taking the gradient", [.. nudged]).ConfigureAwait(false);
        var counted =
            ProcessParameter.Join(process, [.. solutions.Select(solution => solution.Sensitivity!)], i => posed[i]);
        counted = [.. counted.Zip(Condition.Factors(conditions, worst), (one, factor) => one.Times(factor))];
        counted = worst ? [counted.MinBy(one => one.Value)!] : counted;
        double[] gradient = [.. counted[0].Gradient.Select((_, i) => counted.Average(one => one.Gradient[i]))];
        var slopes = new Slopes(
            conditions[0].Objective,
            counted.Average(one => one.Value),
            cells is null ? [.. patterns.Select(pattern => pattern.Shapes)] : [cells.At(cells.Given)],
            [.. (cells is null ? patterns : [cells.Pattern]).Select(pattern => pattern.Slopes(gradient))],
            [.. warnings.Union(solutions.SelectMany(solution => solution.Warnings))])
        {
            Dimensions = loaded.Problem.Dimensions,
            ByHeight = process is [] ? null : gradient[^1],
        };
        return verify ? await VerifyAsync(slopes, conditions, worst).ConfigureAwait(false) : slopes;
    }

    private async Task<Slopes> VerifyAsync(Slopes slopes, Condition[] conditions, bool worst)
    {
        Problem[] observed = [.. conditions.Select(ObjectiveReading.Observe)];
        var solutions = await SolveAsync("verifying the value", observed).ConfigureAwait(false);
        double[] values =
            [.. conditions.Zip(solutions, (one, solved) => ObjectiveReading.Read(one, solved.Results[0]))];
        double verified = Condition.Merit(conditions, worst, values);

        // The goal is a square of the field, whose error is relative to its largest value: about 1 or more.
        double allowed = 2 * conditions[0].Problem.Tolerance * Math.Max(verified, Math.Sqrt(verified));
        string[] apart = Math.Abs(verified - slopes.Value) <= allowed ? [] :
        [
            $"The gradient's discretisation puts the goal at {slopes.Value:G6}, but it is {verified:G6}. "
            + "The derivatives are no closer than that. A lower solver.tolerance gives closer ones.",
        ];
        return slopes with
        {
            Verified = verified,
            ToleranceReached = solutions.All(solution => solution.ToleranceReached),
            Warnings = [.. slopes.Warnings.Union(solutions.SelectMany(solution => solution.Warnings)), .. apart],
        };
    }

    private async Task<Solution[]> SolveAsync(string stage, Problem[] problems)
    {
        listener.Report(stage, 0);
        var outcomes =
            await runner.SolveAllAsync(problems.Length, i => problems[i], null, cancellation).ConfigureAwait(false);
        return Array.ConvertAll(outcomes, outcome => outcome.Solution ?? throw outcome.Error!);
    }
}
