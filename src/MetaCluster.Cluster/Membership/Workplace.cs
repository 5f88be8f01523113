using Akka.Actor;
using MetaCluster.Cluster.Messages;
using MetaCluster.Cluster.Network;
using MetaCluster.Cluster.Workers;

namespace MetaCluster.Cluster.Membership;

/// <summary>A node's worker, which outlives the node's membership of any one cluster.</summary>
internal sealed record Workplace(IActorRef Worker, Welcome Welcome, WorkerLoad Load, ParcelPort Port)
{
    public Traffic Traffic { get; } = new();

    public WorkerReport Report() => new(
        Welcome.Threads, Welcome.Memory, Load.Jobs, Load.Blocks, Load.Steps, Load.Points, Traffic.In + Port.BytesIn,
        Traffic.Out + Port.BytesOut);

    /// <summary>After a run has gone, and its threads have had time to end.</summary>
    public async Task TidyAsync()
    {
        await Task.Delay(TimeSpan.FromSeconds(3)).ConfigureAwait(false);
        if (Load.Jobs == 0)
        {
            Memory.Release();
        }
    }
}
