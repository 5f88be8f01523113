using System.Diagnostics;
using System.Net;
using Akka.Actor;
using MetaCluster.Cluster.Actors;
using MetaCluster.Cluster.Membership;
using MetaCluster.Cluster.Messages;
using MetaCluster.Cluster.Network;
using MetaCluster.Cluster.Workers;

namespace MetaCluster.Cluster;

/// <summary>A worker that is offered to the runs of a cluster.</summary>
internal sealed class Node : IAsyncDisposable
{
    /// <summary>Work that is not handed over by then is recomputed elsewhere.</summary>
    private static readonly TimeSpan s_handOverTime = TimeSpan.FromSeconds(20);

    private readonly Peer _peer;
    private readonly Workplace _workplace;

    private Node(Peer peer, Workplace workplace) => (_peer, _workplace) = (peer, workplace);

    public IPEndPoint Address => _peer.Identity.Address;

    public bool IsReady => _peer.IsReady;

    public bool HasJoined => _peer.HasJoined;

    /// <summary>Why it may not have joined.</summary>
    public string Obstacle => _peer.Obstacle;

    public WorkerReport Report => _workplace.Report();

    /// <summary>
    /// Fails with a <see cref="RunException"/> if the node is refused. Otherwise it lasts until the node is disposed
    /// of.
    /// </summary>
    public Task Completion => _peer.Completion;

    /// <summary>Returns once the node listens. It goes on looking for its seeds for as long as it runs.</summary>
    /// <exception cref="SettingException">The settings cannot be used.</exception>
    /// <exception cref="RunException">The address cannot be listened on.</exception>
    public static async Task<Node> StartAsync(
        NetworkSettings settings, int? workers, Action<string> notice, BranchFactory? numerics = null)
    {
        var binding = await settings.BindAsync().ConfigureAwait(false);
        var welcome = new Welcome(
            workers ?? Environment.ProcessorCount, Memory.Usable, Memory.IsCapped ? null : Environment.MachineName);
        var load = new WorkerLoad();
        var checking = (numerics ?? BranchFactory.Real).CheckingFirst();
        Peer? peer = null;
        var port = new ParcelPort((node, job, cancellation) => peer!.DialAsync(node, job, cancellation));
        var worker = Spawn.Actor(
            await LocalActors.System.ConfigureAwait(false),
            () => new Worker(checking, welcome.Threads, welcome.Memory, load, port));
        var workplace = new Workplace(worker, welcome, load, port);
        peer = new Peer(settings, binding, workplace, null, notice);
        await peer.Listening.ConfigureAwait(false);
        return new(peer, workplace);
    }

    /// <summary>Hands its branches back, finishes the points that it has, and leaves.</summary>
    public async ValueTask DisposeAsync()
    {
        _peer.HandOver();
        for (var clock = Stopwatch.StartNew(); _workplace.Load.Jobs > 0 && clock.Elapsed < s_handOverTime;)
        {
            await Task.Delay(50).ConfigureAwait(false);
        }

        await _peer.DisposeAsync().ConfigureAwait(false);
        _workplace.Worker.Tell(PoisonPill.Instance);
    }
}
