using MetaCluster.Cluster;
using MetaCluster.Cluster.Network;

namespace MetaCluster.Api;

/// <summary>Computes for the runs of a cluster, from its start until it is disposed of.</summary>
public sealed class ClusterNode : IAsyncDisposable
{
    /// <summary>A node that has not joined by then says why.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    private readonly Node _node;
    private readonly ProbeServer? _probes;
    private readonly Timer _reminder;
    private bool _disposed;

    private ClusterNode(Node node, ProbeServer? probes, bool hasSeeds, Relay listener)
    {
        void Remind(object? state)
        {
            if (hasSeeds && !node.HasJoined)
            {
                listener.Say($"{node.Obstacle} Still trying.");
            }
        }

        (_node, _probes, _reminder) = (node, probes, new(Remind, null, Patience, Timeout.InfiniteTimeSpan));
        Completion = Boundary.CrossAsync(async () =>
        {
            await node.Completion.ConfigureAwait(false);
            return true;
        });
    }

    /// <summary>HOST:PORT, which others can take for a seed.</summary>
    public string Address => _node.Address.ToString();

    /// <summary>Fails with a <see cref="SessionException"/> if the cluster refuses the node.</summary>
    public Task Completion { get; }

    /// <summary>Returns once the node listens. It goes on looking for its seeds for as long as it runs.</summary>
    /// <param name="cluster">Where it listens, and whom it joins.</param>
    /// <param name="workers">Compute threads; by default, one for each core.</param>
    /// <param name="memory">Bytes. This lowers the limit on the heap of the whole process, for good.</param>
    /// <param name="probe">HOST:PORT at which to answer HTTP probes of /live and /ready.</param>
    /// <param name="listener">Hears of events.</param>
    /// <exception cref="CaseException">An option cannot be used.</exception>
    /// <exception cref="SessionException">The address cannot be listened on.</exception>
    public static Task<ClusterNode> StartAsync(
        ClusterOptions cluster,
        int? workers = null,
        long? memory = null,
        string? probe = null,
        ISessionListener? listener = null)
    {
        ArgumentNullException.ThrowIfNull(cluster);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(workers ?? 1, nameof(workers));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(memory ?? 1, nameof(memory));
        return Boundary.CrossAsync(async () =>
        {
            var (settings, relay) = (cluster.Settings(needsSeed: false), new Relay(listener));
            Memory.Cap(memory ?? long.MaxValue);
            Node? node = null;
            var probes = probe is null ? null
                : await ListenAsync(probe, () => node?.IsReady == true).ConfigureAwait(false);
            try
            {
                node = await Node.StartAsync(settings, workers, relay.Say).ConfigureAwait(false);
                return new ClusterNode(node, probes, settings.Seeds.Count > 0, relay);
            }
            catch
            {
                probes?.Dispose();
                throw;
            }
        });
    }

    /// <summary>Hands its work over, and leaves.</summary>
    public async ValueTask DisposeAsync()
    {
        if (!Interlocked.Exchange(ref _disposed, true))
        {
            await _reminder.DisposeAsync().ConfigureAwait(false);
            await _node.DisposeAsync().ConfigureAwait(false);
            _probes?.Dispose();
        }
    }

    private static async Task<ProbeServer> ListenAsync(string given, Func<bool> isReady)
    {
        var found = await ClusterOptions.Address("--probe", given, lowestPort: 1).ResolveAsync().ConfigureAwait(false);
        return found.Length > 0
            ? new(found[0], isReady)
            : throw new SettingException("--probe", $"the host of {given} is not known.");
    }
}
