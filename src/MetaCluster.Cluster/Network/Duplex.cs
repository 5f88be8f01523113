using System.Buffers;
using System.Threading.Channels;

namespace MetaCluster.Cluster.Network;

/// <summary>Moves frames both ways on a connection. Any thread may write, and none waits.</summary>
internal sealed class Duplex
{
    /// <summary>Waiting frames go in one write, up to about this size. The rest of a long one is not copied.</summary>
    private const int WriteBytes = 64 << 10;

    /// <summary>How long the last frames may take to leave, and the other end to hang up.</summary>
    private static readonly TimeSpan s_closingTime = TimeSpan.FromSeconds(2);

    // The thread that queues a frame also writes it, if the socket is free.
    private readonly Channel<ReadOnlyMemory<byte>> _outbox = Channel.CreateUnbounded<ReadOnlyMemory<byte>>(
        new() { SingleReader = true, AllowSynchronousContinuations = true });

    private readonly TaskCompletionSource _closing = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public bool IsClosed => _closing.Task.IsCompleted;

    /// <summary>False once it is closed.</summary>
    public bool Write(ReadOnlyMemory<byte> frame) => _outbox.Writer.TryWrite(frame);

    public void Close()
    {
        _outbox.Writer.TryComplete();
        _closing.TrySetResult();
    }

    /// <summary>
    /// Takes over a connection, and writes to it while `read` reads. When either ends, it closes the connection.
    /// </summary>
    public async Task RunAsync(Connection connection, Func<CancellationToken, Task> read)
    {
        using var abort = new CancellationTokenSource();
        using (connection)
        {
            var both = Task.WhenAll(ThenClose(WriteAsync(connection, abort.Token)), ThenClose(read(abort.Token)));
            await _closing.Task.ConfigureAwait(false);
            abort.CancelAfter(s_closingTime);
            await both.ConfigureAwait(false);
        }
    }

    private async Task ThenClose(Task work)
    {
        await work.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Close();
    }

    private async Task WriteAsync(Connection connection, CancellationToken abort)
    {
        var frames = new ArrayBufferWriter<byte>();
        while (await _outbox.Reader.WaitToReadAsync(CancellationToken.None).ConfigureAwait(false))
        {
            frames.ResetWrittenCount();
            ReadOnlyMemory<byte> rest = default;
            while (frames.WrittenCount < WriteBytes && _outbox.Reader.TryRead(out var frame))
            {
                Connection.Head(frame.Length, frames);
                frames.Write(frame.Span[..Math.Min(frame.Length, WriteBytes)]);
                rest = frame[Math.Min(frame.Length, WriteBytes)..];
            }

            await connection.WriteFramesAsync(frames.WrittenMemory, abort).ConfigureAwait(false);
            if (!rest.IsEmpty)
            {
                await connection.WriteFramesAsync(rest, abort).ConfigureAwait(false);
            }
        }

        connection.EndWriting();
    }
}
