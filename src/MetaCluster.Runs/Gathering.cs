using MetaCluster.Cluster;
using MetaCluster.Cluster.Coordination;

namespace MetaCluster.Runs;

/// <summary>Solves problems side by side, for a run that needs them all.</summary>
internal static class Gathering
{
    /// <summary>In the order of the problems, so that of several faults the first counts, whoever found it.</summary>
    public static async Task<PointOutcome[]> SolveAllAsync(
        this Runner runner, int count, Func<int, Problem> problemAt, Action<int>? solved,
        CancellationToken cancellation)
    {
        var outcomes = new PointOutcome[count];
        var batches = runner.SolveManyAsync([.. Enumerable.Range(0, count)], problemAt, null, cancellation);
        await foreach (var batch in batches.ConfigureAwait(false))
        {
            batch.ToList().ForEach(outcome => outcomes[outcome.Point] = outcome);
            solved?.Invoke(batch.Count);
        }

        return outcomes;
    }
}
