using Akka.Actor;
using MetaCluster.Cluster.Actors;
using MetaCluster.Cluster.Messages;
using MetaCluster.Cluster.Wire;
using MetaCluster.Cluster.Workers;

namespace MetaCluster.Cluster.Tests.Coordination;

/// <summary>Solves with shuffles, on workers that come and go.</summary>
public sealed class TiedBranchTests : IDisposable
{
    /// <summary>The first step after the first milestone of the second level.</summary>
    private const int AfterMilestone = Transposer.LevelSteps + Transposer.SetUpSteps + 4 * Transposer.Cycle;

    private readonly DirectoryInfo _root = Directory.CreateTempSubdirectory();

    private string Folder => Path.Combine(_root.FullName, "checkpoint");

    public void Dispose() => _root.Delete(recursive: true);

    [Theory]
    [InlineData(1, 10)]
    [InlineData(3, 10)]
    [InlineData(3, 25_000)]
    [InlineData(9, 10)]
    public async Task TheDigitsDoNotDependOnTheWorkers(int workers, int tile)
    {
        var toy = new Transposer { Tile = tile };
        await using var bench = new Bench(toy.Numerics, workers);
        Assert.Equal(toy.Expected(), await bench.SolveAsync());
        Assert.Equal(Transposer.Steps, bench.Loads.Max(load => load.Steps));
        await Bench.Until(() => bench.Loads.All(load => load is { Jobs: 0, Blocks: 0 }));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1000)]
    public async Task AWorkerMayBeLostBeforeAnyStep(double saveInterval)
    {
        var expected = new Transposer().Expected();
        for (int blow = 0; blow < Transposer.Steps; blow++)
        {
            var toy = new Transposer();
            await using var bench = new Bench(toy.Numerics, 3, saveInterval: saveInterval);
            toy.BeforeStep = At(blow, () => bench.Kill(bench.Roster.Workers[blow % 3]));
            Assert.Equal(expected, await bench.SolveAsync());
        }
    }

    [Fact]
    public async Task WorkersMayBeLostWhileTheySendSaveOrLoad()
    {
        var expected = new Transposer().Expected();
        for (int seed = 0; seed < 20; seed++)
        {
            var (toy, random, blows) = (new Transposer(), new Random(seed), 0);
            await using var bench = new Bench(toy.Numerics, 3, saveInterval: 0);
            toy.Before = act =>
            {
                lock (random)
                {
                    if (random.Next(act == "send" ? 100 : 15) == 0 && blows++ < 8)
                    {
                        bench.Kill(bench.Roster.Workers[random.Next(3)]);
                        bench.Add();
                    }
                }
            };
            Assert.Equal(expected, await bench.SolveAsync());
        }
    }

    [Fact]
    public async Task ALossCostsTheSetUpAndTheStepsSinceTheSave()
    {
        var toy = new Transposer();
        await using var bench = new Bench(toy.Numerics, 2, saveInterval: 0);
        toy.BeforeStep = At(AfterMilestone + 3, () => bench.Kill(bench.Roster.Workers[1]));
        Assert.Equal(toy.Expected(), await bench.SolveAsync());

        // The step may have begun by the time that the loss is heard of.
        Assert.InRange(bench.Loads[0].Steps - Transposer.Steps - Transposer.SetUpSteps, 3, 4);
    }

    [Theory]
    [InlineData(AfterMilestone)]
    [InlineData(AfterMilestone + 6)]
    public async Task AnInterruptedSolveResumesFromItsLastMilestoneOnOtherWorkers(int interruptedAt)
    {
        var toy = new Transposer { BeforeStep = At(interruptedAt, () => throw new TimeoutException()) };
        await using (var first = new Bench(toy.Numerics, 3, saveInterval: 0))
        {
            await Assert.ThrowsAsync<TimeoutException>(() => first.SolveAsync(Folder));
            await Bench.Until(() => first.Loads.All(load => load.Jobs == 0));
        }

        await using var bench = new Bench(toy.Numerics, 2);
        toy.BeforeStep = null;
        Assert.Equal(toy.Expected(), await bench.SolveAsync(Folder));
        Assert.Equal(Transposer.SetUpSteps + Transposer.Steps - AfterMilestone, bench.Loads.Max(load => load.Steps));
    }

    [Fact]
    public async Task AResumedSolveMayLoseAWorker()
    {
        var toy = new Transposer { BeforeStep = At(AfterMilestone, () => throw new TimeoutException()) };
        await using var bench = new Bench(toy.Numerics, 3, saveInterval: 0);
        await Assert.ThrowsAsync<TimeoutException>(() => bench.SolveAsync(Folder));
        await Bench.Until(() => bench.Loads.All(load => load.Jobs == 0));
        toy.BeforeStep = At(Transposer.Steps - 2, () => bench.Kill(bench.Roster.Workers[0]));
        Assert.Equal(toy.Expected(), await bench.SolveAsync(Folder));
        Assert.Contains("Resuming from a checkpoint.", bench.Notices);
    }

    [Fact]
    public async Task ALeaverWorksUntilTheNextMilestoneAndNoIterationIsRepeated()
    {
        var toy = new Transposer();
        await using var bench = new Bench(toy.Numerics, 2);
        toy.BeforeStep = At(AfterMilestone - 6, () => bench.Roster.MarkLeaving(bench.Roster.Workers[1].Actor));
        Assert.Equal(toy.Expected(), await bench.SolveAsync());
        Assert.Equal([Transposer.Steps + Transposer.SetUpSteps, AfterMilestone], bench.Loads.Select(l => l.Steps));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task ANewcomerGetsItsShareAtAMilestoneIfThatPays(bool pays)
    {
        var toy = new Transposer();
        await using var bench = new Bench(toy.Numerics, 1);
        WorkerLoad? late = null;
        toy.BeforeStep = At(AfterMilestone - 6, () =>
        {
            late = bench.Add(threads: pays ? 64 : 2, memory: pays ? 1 << 30 : 1);
            Thread.Sleep(200);
        });
        Assert.Equal(toy.Expected(), await bench.SolveAsync());
        Assert.Equal(pays ? Transposer.SetUpSteps + Transposer.Steps - AfterMilestone : 0, late!.Steps);
    }

    [Fact]
    public async Task AnErrorInOneBlockEndsTheSolve()
    {
        int sent = 0;
        var error = new ProblemException("structure", "not a number");
        var toy = new Transposer { Before = _ => Toy.ThrowIf(Interlocked.Increment(ref sent) == 30, error) };
        await using var bench = new Bench(toy.Numerics, 3);
        Assert.Same(error, await Assert.ThrowsAsync<ProblemException>(() => bench.SolveAsync()));
    }

    [Fact]
    public async Task AWorkerThatRunsOutOfMemoryIsRelievedOrNamed()
    {
        var (toy, full) = (new Transposer(), new Transposer { Before = _ => throw new InsufficientMemoryException() });
        await using var bench = new Bench(toy.Numerics, 1);
        var small = bench.Add(memory: 1 << 20, numerics: full.Numerics);
        Assert.Equal(toy.Expected(), await bench.SolveAsync());
        Assert.InRange(small.Steps, 1, Transposer.LevelSteps);

        await using var crowded = new Bench(full.Numerics, 2);
        Assert.True((await Assert.ThrowsAsync<RunException>(() => crowded.SolveAsync())).IsOfMemory);
    }

    [Fact]
    public async Task WorkersThatCannotReachEachOtherSaySo()
    {
        var toy = new Transposer();
        await using var bench = new Bench(toy.Numerics, 2) { AreApart = true };
        var error = await Assert.ThrowsAsync<RunException>(() => bench.SolveAsync());
        Assert.Matches("^The solve failed on node [12]: it cannot reach node node [12]", error.Message);
    }

    [Fact]
    public async Task TheCoordinatorsTrafficAndJournalDoNotGrowWithTheParcels()
    {
        async Task<(long Traffic, long Journal)> MeasureAsync(int tile)
        {
            long traffic = 0, journal = 0;
            var toy = new Transposer { Tile = tile };
            await using var bench = new Bench(toy.Numerics, 3, saveInterval: 0);
            foreach (var worker in bench.Roster.Workers)
            {
                var tap = Spawn.Actor(await LocalActors.System, () => new Tap(worker.Actor, message =>
                    Interlocked.Add(ref traffic, message is Transfer ? 0 : JobWire.Pack(message).Length)));
                bench.Roster.Add(worker with { Actor = tap });
                bench.Roster.Remove(worker.Actor);
            }

            toy.BeforeStep = At(AfterMilestone, () => journal = new FileInfo(Path.Combine(Folder, "journal")).Length);
            Assert.Equal(toy.Expected(), await bench.SolveAsync(Folder));
            return (traffic, journal);
        }

        // The parcels come to 120 kB and 60 MB. The log holds nothing but commands, which are part of this traffic.
        var (small, large) = (await MeasureAsync(10), await MeasureAsync(5000));
        Assert.Equal(small.Journal, large.Journal);
        Assert.InRange(large.Traffic, 0.9 * small.Traffic, 1.1 * small.Traffic);
        Assert.InRange(large.Traffic, 1000, 500 * Transposer.Steps);
    }

    private static Action<int> At(int step, Action act) => now => (now == step ? act : null)?.Invoke();

    /// <summary>Stands between coordinators and a worker, as a link does.</summary>
    private sealed class Tap(IActorRef worker, Action<JobMessage> see) : UntypedActor
    {
        private readonly Dictionary<long, IActorRef> _owners = [];

        protected override void OnReceive(object message)
        {
            if (message is JobMessage seen)
            {
                see(seen);
                _owners.TryAdd(seen.Job, Sender);
                (Sender.Equals(worker) ? _owners[seen.Job] : worker).Tell(message, Self);
            }
        }
    }
}
