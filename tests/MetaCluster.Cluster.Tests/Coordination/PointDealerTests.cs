namespace MetaCluster.Cluster.Tests.Coordination;

public class PointDealerTests
{
    /// <summary>Every tenth point is forecast to be long.</summary>
    private static Problem At(int point) => Toy.Problem((point % 10 == 0 ? 100 : 1) + point / 1024.0);

    [Fact]
    public async Task EveryPointComesOnceThroughKills()
    {
        var toy = new Toy { Blocks = 2 };
        await using var bench = new Bench(toy, 3);
        var seen = new List<int>();
        await foreach (var outcome in bench.Runner.SolveManyAsync([.. Enumerable.Range(0, 100)], At, null, Bench.Token))
        {
            seen.Add(outcome.Point);
            Assert.Equal(toy.Expected(At(outcome.Point)), outcome.Solution!.Results[0].Points);
            if (seen.Count % 7 == 0)
            {
                bench.Kill(bench.Roster.Workers[0]);
                bench.Add();
            }
        }

        Assert.Equal(Enumerable.Range(0, 100), seen.Order());
    }

    [Fact]
    public async Task SmallPointsGoWholeAndLargeOnesArePartitioned()
    {
        await using var bench = new Bench(new Toy(), 1);
        var outcomes = await bench.Runner.SolveManyAsync([.. Enumerable.Range(0, 20)], At, null, Bench.Token).ToListAsync(Bench.Token);
        Assert.Equal(20, outcomes.Count);
        Assert.Equal((18, 2 * Toy.Steps), (bench.Loads[0].Points, bench.Loads[0].Steps));
    }

    [Fact]
    public async Task AFailedPointIsRecordedAndTheRestGoOn()
    {
        var toy = new Toy { BeforeExecute = (problem, _) => Toy.ThrowIf(problem.Wavelength == At(3).Wavelength || problem.Wavelength == At(10).Wavelength, new ProblemException("surface", "bad")) };
        await using var bench = new Bench(toy, 2);
        var outcomes = await bench.Runner.SolveManyAsync([.. Enumerable.Range(0, 200)], point => point is 5 or >= 20 ? throw new FormatException() : At(point), null, Bench.Token).ToListAsync(Bench.Token);
        Assert.Equal(200, outcomes.Count);
        Assert.Equal([3, 10], outcomes.Where(o => o.Error is ProblemException).Select(o => o.Point));
        Assert.Equal(17, outcomes.Count(o => o.Solution is not null));
    }

    [Fact]
    public async Task LosingAllWorkersFailsTheSweepAndNoPoint()
    {
        await using var bench = new Bench(new Toy(), 1, patience: 0.2);
        await Assert.ThrowsAsync<RunException>(async () =>
        {
            await foreach (var outcome in bench.Runner.SolveManyAsync([.. Enumerable.Range(0, 50)], At, null, Bench.Token))
            {
                Assert.Null(outcome.Error);
                bench.Roster.Workers.ToList().ForEach(bench.Kill);
            }
        });
    }
}
