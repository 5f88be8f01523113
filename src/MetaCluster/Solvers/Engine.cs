using MetaCluster.Blocks;
using MetaCluster.Lattices;
using MetaCluster.Planning;

namespace MetaCluster.Solvers;

/// <summary>What a solve is doing, in words, and how much of that stage is done, from 0 to 1.</summary>
internal readonly record struct SolveProgress(string Stage, double Fraction);

/// <summary>What to expect of a solve. Bytes is the total over all blocks, and Seconds is for one core.</summary>
internal sealed record Forecast(long Nodes, int Blocks, long Bytes, double Seconds, IReadOnlyList<string> Warnings);

/// <summary>The two halves of a solve: the program that the coordinator runs, and the blocks that workers hold.</summary>
internal static class Engine
{
    /// <summary>Validates the problem and sizes it, quickly.</summary>
    /// <exception cref="ProblemException">The problem is not valid, or needs more than memoryLimit bytes.</exception>
    public static Forecast Check(Problem problem, long memoryLimit) => Size(new Plan(problem), memoryLimit);

    /// <summary>Solves on the calling thread, which waits for the blocks. Refinement stops short of memoryLimit bytes.</summary>
    /// <exception cref="ProblemException">The problem is not valid, or needs more than memoryLimit bytes.</exception>
    public static Solution Solve(
        Problem problem, IBlockExchange exchange, long memoryLimit, Action<SolveProgress>? progress, CancellationToken cancellation)
    {
        var plan = new Plan(problem);
        Size(plan, memoryLimit);
        return new Refinement(plan, exchange, memoryLimit, progress, cancellation).Run();
    }

    public static IBlock CreateBlock(Problem problem, int index) => new SheetBlock(problem, index);

    /// <summary>Sizes the first two levels, since no error can be measured with fewer.</summary>
    private static Forecast Size(Plan plan, long memoryLimit)
    {
        var first = plan.Discretise(plan.First, plan.Wanted);
        var second = plan.Discretise(Refinement.Turn(plan, plan.First, Knob.Nodes, null, first.Lattice.Count), plan.Wanted);
        var cost = Cost.Of(plan, second, plan.Wanted);
        if (cost.Bytes > memoryLimit)
        {
            const double Gibibyte = 1 << 30;
            var lattice = second.Lattice;
            double own = plan.Closure == Closure.Ring ? lattice.Length : plan.Sheet.Extent is var (start, end) ? end - start : 0;
            double observed = plan.Layout.Points + (plan.Problem.Densities?.Count ?? 0) + (plan.Problem.Pattern?.Count ?? 0);
            var (key, cause) = observed > 10 * lattice.Count ? ("observe", "Too many points are observed")
                : own < lattice.Length / 2 ? ("observe", "The sheet must be covered out to the farthest point observed, which is too far")
                : (plan.Closure == Closure.Ring ? "surface.period" : "surface.extent", "The surface is too wide");
            throw new ProblemException(key, FormattableString.Invariant(
                $"{cause}: {lattice.Count:N0} nodes over {lattice.Length / (2 * Math.PI):G3} wavelengths need {cost.Bytes / Gibibyte:G3} GiB of memory, and there is {memoryLimit / Gibibyte:G3} GiB. Are all lengths in the unit of the wavelength?"));
        }

        return new(second.Lattice.Count, second.Lattice.Blocks, (long)cost.Bytes, cost.Seconds + Cost.Of(plan, first, plan.Wanted).Seconds, [.. Findings.SurfaceWarnings(plan)]);
    }
}
