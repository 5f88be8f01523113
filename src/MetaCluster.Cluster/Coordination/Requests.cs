using System.Runtime.ExceptionServices;
using MetaCluster.Blocks;
using MetaCluster.Cluster.Checkpoints;

namespace MetaCluster.Cluster.Coordination;

/// <summary>What the solver's thread asks of its coordinator, and waits for. There is one at a time.</summary>
internal abstract class Request(ManualResetEventSlim finished)
{
    private Exception? _error;

    public void Finish(Exception? error)
    {
        _error = error;
        finished.Set();
    }

    public void Wait(CancellationToken cancellation)
    {
        finished.Wait(cancellation);
        finished.Reset();
        if (_error is not null)
        {
            ExceptionDispatchInfo.Throw(_error);
        }
    }
}

/// <summary>New blocks, or with states, those of a checkpoint.</summary>
internal sealed class OpenRequest(ManualResetEventSlim finished, int blocks, Tape[] states) : Request(finished)
{
    public int Blocks => blocks;

    public Tape[] States => states;
}

internal sealed class StepRequest(ManualResetEventSlim finished, IReadOnlyList<BlockCommand?> commands) : Request(finished)
{
    public IReadOnlyList<BlockCommand?> Commands => commands;

    public double[][] Replies { get; } = new double[commands.Count][];
}

/// <summary>The states are small: move blocks now if any should move, and save all of them if there is somewhere to.</summary>
internal sealed class MilestoneRequest(ManualResetEventSlim finished, Func<int, Tape>? saveTo) : Request(finished)
{
    public Func<int, Tape>? SaveTo => saveTo;

    /// <summary>They remain the coordinator's, and are good until the next request.</summary>
    public Tape[] States { get; set; } = [];

    public Exception? StorageError { get; set; }
}
