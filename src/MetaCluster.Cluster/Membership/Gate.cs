using System.Diagnostics;
using System.Net;
using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;
using MetaCluster.Cluster.Actors;
using MetaCluster.Cluster.Messages;
using MetaCluster.Cluster.Network;

namespace MetaCluster.Cluster.Membership;

/// <summary>
/// The one actor that peers can reach by name. It answers inquiries, brings its process into a cluster, and opens
/// links: on a node, for each peer that says hello; in a run, to each node that the cluster lists.
/// </summary>
internal sealed class Gate(Peer peer) : UntypedActor, IWithTimers
{
    /// <summary>Seconds between attempts to join, and between a member's looks for other clusters.</summary>
    private const double JoinInterval = 2, LookInterval = 3;

    /// <summary>Seconds between a member's calls at a seed that is only another way to a fellow member.</summary>
    private const double DetourInterval = 30;

    /// <summary>How many other nodes are tried, to learn whether a cluster beyond a detour can be reached.</summary>
    private const int Sampled = 3;

    private static readonly object s_tick = new();

    private readonly Akka.Cluster.Cluster _cluster = Akka.Cluster.Cluster.Get(Context.System);
    private readonly Dictionary<IActorRef, UniqueAddress?> _links = [];
    private readonly Dictionary<UniqueAddress, double> _dialled = [];
    private readonly Dictionary<IPEndPoint, double> _restsUntil = [];
    private readonly Absentees _absentees = new();
    private double _triedAt = double.MinValue, _lookedAt = double.MinValue;
    private bool _resolving, _founded, _joined, _leaving;

    public ITimerScheduler Timers { get; set; } = null!;

    private static double Now => Stopwatch.GetElapsedTime(0).TotalSeconds;

    public static bool IsSuspect(Akka.Cluster.Cluster cluster, Func<Member, bool> which)
    {
        var state = cluster.State;
        return !state.Members.Any(member => which(member) && StateOf(member, state) != MemberState.Unreachable);
    }

