using System.Collections.Concurrent;
using System.Net.Sockets;
using MetaCluster.Cluster.Wire;

namespace MetaCluster.Cluster.Workers;

/// <summary>Where a worker's connections for parcels begin and end.</summary>
/// <param name="dial">Connects to the port of the worker at an address, for one job. It fails with an
/// IOException.</param>
internal sealed class ParcelPort(Func<string, long, CancellationToken, Task<Stream>> dial)
{
    private readonly ConcurrentDictionary<long, (Depot Depot, CancellationToken Ended)> _jobs = [];
    private long _in, _out;

    public long BytesIn => Volatile.Read(ref _in);

    public long BytesOut => Volatile.Read(ref _out);

    public Task<Stream> DialAsync(string address, long job, CancellationToken cancellation) =>
        dial(address, job, cancellation);

    public void CountSent(long bytes) => Interlocked.Add(ref _out, bytes);

    /// <summary>Takes a job's parcels until it has ended.</summary>
    public void Open(long job, Depot depot, CancellationToken ended)
    {
        _jobs[job] = (depot, ended);
        ended.Register(() => _jobs.TryRemove(new(job, (depot, ended))));
    }

    /// <summary>Takes over a connection from another worker. It is hung up if the job is not here.</summary>
    public async Task ServeAsync(long job, Stream stream, Action<long>? expect = null)
    {
        bool isHere = _jobs.TryGetValue(job, out var own);
        try
        {
            using var owned = stream;
            while (isHere)
            {
                var (round, parcels, bytes) =
                    await ParcelStream.ReadAsync(stream, own.Depot.Room, own.Ended, expect).ConfigureAwait(false);
                Interlocked.Add(ref _in, bytes);
                if (parcels is [])
                {
                    await stream.WriteAsync(new byte[1], own.Ended).ConfigureAwait(false);
                    await stream.FlushAsync(own.Ended).ConfigureAwait(false);
                }
                else if (own.Depot.Error is null)
                {
                    own.Depot.Add(round, parcels);
                }
            }
        }
        catch (Exception error) when (error is IOException or OperationCanceledException or NotSupportedException
            or OutOfMemoryException or SocketException or ObjectDisposedException)
        {
            // The sender, if it still cares, misses its receipt.
        }
    }
}
