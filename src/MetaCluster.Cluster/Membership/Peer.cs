using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using Akka.Actor;
using Akka.Cluster;
using MetaCluster.Cluster.Actors;
using MetaCluster.Cluster.Coordination;
using MetaCluster.Cluster.Messages;
using MetaCluster.Cluster.Network;
using MetaCluster.Cluster.Workers;

namespace MetaCluster.Cluster.Membership;

/// <summary>
/// Keeps a process in a cluster: a node with its workplace, or a run with its roster. Akka never takes back a member
/// that it has downed, so after a freeze or a partition the actor system that faces the network is replaced, and joins
/// as a new member.
/// </summary>
internal sealed class Peer : IAsyncDisposable
{
    private static readonly TimeSpan s_leaveTime = TimeSpan.FromSeconds(3), s_gossipTime = TimeSpan.FromSeconds(3);

    /// <summary>Each actor system that lasts less than this doubles the pause before the next, up to as long.</summary>
    private static readonly TimeSpan s_steadyTime = TimeSpan.FromSeconds(30);

    private readonly TaskCompletionSource _stop = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _listening = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentDictionary<string, bool> _said = [];
    private volatile ActorSystem? _system;
    private volatile IActorRef? _gate;
    private volatile Listener? _listener;
    private volatile Binding? _wider;
    private volatile string? _obstacle, _certificateNews;
    private volatile bool _isMember, _handingOver;

    public Peer(NetworkSettings settings, Binding binding, Workplace? workplace, Roster? roster, Action<string> notice)
    {
        (Settings, Workplace, Roster, Notice) = (settings, workplace, roster, notice);
        Discovery = new(workplace is not null, settings.Seeds.Count > 0);
        Dialer = new(settings, NoticeOnce);
        Completion = StayAsync(binding);
    }

    public NetworkSettings Settings { get; }

    public Workplace? Workplace { get; }

    public Roster? Roster { get; }

    public Action<string> Notice { get; }

    public Discovery Discovery { get; }

    public Dialer Dialer { get; }

    public Lender Lender { get; } = new();

    /// <summary>Completes once the port is open, and <see cref="Identity"/> is known.</summary>
    public Task Listening => _listening.Task;

    public Identity Identity => _listener!.Identity;

    /// <summary>Why it may not have joined.</summary>
    public string Obstacle => _obstacle ?? Settings.Silence;

    /// <summary>Ends on disposal, or with a <see cref="RunException"/> if it cannot listen or is refused.</summary>
    public Task Completion { get; }

    public bool HasJoined { get; private set; }

    public bool IsReady => _isMember && !_handingOver && Settings.Tls is not { IsValid: false };

    /// <summary>For what a peer may cause again with each attempt.</summary>
    public void NoticeOnce(string line)
    {
        if (_said.Count < 100 && _said.TryAdd(line, true))
        {
            Notice(line);
        }
    }

    public void Obstruct(string reason)
    {
        _obstacle = reason;
        Roster?.Obstacle = reason;
        NoticeOnce(reason);
    }

    /// <summary>Looks at what may have changed outside: says what is new in --tls, and resolves the seeds.</summary>
    public Task<IPEndPoint[]> ReviewAsync()
    {
        string? news = Settings.Tls?.Review();
        if (Interlocked.Exchange(ref _certificateNews, news) != news && news is not null)
        {
            Notice(news);
        }

        return Settings.ResolveSeedsAsync();
    }

    /// <summary>Starts again on another address, if the cluster of that seed could not reach this one.</summary>
    public bool TryMoveTowards(IPEndPoint seed, ActorSystem system)
    {
        if (!HasJoined && _wider is null && Settings.Widen(_listener!.Binding, seed) is { } wider)
        {
            _wider = wider;
            Rejoin(system);
        }

        return _wider is not null;
    }

    public void Joined(Card card, bool founded)
    {
        HasJoined = _isMember = true;
        Roster?.Obstacle = "";
        if (Workplace is not null)
        {
            int others = card.Members.Count(member => member.IsWorker && member.State != MemberState.Unreachable) - 1;
            Notice(founded
                ? "Founded a cluster."
                : $"Joined a cluster with {others} other node{(others == 1 ? "" : "s")}.");
        }
    }

    public void Rejoin(ActorSystem system)
    {
        _isMember = false;
        _ = system.Terminate();
    }

    public void Fail(string reason) => _stop.TrySetException(new RunException(reason));

