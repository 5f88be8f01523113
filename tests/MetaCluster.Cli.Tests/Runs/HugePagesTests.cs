namespace MetaCluster.Cli.Tests.Runs;

/// <summary>Only the collector's own reserve may be opened ahead of it.</summary>
public class HugePagesTests
{
    private const string Before = "7f0000000000-7f0000001000 r-xp 00000000 fe:00 17   /usr/lib/libc.so.6",
        Used = "7f0000100000-7f0000110000 rw-p 00000000 00:00 0 ",
        Unused = "7f0000110000-7f0002000000 ---p 00000000 00:00 0 ",
        Next = "7f0002000000-7f0002010000 rw-p 00000000 00:00 0 ",
        Reserve = "7f0002010000-7f4000123000 ---p 00000000 00:00 0 ";

    private const long Inside = 0x7f0000100040;

    [Fact]
    public void TheHeapReachesFromTheNextHugePageToTheEndOfItsReserve() =>
        Assert.Equal((0x7f0000200000, 0x7f4000000000), HugePages.Heap([Before, Used, Unused, Next, Reserve], Inside));

    [Theory]
    [InlineData(Used, Next, Reserve)]
    [InlineData(Used, Unused, Next)]
    [InlineData(Used, Unused, "7f0002000000-7f0002010000 rw-p 00000000 fe:00 17   /a file", Reserve)]
    [InlineData(Used, Unused, "7f0002000000-7f0002010000 r-xp 00000000 00:00 0 ", Reserve)]
    public void AGapOrAnyOtherMemoryLeavesItAlone(params string[] map) => Assert.Null(HugePages.Heap(map, Inside));
}
