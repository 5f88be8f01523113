using System.Net;
using System.Net.Sockets;
using MetaCluster.Cluster.Network;

namespace MetaCluster.Cluster.Tests.Network;

/// <summary>A forwarded port on loopback. Without a target, it hangs up once the caller has begun to speak.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private int _calls;

    public Relay(IPEndPoint? target = null)
    {
        Target = target;
        _listener.Start();
        Address = (IPEndPoint)_listener.LocalEndpoint;
        _ = AcceptAsync();
    }

    public IPEndPoint? Target { get; set; }

    public IPEndPoint Address { get; }

    public HostPort Seed => new("127.0.0.1", Address.Port);

    public int Calls => Volatile.Read(ref _calls);

    public void Dispose() => _listener.Dispose();

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = ForwardAsync(await _listener.AcceptTcpClientAsync());
        }
    }

    private async Task ForwardAsync(TcpClient near)
    {
        using TcpClient caller = near, far = new();
        Interlocked.Increment(ref _calls);
        if (Target is not { } target)
        {
            await near.GetStream().ReadExactlyAsync(new byte[1]);
            return;
        }

        await far.ConnectAsync(target);
        NetworkStream one = near.GetStream(), other = far.GetStream();
        await Task.WhenAny(one.CopyToAsync(other), other.CopyToAsync(one));
    }
}
