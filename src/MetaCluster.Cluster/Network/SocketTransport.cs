using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Remote.Transport;

namespace MetaCluster.Cluster.Network;

/// <summary>What Akka hands to the transport that it creates.</summary>
internal sealed class TransportSetup(Listener listener, Dialer dialer, bool isSecure) : Setup
{
    public Listener Listener => listener;

    public Dialer Dialer => dialer;

    public bool IsSecure => isSecure;
}

/// <summary>
/// Carries Akka's remoting over our connections. Akka's own transport (1.5.75) shuts the actor system down when an
/// outgoing handshake fails, sends no intermediate certificates, and reaches a peer only at its advertised address.
/// </summary>
internal sealed class SocketTransport : Transport
{
    private readonly TransportSetup _setup;
    private readonly HashSet<Association> _open = [];
    private bool _shutDown;

    public SocketTransport(ActorSystem system, Config config)
    {
        _setup = system.Settings.Setup.Get<TransportSetup>().Value;
        (System, Config, MaximumPayloadBytes) = (system, config, Connection.FrameBytes);
        SchemeIdentifier = _setup.IsSecure ? "ssl.tcp" : "tcp";
    }

    private Address Own => AddressOf(_setup.Listener.Identity.Address);

    public static IPEndPoint EndPoint(Address address) => new(IPAddress.Parse(address.Host!), address.Port!.Value);

    public static string Host(IPEndPoint peer) =>
        peer.AddressFamily == AddressFamily.InterNetworkV6 ? $"[{peer.Address}]" : peer.Address.ToString();

    public override bool IsResponsibleFor(Address remote) => true;

    public override Task<(Address, TaskCompletionSource<IAssociationEventListener>)> Listen()
    {
        var akka = new TaskCompletionSource<IAssociationEventListener>();
        _setup.Listener.Receiver = (connection, first) => _ = AnnounceAsync(connection, first);
        return Task.FromResult((Own, akka));

        async Task AnnounceAsync(Connection connection, byte[] first)
        {
            var listener = await akka.Task.ConfigureAwait(false);
            listener.Notify(new InboundAssociation(Start(connection, AddressOf(connection.Peer), first)));
        }
    }

    public override async Task<AssociationHandle> Associate(Address remoteAddress)
    {
        try
        {
            // A handshake must not hold up one of Akka's few threads.
            var connection = await Task.Run(() => _setup.Dialer.ConnectAsync(EndPoint(remoteAddress)))
                .ConfigureAwait(false);
            return Start(connection, remoteAddress, null);
        }
        catch (Exception error) when (Connection.IsFailure(error))
        {
            throw new InvalidAssociationException($"Cannot connect to {remoteAddress}: {error.Message}", error);
        }
    }

    public override Task<bool> Shutdown()
    {
        Association[] open;
        lock (_open)
        {
            (_shutDown, open) = (true, [.. _open]);
        }

        Array.ForEach(open, association => association.Close());
        return Task.FromResult(true);
    }

    private Address AddressOf(IPEndPoint peer) => new(SchemeIdentifier, System.Name, Host(peer), peer.Port);

    private Association Start(Connection connection, Address remote, byte[]? first)
    {
        var association = new Association(Own, remote, connection);
        _ = RunAsync();
        return association;

        async Task RunAsync()
        {
            lock (_open)
            {
                _open.Add(association);
                if (_shutDown)
                {
                    association.Close();
                }
            }

            await association.RunAsync(first).ConfigureAwait(false);
            lock (_open)
            {
                _open.Remove(association);
            }
        }
    }
}
