using System.Collections.Concurrent;
using MetaCluster.Blocks;
using MetaCluster.Cluster.Messages;

namespace MetaCluster.Cluster.Workers;

/// <summary>One worker's part in one solve. The actor calls these methods; the work runs on the crew, which sends the answer.</summary>
internal sealed class Job(long id, Problem problem, Numerics numerics, Crew crew, WorkerLoad load, Action<JobMessage> send) : IDisposable
{
    private readonly Dictionary<int, Seat> _seats = [];
    private readonly CancellationTokenSource _ended = new();

    public long AllocatedAtCollection { get; set; } = GC.GetTotalAllocatedBytes();

    public void Place(Place place)
    {
        Drop([place.Block]);
        var seat = _seats[place.Block] = new Seat();
        load.AddBlocks(1);
        Post([place.Block], () =>
        {
            var block = numerics.CreateBlock(problem, place.Block);
            if (place.HasState)
            {
                using var source = new ChunkSource(() => Fetch<StateChunk>(seat, place.Block).Bytes);
                block.Load(source);
                source.CopyTo(Stream.Null);
            }

            while (place.HasHistory && Fetch<History>(seat, place.Block).Commands is { Length: > 0 } commands)
            {
                foreach (var command in commands)
                {
                    _ended.Token.ThrowIfCancellationRequested();
                    block.Execute(command);
                }
            }

            seat.Block = block;
            return new Done(id, place.Block);
        });
    }

    public void Save(int index)
    {
        var seat = _seats.GetValueOrDefault(index);
        Post([index], () =>
        {
            using var sink = new ChunkSink(bytes =>
            {
                send(new StateChunk(id, index, bytes));
                seat!.Inbox.Take(_ended.Token);
            });
            BlockOf(seat).Save(sink);
            sink.Finish();
            return new Done(id, index);
        });
    }

    /// <summary>Each thread takes the next block as it comes free, which evens out blocks of unequal cost.</summary>
    public void Execute(Execute step)
    {
        int count = step.Blocks.Length, taken = 0, helpers = Math.Clamp(count, 1, crew.Size), working = helpers;
        var seats = Array.ConvertAll(step.Blocks, _seats.GetValueOrDefault);
        var replies = new double[count][];
        Fault?[] faults = new Fault?[count];
        load.CountStep();
        crew.Post(Help, helpers);

        void Help()
        {
            for (int i; !_ended.IsCancellationRequested && (i = Interlocked.Increment(ref taken) - 1) < count;)
            {
                try
                {
                    replies[i] = BlockOf(seats[i]).Execute(step.Commands[i]);
                }
                catch (Exception error)
                {
                    faults[i] = Fault.Of(error, step.Blocks[i]);
                    Volatile.Write(ref taken, count);
                }
            }

            if (Interlocked.Decrement(ref working) == 0)
            {
                // Other helpers may still hold this closure when the blocks are dropped.
                Array.Clear(seats);

                // Blocks start in order, so the first fault is the one that a single thread would have met.
                Answer(Array.Find(faults, f => f is not null) is { } fault ? new Failed(id, step.Blocks, fault) : new Executed(id, step.Blocks, replies));
            }
        }
    }

    public void Deliver(Transfer transfer) => _seats.GetValueOrDefault(transfer.Block)?.Inbox.Add(transfer);

    public void Drop(int[] blocks) => load.AddBlocks(-blocks.Count(_seats.Remove));

    public void Dispose()
    {
        _ended.Cancel();
        Drop([.. _seats.Keys]);
    }

    private static IBlock BlockOf(Seat? seat) => seat?.Block ?? throw new InvalidOperationException("The block is not on this worker.");

    private T Fetch<T>(Seat seat, int block)
        where T : Transfer
    {
        send(new Next(id, block));
        return (T)seat.Inbox.Take(_ended.Token);
    }

    private void Post(int[] blocks, Func<JobMessage> work) => crew.Post(() =>
    {
        JobMessage answer;
        try
        {
            _ended.Token.ThrowIfCancellationRequested();
            answer = work();
        }
        catch (Exception error)
        {
            answer = new Failed(id, blocks, Fault.Of(error, blocks.FirstOrDefault()));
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

    private sealed class Seat
    {
        private readonly Lazy<BlockingCollection<Transfer>> _inbox = new(() => []);

        public IBlock? Block { get; set; }

        public BlockingCollection<Transfer> Inbox => _inbox.Value;
    }
}
