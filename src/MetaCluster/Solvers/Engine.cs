using MetaCluster.Distributed.Blocks;
using MetaCluster.Refining;
using static System.FormattableString;

namespace MetaCluster.Solvers;

/// <summary>What a solve is doing, in words, and how much of the whole solve is done, from 0 to 1.</summary>
internal readonly record struct SolveProgress(string Stage, double Fraction);

/// <summary>What to expect of a solve. Bytes is the total over all blocks, and Seconds is for one core.</summary>
internal sealed record Sizing(long Nodes, int Blocks, long Bytes, double Seconds, IReadOnlyList<string> Warnings);

/// <summary>Runs a program on the blocks of a problem, wherever the workers are, and waits for it.</summary>
internal delegate void Employer(Problem problem, Action<IBlockExchange, CancellationToken> program);

/// <summary>
/// The two halves of a solve: the program that the coordinator runs, and the blocks that workers hold.
/// </summary>
internal static class Engine
{
    private const double Gibibyte = 1 << 30;

    /// <summary>Validates the problem and sizes it, quickly.</summary>
    /// <exception cref="ProblemException">The problem is not valid, or needs more than memoryLimit bytes.</exception>
    public static Sizing Check(Problem problem, long memoryLimit) => Prepare(problem, memoryLimit).Forecast;

    /// <summary>
    /// Solves on the calling thread, which waits for the blocks. Refinement stays within memoryLimit.
    /// </summary>
    /// <exception cref="ProblemException">The problem is not valid, or needs more than memoryLimit bytes.</exception>
    public static Solution Solve(
        Problem problem,
        IBlockExchange exchange,
        long memoryLimit,
        Action<SolveProgress>? progress,
        CancellationToken cancellation)
    {
        var (plan, forecast) = Prepare(problem, memoryLimit);
        if (problem.Objective is not null)
        {
            return new([], forecast.Nodes, true, forecast.Warnings)
            {
                Sensitivity = plan.Differentiate(exchange, cancellation),
            };
        }

        return new Stages(problem, plan, memoryLimit, forecast.Warnings)
            .Run(exchange, (stage, fraction) => progress?.Invoke(new(stage, fraction)), cancellation);
    }

    /// <summary>As <see cref="Check"/>, with the outlook over all levels.</summary>
    public static (Sizing Start, Outlook Outlook) Foresee(Problem problem, long memoryLimit)
    {
        var (plan, forecast) = Prepare(problem, memoryLimit);
        return (forecast, Outlook.Of(problem, plan, memoryLimit));
    }

    /// <summary>A problem that has been checked, with no more than its branches need.</summary>
    public static Problem Abridge(Problem problem) =>
        Planner.Plan(problem).Outline() is { } outline
            ? problem with { Scatterer = outline, Pages = problem.Pages, Objective = problem.Objective?.WithoutHint() }
            : problem;

    public static IBranch CreateBranch(Problem problem, BlockRange blocks) =>
        Planner.Plan(problem).CreateBranch(blocks);

    /// <summary>An <see cref="Employer"/> whose blocks are all on the calling thread.</summary>
    public static void EmployHere(Problem problem, Action<IBlockExchange, CancellationToken> program) =>
        program(new SerialExchange(blocks => CreateBranch(problem, blocks)), CancellationToken.None);

    /// <summary>Sizes the first two levels, since no error can be measured with fewer.</summary>
    private static (IPlan Plan, Sizing Forecast) Prepare(Problem problem, long memoryLimit)
    {
        Validation.Check(problem);
        var plan = Planner.Plan(problem);
        var warnings = plan.Check();
        Sizing[] stages = [.. plan.Stages(Wanted.Of(problem)).Select(stage => Size(problem, stage, memoryLimit))];
        var largest = stages.MaxBy(stage => stage.Bytes) ?? new(0, 0, 0, 0, []);
        return (plan, largest with { Seconds = stages.Sum(stage => stage.Seconds), Warnings = warnings });
    }

    private static Sizing Size(Problem problem, Stage stage, long memoryLimit)
    {
        var (plan, wanted) = stage;
        var first = plan.First(wanted);
        var second =
            (problem.Objective is null ? first.Finer(wanted, ErrorHistory.Empty(plan.Parameters)) : null) ?? first;
        var cost = second.CostOf(wanted);
        if (cost.Bytes > memoryLimit)
        {
            var (key, cause) = second.TooLarge();
            throw new ProblemException(
                key,
                $"{cause} need {Words(cost.Bytes)} of memory, and there is {Words(memoryLimit)}. "
                + Validation.UnitAdvice)
            {
                IsOfSize = true,
            };
        }

        double seconds = cost.Seconds + first.CostOf(wanted).Seconds;
        return new(second.Nodes, second.Blocks, (long)cost.Bytes, seconds, []);
    }

    private static string Words(double bytes) => bytes / Gibibyte is >= 999 and < 1e9
        ? Invariant($"{bytes / Gibibyte:N0} GiB")
        : Invariant($"{bytes / Gibibyte:G3} GiB");
}
