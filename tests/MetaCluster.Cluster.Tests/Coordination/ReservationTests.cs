using MetaCluster.Cluster.Messages;
using MetaCluster.Cluster.Workers;

namespace MetaCluster.Cluster.Tests.Coordination;

/// <summary>Solves that share workers of 1 GiB each.</summary>
public class ReservationTests
{
    private static readonly Problem s_first = Toy.Problem(1.25), s_second = Toy.Problem(1.5);

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task TheSecondWaitsAndSaysForWhom(int workers)
    {
        using var release = new ManualResetEventSlim();
        var toy = new Toy { Blocks = 6, Bytes = workers * (600L << 20), BeforeStep = _ => release.Wait(Bench.Token) };
        await using var bench = new Bench(toy, workers);
        var first = bench.SolveAsync(problem: s_first);
        await Bench.Until(() => bench.Loads.All(load => load.Blocks > 0));
        var second = bench.SolveAsync(problem: s_second);
        await Bench.Until(() => Waits(bench));
        Assert.EndsWith($"by process {Environment.ProcessId} on {Environment.MachineName}.", bench.Notices.Last());
        Assert.All(bench.Loads, load => Assert.Equal(1, load.Jobs));
        release.Set();
        Assert.Equal([toy.Expected(s_first), toy.Expected(s_second)], await Task.WhenAll(first, second));
    }

    [Fact]
    public async Task ManyAtOnceNeitherOverlapNorWaitForEachOther()
    {
        var toy = new Toy { Blocks = 6, Bytes = 3 * (600L << 20) };
        await using var bench = new Bench(toy, 3);
        int running = 0;
        toy.BeforeStep = step =>
        {
            int change = step == 0 ? 1 : step == Toy.Steps - 1 ? -1 : 0;
            Assert.InRange(Interlocked.Add(ref running, change), 0, 1);
        };
        var all = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => bench.SolveAsync()));
        Assert.All(all, points => Assert.Equal(toy.Expected(), points));
    }

    [Fact]
    public async Task ASolveThatRunsOutBesideAnotherGoesOnAlone()
    {
        using var release = new ManualResetEventSlim();
        var toy = new Toy();
        toy.BeforeExecute = (problem, _) =>
        {
            Toy.ThrowIf(problem == s_second && !release.IsSet, new InsufficientMemoryException());
            release.Wait(Bench.Token);
        };

        await using var bench = new Bench(toy, 1);
        var first = bench.SolveAsync(problem: s_first);
        await Bench.Until(() => bench.Loads[0].Blocks > 0);
        var second = bench.SolveAsync(problem: s_second);
        await Bench.Until(() => second.IsCompleted || Waits(bench));
        release.Set();
        Assert.Equal([toy.Expected(s_first), toy.Expected(s_second)], await Task.WhenAll(first, second));
    }

    [Fact]
    public async Task SweepPointsWaitForASolveThatHasTheMemory()
    {
        using var release = new ManualResetEventSlim();
        var large = new Toy { Bytes = 1000L << 20, BeforeStep = _ => release.Wait(Bench.Token) };
        await using var bench = new Bench(large, 0);
        var load = bench.Add(numerics: new Toy { Bytes = 50 << 20 }.Numerics);
        var solve = bench.SolveAsync();
        await Bench.Until(() => load.Blocks > 0);
        var sweep = bench.SweepAsync([1, 2, 3, 4], _ => s_first).ToListAsync(Bench.Token).AsTask();
        await Bench.Until(() => Waits(bench));
        Assert.Equal(0, load.Points);
        release.Set();
        await solve;
        Assert.Equal(4, (await sweep).Count(outcome => outcome.Solution is not null));
        Assert.Equal(4, load.Points);
    }

    [Fact]
    public void ALaterClaimPassesAnEarlierOneOnlyIfThereIsRoomForBoth()
    {
        var ledger = new Ledger();
        bool Ask(string owner, double share, long since) =>
            ledger.Enter(owner, new(0, share, since, owner, Stance.Ask)).Granted;
        Assert.True(Ask("running", 0.5, 1));
        Assert.False(Ask("large", 0.75, 2));
        Assert.True(Ask("small", 0.25, 3));
        Assert.False(Ask("one too many", 0.125, 4));
        ledger.Release("running");
        Assert.True(Ask("large", 0.75, 2));
    }

    private static bool Waits(Bench bench) =>
        bench.Notices.Any(line => line.StartsWith("Waiting for memory on node", StringComparison.Ordinal));
}
