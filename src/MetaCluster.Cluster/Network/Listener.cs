using System.Net;
using System.Net.Sockets;
using MetaCluster.Cluster.Messages;
using MetaCluster.Cluster.Wire;

namespace MetaCluster.Cluster.Network;

/// <summary>
/// A process's port, which outlives its actor systems. It tells whoever asks what address it advertises.
/// Akka hears of a connection only once the peer has shown its certificate and sent a frame.
/// </summary>
internal sealed class Listener : IDisposable
{
    private readonly Socket _socket;
    private readonly MutualTls? _tls;
    private readonly Action<string> _notice;
    private volatile bool _disposed;

    /// <exception cref="RunException">The address cannot be listened on.</exception>
    public Listener(Binding binding, MutualTls? tls, Action<string> notice)
    {
        (Binding, _tls, _notice, _socket) = (binding, tls, notice, Bind(binding.Listen));
        int port = binding.Advertise.Port > 0 ? binding.Advertise.Port : ((IPEndPoint)_socket.LocalEndPoint!).Port;
        Identity = new(new(binding.Advertise.Address, port), Guid.NewGuid());
        _ = AcceptAsync();
    }

    public Binding Binding { get; }

    public Identity Identity { get; }

    /// <summary>Takes over a connection, with its first frame. While there is none, connections are closed.</summary>
    public Action<Connection, byte[]>? Receiver { get; set; }

    /// <summary>Takes over a connection that brings a job's parcels, or on a run, that fetches pages.</summary>
    public Func<long, Connection, Task>? Parcels { get; init; }

    /// <summary>Takes over a run's link. While there is none, they are closed.</summary>
    public Action<Hello, Connection>? Links { get; set; }

    // None of Akka's frames begins with either.
    private static ReadOnlySpan<byte> ParcelMark => "parcels "u8;

    private static ReadOnlySpan<byte> LinkMark => "link "u8;

    /// <summary>The first frame of a connection for parcels or pages.</summary>
    public static byte[] ParcelFrame(long job) => [.. ParcelMark, .. BitConverter.GetBytes(job)];

    /// <summary>That of a link.</summary>
    public static byte[] LinkFrame(Hello hello) => [.. LinkMark, .. JobWire.Pack(hello).Span];

    public static RunException CannotListen(IPEndPoint address, SocketException cause) =>
        new($"Cannot listen on {address}: {cause.Message}.", cause);

    public void Dispose()
    {
        _disposed = true;
        _socket.Dispose();
    }

    private static Socket Bind(IPEndPoint address)
    {
        Socket? socket = null;
        try
        {
            socket = new(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            if (address.Address.Equals(IPAddress.IPv6Any))
            {
                socket.DualMode = true;
            }

            socket.Bind(address);
            socket.Listen();
            return socket;
        }
        catch (SocketException error)
        {
            socket?.Dispose();
            throw CannotListen(address, error);
        }
    }

    private async Task AcceptAsync()
    {
        while (!_disposed)
        {
            try
            {
                var socket = await _socket.AcceptAsync().ConfigureAwait(false);
                _ = Task.Run(() => GreetAsync(socket));
            }
            catch (Exception error) when (Connection.IsFailure(error))
            {
                // The process may be out of file descriptors for a while.
                await Task.Delay(50).ConfigureAwait(false);
            }
        }
    }

    private async Task GreetAsync(Socket socket)
    {
        using var deadline = new CancellationTokenSource(Connection.OpeningTime);
        IDisposable? owned = socket;
        try
        {
            var connection = await Connection.OpenAsync(socket, _tls, accepted: true, _notice, deadline.Token)
                .ConfigureAwait(false);
            owned = connection;
            byte[] first = await connection.ReadAsync(deadline.Token).ConfigureAwait(false);
            if (first.Length == 0)
            {
                await connection.WriteAsync(Identity.ToFrame(), deadline.Token).ConfigureAwait(false);
                first = await connection.ReadAsync(deadline.Token).ConfigureAwait(false);
            }

            if (Parcels is { } take && first.Length == ParcelMark.Length + sizeof(long) && first.StartsWith(ParcelMark))
            {
                _ = take(BitConverter.ToInt64(first, ParcelMark.Length), connection);
                owned = null;
            }
            else if (first.StartsWith(LinkMark))
            {
                if (Links is { } link && JobWire.Unpack(first.AsMemory(LinkMark.Length)) is Hello hello)
                {
                    link(hello, connection);
                    owned = null;
                }
            }
            else if (Receiver is { } receive)
            {
                receive(connection, first);
                owned = null;
            }
        }
        catch (Exception error) when (Connection.IsFailure(error) || error is InvalidDataException)
        {
            // A stranger, or a peer that only asked who is here.
        }
        finally
        {
            owned?.Dispose();
        }
    }
}
