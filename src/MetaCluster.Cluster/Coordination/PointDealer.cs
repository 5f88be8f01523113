using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Akka.Actor;
using MetaCluster.Cluster.Actors;
using MetaCluster.Cluster.Messages;

namespace MetaCluster.Cluster.Coordination;

/// <summary>Deals the points of a sweep to workers, each to be solved whole on one thread, and sets aside those that are too large.</summary>
internal sealed class PointDealer(Roster roster, IReadOnlyList<int> points, Func<int, Problem> problemAt)
{
    /// <summary>Longer points are partitioned, which lets them checkpoint and hand over.</summary>
    private const double MaxSeconds = 20;

    /// <summary>The same when there are too few points to fill the threads.</summary>
    private const double MaxSecondsOfFew = 0.5;

    /// <summary>A point that has been on this many lost workers may be what kills them, so it waits until the rest are done.</summary>
    private const int MaxLosses = 3;

    private readonly Queue<int> _waiting = new(points);
    private readonly Dictionary<long, (int Point, WorkerHandle Worker)> _dealt = [];
    private readonly Dictionary<IActorRef, int> _load = [];
    private readonly Dictionary<int, int> _losses = [];
    private readonly Queue<PointOutcome> _finished = new();

    public SortedSet<int> Large { get; } = [];

    public async IAsyncEnumerable<PointOutcome> RunAsync(ActorSystem system, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var events = Channel.CreateUnbounded<JobMessage?>();
        var inbox = Spawn.Actor(system, () => new Inbox(events.Writer));
        void Wake() => events.Writer.TryWrite(null);
        roster.Changed += Wake;
        try
        {
            while (true)
            {
                cancellation.ThrowIfCancellationRequested();
                Deal(inbox);
                while (_finished.TryDequeue(out var outcome))
                {
                    yield return outcome;
                }

                if (_waiting.Count + _dealt.Count == 0)
                {
                    yield break;
                }

                if (_dealt.Count == 0 && roster.Workers.Any(worker => !worker.Leaving))
                {
                    continue;
                }

                if (await events.Reader.ReadAsync(cancellation).ConfigureAwait(false) is { } answer)
                {
                    Take(answer, inbox);
                }
                else
                {
                    Reclaim();
                }
            }
        }
        finally
        {
            roster.Changed -= Wake;
            foreach (var (job, dealt) in _dealt)
            {
                dealt.Worker.Actor.Tell(new End(job), inbox);
            }

            foreach (var worker in _load.Keys)
            {
                worker.Tell(new Disconnected(), inbox);
            }

            system.Stop(inbox);
        }
    }

    /// <summary>Keeps a second point queued for each thread, so that none waits for the network.</summary>
    private void Deal(IActorRef inbox)
    {
        WorkerHandle[] workers = [.. roster.Workers.Where(worker => !worker.Leaving)];
        double maxSeconds = 2 * points.Count <= workers.Sum(worker => worker.Threads) ? MaxSecondsOfFew : MaxSeconds;
        double Load(WorkerHandle worker) => (double)_load.GetValueOrDefault(worker.Actor) / worker.Threads;
        while (_finished.Count < 64 && workers.MinBy(Load) is { } worker && Load(worker) < 2 && _waiting.TryDequeue(out int point))
        {
            Problem problem;
            try
            {
                problem = problemAt(point);
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                _finished.Enqueue(new(point, null, error));
                continue;
            }

            long job = JobMessage.NewJob();
            _dealt[job] = (point, worker);
            _load[worker.Actor] = _load.GetValueOrDefault(worker.Actor) + 1;
            worker.Actor.Tell(new SolveWhole(job, problem, maxSeconds), inbox);
        }
    }

    private void Take(JobMessage answer, IActorRef inbox)
    {
        if (!_dealt.Remove(answer.Job, out var dealt))
        {
            return;
        }

        _load[dealt.Worker.Actor]--;
        dealt.Worker.Actor.Tell(new End(answer.Job), inbox);
        switch (answer)
        {
            case Solved solved:
                _finished.Enqueue(new(dealt.Point, solved.Solution, null));
                break;
            case Failed { Fault.Kind: FaultKind.Problem or FaultKind.Other } failed:
                _finished.Enqueue(new(dealt.Point, null, failed.Fault.ToException(dealt.Worker.Name)));
                break;
            default:
                Large.Add(dealt.Point);
                break;
        }
    }

    private void Reclaim()
    {
        var present = roster.Workers.Select(worker => worker.Actor).ToHashSet();
        foreach (var (job, (point, worker)) in _dealt.Where(dealt => !present.Contains(dealt.Value.Worker.Actor)).ToArray())
        {
            _dealt.Remove(job);
            _load.Remove(worker.Actor);
            if ((_losses[point] = _losses.GetValueOrDefault(point) + 1) < MaxLosses)
            {
                _waiting.Enqueue(point);
            }
            else
            {
                Large.Add(point);
            }
        }
    }

    private sealed class Inbox(ChannelWriter<JobMessage?> events) : UntypedActor
    {
        protected override void OnReceive(object message) => events.TryWrite(message as JobMessage);
    }
}
