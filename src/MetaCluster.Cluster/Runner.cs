using System.Globalization;
using System.Runtime.CompilerServices;
using Akka.Actor;
using MetaCluster.Cluster.Actors;
using MetaCluster.Cluster.Checkpoints;
using MetaCluster.Cluster.Coordination;
using MetaCluster.Cluster.Wire;
using MetaCluster.Cluster.Workers;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Pages;
using MetaCluster.Solvers;

namespace MetaCluster.Cluster;

/// <summary>Solves problems on a roster of workers, which are in this process or on a cluster's nodes.</summary>
/// <param name="roster">The workers.</param>
/// <param name="localMemory">Their memory if they are in this process, and so cannot be lost; otherwise null.</param>
/// <param name="notice">Takes lines for the user, from any thread.</param>
/// <param name="stop">Lets go of the workers.</param>
internal sealed class Runner(Roster roster, long? localMemory, Action<string> notice, Func<Task> stop)
    : IAsyncDisposable
{
    public BranchFactory Numerics { get; init; } = BranchFactory.Real;

    /// <summary>
    /// The least time between saves of the branches. On a cluster it also bounds the work that is lost with a node.
    /// </summary>
    public TimeSpan SaveInterval { get; init; } = TimeSpan.FromSeconds(localMemory is null ? 30 : 60);

    /// <summary>Those that the solver may use for its own work.</summary>
    private int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Returns at once, while the actors start in the background.</summary>
    public static Runner Local(int? workers = null, Action<string>? notice = null)
    {
        var system = LocalActors.System;
        int threads = workers ?? Environment.ProcessorCount;
        long memory = Memory.Usable;
        notice ??= _ => { };
        var roster = new Roster(1, Timeout.InfiniteTimeSpan, notice);
        var worker = StartWorkerAsync();
        return new Runner(roster, memory, notice, () =>
        {
            // A run that ends early does not wait for the actors to have started.
            _ = worker.ContinueWith(started => started.Result.Tell(PoisonPill.Instance), CancellationToken.None,
                TaskContinuationOptions.OnlyOnRanToCompletion | TaskContinuationOptions.ExecuteSynchronously,
                TaskScheduler.Default);
            return Task.CompletedTask;
        })
        {
            Threads = threads,
        };

        async Task<IActorRef> StartWorkerAsync()
        {
            var actor = Spawn.Actor(
                await system.ConfigureAwait(false),
                () => new Worker(BranchFactory.Real, threads, memory, new WorkerLoad()));
            roster.Add(new WorkerHandle(actor, "this machine", threads, memory));
            return actor;
        }
    }

    /// <summary>The bytes that all workers may use together. On a cluster it waits for the required nodes.</summary>
    public async Task<long> MemoryLimitAsync(CancellationToken cancellation)
    {
        if (localMemory is { } memory)
        {
            return memory;
        }

        roster.BeginWaiting();
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, roster.Failed);
        try
        {
            await roster.Ready.WaitAsync(either.Token).ConfigureAwait(false);

            // Nodes that are about to answer count too, or a problem could be refused that the cluster can hold.
            int polls = 0;
            while ((memory = roster.Memory) == 0 || (roster.Workers.Count < roster.Listed && polls < 250))
            {
                await Task.Delay(20, either.Token).ConfigureAwait(false);
                polls++;
            }

            return memory;
        }
        catch (OperationCanceledException) when (HasGivenUp(cancellation))
        {
            throw roster.Failure!;
        }
    }

    /// <summary>
    /// One partitioned solve. A long one keeps a checkpoint in that directory, resumes from it, and removes it when
    /// done.
    /// </summary>
    /// <exception cref="ProblemException">The problem is at fault.</exception>
    /// <exception cref="RunException">The workers are.</exception>
    public async Task<Solution> SolveAsync(
        Problem problem, Action<SolveProgress>? progress = null, string? checkpoint = null,
        CancellationToken cancellation = default)
    {
        var solution =
            await SolveKeepingCheckpointAsync(problem, progress, checkpoint, cancellation).ConfigureAwait(false);
        RemoveCheckpoint(checkpoint);
        return solution;
    }

    /// <summary>
    /// As <see cref="SolveAsync"/>, for a caller that removes the checkpoint once its results are safe.
    /// </summary>
    public async Task<Solution> SolveKeepingCheckpointAsync(
        Problem problem, Action<SolveProgress>? progress, string? checkpoint, CancellationToken cancellation)
    {
        var (solved, count) = (new List<Solution>(), problem.Companions.Count + 1);
        var first = count > 1 ? problem with { Companions = [] } : problem;
        foreach (var (i, own) in problem.Companions.Prepend(first).Index())
        {
            void Report(SolveProgress step) => progress!(
                count == 1 ? step : new($"light {i + 1} of {count}, {step.Stage}", (i + step.Fraction) / count));
            var solve = SolveOneAsync(own, progress is null ? null : Report, CheckpointOf(checkpoint, i), cancellation);
            solved.Add(await solve.ConfigureAwait(false));
        }

        return solved[0].With(solved[1..]);
    }

    /// <summary>As an <see cref="Employer"/> does. Such work is too small for a claim or a checkpoint.</summary>
    /// <exception cref="RunException">The workers failed.</exception>
    public void Employ(
        Problem problem, Action<IBlockExchange, CancellationToken> program, CancellationToken cancellation)
    {
        MemoryLimitAsync(cancellation).GetAwaiter().GetResult();
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, roster.Failed);
        using var exchange = Exchange(problem, localMemory is null ? 0 : null, null, either.Token);
        try
        {
            program(exchange, either.Token);
        }
        catch (OperationCanceledException) when (HasGivenUp(cancellation))
        {
            throw roster.Failure!;
        }
        catch (RunException error) when (error.IsOfPages)
        {
            throw new UnsharedTableException("The nodes cannot reach the run where it advertises");
        }
    }

    /// <summary>Only a second polarization takes as long as the first.</summary>
    private static string? CheckpointOf(string? directory, int light) =>
        directory is null || light == 0 ? directory : light == 1 ? $"{directory}-1" : null;

    private async Task<Solution> SolveOneAsync(
        Problem problem, Action<SolveProgress>? progress, string? checkpoint, CancellationToken cancellation)
    {
        long memory = await MemoryLimitAsync(cancellation).ConfigureAwait(false);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, roster.Failed);
        try
        {
            return await DedicatedThread.Run("solver", SolveWithCrew).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (HasGivenUp(cancellation))
        {
            throw roster.Failure!;
        }

        Solution SolveWithCrew()
        {
            using var crew = new Crew(Threads);
            Solution solution = null!;
            SharedLoop.Lend(crew, () => solution = localMemory is null ? SolveInTurn() : Resume(null), either.Token);
            return solution;
        }

        Solution SolveInTurn()
        {
            var forecast = ProblemWire.CanTravel(problem)
                ? Numerics.Check(problem, memory)
                : throw ProblemWire.CannotTravel(problem);
            return Reservation.Run(roster, forecast, () => Resume(forecast.Bytes), notice, either.Token);
        }

        Solution Resume(long? expectedBytes)
        {
            try
            {
                return Solve(problem, memory, expectedBytes, progress, checkpoint, resume: true, either.Token);
            }
            catch (DivergedException diverged)
            {
                notice($"{diverged.Message} Starting afresh.");
                return Solve(problem, memory, expectedBytes, progress, checkpoint, resume: false, either.Token);
            }
        }
    }

    /// <summary>
    /// Yields each point once, in batches as they finish. Small points go whole to single threads; the large ones
    /// follow, each on all workers. A point's own failure is its outcome.
    /// </summary>
    /// <exception cref="RunException">There were no workers for too long.</exception>
    public async IAsyncEnumerable<IReadOnlyList<PointOutcome>> SolveManyAsync(
        IReadOnlyList<int> points, Func<int, Problem> problemAt, string? checkpoint = null,
        [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        if (points.Count == 0)
        {
            yield break;
        }

        await MemoryLimitAsync(cancellation).ConfigureAwait(false);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, roster.Failed);

        // A point that was stopped in mid-solve goes on from there, even if it could now go whole to a thread.
        var begun = Checkpoint.Within(checkpoint);
        static string Name(int point) => point.ToString(CultureInfo.InvariantCulture);
        var isBegun = points.ToLookup(point => begun.Count > 0 && begun.Contains(Name(point)));
        var scheduler = new PointScheduler(roster, [.. isBegun[false]], problemAt, notice);
        var small = scheduler.RunAsync(await LocalActors.System.ConfigureAwait(false), either.Token)
            .GetAsyncEnumerator(either.Token);
        await using (small.ConfigureAwait(false))
        {
            while (await MoveNextAsync(small, cancellation).ConfigureAwait(false))
            {
                yield return small.Current;
            }
        }

        foreach (int point in isBegun[true].Concat(scheduler.Large))
        {
            PointOutcome outcome;
            string? directory = checkpoint is null ? null : Path.Combine(checkpoint, Name(point));
            try
            {
                var solve = SolveKeepingCheckpointAsync(problemAt(point), null, directory, cancellation);
                outcome = new(point, await solve.ConfigureAwait(false), null);
            }
            catch (Exception error) when (error is not OperationCanceledException && error != roster.Failure)
            {
                outcome = new(point, null, error);
            }

            // The caller has stored the point by the time that it asks for the next.
            yield return [outcome];
            RemoveCheckpoint(outcome.Solution is null ? null : directory);
        }
    }

    public void RemoveCheckpoint(string? directory)
    {
        foreach (string own in new[] { directory, CheckpointOf(directory, 1) }.OfType<string>())
        {
            using var checkpoint = new Checkpoint(own, () => "", notice);
            checkpoint.Delete();
        }
    }

    public async ValueTask DisposeAsync()
    {
        roster.Dispose();
        await stop().ConfigureAwait(false);
    }

    private bool HasGivenUp(CancellationToken cancellation) =>
        roster.Failure is not null && !cancellation.IsCancellationRequested;

    private async Task<bool> MoveNextAsync<T>(IAsyncEnumerator<T> outcomes, CancellationToken cancellation)
    {
        try
        {
            return await outcomes.MoveNextAsync().ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (HasGivenUp(cancellation))
        {
            throw roster.Failure!;
        }
    }

    private Solution Solve(
        Problem problem, long memory, long? expectedBytes, Action<SolveProgress>? progress,
        string? directory, bool resume, CancellationToken cancellation)
    {
        using var checkpoint = directory is null || !ProblemWire.CanTravel(problem)
            ? null
            : new Checkpoint(directory, () => ProblemWire.Fingerprint(problem), notice);
        checkpoint?.Start(resume);

        var sent = localMemory is null ? Engine.Abridge(problem) : problem;
        using var exchange = Exchange(sent, expectedBytes, checkpoint, cancellation);
        return Numerics.Solve(problem, exchange, memory, progress, cancellation);
    }

    private ActorExchange Exchange(
        Problem problem, long? expectedBytes, Checkpoint? checkpoint, CancellationToken cancellation)
    {
        // The solver plans its first discretisation while the actors are still starting.
        var coordinator = new Lazy<IActorRef>(() => Spawn.Actor(
            LocalActors.System.GetAwaiter().GetResult(), () => new Coordinator(problem, roster, expectedBytes)));
        return new(
            coordinator, roster.Breadth, checkpoint, SaveInterval, mayLoseWorkers: localMemory is null, cancellation)
        {
            ExpectedBytes = expectedBytes ?? 0,
        };
    }
}
