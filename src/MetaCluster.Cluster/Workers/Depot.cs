using System.Runtime.InteropServices;
using MetaCluster.Distributed.Blocks;

namespace MetaCluster.Cluster.Workers;

/// <summary>
/// The parcels that have come for one job's blocks. They are kept by the round in which they were sent, since another
/// worker may be a step ahead. Their memory serves later rounds, as touching fresh pages costs more than receiving.
/// </summary>
internal sealed class Depot
{
    private const int SlabBytes = 2 << 20, CacheLine = 64;

    /// <summary>A slab that so many rounds have not needed is let go.</summary>
    private const int IdleRounds = 12;

    private readonly Dictionary<long, Arrivals> _rounds = [];
    private readonly List<(byte[] Slab, long Round)> _spare = [];

    /// <summary>Why parcels were dropped. It is this worker's fault, so it fails its own next step.</summary>
    public Exception? Error { get; private set; }

    public void Add(long round, Parcel[] parcels)
    {
        lock (_rounds)
        {
            Of(round).Bag.Add(parcels);
        }
    }

    /// <summary>Room for a parcel, until its round is released; or none, if memory has run out.</summary>
    public Memory<byte> Room(long round, int bytes)
    {
        try
        {
            return Error is null ? Allocate(round, bytes) : default;
        }
        catch (OutOfMemoryException error)
        {
            Error = error;
            return default;
        }
    }

    public Mailbag Take(long round)
    {
        lock (_rounds)
        {
            return Of(round).Bag;
        }
    }

    /// <summary>Once the blocks have received its parcels.</summary>
    public void Release(long round)
    {
        lock (_rounds)
        {
            _rounds.Remove(round, out var done);
            _spare.RemoveAll(spare => spare.Round < round - IdleRounds);
            done?.Slabs.ForEach(slab => _spare.Add((slab, round)));
        }
    }

    private Memory<byte> Allocate(long round, int bytes)
    {
        if (bytes > SlabBytes / 4)
        {
            return GC.AllocateUninitializedArray<byte>(bytes);
        }

        lock (_rounds)
        {
            var own = Of(round);
            if (own.Slabs is [] || own.Used + bytes > SlabBytes)
            {
                if (_spare is [])
                {
                    _spare.Add((GC.AllocateUninitializedArray<byte>(SlabBytes, pinned: true), round));
                }

                own.Slabs.Add(_spare[^1].Slab);
                _spare.RemoveAt(_spare.Count - 1);
                own.Used = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(own.Slabs[^1], 0) & (CacheLine - 1));
            }

            var room = own.Slabs[^1].AsMemory(own.Used, bytes);
            own.Used += (bytes + CacheLine - 1) & -CacheLine;
            return room;
        }
    }

    private Arrivals Of(long round) => _rounds.GetValueOrDefault(round) ?? (_rounds[round] = new());

    private sealed class Arrivals
    {
        public Mailbag Bag { get; } = new();

        public List<byte[]> Slabs { get; } = [];

        /// <summary>The bytes of the last slab that are taken.</summary>
        public int Used { get; set; }
    }
}
