using System.Diagnostics;
using Akka.Actor;
using MetaCluster.Cluster.Checkpoints;
using MetaCluster.Cluster.Messages;
using MetaCluster.Distributed.Blocks;

namespace MetaCluster.Cluster.Coordination;

/// <summary>
/// Places the branches of one solve on workers and runs its steps. Every event only updates the slots;
/// <see cref="Advance"/> then gives each idle branch the next thing that it lacks. So a loss, a join or a leave may
/// come at any moment.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="roster">The workers.</param>
/// <param name="expectedBytes">
/// The branches' forecast memory on a cluster. Null in one process, where no worker is lost and no log is kept.
/// </param>
internal sealed partial class Coordinator(Problem problem, Roster roster, long? expectedBytes) : UntypedActor
{
    private static readonly object s_rosterChanged = new();

    private readonly HashSet<IActorRef> _begun = [];
    private readonly HashSet<Slot> _busy = [];
    private long _job = JobMessage.NewJob();
    private IReadOnlyList<WorkerHandle> _workers = [];
    private Slot[] _slots = [];
    private CommandLog? _log;
    private Request? _request;
    private (int Branch, Exception Error)? _fault;
    private Action? _onRosterChanged;
    private long? _joinedAt;
    private bool _memoryIsShort;

    protected override void PreStart()
    {
        var self = Self;
        roster.Changed += _onRosterChanged = () => self.Tell(s_rosterChanged, ActorRefs.NoSender);
        _workers = roster.Workers;
    }

    protected override void PostStop()
    {
        roster.Changed -= _onRosterChanged;
        Clear();
        foreach (var worker in _begun)
        {
            worker.Tell(new End(_job), Self);
            worker.Tell(new Disconnected(), Self);
        }
    }

    protected override void OnReceive(object message)
    {
        try
        {
            IEnumerable<Slot>? touched = null;
            switch (message)
            {
                case Request request:
                    _request = request;
                    if (_fault is null)
                    {
                        Start(request);
                    }

                    break;
                case JobMessage answer:
                    touched = answer.Job == _job ? Take(answer) : [];
                    break;
                default:
                    FollowRoster();
                    break;
            }

            Advance(touched ?? _slots);
        }
        catch (Exception error)
        {
            _fault = (-1, Checkpoint.IsStorageError(error)
                ? new RunException(
                    $"The run cannot keep its scratch files in {Path.GetTempPath()} (set TMPDIR): {error.Message}",
                    error)
                : error);
            Finish();
        }
    }

    private void Start(Request request)
    {
        if (!_tied && request is StepRequest { Tie: not Tie.None })
        {
            _tied = true;
            if (Array.Exists(_slots, slot => slot.Holder is null))
            {
                Disband();
            }
        }

        switch (request)
        {
            case OpenRequest open:
                foreach (var held in _slots.Where(slot => slot.Holder is not null).GroupBy(slot => slot.Holder!))
                {
                    held.Key.Tell(new Drop(_job, [.. held.Select(slot => slot.Index)]), Self);
                }

                Clear();
                _slots = [.. open.Branches.Select((blocks, i) =>
                    new Slot(i, blocks) { State = open.States.ElementAtOrDefault(i) })];
                _log = expectedBytes is null ? null : new CommandLog(_slots.Length);
                (_setUp, _routed, _setUpSeconds) = (open.SetUp, false, 0);
                _tied = _mustRebuild = _setUp is not null;
                _script = _tied ? Serve(request) : null;
                Plan();
                break;
            case var _ when _tied:
                _script = Serve(request);
                break;
            case StepRequest step:
                for (int i = 0; i < step.Replies.Length; i++)
                {
                    (_slots[i].Command, step.Replies[i]) = (step.Commands[i], []);
                }

                // Branches are cheapest to move at a milestone, so a newcomer waits for one, but no longer than moving
                // now would take.
                if (_joinedAt is { } joined
                    && Stopwatch.GetElapsedTime(joined).TotalSeconds > expectedBytes / BytesPerSecond / _workers.Count)
                {
                    Plan();
                }

                break;
            case MilestoneRequest milestone:
                Array.ForEach(_slots, slot => slot.SaveWanted = milestone.SaveTo is not null);
                if (_joinedAt is not null)
                {
                    Plan();
                }

                break;
        }
    }

