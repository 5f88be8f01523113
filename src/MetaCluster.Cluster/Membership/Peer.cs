using System.Collections.Concurrent;
using System.Net;
using Akka.Actor;
using Akka.Cluster;
using MetaCluster.Cluster.Actors;
using MetaCluster.Cluster.Coordination;
using MetaCluster.Cluster.Messages;
using MetaCluster.Cluster.Network;

namespace MetaCluster.Cluster.Membership;

/// <summary>
/// Keeps a process in a cluster: a node with its workplace, or a run with its roster. Akka never takes back a member that it has downed,
/// so after a freeze or a partition the actor system that faces the network is replaced, and joins as a new member.
/// </summary>
internal sealed class Peer
{
    private static readonly TimeSpan s_leaveTime = TimeSpan.FromSeconds(3);

    private readonly TaskCompletionSource _stop = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<IPEndPoint> _listening = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentDictionary<string, bool> _said = [];
    private volatile IActorRef? _gate;
    private volatile bool _isMember, _handingOver;

    public Peer(NetworkSettings settings, Binding binding, Workplace? workplace, Roster? roster, Action<string> notice)
    {
        (Settings, Workplace, Roster, Notice) = (settings, workplace, roster, notice);
        Discovery = new(workplace is not null, settings.Seeds.Count > 0);
        Completion = StayAsync(binding);
    }

    public NetworkSettings Settings { get; }

    public Workplace? Workplace { get; }

    public Roster? Roster { get; }

    public Action<string> Notice { get; }

    public Discovery Discovery { get; }

    /// <summary>The address that peers use, once it is open.</summary>
    public Task<IPEndPoint> Listening => _listening.Task;

    /// <summary>Ends after <see cref="StopAsync"/>, or with a <see cref="RunException"/> if it cannot listen or is refused.</summary>
    public Task Completion { get; }

    public bool HasJoined { get; private set; }

    public bool IsReady => _isMember && !_handingOver;

    /// <summary>For what a peer may cause again with each attempt.</summary>
    public void NoticeOnce(string line)
    {
        if (_said.Count < 100 && _said.TryAdd(line, true))
        {
            Notice(line);
        }
    }

    public void Joined(Card card, bool founded)
    {
        HasJoined = _isMember = true;
        Roster?.Obstacle = "";
        if (Workplace is not null)
        {
            int others = card.Members.Count(member => member.IsWorker && member.State != MemberState.Unreachable) - 1;
            Notice(founded ? "Founded a cluster." : $"Joined a cluster with {others} other node{(others == 1 ? "" : "s")}.");
        }
    }

    public void Rejoin(ActorSystem system)
    {
        _isMember = false;
        _ = system.Terminate();
    }

    public void Fail(string reason) => _stop.TrySetException(new RunException(reason));

    /// <summary>Asks every run to take its blocks back.</summary>
    public void HandOver()
    {
        _handingOver = true;
        _gate?.Tell(new Leaving());
    }

    public async Task StopAsync()
    {
        _stop.TrySetResult();
        await Completion.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static async Task LeaveAsync(ActorSystem system)
    {
        var cluster = Akka.Cluster.Cluster.Get(system);
        if (!cluster.IsTerminated && cluster.State.Members.Any(member => member.UniqueAddress != cluster.SelfUniqueAddress))
        {
            // Leaving needs every member's consent. While one is unreachable, it is quicker to declare oneself down.
            bool agreed = cluster.State.Unreachable.IsEmpty;
            (agreed ? cluster.Leave : (Action<Address>)cluster.Down)(cluster.SelfAddress);
            await Task.WhenAny(system.WhenTerminated, Task.Delay(agreed ? s_leaveTime : s_leaveTime / 3)).ConfigureAwait(false);
        }

        await Task.WhenAny(system.Terminate(), Task.Delay(s_leaveTime / 3)).ConfigureAwait(false);
    }

    private async Task StayAsync(Binding binding)
    {
        try
        {
            while (!_stop.Task.IsCompleted && !_handingOver)
            {
                var system = await StartAsync(binding).ConfigureAwait(false);
                var address = ClusterSystem.EndPoint(system.Provider.DefaultAddress);
                if (_listening.TrySetResult(address) && Workplace is not null)
                {
                    Notice($"Listening on {address}.");

                    // A node comes back where its peers knew it.
                    binding = binding.Listen.Port == 0 && binding.Advertise.Port == 0 ? binding with { Listen = new(binding.Listen.Address, address.Port) } : binding;
                }

                _gate = Spawn.Actor(system, () => new Gate(this), ClusterSystem.GateName);
                await Task.WhenAny(system.WhenTerminated, _stop.Task).ConfigureAwait(false);
                _isMember = false;
                if (_stop.Task.IsCompleted)
                {
                    _gate.Tell(new Disconnected());
                    await LeaveAsync(system).ConfigureAwait(false);
                }
                else
                {
                    Notice("Cut off from the cluster, or found a larger one. Joining again.");
                }
            }

            await _stop.Task.ConfigureAwait(false);
        }
        catch (Exception error)
        {
            _listening.TrySetException(error);
            Roster?.Fail(error.Message);
            throw;
        }
    }

    private async Task<ExtendedActorSystem> StartAsync(Binding binding)
    {
        for (int attempt = 0; ; attempt++)
        {
            try
            {
                return await DedicatedThread.Run("cluster", () => ClusterSystem.Create(Settings, binding, Workplace is not null, NoticeOnce)).ConfigureAwait(false);
            }
            catch (RunException) when (Listening.IsCompleted && attempt < 30)
            {
                // The last system may not have let go of the port yet.
                await Task.Delay(500).ConfigureAwait(false);
            }
        }
    }
}
