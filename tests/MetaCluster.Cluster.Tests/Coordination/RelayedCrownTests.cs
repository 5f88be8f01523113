using MetaCluster.Cluster.Workers;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Cluster.Tests.Coordination;

/// <summary>Ridges on workers so unequal that they get the branches of a large cluster.</summary>
public sealed class RelayedCrownTests : IDisposable
{
    private static readonly Problem s_problem = new(
        1,
        new Structure(
            [new(0.05, 1, 1.3, [.. Enumerable.Range(0, 13_000).Select(i => new Ridge(0.3 * i, 0.1 + i % 7 * 0.02))])]),
        new PlaneWave(10))
    {
        Orders = [Order.Exact],
        Tolerance = 1e-2,
        Points = [new(900, 20), new(2000, -3)],
        Blocks = BlockRange.ManyBranches,
    };

    private static readonly Lazy<Task<Solution>> s_alone = new(() => Solver.SolveAsync(s_problem));

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    /// <summary>Steps 3 to 6 are the legs of the first level's scan.</summary>
    [Fact]
    public async Task NoBitChangesThoughAWorkerIsKilledInEachLeg()
    {
        Bench bench = null!;
        await using var owned = bench = Start(step =>
        {
            if (step is >= 4 and <= 7)
            {
                bench.Kill(bench.Roster.Workers[1]);
                bench.Add(threads: 32);
            }
        });
        Assert.Equal((await s_alone.Value).Results[0].Points, await bench.SolveAsync(problem: s_problem));
    }

    [Fact]
    public async Task OneWorkerResumesWhatManyHaveRelayed()
    {
        string checkpoint = Path.Combine(_folder.FullName, "checkpoint");
        await using (var bench = Start(step => Toy.ThrowIf(step == 8, new TimeoutException())))
        {
            await Assert.ThrowsAsync<TimeoutException>(() => bench.SolveAsync(checkpoint, s_problem));
        }

        await using var lone = new Bench(BranchFactory.Real, 1);
        Assert.Equal((await s_alone.Value).Results[0].Points, await lone.SolveAsync(checkpoint, s_problem));
        Assert.Contains(
            "Resuming", Assert.Single(lone.Notices, notice => !notice.StartsWith("Wait", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task TheWorkersThenNeedEachOther()
    {
        await using var bench = Start(_ => { }, apart: true);
        var error = await Assert.ThrowsAsync<RunException>(() => bench.SolveAsync(problem: s_problem));
        Assert.Contains("cannot reach node", error.Message);
    }

    private static Bench Start(Action<int> beforeStep, bool apart = false)
    {
        int steps = 0;
        var numerics = BranchFactory.Real with
        {
            Solve = (p, exchange, memory, progress, token) =>
                BranchFactory.Real.Solve(p, new Watched(exchange, () => beforeStep(++steps)), memory, progress, token),
        };
        var bench = new Bench(numerics, 0, saveInterval: 0) { AreApart = apart };
        Array.ForEach([1, 32, 32], threads => bench.Add(threads));
        return bench;
    }
}
