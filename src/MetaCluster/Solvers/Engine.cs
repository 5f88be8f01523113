using MetaCluster.Blocks;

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
    public static Forecast Check(Problem problem, long memoryLimit) => throw new NotImplementedException();

    /// <summary>Solves on the calling thread, which waits for the blocks. Refinement stops short of memoryLimit bytes.</summary>
    /// <exception cref="ProblemException">The problem is not valid, or needs more than memoryLimit bytes.</exception>
    public static Solution Solve(
        Problem problem, IBlockExchange exchange, long memoryLimit, Action<SolveProgress>? progress, CancellationToken cancellation) =>
        throw new NotImplementedException();

    public static IBlock CreateBlock(Problem problem, int index) => throw new NotImplementedException();
}
