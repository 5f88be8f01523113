using MetaCluster.Cluster.Messages;

namespace MetaCluster.Cluster.Workers;

/// <summary>Fetches the pages of one job from a run's <see cref="Lender"/>. Its threads take turns.</summary>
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
