namespace MetaCluster.Distributed.Blocks;

/// <summary>The parcels of the branches in one process: those that this step receives, and those it sends.</summary>
internal sealed class Post
{
    public Mailbag Incoming { get; private set; } = new();

    public Mailbag Outgoing { get; private set; } = new();

    public void BeginStep(Mailbag incoming) => (Incoming, Outgoing) = (incoming, new());
}

/// <summary>The parcels of one shuffle. Any thread may add to it, until the first are taken out.</summary>
internal sealed class Mailbag
{
    private readonly List<Parcel[]> _bundles = [];
    private Parcel[]?[]? _sorted;

    public void Add(Parcel[] parcels)
    {
        if (parcels.Length > 0)
        {
            lock (_bundles)
            {
                _bundles.Add(parcels);
            }
        }
    }

    /// <summary>Empties it, so that what has come so far can be sent on.</summary>
    public Parcel[][] Drain()
    {
        lock (_bundles)
        {
            Parcel[][] all = [.. _bundles];
            _bundles.Clear();
            return all;
        }
    }

    /// <summary>The parcels for a block, in the order of their senders.</summary>
    public Parcel[] For(int block)
    {
        lock (_bundles)
        {
            _sorted ??= Sort();
        }

        var parcels = (block < _sorted.Length ? _sorted[block] : null) ?? [];
        for (int i = 1; i < parcels.Length; i++)
        {
            if (parcels[i].From < parcels[i - 1].From)
            {
                Array.Sort(parcels, (a, b) => a.From - b.From);
                break;
            }
        }

        return parcels;
    }

    /// <summary>A counting sort. Where each bundle has one sender, it leaves nothing more to order.</summary>
    private Parcel[]?[] Sort()
    {
        _bundles.Sort((a, b) => b[0].From - a[0].From);
        int[] counts = [];
        foreach (var bundle in _bundles)
        {
            foreach (ref readonly var parcel in bundle.AsSpan())
            {
                if (parcel.To >= counts.Length)
                {
                    Array.Resize(ref counts, 2 * parcel.To + 1);
                }

                counts[parcel.To]++;
            }
        }

        var sorted = Array.ConvertAll(counts, count => count == 0 ? null : new Parcel[count]);
        foreach (var bundle in _bundles)
        {
            foreach (ref readonly var parcel in bundle.AsSpan())
            {
                sorted[parcel.To]![--counts[parcel.To]] = parcel;
            }
        }

        return sorted;
    }
}
