using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using MetaCluster.Cluster.Actors;
using MetaCluster.Cluster.Coordination;
using MetaCluster.Cluster.Workers;

namespace MetaCluster.Cluster.Tests;

/// <summary>Workers in this process that a test adds, kills and retires as if they were nodes.</summary>
internal sealed class Bench : IAsyncDisposable
{
    private readonly BranchFactory _numerics;
    private readonly ConcurrentDictionary<string, IActorRef> _actors = [];
    private readonly ConcurrentDictionary<string, ParcelPort> _ports = [];

    public Bench(Toy toy, int workers, double patience = 60, double saveInterval = 1000)
        : this(toy.Numerics, workers, patience, saveInterval)
    {
    }

    public Bench(BranchFactory numerics, int workers, double patience = 60, double saveInterval = 1000)
    {
        _numerics = numerics;
        Roster = new Roster(workers, TimeSpan.FromSeconds(patience), Notices.Enqueue);
        Runner = new Runner(Roster, null, Notices.Enqueue, () => Task.CompletedTask)
        {
            Numerics = numerics,
            SaveInterval = TimeSpan.FromSeconds(saveInterval),
        };
        Loads = [.. Enumerable.Range(0, workers).Select(_ => Add())];
    }

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public Roster Roster { get; }

    public Runner Runner { get; }

    public WorkerLoad[] Loads { get; }

    /// <summary>Whether the workers cannot reach each other.</summary>
    public bool AreApart { get; init; }

    public ConcurrentQueue<string> Notices { get; } = [];

    public static async Task Until(Func<bool> condition)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(90));
        while (!condition())
        {
            await Task.Delay(20, deadline.Token);
        }
    }

    public WorkerLoad Add(int threads = 2, long memory = 1 << 30, BranchFactory? numerics = null)
    {
        var load = new WorkerLoad();
        numerics ??= _numerics;
        string name = $"node {_actors.Count + 1}";
        var port = _ports[name] = new(DialAsync);
        var actor = _actors[name] =
            Spawn.Actor(LocalActors.System.Result, () => new Worker(numerics, threads, memory, load, port));
        Roster.Add(new WorkerHandle(actor, name, threads, memory) { Address = name });
        return load;
    }

    public void Kill(WorkerHandle worker)
    {
        worker.Actor.Tell(PoisonPill.Instance);
        Roster.Remove(worker.Actor);
    }

    public async Task<IReadOnlyList<Complex>> SolveAsync(string? checkpoint = null, Problem? problem = null) =>
        (await Runner.SolveAsync(problem ?? Toy.Problem(), null, checkpoint, Token)
            .WaitAsync(TimeSpan.FromSeconds(90), Token)).Results[0].Points;

    public IAsyncEnumerable<PointOutcome> SweepAsync(IEnumerable<int> points, Func<int, Problem> problemAt) =>
        Runner.SolveManyAsync([.. points], problemAt, null, Token).SelectMany(batch => batch);

    public async ValueTask DisposeAsync()
    {
        await Runner.DisposeAsync();
        foreach (var actor in _actors.Values)
        {
            actor.Tell(PoisonPill.Instance);
        }
    }

    private async Task<Stream> DialAsync(string address, long job, CancellationToken cancellation)
    {
        using var listener = AreApart ? throw new IOException() : new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        await socket.ConnectAsync(listener.LocalEndpoint, cancellation);
        _ = _ports[address].ServeAsync(job, new NetworkStream(await listener.AcceptSocketAsync(cancellation), true));
        return new NetworkStream(socket, ownsSocket: true);
    }
}
