using System.Buffers;
using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;

namespace MetaCluster.Cluster.Network;

/// <summary>
/// Frames over TCP or TLS, each after its length in four bytes, low byte first. That is the framing of Akka's own
/// transport, and must stay so: it lets any two releases tell each other that they differ.
/// </summary>
internal sealed class Connection : IDisposable
{
    /// <summary>Akka drops a larger message without a word to the sender.</summary>
    public const int FrameBytes = 512 << 10;

    private readonly Socket _socket;
    private readonly Stream _stream;
    private readonly BufferedStream _reader;
    private readonly byte[] _length = new byte[sizeof(int)];
    private int _lowWater = 1;
    private long _bytesRead;

    private Connection(Socket socket, Stream stream)
    {
        (_socket, _stream, _reader) = (socket, stream, new(stream));
        Peer = (IPEndPoint)socket.RemoteEndPoint!;
    }

    /// <summary>The time in which a peer must connect, show its certificate and say something.</summary>
    public static TimeSpan OpeningTime { get; } = TimeSpan.FromSeconds(10);

    public IPEndPoint Peer { get; }

    /// <summary>Those of frames, whole or not.</summary>
    public long BytesRead => Volatile.Read(ref _bytesRead);

    /// <summary>Takes over a connected socket, and shakes hands if there is TLS.</summary>
    public static async Task<Connection> OpenAsync(
        Socket socket, MutualTls? tls, bool accepted, Action<string> notice, CancellationToken cancellation)
    {
        socket.NoDelay = true;
        Stream stream = new NetworkStream(socket, ownsSocket: true);
        if (tls is not null)
        {
            stream = await tls.SecureAsync(stream, accepted, notice, cancellation).ConfigureAwait(false);
        }

        return new(socket, stream);
    }

    /// <summary>Whether an error is one that costs one connection, and nothing more.</summary>
    public static bool IsFailure(Exception error) => error is IOException or SocketException or OutOfMemoryException
        or AuthenticationException or CryptographicException or OperationCanceledException or ObjectDisposedException;

    /// <summary>Begins a frame.</summary>
    public static void Head(int length, IBufferWriter<byte> frames)
    {
        BinaryPrimitives.WriteInt32LittleEndian(frames.GetSpan(sizeof(int)), length);
        frames.Advance(sizeof(int));
    }

    /// <summary>Reads a frame of Akka's, or one of those with which a connection opens.</summary>
    public ValueTask<byte[]> ReadAsync(CancellationToken cancellation) => ReadAsync(FrameBytes, cancellation);

    /// <exception cref="IOException">The connection has ended, or carries something else.</exception>
    public async ValueTask<byte[]> ReadAsync(int mostBytes, CancellationToken cancellation)
    {
        await _reader.ReadExactlyAsync(_length, cancellation).ConfigureAwait(false);
        Interlocked.Add(ref _bytesRead, _length.Length);
        byte[] payload = BinaryPrimitives.ReadUInt32LittleEndian(_length) is var length && length <= mostBytes
            ? GC.AllocateUninitializedArray<byte>((int)length)
            : throw new IOException("The frame is too long.");
        for (int filled = 0, read; filled < length; filled += read)
        {
            read = await _reader.ReadAtLeastAsync(payload.AsMemory(filled), 1, true, cancellation)
                .ConfigureAwait(false);
            Interlocked.Add(ref _bytesRead, read);
        }

        return payload;
    }

    public ValueTask WriteAsync(byte[] payload, CancellationToken cancellation)
    {
        var frame = new ArrayBufferWriter<byte>();
        Head(payload.Length, frame);
        frame.Write(payload);
        return WriteFramesAsync(frame.WrittenMemory, cancellation);
    }

    public ValueTask WriteFramesAsync(ReadOnlyMemory<byte> frames, CancellationToken cancellation) =>
        _stream.WriteAsync(frames, cancellation);

    /// <summary>
    /// The rest of the connection as plain bytes, for ends that take turns. Small writes wait for a flush, and
    /// disposing of it closes the connection.
    /// </summary>
    public Stream Unframed() => _reader;

    /// <summary>
    /// Says that so many bytes are sure to come, so that a read need not wake for each packet. That costs a busy core
    /// more than the copying does. Some of them may lie in a buffer already.
    /// </summary>
    public void Expect(long bytes)
    {
        const int LinuxSocket = 1, LinuxReceiveLowWater = 18, Step = 32 << 10, Most = 16 * Step;
        int least = (int)Math.Clamp((bytes / Step - 1) * Step, 1, Most);
        if (OperatingSystem.IsLinux() && least != _lowWater)
        {
            _socket.SetRawSocketOption(LinuxSocket, LinuxReceiveLowWater, BitConverter.GetBytes(_lowWater = least));
        }
    }

    /// <summary>Closing at once, with input unread, could cost the other end the last frames.</summary>
    public void EndWriting() => _socket.Shutdown(SocketShutdown.Send);

    public void Dispose() => _stream.Dispose();
}