    /// <summary>
    /// Connects to another node for one job's parcels, or to a run for the pages of a ticket. The address is the word
    /// of a run, so it is called only if the cluster lists a member there.
    /// </summary>
    /// <exception cref="IOException">It cannot be reached.</exception>
    public async Task<Stream> DialAsync(string address, long job, CancellationToken cancellation)
    {
        IPEndPoint? Listed() => Akka.Cluster.Cluster.Get(_system!).State.Members
            .Select(member => ClusterSystem.EndPoint(member.Address)).FirstOrDefault(own => own.ToString() == address);

        // The run may have heard of a newcomer first.
        var node = Listed();
        for (var clock = Stopwatch.StartNew(); node is null && clock.Elapsed < s_gossipTime; node = Listed())
        {
            await Task.Delay(100, cancellation).ConfigureAwait(false);
        }

        try
        {
            _ = node ?? throw new IOException($"No node is listed at {address}.");
            return (await Dialer.ConnectAsync(node, Listener.ParcelFrame(job), cancellation).ConfigureAwait(false))
                .Unframed();
        }
        catch (Exception error) when (Connection.IsFailure(error))
        {
            throw new IOException(error.Message, error);
        }
    }

    /// <summary>Asks every run to take its branches back.</summary>
    public void HandOver()
    {
        _handingOver = true;
        _gate?.Tell(new Leaving());
    }

    public async ValueTask DisposeAsync()
    {
        _stop.TrySetResult();
        await Completion.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>The pause before the next actor system, from the last pause and how long the last one lasted.</summary>
    internal static TimeSpan Backoff(TimeSpan pause, TimeSpan lasted) => lasted >= s_steadyTime
        ? TimeSpan.Zero
        : TimeSpan.FromSeconds(Math.Clamp(2 * pause.TotalSeconds, 0.25, s_steadyTime.TotalSeconds));

    private static async Task LeaveAsync(ActorSystem system)
    {
        var cluster = Akka.Cluster.Cluster.Get(system);
        if (!cluster.IsTerminated
            && cluster.State.Members.Any(member => member.UniqueAddress != cluster.SelfUniqueAddress))
        {
            // Leaving needs every member's consent. While one is unreachable, it is quicker to declare oneself down.
            bool agreed = cluster.State.Unreachable.IsEmpty;
            (agreed ? cluster.Leave : (Action<Address>)cluster.Down)(cluster.SelfAddress);
            await Task.WhenAny(system.WhenTerminated, Task.Delay(agreed ? s_leaveTime : s_leaveTime / 3))
                .ConfigureAwait(false);
        }

        await Task.WhenAny(system.Terminate(), Task.Delay(s_leaveTime / 3)).ConfigureAwait(false);
    }

    private async Task StayAsync(Binding binding)
    {
        try
        {
            Listen(binding);
            for (var pause = TimeSpan.Zero; !_stop.Task.IsCompleted && !_handingOver;)
            {
                var clock = Stopwatch.StartNew();
                await ServeAsync(_listener!).ConfigureAwait(false);
                if (_stop.Task.IsCompleted)
                {
                    break;
                }

                if (Interlocked.Exchange(ref _wider, null) is { } wider)
                {
                    Listen(wider);
                    continue;
                }

                Notice("Cut off from the cluster, or found a larger one. Joining again.");
                pause = Backoff(pause, clock.Elapsed);
                await Task.WhenAny(Task.Delay(pause), _stop.Task).ConfigureAwait(false);
            }

            await _stop.Task.ConfigureAwait(false);
        }
        catch (Exception error)
        {
            _listening.TrySetException(error);
            Roster?.Fail(error.Message);
            throw;
        }
        finally
        {
            _listener?.Dispose();
        }
    }

    private void Listen(Binding binding)
    {
        _listener?.Dispose();
        _listener = new(binding, Settings.Tls, NoticeOnce)
        {
            Parcels = (number, connection) =>
                Workplace?.Port.ServeAsync(number, connection.Unframed(), connection.Expect)
                ?? Lender.ServeAsync(number, connection.Unframed()),
        };
        if (Workplace is not null)
        {
            Notice($"Listening on {Identity.Address}.");
        }

        _listening.TrySetResult();
    }

    /// <summary>The life of one actor system.</summary>
    private async Task ServeAsync(Listener listener)
    {
        ExtendedActorSystem Create() => ClusterSystem.Create(Settings, listener, Dialer, Workplace is not null);
        var system = await DedicatedThread.Run("cluster", Create).ConfigureAwait(false);
        _system = system;
        var gate = _gate = Spawn.Actor(system, () => new Gate(this), ClusterSystem.GateName);
        listener.Links = (hello, connection) => gate.Tell(new Gate.Caller(hello, connection));
        await Task.WhenAny(system.WhenTerminated, _stop.Task).ConfigureAwait(false);
        (_isMember, listener.Links) = (false, null);
        if (_stop.Task.IsCompleted)
        {
            _gate.Tell(new Disconnected());
            await LeaveAsync(system).ConfigureAwait(false);
        }

        listener.Receiver = null;
    }
}
