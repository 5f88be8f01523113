using System.Collections.Concurrent;
using MetaCluster.Cluster.Messages;
using MetaCluster.Distributed.Blocks;

namespace MetaCluster.Cluster.Workers;

/// <summary>
/// One worker's part in one solve. The actor calls these methods; the work runs on the crew, which sends the answer.
/// </summary>
internal sealed class Job(
    long id,
    Problem problem,
    BranchFactory numerics,
    Crew crew,
    WorkerLoad load,
    SharedWork shared,
    ParcelPort? port,
    Action<JobMessage> send)
    : IDisposable
{
    /// <summary>When branches are dropped; and where a small run would gain nothing by it.</summary>
    public const long WorthCollecting = 64 << 20, WellWorthCollecting = 256 << 20;

    private readonly Dictionary<int, Seat> _seats = [];
    private readonly CancellationTokenSource _ended = new();
    private readonly Post _post = new();
    private readonly Depot _depot = new();
    private Courier? _courier;
    private long _allocatedAtCollection = GC.GetTotalAllocatedBytes();

    public void Take(NewBranches fresh)
    {
        Drop(fresh.Branches);
        foreach (var (index, blocks) in fresh.Branches.Zip(fresh.Blocks))
        {
            _seats[index] = new(blocks);
            load.AddBlocks(blocks.Count);
        }
    }

    public void Place(PlaceBranch place)
    {
        Take(new(id, [place.Branch], [place.Blocks]));
        var seat = _seats[place.Branch];
        Launch([place.Branch], () =>
        {
            var branch = BranchOf(seat);
            if (place.HasState)
            {
                Load(branch, seat, place.Branch);
            }

            while (place.HasHistory && Fetch<History>(seat, place.Branch).Commands is { Length: > 0 } commands)
            {
                foreach (var command in commands)
                {
                    _ended.Token.ThrowIfCancellationRequested();
                    branch.Execute(command, Spread);
                }
            }

            return new Done(id, place.Branch);
        });
    }

    public void Load(int index)
    {
        var seat = _seats.GetValueOrDefault(index);
        Launch([index], () =>
        {
            Load(BranchOf(seat), seat!, index);
            return new Done(id, index);
        });
    }

    public void Save(int index)
    {
        var seat = _seats.GetValueOrDefault(index);
        Launch([index], () =>
        {
            using var sink = new ChunkSink(bytes =>
            {
                send(new StateChunk(id, index, bytes));
                seat!.Inbox.Take(_ended.Token);
            });
            BranchOf(seat).Save(sink);
            sink.Finish();
            return new Done(id, index);
        });
    }

    /// <summary>Each thread takes the next branch as it comes free, which evens out branches of unequal cost.</summary>
    public void Execute(Execute step)
    {
        int count = step.Branches.Length, taken = 0, helpers = Math.Clamp(count, 1, crew.Size), working = helpers;
        var seats = Array.ConvertAll(step.Branches, _seats.GetValueOrDefault);
        var replies = new byte[count][];
        Fault?[] faults = new Fault?[count];
        load.CountStep();
        if (step.Round > 0)
        {
            _post.BeginStep(_depot.Take(step.Round - 1));
        }

        crew.Post(Help, helpers);

        void Help()
        {
            for (int i; !_ended.IsCancellationRequested && (i = Interlocked.Increment(ref taken) - 1) < count;)
            {
                try
                {
                    replies[i] = _depot.Error is { } dropped
                        ? throw dropped
                        : BranchOf(seats[i]).Execute(step.Commands[i], Spread);
                    _courier?.Forward(step.Round, _post.Outgoing);
                }
                catch (Exception error)
                {
                    faults[i] = Fault.Of(error, step.Branches[i]);
                    Volatile.Write(ref taken, count);
                }
            }

            if (Interlocked.Decrement(ref working) == 0)
            {
                // Other helpers may still hold this closure when the branches are dropped.
                Array.Clear(seats);
                if (BranchCommand.TieOf(step.Commands) == Tie.FreshSetUp)
                {
                    Collect(WellWorthCollecting);
                }

                // Branches start in order, so the first fault is the one that a single thread would have met.
                Answer((Array.Find(faults, f => f is not null) ?? Ship(step)) is { } fault
                    ? new Failed(id, step.Branches, fault)
                    : new Executed(id, step.Branches, replies));
            }
        }
    }

    public void Deliver(Transfer transfer) => _seats.GetValueOrDefault(transfer.Branch)?.Inbox.Add(transfer);

    public void Follow(Route route)
    {
        _courier?.Dispose();
        _courier = new(route, port, _depot);
    }

    /// <summary>Takes parcels from now on, since another worker may hear of the route first.</summary>
    public void Listen() => port?.Open(id, _depot, _ended.Token);

    public void Drop(int[] branches) =>
        load.AddBlocks(-branches.Sum(branch => _seats.Remove(branch, out var seat) ? seat.Blocks.Count : 0));

    /// <summary>
    /// Left to itself, the collector would hold the branches of one discretisation beside those of the next.
    /// </summary>
    public void Collect(long worth)
    {
        long allocated = GC.GetTotalAllocatedBytes();
        if (allocated - _allocatedAtCollection > worth && GC.GetTotalMemory(false) > worth)
        {
            _allocatedAtCollection = allocated;
            GC.Collect();
        }
    }

    public void Dispose()
    {
        _ended.Cancel();
        _courier?.Dispose();
        Drop([.. _seats.Keys]);
    }

    private IBranch BranchOf(Seat? seat)
    {
        _ = seat ?? throw new InvalidOperationException("The branch is not on this worker.");
        if (seat.Branch is null)
        {
            seat.Branch = numerics.CreateBranch(problem, seat.Blocks);
            seat.Branch.Attach(_post);
        }

        return seat.Branch;
    }

    private void Spread(int count, Action<int> work) =>
        SharedLoop.Run(crew, count, index => shared.ShareParts(() => work(index)), _ended.Token);

    private void Load(IBranch branch, Seat seat, int index)
    {
        using var source = new ChunkSource(() => Fetch<StateChunk>(seat, index).Bytes);
        branch.Load(source);
        source.CopyTo(Stream.Null);
    }

    private Fault? Ship(Execute step)
    {
        try
        {
            if (step.Round > 0)
            {
                // What was received is let go first, since the other workers' next parcels are arriving.
                _post.BeginStep(new());
                _depot.Release(step.Round - 1);
                _courier!.Finish(step.Round);
            }

            return null;
        }
        catch (Exception error)
        {
            return error is UndeliveredException
                ? new(FaultKind.Undelivered, int.MaxValue, "", error.Message)
                : Fault.Of(error, step.Branches.FirstOrDefault());
        }
    }

    private T Fetch<T>(Seat seat, int branch)
        where T : Transfer
    {
        send(new Next(id, branch));
        return (T)seat.Inbox.Take(_ended.Token);
    }

    private void Launch(int[] branches, Func<JobMessage> work) => crew.Post(() =>
    {
        JobMessage answer;
        try
        {
            _ended.Token.ThrowIfCancellationRequested();
            answer = work();
        }
        catch (Exception error)
        {
            answer = new Failed(id, branches, Fault.Of(error, branches.FirstOrDefault()));
        }

        Answer(answer);
    });

    private void Answer(JobMessage answer)
    {
        if (!_ended.IsCancellationRequested)
        {
            send(answer);
        }
    }

    private sealed class Seat(BlockRange blocks)
    {
        private readonly Lazy<BlockingCollection<Transfer>> _inbox = new(() => []);

        public BlockRange Blocks => blocks;

        public IBranch? Branch { get; set; }

        public BlockingCollection<Transfer> Inbox => _inbox.Value;
    }
}
