using System.Diagnostics;
using Akka.Actor;
using MetaCluster.Cluster.Checkpoints;
using MetaCluster.Distributed.Blocks;

namespace MetaCluster.Cluster.Coordination;

/// <summary>
/// The solver's side of its coordinator. It also decides when states are saved, and answers from the checkpoint on a
/// resume.
/// </summary>
/// <param name="coordinator">The coordinator.</param>
/// <param name="nodes">How many of the smallest worker all workers amount to.</param>
/// <param name="checkpoint">Where the solve is kept, if anywhere.</param>
/// <param name="interval">The least time between saves; zero to save at every chance.</param>
/// <param name="mayLoseWorkers">Whether states are worth saving even without a checkpoint.</param>
/// <param name="cancellation">Ends any wait.</param>
internal sealed class ActorExchange(
    Lazy<IActorRef> coordinator,
    Func<int> nodes,
    Checkpoint? checkpoint,
    TimeSpan interval,
    bool mayLoseWorkers,
    CancellationToken cancellation)
    : IBlockExchange, IDisposable
{
    /// <summary>Saving takes at most about one part in this many of the time.</summary>
    private const int WorkPerSave = 20;

    /// <summary>After this many intervals without a milestone, states are saved as they are.</summary>
    private const int Overdue = 5;

    /// <summary>
    /// Until a save has been timed: the share of a tied solve's memory that it holds, and the bytes a second at which
    /// this one process takes that from all nodes.
    /// </summary>
    private const double SavedShare = 1.0 / 16, SavingRate = 100e6;

    private readonly ManualResetEventSlim _finished = new();
    private long _savedAt = Stopwatch.GetTimestamp();
    private TimeSpan? _saveTook;
    private BlockRange[] _branches = [];
    private bool _tied;

    /// <summary>While the record is replayed, the set-up that the solver sends again. It is in no checkpoint.</summary>
    private CommandLog? _setUp;

    /// <summary>The forecast of the solve's memory, on a cluster.</summary>
    public long ExpectedBytes { get; init; }

    /// <summary>The branches suit the workers of the moment, so their number is on record like a reply.</summary>
    public BlockRange[] Open(int blocks, bool areGraded = false)
    {
        var all = new BlockRange(0, blocks);
        _setUp?.Dispose();
        (_tied, _setUp) = (false, null);
        if (checkpoint is { IsReplaying: true })
        {
            _branches = all.Cut(BitConverter.ToInt32(checkpoint.Replay((uint)blocks, 1)[0]));
            Restore();
            return _branches;
        }

        int count = BlockRange.BranchesFor(blocks, nodes(), areGraded);
        Ask(new OpenRequest(_finished, _branches = all.Cut(count), []));
        checkpoint?.Record((uint)blocks, [BitConverter.GetBytes(count)]);

        // New branches have no state, so the journal alone is a checkpoint.
        if (IsDue(1) && checkpoint?.Prepare() is not null)
        {
            checkpoint.Commit([]);
            _savedAt = Stopwatch.GetTimestamp();
        }

        return _branches;
    }

    public byte[][] Step(IReadOnlyList<BranchCommand?> commands)
    {
        uint signature = checkpoint is { IsWritable: true } ? Checkpoint.Signature(commands) : 0;
        _tied |= BranchCommand.TieOf(commands) != Tie.None;
        if (checkpoint is { IsReplaying: true })
        {
            byte[][] recorded = checkpoint.Replay(signature, commands.Count);
            if (_tied)
            {
                (_setUp ??= new(commands.Count)).AddSetUp(commands);
            }

            Restore();
            return recorded;
        }

        byte[][] replies = Ask(new StepRequest(_finished, commands)).Replies;
        checkpoint?.Record(signature, replies);

        // Between milestones, parcels may be under way, and they are in no state.
        if (!_tied && IsDue(Overdue))
        {
            Save();
        }

        return replies;
    }

    public void Milestone()
    {
        if (checkpoint is { IsReplaying: true })
        {
            return;
        }

        if (IsDue(1))
        {
            Save();
        }
        else
        {
            Ask(new MilestoneRequest(_finished, null));
        }
    }

    public void Dispose()
    {
        _setUp?.Dispose();
        if (coordinator.IsValueCreated)
        {
            coordinator.Value.Tell(PoisonPill.Instance);
        }
    }

    private bool IsDue(int intervals)
    {
        var since = Stopwatch.GetElapsedTime(_savedAt);
        var cost = _saveTook ?? TimeSpan.FromSeconds(_tied ? SavedShare * ExpectedBytes / SavingRate : 0);
        return (mayLoseWorkers || checkpoint is { IsWritable: true })
            && (interval == TimeSpan.Zero || (since >= intervals * interval && since >= WorkPerSave * cost));
    }

    private void Save()
    {
        long start = Stopwatch.GetTimestamp();
        var durable = checkpoint?.Prepare();
        var preparing = Stopwatch.GetElapsedTime(start);
        var saved = Ask(new MilestoneRequest(_finished, durable ?? (_ => Tape.Scratch(0))));
        if (durable is not null && saved.StorageError is { } error)
        {
            checkpoint!.Abandon(error);
        }
        else if (durable is not null)
        {
            checkpoint!.Commit(saved.States);
        }

        _savedAt = Stopwatch.GetTimestamp();
        _saveTook = preparing + Stopwatch.GetElapsedTime(saved.SavingSince);
    }

    /// <summary>Where the record ends, places the branches with their saved states.</summary>
    private void Restore()
    {
        cancellation.ThrowIfCancellationRequested();
        if (!checkpoint!.IsReplaying)
        {
            var open = new OpenRequest(_finished, _branches, checkpoint.States) { SetUp = _setUp };
            _setUp = null;
            Ask(open);
            _savedAt = Stopwatch.GetTimestamp();
        }
    }

    private T Ask<T>(T request)
        where T : Request
    {
        cancellation.ThrowIfCancellationRequested();
        coordinator.Value.Tell(request, ActorRefs.NoSender);
        request.Wait(cancellation);
        return request;
    }
}
