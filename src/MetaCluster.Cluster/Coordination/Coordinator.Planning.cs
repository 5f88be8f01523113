using System.Diagnostics;
using MetaCluster.Cluster.Messages;

namespace MetaCluster.Cluster.Coordination;

// Where the branches should be, as workers come and go.
internal sealed partial class Coordinator
{
    /// <summary>How much more memory than forecast placement allows for, since the solve refines.</summary>
    private const double Growth = 4;

    /// <summary>A cautious rate for moving branches.</summary>
    private const double BytesPerSecond = 25e6;

    private void FollowRoster()
    {
        _workers = roster.Workers;
        var present = _workers.Select(worker => worker.Actor).ToHashSet();
        _begun.IntersectWith(present);
        foreach (var slot in _slots.Where(slot => slot.Holder is not null && !present.Contains(slot.Holder)))
        {
            slot.Vacate();
        }

        present.ExceptWith(_workers.Where(worker => worker.Leaving).Select(worker => worker.Actor));
        if (_slots.Any(slot => slot.Target is null || !present.Contains(slot.Target)))
        {
            Plan();
        }
        else
        {
            _joinedAt ??= Stopwatch.GetTimestamp();
        }
    }

    private void Plan()
    {
        _joinedAt = null;
        if (_workers is [{ Leaving: false } only])
        {
            Array.ForEach(_slots, slot => slot.Target = only.Actor);
            return;
        }

        // Ties fall differently for each run, so that runs of few branches do not all crowd one node.
        WorkerHandle[] staying =
            [.. _workers.Where(worker => !worker.Leaving).OrderBy(worker => HashCode.Combine(_job, worker.Name))];
        double all = staying.Sum(worker => (double)worker.Memory);
        double bytes = _memoryIsShort ? all : Math.Min(all, Growth * (expectedBytes ?? 0));
        int[] blocks = [.. _slots.Select(slot => slot.Blocks.Count)];
        var plan = staying.Length == 0
            ? null
            : Placement.Plan([.. _slots.Select(slot => slot.Holder)], blocks, staying, bytes);
        Array.ForEach(_slots, slot => slot.Target = plan?[slot.Index]);
    }

    private void ReleaseLeavers()
    {
        foreach (var worker in _workers)
        {
            if (worker.Leaving && !Array.Exists(_slots, slot => worker.Actor.Equals(slot.Holder))
                && _begun.Remove(worker.Actor))
            {
                worker.Actor.Tell(new End(_job), Self);
            }
        }
    }
}
