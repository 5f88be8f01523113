using MetaCluster.Cluster.Wire;
using MetaCluster.Cluster.Workers;
using MetaCluster.Distributed.Blocks;

namespace MetaCluster.Cluster.Tests.Wire;

public class ParcelStreamTests
{
    [Fact]
    public async Task ParcelsOfAnySizeArriveWholeInMemoryThatIsUsedAgain()
    {
        var (random, depot) = (new Random(1), new Depot());
        for (long round = 1; round <= 3; round++)
        {
            Parcel[] sent = [.. Enumerable.Range(0, 20).Select(i =>
                new Parcel(i, 2 * i, Bytes(random, i == 0 ? 0 : i == 1 ? 3 << 20 : random.Next(500_000))))];
            var (said, parcels, _) =
                await ParcelStream.ReadAsync(await WrittenAsync(round, sent), depot.Room, Bench.Token);
            Assert.Equal(round, said);
            Assert.Equal(
                sent, parcels, (a, b) => (a.From, a.To) == (b.From, b.To) && a.Data.Span.SequenceEqual(b.Data.Span));
            depot.Release(round);
        }
    }

    [Fact]
    public async Task AParcelWithoutRoomIsPassedOver()
    {
        var stream = await WrittenAsync(1, [new(0, 1, new byte[40_000]), new(2, 3, new byte[] { 7 })]);
        var (_, parcels, _) =
            await ParcelStream.ReadAsync(stream, (_, bytes) => new byte[bytes > 1 ? 0 : 1], Bench.Token);
        Assert.Equal([7], parcels[1].Data.ToArray());
    }

    [Theory]
    [InlineData(15)]
    [InlineData(19)]
    [InlineData(25)]
    public async Task AFalseCountLabelOrLengthIsRefused(int spoilt)
    {
        byte[] bytes = (await WrittenAsync(1, [new(0, 1, new byte[9])])).ToArray();
        bytes[spoilt] = 0xFF;
        await Assert.ThrowsAnyAsync<IOException>(
            () => ParcelStream.ReadAsync(new MemoryStream(bytes), new Depot().Room, Bench.Token));
    }

    private static byte[] Bytes(Random random, int count)
    {
        byte[] bytes = new byte[count];
        random.NextBytes(bytes);
        return bytes;
    }

    private static async Task<MemoryStream> WrittenAsync(long round, Parcel[] parcels)
    {
        var stream = new MemoryStream();
        long bytes = await ParcelStream.WriteAsync(stream, round, parcels, () => { }, Bench.Token);
        Assert.Equal(stream.Length, bytes);
        stream.Position = 0;
        return stream;
    }
}
