using System.Collections.Concurrent;
using MetaCluster.Cluster.Messages;
using MetaCluster.Distributed.Pages;

namespace MetaCluster.Cluster.Workers;

/// <summary>
/// The run's end of the connections by which nodes fetch pages of a table. A node sends the number of a page, and gets
/// its length and its bytes. Both numbers have four bytes, low byte first.
/// </summary>
internal sealed class Lender
{
    private readonly ConcurrentDictionary<long, PageReader> _lent = [];

    /// <summary>Returns the ticket by which a node asks for them, which is not 0.</summary>
    public long Lend(PageReader pages)
    {
        long ticket = Random.Shared.NextInt64(1, long.MaxValue);
        _lent[ticket] = pages;
        return ticket;
    }

    public void Recall(long ticket) => _lent.TryRemove(ticket, out _);

    /// <summary>Takes over a connection from a node. It is hung up once the ticket has been recalled.</summary>
    public async Task ServeAsync(long ticket, Stream stream)
    {
        try
        {
            using var owned = stream;
            for (byte[] number = new byte[sizeof(int)]; _lent.ContainsKey(ticket);)
            {
                await stream.ReadExactlyAsync(number).ConfigureAwait(false);
                var page = _lent[ticket](BitConverter.ToInt32(number));
                await stream.WriteAsync(BitConverter.GetBytes(page.Length)).ConfigureAwait(false);
                await stream.WriteAsync(page).ConfigureAwait(false);
                await stream.FlushAsync().ConfigureAwait(false);
            }
        }
        catch (Exception error) when (error is IOException or KeyNotFoundException or IndexOutOfRangeException
            or ArgumentException or NotSupportedException)
        {
            // The node is done, or has asked for what is not there.
        }
    }
}

/// <summary>A node's end, for one job. Its threads take turns.</summary>
/// <param name="dial">Connects to the run, with the ticket. It fails with an IOException.</param>
/// <param name="count">Takes the bytes that have come.</param>
internal sealed class Borrower(Func<CancellationToken, Task<Stream>> dial, Action<long> count) : IDisposable
{
    private const int MostBytes = 1 << 20, Attempts = 3;

    private static readonly TimeSpan s_patience = TimeSpan.FromSeconds(30);

    private readonly Lock _lock = new();
    private readonly CancellationTokenSource _ended = new();
    private volatile Stream? _stream;
    private int _failures;

    /// <exception cref="UnlentException">The run cannot be reached.</exception>
    public ReadOnlyMemory<byte> Read(int page)
    {
        lock (_lock)
        {
            for (; _failures < Attempts && !_ended.IsCancellationRequested; _failures++)
            {
                try
                {
                    byte[] bytes = FetchAsync(page).GetAwaiter().GetResult();
                    count(bytes.Length);
                    _failures = 0;
                    return bytes;
                }
                catch (Exception error) when (error is IOException or OperationCanceledException
                    or ObjectDisposedException)
                {
                    HangUp();
                }
            }

            throw new UnlentException(
                "it cannot reach the run, to read a table. Nodes must reach it where it advertises.");
        }
    }

    public void Dispose()
    {
        _ended.Cancel();
        Task.Run(() =>
        {
            lock (_lock)
            {
                HangUp();
            }
        });
    }

    private void HangUp()
    {
        try
        {
            _stream?.Dispose();
        }
        catch (IOException)
        {
            // A request that was not sent is no loss.
        }

        _stream = null;
    }

    private async Task<byte[]> FetchAsync(int page)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(_ended.Token);
        deadline.CancelAfter(s_patience);
        var stream = _stream ??= await dial(deadline.Token).ConfigureAwait(false);
        byte[] number = BitConverter.GetBytes(page);
        await stream.WriteAsync(number, deadline.Token).ConfigureAwait(false);
        await stream.FlushAsync(deadline.Token).ConfigureAwait(false);
        await stream.ReadExactlyAsync(number, deadline.Token).ConfigureAwait(false);
        byte[] bytes = BitConverter.ToUInt32(number) is <= MostBytes and var length
            ? GC.AllocateUninitializedArray<byte>((int)length)
            : throw new IOException("The page is too long.");
        await stream.ReadExactlyAsync(bytes, deadline.Token).ConfigureAwait(false);
        return bytes;
    }
}
