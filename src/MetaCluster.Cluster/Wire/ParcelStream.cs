using System.Buffers;
using System.Runtime.InteropServices;
using MetaCluster.Distributed.Blocks;

namespace MetaCluster.Cluster.Wire;

/// <summary>
/// Parcels on a connection of their own, straight from the sender's memory into the receiver's. A shipment is its round
/// and its count, in eight bytes each; the sender, receiver and length of each parcel, in four; and their data.
/// An empty shipment asks for a receipt, which is one byte. All numbers are little-endian.
/// </summary>
internal static class ParcelStream
{
    private const int MostParcels = 1 << 12, Fields = 3, HeadBytes = 2 * sizeof(long);

    /// <summary>The most that is written at once, so that a slow line is told from a dead one.</summary>
    private const int PieceBytes = 1 << 20;

    /// <summary>Small parcels are copied together, since a write costs more than copying does within a cache.</summary>
    private const int StageBytes = 256 << 10;

    private static readonly byte[] s_waste = new byte[16 << 10];

    /// <summary>Returns the bytes written. `alive` is called whenever some have gone.</summary>
    public static async Task<long> WriteAsync(
        Stream stream, long round, Parcel[] parcels, Action alive, CancellationToken cancellation)
    {
        var (bytes, staged, stage) = (0L, 0, ArrayPool<byte>.Shared.Rent(StageBytes));
        async ValueTask SendAsync(ReadOnlyMemory<byte> data)
        {
            for (; !data.IsEmpty; data = data[Math.Min(PieceBytes, data.Length)..])
            {
                await stream.WriteAsync(data[..Math.Min(PieceBytes, data.Length)], cancellation).ConfigureAwait(false);
                alive();
            }
        }

        foreach (var some in parcels is [] ? [[]] : parcels.Chunk(MostParcels))
        {
            foreach (var data in some.Select(parcel => parcel.Data).Prepend(Head(round, some)))
            {
                bool isSmall = data.Length <= StageBytes / 4;
                if (!isSmall || staged + data.Length > StageBytes)
                {
                    await SendAsync(stage.AsMemory(0, staged)).ConfigureAwait(false);
                    staged = 0;
                }

                if (isSmall)
                {
                    data.CopyTo(stage.AsMemory(staged));
                    staged += data.Length;
                }
                else
                {
                    await SendAsync(data).ConfigureAwait(false);
                }

                bytes += data.Length;
            }
        }

        await SendAsync(stage.AsMemory(0, staged)).ConfigureAwait(false);
        await stream.FlushAsync(cancellation).ConfigureAwait(false);
        ArrayPool<byte>.Shared.Return(stage);
        return bytes;
    }

    /// <summary>
    /// Reads one shipment into the room given for each parcel. One that gets none is passed over. Before each read,
    /// `expect` is told the bytes that are left.
    /// </summary>
    /// <exception cref="IOException">The stream has ended, or carries something else.</exception>
    public static async Task<(long Round, Parcel[] Parcels, long Bytes)> ReadAsync(
        Stream stream, Func<long, int, Memory<byte>> room, CancellationToken cancellation, Action<long>? expect = null)
    {
        byte[] head = new byte[HeadBytes];
        await stream.ReadExactlyAsync(head, cancellation).ConfigureAwait(false);
        long round = BitConverter.ToInt64(head), count = BitConverter.ToInt64(head, sizeof(long));
        byte[] labels = count is >= 0 and <= MostParcels ? new byte[count * Fields * sizeof(int)] : throw Malformed();
        await stream.ReadExactlyAsync(labels, cancellation).ConfigureAwait(false);
        int[] fields = MemoryMarshal.Cast<byte, int>(labels).ToArray();
        long left =
            fields.Min(own => (int?)own) < 0 ? throw Malformed() : fields.Chunk(Fields).Sum(own => (long)own[2]);
        var (parcels, bytes) = (new Parcel[count], (long)head.Length + labels.Length);
        for (int i = 0; i < parcels.Length; i++)
        {
            int length = fields[i * Fields + 2];
            var data = room(round, length);
            for (int filled = 0, read; filled < length; filled += read, left -= read)
            {
                expect?.Invoke(left);
                var rest = filled < data.Length ? data[filled..]
                    : s_waste.AsMemory(0, Math.Min(length - filled, s_waste.Length));
                read = await stream.ReadAtLeastAsync(rest, 1, true, cancellation).ConfigureAwait(false);
            }

            (parcels[i], bytes) = (new(fields[i * Fields], fields[i * Fields + 1], data), bytes + data.Length);
        }

        expect?.Invoke(0);
        return (round, parcels, bytes);
    }

    private static byte[] Head(long round, Parcel[] parcels) =>
    [
        .. MemoryMarshal.AsBytes<long>([round, parcels.Length]),
        .. MemoryMarshal.AsBytes<int>([.. parcels.SelectMany(own => new[] { own.From, own.To, own.Data.Length })]),
    ];

    private static IOException Malformed() => new("A shipment is malformed.");
}