    protected override void PreStart()
    {
        peer.Discovery.Restart(Now);
        Context.System.EventStream.Subscribe(Self, typeof(ThisActorSystemQuarantinedEvent));
        Timers.StartPeriodicTimer(s_tick, s_tick, TimeSpan.Zero, TimeSpan.FromMilliseconds(250));
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Inquiry inquiry:
                Sender.Tell(OwnCard(), Self);
                Consider(inquiry.Card);
                break;
            case Card card when peer.Dialer.DetourTo(card.Address) is { } detour:
                VetAsync(card, detour).PipeTo(Self);
                break;
            case Card card:
                Consider(card);
                break;
            case Vetted vetted:
                Consider(vetted.Card);
                break;
            case Called called:
                Inquire(called.Address, called.Identity);
                break;
            case Sought { IsGone: true } sought when OwnCard().Members.Contains(sought.Member):
                _cluster.Down(ClusterSystem.AddressOf(Context.System, sought.Member.Address));
                break;
            case Foreign foreign:
                Meet(foreign);
                break;
            case Caller(var (release, run), var connection)
                when peer.Workplace is { } workplace && !_leaving && peer.Settings.Release.WorksWith(release):
                _links[Open(() => new LinkToRun(
                    connection,
                    workplace,
                    (ticket, cancellation) => peer.DialAsync(run.ToString(), ticket, cancellation),
                    () => IsSuspect(_cluster, m => ClusterSystem.EndPoint(m.Address).Equals(run))))] = null;
                break;
            case Caller refused:
                refused.Connection.Dispose();
                break;
            case Leaving:
                _leaving = true;
                _links.Keys.ToList().ForEach(link => link.Tell(message, Self));
                break;
            case Disconnected:
                _leaving = true;
                _links.Keys.ToList().ForEach(Context.Stop);
                break;
            case Terminated closed:
                _links.Remove(closed.ActorRef);
                break;
            case IPEndPoint[] seeds:
                _resolving = false;
                peer.Discovery.Seeds = [.. seeds.Where(seed => peer.Settings.Permits(seed.Address))];
                Look();
                break;
            case ThisActorSystemQuarantinedEvent when _joined && !_leaving:
                peer.Rejoin(Context.System);
                break;
            case var _ when message == s_tick && !_leaving:
                Tick();
                break;
        }
    }

    private void Tick()
    {
        var own = OwnCard();
        peer.Discovery.Observe(own, Now);
        if (!_joined && own.Self is not null)
        {
            _joined = true;
            peer.Joined(own, _founded);
        }

        if (!_resolving && Now - _lookedAt >= (_joined ? LookInterval : 0.4))
        {
            (_resolving, _lookedAt) = (true, Now);
            Task.Run(peer.ReviewAsync).PipeTo(Self, failure: _ => Array.Empty<IPEndPoint>());
        }

        foreach (var member in peer.Workplace is null ? [] : _absentees.Overdue(own, Now))
        {
            SeekAsync(member).PipeTo(Self);
        }

        if (peer.Roster is { } roster)
        {
            var state = _cluster.State;
            var linked = _links.Values.ToHashSet();
            UniqueAddress[] nodes =
            [
                .. state.Members.Where(m => m.HasRole(ClusterSystem.WorkerRole) && StateOf(m, state) <= MemberState.Up)
                    .Select(m => m.UniqueAddress),
            ];
            roster.Listed = nodes.Length;
            foreach (var id in nodes)
            {
                if (!linked.Contains(id) && Now - _dialled.GetValueOrDefault(id, double.MinValue) >= 1)
                {
                    _dialled[id] = Now;
                    var node = ClusterSystem.EndPoint(id.Address);
                    byte[] hello = Listener.LinkFrame(new(peer.Settings.Release, own.Address));
                    _links[Open(() => new LinkToNode(
                        node,
                        () => peer.Dialer.ConnectAsync(node, hello, CancellationToken.None),
                        roster,
                        peer.Lender,
                        () => IsSuspect(_cluster, m => m.UniqueAddress == id),
                        peer.Notice))] = id;
                }
            }
        }
    }

    private static IActorRef Open<T>(Func<T> link)
        where T : Link => Context.Watch(Spawn.Actor(Context, link, dispatcher: ClusterSystem.LinkDispatcher));

    /// <summary>A silent run is given up. A silent node is left to the vote, unless its process has ended.</summary>
    private async Task<Sought> SeekAsync(MemberView member) =>
        new(member, !member.IsWorker || await peer.Dialer.IsClosedAsync(member.Address).ConfigureAwait(false));

    private void Look()
    {
        var own = OwnCard();
        if (own.Self is null && !_joined && !_founded && peer.Discovery.ShouldFound(own, Now))
        {
            _founded = true;
            _cluster.Join(_cluster.SelfAddress);
            return;
        }

        foreach (var stranger in peer.Discovery.Strangers(own, Now))
        {
            if (!_restsUntil.TryGetValue(stranger, out double until) || until <= Now)
            {
                _restsUntil[stranger] = double.MaxValue;
                Task.Run(() => peer.Dialer.IdentifyAsync(stranger)).PipeTo(
                    Self,
                    success: identity => new Called(stranger, identity),
                    failure: _ => new Called(stranger, null));
            }
        }
    }

    /// <summary>Akka is given only an address that its owner advertises, and that has passed the handshake.</summary>
    private void Inquire(IPEndPoint called, Identity? identity)
    {
        var own = OwnCard();
        _restsUntil.Remove(called);
        if (identity is null || _leaving)
        {
            return;
        }

        var address = identity.Address;
        bool isFellow = own.Members.Any(m => m.Address.Equals(address) && m.State != MemberState.Unreachable);
        if (identity == peer.Identity)
        {
            peer.Discovery.IsOwnSeed = true;
        }
        else if (address.Equals(own.Address))
        {
            peer.Obstruct($"The node at {called} advertises {address}, and so does this process. "
                + "Give each an --advertise at which the other can reach it.");
        }
        else if (!isFellow && !peer.TryMoveTowards(address, Context.System))
        {
            ClusterSystem.GateOf(Context.System, address).Tell(new Inquiry(peer.Settings.Release, own), Self);
        }

        if (isFellow)
        {
            _restsUntil[called] = Now + DetourInterval;
        }
    }

    /// <summary>A detour leads to one node. A member that cannot reach the rest would have them expelled.</summary>
    private async Task<Vetted> VetAsync(Card card, IPEndPoint detour)
    {
        IPEndPoint[] others = [.. card.Members
            .Where(member => member is { IsWorker: true, State: MemberState.Up }).Select(member => member.Address)
            .Except([card.Address, peer.Identity.Address]).Take(Sampled)];
        var calls = others.Select(other => peer.Dialer.IdentifyAsync(peer.Dialer.DetourTo(other) ?? other));
        var answers = await Task.WhenAll(calls).ConfigureAwait(false);
        if (others.Length == 0 || answers.Any(answer => others.Contains(answer?.Address)))
        {
            return new(card);
        }

        string trouble = peer.Settings.Permits(others[0].Address)
            ? "cannot be reached from here. Give the nodes an --advertise that can, or run on their network."
            : NetworkSettings.NeedsSecurity;
        peer.Obstruct($"The node at {detour} advertises {card.Address}. "
            + $"Its cluster has a node at {others[0]}, which {trouble}");
        return new(null);
    }

    private void Consider(Card? other)
    {
        var own = OwnCard();
        if (other is null || _leaving || other.Address.Equals(own.Address) || !peer.Dialer.MayDial(other.Address))
        {
            return;
        }

        peer.Discovery.Hear(own, other, Now);
        if (Discovery.GivesWay(own, other))
        {
            peer.Rejoin(Context.System);
        }
        else if (!_joined && !_founded && own.Self is null && other.Self?.State <= MemberState.Up
            && Now - _triedAt >= JoinInterval)
        {
            _triedAt = Now;
            _cluster.Join(ClusterSystem.AddressOf(Context.System, other.Address));
        }
    }

    private void Meet(Foreign foreign)
    {
        string where = $"{Sender.Path.Address.Host}:{Sender.Path.Address.Port}";
        if (foreign.IsInquiry)
        {
            Sender.Tell(new Foreign(peer.Settings.Release, IsInquiry: false, _joined), Self);
            peer.NoticeOnce($"Refused a peer on {Sender.Path.Address.Host}: it runs MetaCluster {foreign.Release}, "
                + $"and this is {peer.Settings.Release}.");
        }
        else if (foreign.IsMember && !peer.HasJoined)
        {
            peer.Fail(peer.Settings.Mismatch(where, foreign.Release));
        }
    }

    private static MemberState StateOf(Member member, ClusterEvent.CurrentClusterState state) => member.Status switch
    {
        MemberStatus.Leaving or MemberStatus.Exiting when !state.Unreachable.Contains(member) => MemberState.Leaving,
        MemberStatus.Up when !state.Unreachable.Contains(member) => MemberState.Up,
        MemberStatus.Joining or MemberStatus.WeaklyUp when !state.Unreachable.Contains(member) => MemberState.Joining,
        _ => MemberState.Unreachable,
    };

    private Card OwnCard()
    {
        var state = _cluster.State;
        var address = ClusterSystem.EndPoint(_cluster.SelfAddress);
        MemberView[] members = [.. state.Members.Select(m => new MemberView(
            ClusterSystem.EndPoint(m.Address),
            m.UniqueAddress.Uid,
            m.HasRole(ClusterSystem.WorkerRole),
            StateOf(m, state)))];
        return new(
            address,
            _cluster.SelfUniqueAddress.Uid,
            peer.Discovery.MayFound(address),
            members,
            peer.Workplace?.Report());
    }

    /// <summary>A run that has opened a link.</summary>
    internal sealed record Caller(Hello Hello, Connection Connection);

    private sealed record Called(IPEndPoint Address, Identity? Identity);

    private sealed record Sought(MemberView Member, bool IsGone);

    private sealed record Vetted(Card? Card);
}
