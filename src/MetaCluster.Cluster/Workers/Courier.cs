using MetaCluster.Cluster.Messages;
using MetaCluster.Cluster.Wire;
using MetaCluster.Distributed.Blocks;

namespace MetaCluster.Cluster.Workers;

/// <summary>Parcels did not reach another worker.</summary>
internal sealed class UndeliveredException(string trouble) : Exception(trouble);

/// <summary>
/// Takes one job's parcels to the other workers, while its branches go on computing. A step is answered only once they
/// have all arrived, so no block ever waits for a parcel, and workers that have none for each other say nothing.
/// </summary>
/// <param name="route">Where the blocks are.</param>
/// <param name="port">This worker's, if there can be others.</param>
/// <param name="depot">Takes the parcels that stay here.</param>
internal sealed class Courier(Route route, ParcelPort? port, Depot depot) : IDisposable
{
    /// <summary>A connection that moves nothing for this long is given up.</summary>
    private static readonly TimeSpan s_patience = TimeSpan.FromSeconds(30);

    private readonly Outlet[] _lines = Array.ConvertAll(route.Nodes, _ => new Outlet());
    private readonly CancellationTokenSource _ended = new();

    /// <summary>Starts what is in the bag on its way. Any thread may call it.</summary>
    public void Forward(long round, Mailbag bag)
    {
        var bundles = bag.Drain();
        if (_lines.Length == 1)
        {
            Array.ForEach(bundles, bundle => depot.Add(round, bundle));
            return;
        }

        foreach (var parcels in bundles.SelectMany(bundle => bundle).GroupBy(parcel => route.HolderOf(parcel.To)))
        {
            if (parcels.Key == route.Own)
            {
                depot.Add(round, [.. parcels]);
            }
            else
            {
                Send(parcels.Key, round, [.. parcels]);
            }
        }
    }

    /// <summary>Returns when all that was forwarded has arrived.</summary>
    /// <exception cref="UndeliveredException">It never will.</exception>
    public void Finish(long round)
    {
        int[] used = [.. Enumerable.Range(0, _lines.Length).Where(node => _lines[node].NeedsReceipt)];
        Array.ForEach(used, node => Send(node, round, []));
        Task.WhenAll(used.Select(node => _lines[node].Last)).GetAwaiter().GetResult();
    }

    public void Dispose()
    {
        _ended.Cancel();
        foreach (var line in _lines)
        {
            lock (line)
            {
                _ = line.Last.ContinueWith(_ => line.Stream?.DisposeAsync().AsTask(), TaskScheduler.Default);
            }
        }
    }

    private void Send(int node, long round, Parcel[] parcels)
    {
        var line = _lines[node];
        lock (line)
        {
            (line.Last, line.NeedsReceipt) = (SendAsync(line.Last, node, round, parcels), parcels is not []);
        }
    }

    private async Task SendAsync(Task before, int node, long round, Parcel[] parcels)
    {
        await before.ConfigureAwait(false);
        _ended.Token.ThrowIfCancellationRequested();
        var (line, address) = (_lines[node], route.Nodes[node]);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(_ended.Token);
        void Alive() => deadline.CancelAfter(s_patience);
        try
        {
            Alive();
            line.Stream ??= await port!.DialAsync(address, route.Job, deadline.Token).ConfigureAwait(false);
            port!.CountSent(
                await ParcelStream.WriteAsync(line.Stream, round, parcels, Alive, deadline.Token)
                    .ConfigureAwait(false));
            if (parcels is [])
            {
                await line.Stream.ReadExactlyAsync(new byte[1], deadline.Token).ConfigureAwait(false);
            }
        }
        catch (Exception error) when (error is IOException or OperationCanceledException)
        {
            throw new UndeliveredException(line.Stream is null
                ? $"it cannot reach node {address}. Nodes must reach each other where they advertise."
                : $"its connection to node {address} {(error is IOException ? "broke" : "fell silent")}.");
        }
    }

    /// <summary>The connection to one worker, on which shipments follow each other.</summary>
    private sealed class Outlet
    {
        public Stream? Stream { get; set; }

        public Task Last { get; set; } = Task.CompletedTask;

        public bool NeedsReceipt { get; set; }
    }
}
