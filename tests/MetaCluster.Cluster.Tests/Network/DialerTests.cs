using System.Net;
using System.Net.Sockets;
using MetaCluster.Cluster.Network;

namespace MetaCluster.Cluster.Tests.Network;

public sealed class DialerTests
{
    private static readonly Binding s_anyPort = new(new(IPAddress.Loopback, 0), new(IPAddress.Loopback, 0));

    [Fact]
    public async Task ADetourIsLeftOnceItLeadsElsewhere()
    {
        using Listener one = new(s_anyPort, null, _ => { }), other = new(s_anyPort, null, _ => { });
        using var balancer = new Relay(one.Identity.Address);
        var dialer = new Dialer(new([]), _ => { });
        async Task<int> PortAsync()
        {
            using var connection = await dialer.ConnectAsync(one.Identity.Address);
            return connection.Peer.Port;
        }

        Assert.Equal(one.Identity, await dialer.IdentifyAsync(balancer.Address));
        Assert.Equal(balancer.Address.Port, await PortAsync());
        balancer.Target = other.Identity.Address;
        Assert.Equal(one.Identity.Address.Port, await PortAsync());
    }

    [Fact]
    public async Task APeerThatDoesNotSayWhoItIsCountsAsItself()
    {
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        var address = (IPEndPoint)silent.LocalEndpoint;
        Assert.Equal(address, (await new Dialer(new([]), _ => { }).IdentifyAsync(address))?.Address);
    }
}
