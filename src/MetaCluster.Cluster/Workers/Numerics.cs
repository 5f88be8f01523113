using MetaCluster.Blocks;
using MetaCluster.Solvers;

namespace MetaCluster.Cluster.Workers;

/// <summary>All that the actors know of the mathematics. Tests put in programs that fail or stall on cue.</summary>
internal sealed record Numerics(
    Func<Problem, long, Forecast> Check,
    Func<Problem, IBlockExchange, long, Action<SolveProgress>?, CancellationToken, Solution> Solve,
    Func<Problem, int, IBlock> CreateBlock)
{
    public static Numerics Real { get; } = new(Engine.Check, Engine.Solve, Engine.CreateBlock);
}
