using System.Buffers;
using System.Threading.Channels;
using Akka.Actor;
using Akka.Remote.Transport;
using Google.Protobuf;

namespace MetaCluster.Cluster.Network;

/// <summary>A connection as Akka uses it. Its queue needs no bound, since each link keeps to a window.</summary>
internal sealed class Association(Address local, Address remote, Connection connection)
    : AssociationHandle(local, remote)
{
    /// <summary>Small frames that are waiting go in one write, up to about this size.</summary>
    private const int WriteBytes = 64 << 10;

    /// <summary>How long the last frames may take to leave, and the other end to hang up.</summary>
    private static readonly TimeSpan s_closingTime = TimeSpan.FromSeconds(2);

    // The thread that queues a frame also writes it, if the socket is free.
    private readonly Channel<ByteString> _outbox =
        Channel.CreateUnbounded<ByteString>(new() { SingleReader = true, AllowSynchronousContinuations = true });

    private readonly TaskCompletionSource _closing = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public override bool Write(ByteString payload) => _outbox.Writer.TryWrite(payload);

    [Obsolete("Akka's own overload, which logs a reason, calls this.")]
    public override void Disassociate() => Close();

    // Akka's handles are equal if their addresses are, but two connections to one peer may overlap.
    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    public override int GetHashCode() => connection.GetHashCode();

    public void Close()
    {
        _outbox.Writer.TryComplete();
        _closing.TrySetResult();
    }

    /// <summary>Moves frames both ways until either end closes. First is a frame that has been read already.</summary>
    public async Task RunAsync(byte[]? first)
    {
        using var abort = new CancellationTokenSource();
        using (connection)
        {
            var both = Task.WhenAll(ReadAsync(first, abort.Token), WriteAsync(abort.Token));
            await _closing.Task.ConfigureAwait(false);
            abort.CancelAfter(s_closingTime);
            await both.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task ReadAsync(byte[]? first, CancellationToken abort)
    {
        IHandleEventListener? akka = null;
        try
        {
            akka = await ReadHandlerSource.Task.WaitAsync(Connection.OpeningTime, abort).ConfigureAwait(false);
            for (byte[] frame = first ?? []; ; frame = await connection.ReadAsync(abort).ConfigureAwait(false))
            {
                if (frame.Length > 0 && !_closing.Task.IsCompleted)
                {
                    akka.Notify(new InboundPayload(UnsafeByteOperations.UnsafeWrap(frame)));
                }
            }
        }
        finally
        {
            akka?.Notify(new Disassociated(DisassociateInfo.Unknown));
            Close();
        }
    }

    private async Task WriteAsync(CancellationToken abort)
    {
        try
        {
            var frames = new ArrayBufferWriter<byte>();
            while (await _outbox.Reader.WaitToReadAsync(CancellationToken.None).ConfigureAwait(false))
            {
                frames.ResetWrittenCount();
                while (frames.WrittenCount < WriteBytes && _outbox.Reader.TryRead(out var payload))
                {
                    Connection.Frame(payload.Span, frames);
                }

                await connection.WriteFramesAsync(frames.WrittenMemory, abort).ConfigureAwait(false);
            }

            connection.EndWriting();
        }
        finally
        {
            Close();
        }
    }
}
