using MetaCluster.Distributed.Blocks;

namespace MetaCluster.Cluster.Messages;

/// <summary>
/// What a coordinator and a worker say to each other about one solve. Between two ends, messages keep their order.
/// </summary>
internal abstract record JobMessage(long Job)
{
    // Workers name a job to each other by its number alone, so two runs must not share one.
    private static long s_lastJob = Random.Shared.NextInt64(1L << 62);

    public static long NewJob() => Interlocked.Increment(ref s_lastJob);
}

/// <summary>Gives a worker the problem whose branches it is about to hold.</summary>
internal sealed record Begin(long Job, Problem Problem) : JobMessage(Job)
{
    /// <summary>Between nodes, what stands for the problem's pages; or 0 if it has none.</summary>
    public long Ticket { get; init; }
}

/// <summary>Stops the job and frees all that it holds.</summary>
internal sealed record End(long Job) : JobMessage(Job);

/// <summary>Gives a worker branches that have no past. It makes each when it is first used, and says nothing.</summary>
internal sealed record NewBranches(long Job, int[] Branches, BlockRange[] Blocks) : JobMessage(Job);

/// <summary>
/// Rebuilds a branch. The worker fetches its saved state and its history with <see cref="Next"/>, and answers
/// <see cref="Done"/>.
/// </summary>
internal sealed record PlaceBranch(long Job, int Branch, BlockRange Blocks, bool HasState, bool HasHistory)
    : JobMessage(Job);

/// <summary>The same fetching of a saved state, for a branch that has been set up first.</summary>
internal sealed record LoadBranch(long Job, int Branch) : JobMessage(Job);

/// <summary>Asks for a branch's state, which comes as chunks and then <see cref="Done"/>.</summary>
internal sealed record Save(long Job, int Branch) : JobMessage(Job);

internal sealed record Drop(long Job, int[] Branches) : JobMessage(Job);

/// <summary>
/// All of one worker's share of a step, by ascending branch. Once there are shuffles, Round counts the steps: one
/// receives the parcels of the round before.
/// </summary>
internal sealed record Execute(long Job, int[] Branches, BranchCommand[] Commands, long Round = 0) : JobMessage(Job);

internal sealed record Executed(long Job, int[] Branches, byte[][] Replies) : JobMessage(Job);

internal sealed record Done(long Job, int Branch) : JobMessage(Job);

/// <summary>The answer to any request that failed. Branches are all those of the request, or its points.</summary>
internal sealed record Failed(long Job, int[] Branches, Fault Fault) : JobMessage(Job);

/// <summary>One turn in moving a branch. Each waits for its answer, so neither end holds more than one.</summary>
internal abstract record Transfer(long Job, int Branch) : JobMessage(Job);

internal sealed record Next(long Job, int Branch) : Transfer(Job, Branch);

/// <summary>A piece of a branch's state. An empty one ends it.</summary>
internal sealed record StateChunk(long Job, int Branch, byte[] Bytes) : Transfer(Job, Branch)
{
    public const int Size = 1 << 20;
}

/// <summary>Commands to repeat on a branch. An empty list ends them.</summary>
internal sealed record History(long Job, int Branch, BranchCommand[] Commands) : Transfer(Job, Branch);

/// <summary>Tells a worker that the sender is gone, and all its jobs with it.</summary>
internal sealed record Disconnected;
