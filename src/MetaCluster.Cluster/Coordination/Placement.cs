using Akka.Actor;

namespace MetaCluster.Cluster.Coordination;

/// <summary>Which worker should hold which branch. The digits do not depend on it.</summary>
internal static class Placement
{
    /// <summary>
    /// Shares branches by threads, as far as each worker's memory can take its share of the given bytes, and moves as
    /// few as it can. Neighbours with equally many blocks cost about the same, so they go to different workers.
    /// </summary>
    public static IActorRef[] Plan(
        IReadOnlyList<IActorRef?> holders, IReadOnlyList<int> blocks, IReadOnlyList<WorkerHandle> workers, double bytes)
    {
        int[][] held = [.. workers.Select(w =>
            Enumerable.Range(0, holders.Count).Where(b => w.Actor.Equals(holders[b])).ToArray())];
        int[] quota = Quotas(holders.Count, workers, bytes, held);
        var plan = new IActorRef[holders.Count];
        int[] wanted = new int[workers.Count], given = new int[workers.Count];
        for (int w = 0; w < workers.Count; w++)
        {
            long count = held[w].Length, kept = Math.Min(count, quota[w]);
            wanted[w] = quota[w] - (int)kept;
            for (int j = 0; j < count; j++)
            {
                if ((j + 1) * kept / count > j * kept / count)
                {
                    plan[held[w][j]] = workers[w].Actor;
                }
            }
        }

        // Long and short branches alternate along the tree, so handing them out in order would favour some workers.
        // They are dealt back and forth, since their cost may fall along it.
        foreach (int branch in Enumerable.Range(0, plan.Length).OrderByDescending(branch => blocks[branch]))
        {
            if (plan[branch] is null)
            {
                int next = Enumerable.Range(0, workers.Count).Where(w => given[w] < wanted[w])
                    .MinBy(w => ((given[w] + 0.5) / wanted[w], given[w] % 2 == 0 ? w : -w));
                given[next]++;
                plan[branch] = workers[next].Actor;
            }
        }

        return plan;
    }

    private static int[] Quotas(int branches, IReadOnlyList<WorkerHandle> workers, double bytes, int[][] held)
    {
        int[] quota = new int[workers.Count];
        for (int branch = 0; branch < branches; branch++)
        {
            // The worker that would finish soonest with one more branch; if that fits nowhere, the one that it
            // overfills least.
            quota[Enumerable.Range(0, workers.Count).MinBy(w => (
                Math.Max(1, (quota[w] + 1) * bytes / branches / workers[w].Memory),
                (quota[w] + 1.0) / workers[w].Threads,
                quota[w] - held[w].Length))]++;
        }

        return quota;
    }
}
