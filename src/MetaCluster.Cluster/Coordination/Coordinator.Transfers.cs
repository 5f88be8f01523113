using MetaCluster.Cluster.Checkpoints;
using MetaCluster.Cluster.Messages;

namespace MetaCluster.Cluster.Coordination;

// Branches on their way to and from workers. To move a branch is to save it, drop it and place it again.
internal sealed partial class Coordinator
{
    /// <summary>Branches without a past go in one message to each worker, and are ready at once.</summary>
    private void BeginPlacing(IEnumerable<Slot> slots)
    {
        foreach (var (worker, own) in slots.GroupBy(slot => slot.Target!, (worker, own) => (worker, own.ToList())))
        {
            if (_begun.Add(worker))
            {
                worker.Tell(new Begin(_job, problem), Self);
            }

            var fresh = new List<Slot>();
            foreach (var slot in own)
            {
                (slot.Holder, slot.StateSent, slot.CommandsSent) = (worker, slot.State is null ? null : 0, 0);
                var (hasState, hasHistory) = _tied ? default : (slot.State is not null, _log?.Count(slot.Index) > 0);
                if (hasState || hasHistory)
                {
                    slot.Activity = Activity.Placing;
                    worker.Tell(new PlaceBranch(_job, slot.Index, slot.Blocks, hasState, hasHistory), Self);
                }
                else
                {
                    fresh.Add(slot);
                }
            }

            if (fresh.Count > 0)
            {
                worker.Tell(
                    new NewBranches(
                        _job, [.. fresh.Select(slot => slot.Index)], [.. fresh.Select(slot => slot.Blocks)]),
                    Self);
            }
        }
    }

    private void BeginLoading(Slot slot)
    {
        (slot.LoadWanted, slot.Activity, slot.StateSent) = (false, Activity.Placing, 0);
        slot.Holder!.Tell(new LoadBranch(_job, slot.Index), Self);
    }

    private void SendNext(Slot slot)
    {
        if (slot.StateSent is { } sent)
        {
            byte[] bytes = new byte[Math.Min(StateChunk.Size, slot.State!.Length - sent)];
            slot.State.Read(sent, bytes);
            slot.StateSent = bytes.Length == 0 ? null : sent + bytes.Length;
            Sender.Tell(new StateChunk(_job, slot.Index, bytes), Self);
        }
        else
        {
            var commands = _log!.Read(slot.Index, slot.CommandsSent, StateChunk.Size);
            slot.CommandsSent += commands.Length;
            Sender.Tell(new History(_job, slot.Index, commands), Self);
        }
    }

    private void BeginSaving(Slot slot)
    {
        slot.Draft = (slot.SaveWanted ? ((MilestoneRequest)_request!).SaveTo?.Invoke(slot.Index) : null)
            ?? Tape.Scratch(0);
        slot.Activity = Activity.Saving;
        slot.Holder!.Tell(new Save(_job, slot.Index), Self);
    }

    private void Store(Slot slot, byte[] bytes)
    {
        try
        {
            slot.Draft?.Append(bytes);
        }
        catch (Exception error) when (Checkpoint.IsStorageError(error))
        {
            // The earlier state and the log still rebuild the branch.
            slot.Draft!.Dispose();
            slot.Draft = null;
            (_request as MilestoneRequest)?.StorageError = error;
        }

        Sender.Tell(new Next(_job, slot.Index), Self);
    }

    private void EndTransfer(Slot slot)
    {
        bool saved = slot.Activity == Activity.Saving;
        slot.Activity = Activity.Idle;
        slot.SaveWanted &= !saved;
        if (saved && !_tied)
        {
            if (slot.Draft is not null)
            {
                slot.State?.Dispose();
                (slot.State, slot.Draft) = (slot.Draft, null);
                _log?.Forget(slot.Index);
            }

            if (!slot.Holder!.Equals(slot.Target))
            {
                Evict(slot);
            }
        }
    }

    private void Evict(Slot slot)
    {
        slot.Holder!.Tell(new Drop(_job, [slot.Index]), Self);
        slot.Vacate();
    }
}
