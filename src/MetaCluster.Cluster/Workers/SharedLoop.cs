using System.Runtime.ExceptionServices;
using MetaCluster.Distributed.Blocks;

namespace MetaCluster.Cluster.Workers;

/// <summary>A loop that one of a crew's threads runs, and that the others join when they have nothing else.</summary>
internal sealed class SharedLoop(int count, Action<int>? work, CancellationToken cancellation)
{
    private readonly object _gate = new();
    private int _taken, _running;
    private (int Index, Exception Error)? _fault;

    /// <summary>Does some work on this thread, with the crew as its <see cref="SpareThreads"/>.</summary>
    public static void Lend(Crew crew, Action work, CancellationToken cancellation) =>
        new SpareThreads(
            (count, each) => Run(crew, count, each, cancellation),
            later => crew.Post(
                new SharedLoop(1, _ => Lend(crew, later, cancellation), cancellation).Help, Math.Min(1, crew.Size - 1)))
            .Lend(work);

    /// <summary>Indices start in order, so the error thrown is the one that a single thread would have met.</summary>
    public static void Run(Crew crew, int count, Action<int> work, CancellationToken cancellation)
    {
        var loop = new SharedLoop(count, index => Lend(crew, () => work(index), cancellation), cancellation);
        crew.Post(loop.Help, Math.Min(count, crew.Size) - 1);
        loop.Help();
        loop.Finish();
    }

    private void Help()
    {
        while (Take() is >= 0 and var index)
        {
            Exception? failure = null;
            try
            {
                cancellation.ThrowIfCancellationRequested();
                work!(index);
            }
            catch (Exception error)
            {
                failure = error;
            }

            lock (_gate)
            {
                _fault = failure is null || _fault?.Index < index ? _fault : (index, failure);
                _running--;
                Monitor.Pulse(_gate);
            }
        }
    }

    private int Take()
    {
        lock (_gate)
        {
            bool more = _taken < count && _fault is null;
            _running += more ? 1 : 0;
            return more ? _taken++ : -1;
        }
    }

    private void Finish()
    {
        lock (_gate)
        {
            while (_running > 0)
            {
                Monitor.Wait(_gate);
            }

            // Helpers that are still queued must not keep the blocks alive.
            work = null;
        }

        if (_fault is { } fault)
        {
            ExceptionDispatchInfo.Throw(fault.Error);
        }
    }
}