    /// <summary>
    /// Returns the slots that it changed, so that a step costs the same for each branch however many there are.
    /// </summary>
    private IEnumerable<Slot> Take(JobMessage answer)
    {
        switch (answer)
        {
            case Executed executed when executed.Branches.All(IsSenders):
                for (int i = 0; i < executed.Branches.Length; i++)
                {
                    var slot = _slots[executed.Branches[i]];
                    if (!_tied && !slot.Command!.IsQuery)
                    {
                        _log?.Add(slot.Index, slot.Command);
                    }

                    (slot.Command, slot.Activity) = (null, Activity.Idle);
                    if (_request is StepRequest step && !_mustRebuild)
                    {
                        step.Replies[slot.Index] = executed.Replies[i];
                    }
                }

                return executed.Branches.Select(branch => _slots[branch]);
            case Failed failed when failed.Branches.All(IsSenders):
                TakeFailure(failed);
                return _slots;
            case Next next when IsSenders(next.Branch):
                SendNext(_slots[next.Branch]);
                break;
            case StateChunk chunk when IsSenders(chunk.Branch):
                Store(_slots[chunk.Branch], chunk.Bytes);
                break;
            case Done done when IsSenders(done.Branch):
                EndTransfer(_slots[done.Branch]);
                return [_slots[done.Branch]];
        }

        return [];
    }

    /// <summary>False for the late word of a worker that was given up.</summary>
    private bool IsSenders(int branch) => (uint)branch < _slots.Length && _slots[branch].Activity != Activity.Idle
        && Sender.Equals(_slots[branch].Holder);

    private void TakeFailure(Failed failed)
    {
        string worker = _workers.FirstOrDefault(worker => worker.Actor.Equals(Sender))?.Name ?? "a node";
        if (failed.Branches.Length == 0)
        {
            // A message could not be sent, so its answer will never come.
            throw failed.Fault.ToException(worker);
        }

        Array.ForEach(failed.Branches, branch => _slots[branch].Activity = Activity.Idle);
        if (failed.Fault.Kind == FaultKind.Undelivered && _fault is null && _retries++ < MostRetries)
        {
            StartOver();
            return;
        }

        if (failed.Fault.Kind == FaultKind.Memory && _log is not null)
        {
            // Share by memory alone from now on. If that relieves the worker, its branches are rebuilt.
            _memoryIsShort = true;
            Plan();
            var held = Array.FindAll(_slots, slot => Sender.Equals(slot.Holder));
            if (held.Length > _slots.Count(slot => Sender.Equals(slot.Target)))
            {
                if (_tied)
                {
                    StartOver();
                }
                else
                {
                    Array.ForEach(Array.FindAll(held, slot => slot.Activity == Activity.Idle), Evict);
                }

                return;
            }
        }

        if (_fault is null || failed.Fault.Branch < _fault.Value.Branch)
        {
            _fault = (failed.Fault.Branch, failed.Fault.ToException(worker));
        }
    }

    private void Advance(IEnumerable<Slot> slots)
    {
        if (_request is null)
        {
            return;
        }

        Employ(slots);
        while (_busy.Count == 0 && _fault is null && _script?.MoveNext() == true)
        {
            Employ(_slots);
        }

        ReleaseLeavers();
        if (_busy.Count == 0)
        {
            Finish();
        }
    }

    private void Employ(IEnumerable<Slot> slots)
    {
        static bool IsDue(Slot slot) => slot is { Holder: null, Target: not null };
        if (_fault is null && slots.Any(IsDue))
        {
            BeginPlacing(slots.Where(IsDue));
        }

        Dictionary<IActorRef, List<Slot>>? batches = null;
        foreach (var slot in slots)
        {
            if (slot is { Activity: Activity.Idle, Holder: not null } && _fault is null)
            {
                if (slot.LoadWanted)
                {
                    BeginLoading(slot);
                }
                else if (slot.SaveWanted || (!_tied && !slot.Holder.Equals(slot.Target)))
                {
                    BeginSaving(slot);
                }
                else if (slot.Command is not null)
                {
                    slot.Activity = Activity.Executing;
                    (batches ??= []).TryAdd(slot.Holder, []);
                    batches[slot.Holder].Add(slot);
                }
            }

            _ = slot.Activity != Activity.Idle || (slot.Holder is null && _fault is null)
                ? _busy.Add(slot)
                : _busy.Remove(slot);
        }

        foreach (var (worker, batch) in batches ?? [])
        {
            BranchCommand[] commands = [.. batch.Select(slot => slot.Command!)];
            worker.Tell(new Execute(_job, [.. batch.Select(slot => slot.Index)], commands, _tied ? _round : 0), Self);
        }
    }

    private void Finish()
    {
        var request = _request;
        (_request, _script, _retries) = (null, null, 0);
        _log?.EndStep();
        if (request is MilestoneRequest { SaveTo: not null } milestone)
        {
            milestone.States = [.. _slots.Select(slot => slot.State!)];
        }

        request?.Finish(_fault?.Error);
    }

    private void Clear()
    {
        Array.ForEach(_slots, slot => slot.Dispose());
        _busy.Clear();
        _log?.Dispose();
        _setUp?.Dispose();
    }
}
