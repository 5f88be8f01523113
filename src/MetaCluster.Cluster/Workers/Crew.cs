using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using MetaCluster.Cluster.Actors;

namespace MetaCluster.Cluster.Workers;

/// <summary>Compute threads that share one queue.</summary>
internal sealed class Crew(int size) : IDisposable
{
    private readonly ConcurrentQueue<Action> _queue = new();
    private readonly SemaphoreSlim _posted = new(0);
    private int _started;

    public int Size => size;

    /// <summary>Runs work, which must not throw, that many times.</summary>
    public void Post(Action work, int times = 1)
    {
        for (int i = 0; i < times; i++)
        {
            _queue.Enqueue(work);
            if (_started < size && Interlocked.Increment(ref _started) is var number && number <= size)
            {
                DedicatedThread.Start($"worker {number}", Serve);
            }

            _posted.Release();
        }
    }

    /// <summary>Lets the threads end once the queue is empty.</summary>
    public void Dispose() => _posted.Release(size);

    private void Serve()
    {
        while (RunNext())
        {
        }
    }

    // A method of its own, so that a waiting thread keeps no finished work, and its blocks, alive.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool RunNext()
    {
        _posted.Wait();
        if (!_queue.TryDequeue(out var work))
        {
            return false;
        }

        work();
        return true;
    }
}
