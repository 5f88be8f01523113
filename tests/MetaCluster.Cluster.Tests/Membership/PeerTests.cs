using Akka.Actor;
using MetaCluster.Cluster.Membership;
using MetaCluster.Cluster.Network;
using MetaCluster.Cluster.Tests.Network;

namespace MetaCluster.Cluster.Tests.Membership;

public class PeerTests
{
    [Fact]
    public async Task ANodeCallsNoAddressThatItsClusterDoesNotList()
    {
        using var outsider = new Relay();
        var settings = new NetworkSettings([]);
        var workplace = new Workplace(ActorRefs.Nobody, new(1, 1, null), new(), new((_, _, _) => null!));
        await using var peer = new Peer(settings, await settings.BindAsync(), workplace, null, _ => { });
        await Bench.Until(() => peer.IsReady);
        await Assert.ThrowsAsync<IOException>(() => peer.DialAsync(outsider.Address.ToString(), 1, Bench.Token));
        Assert.Equal(0, outsider.Calls);
    }
}
