using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace MetaCluster.Cluster.Network;

/// <summary>
/// Opens a process's connections. Akka knows a peer only by the address that it advertises, so the dialer asks
/// each seed for that, and remembers the detours: a forwarded port, a second card, or loopback for a node on 0.0.0.0.
/// </summary>
internal sealed class Dialer(NetworkSettings settings, Action<string> notice)
{
    /// <summary>Release 0.1.0 never says who it is, and must still get to say that its version differs.</summary>
    private static readonly TimeSpan s_answerTime = TimeSpan.FromSeconds(4);

    private readonly ConcurrentDictionary<IPEndPoint, IPEndPoint> _detours = [];

    /// <summary>The other address at which the peer that advertises this one was found, if any.</summary>
    public IPEndPoint? DetourTo(IPEndPoint peer) => _detours.GetValueOrDefault(peer);

    public bool MayDial(IPEndPoint peer) => settings.Permits(peer.Address) || _detours.ContainsKey(peer);

    /// <summary>Who listens there. Null if nobody does, or if either end refuses the other's certificate.</summary>
    public async Task<Identity?> IdentifyAsync(IPEndPoint address)
    {
        try
        {
            using var connection = await OpenAsync(address).ConfigureAwait(false);
            var identity = await AskAsync(connection).ConfigureAwait(false) ?? new(address, Guid.Empty);
            if (!identity.Address.Equals(address))
            {
                _detours[identity.Address] = address;
            }

            return identity;
        }
        catch (Exception error) when (Connection.IsFailure(error))
        {
            return null;
        }
    }

    /// <summary>Whether the peer's host answers that nobody listens there. Silence is no such answer.</summary>
    public async Task<bool> IsClosedAsync(IPEndPoint peer)
    {
        try
        {
            using var connection = await OpenAsync(DetourTo(peer) ?? peer).ConfigureAwait(false);
            return false;
        }
        catch (Exception error) when (Connection.IsFailure(error))
        {
            return error is SocketException { SocketErrorCode: SocketError.ConnectionRefused };
        }
    }

    /// <summary>Takes the detour for as long as it leads to that peer, which behind a balancer it may not.</summary>
    /// <exception cref="Exception">One of those of <see cref="Connection.IsFailure"/>.</exception>
    public async Task<Connection> ConnectAsync(IPEndPoint peer)
    {
        if (DetourTo(peer) is { } detour)
        {
            Connection? connection = null;
            try
            {
                connection = await OpenAsync(detour).ConfigureAwait(false);
                if (peer.Equals((await AskAsync(connection).ConfigureAwait(false))?.Address))
                {
                    return connection;
                }
            }
            catch (Exception error) when (Connection.IsFailure(error))
            {
                // The peer's own address is left to try.
            }

            connection?.Dispose();
            _detours.TryRemove(new(peer, detour));
        }

        return await OpenAsync(peer).ConfigureAwait(false);
    }

    /// <summary>The same, and says in a first frame what the connection is for.</summary>
    public async Task<Connection> ConnectAsync(IPEndPoint peer, byte[] first, CancellationToken cancellation)
    {
        var connection = await ConnectAsync(peer).ConfigureAwait(false);
        try
        {
            await connection.WriteAsync(first, cancellation).ConfigureAwait(false);
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    private static async Task<Identity?> AskAsync(Connection connection)
    {
        using var deadline = new CancellationTokenSource(s_answerTime);
        try
        {
            await connection.WriteAsync([], deadline.Token).ConfigureAwait(false);
            return Identity.Read(await connection.ReadAsync(deadline.Token).ConfigureAwait(false));
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    private async Task<Connection> OpenAsync(IPEndPoint address)
    {
        if (!settings.Permits(address.Address))
        {
            throw new IOException($"{address} is not on loopback.");
        }

        using var deadline = new CancellationTokenSource(Connection.OpeningTime);
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            await socket.ConnectAsync(address, deadline.Token).ConfigureAwait(false);
            return await Connection.OpenAsync(socket, settings.Tls, accepted: false, notice, deadline.Token)
                .ConfigureAwait(false);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
