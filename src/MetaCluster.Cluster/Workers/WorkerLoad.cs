namespace MetaCluster.Cluster.Workers;

/// <summary>A worker's counters, for its node to report. Any thread may read them.</summary>
internal sealed class WorkerLoad
{
    private int _jobs, _blocks;
    private long _steps, _points;

    /// <summary>Solves and sweeps in hand.</summary>
    public int Jobs => Volatile.Read(ref _jobs);

    public int Blocks => Volatile.Read(ref _blocks);

    /// <summary>Steps of partitioned solves, since the start.</summary>
    public long Steps => Volatile.Read(ref _steps);

    /// <summary>Problems solved whole, since the start.</summary>
    public long Points => Volatile.Read(ref _points);

    public void AddJobs(int change) => Interlocked.Add(ref _jobs, change);

    public void AddBlocks(int change) => Interlocked.Add(ref _blocks, change);

    public void CountStep() => Interlocked.Increment(ref _steps);

    public void CountPoint() => Interlocked.Increment(ref _points);
}
