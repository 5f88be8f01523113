using System.Diagnostics;
using MetaCluster.Cluster;
using MetaCluster.Files.Cases;
using MetaCluster.Runs;
using MetaCluster.Runs.Text;
using MetaCluster.Solvers;

namespace MetaCluster.Api;

/// <summary>
/// Workers, on this machine or on a cluster, and all that can be done with them. They change no digit. Each method
/// throws <see cref="CaseException"/> for bad input, and <see cref="SessionException"/> if the work fails.
/// </summary>
public sealed class Session : IAsyncDisposable
{
    private static readonly TimeSpan DefaultWait = TimeSpan.FromMinutes(5);

    private readonly Lazy<Task<Runner>> _runner;
    private readonly Relay _listener;
    private bool _disposed;

    private Session(Lazy<Task<Runner>> runner, Relay listener) => (_runner, _listener) = (runner, listener);

    /// <summary>Computes in this process, and opens no port.</summary>
    /// <param name="workers">Compute threads; by default, one for each core.</param>
    /// <param name="listener">Hears of progress and events.</param>
    public static Session Local(int? workers = null, ISessionListener? listener = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(workers ?? 1, nameof(workers));
        var relay = new Relay(listener);
        return new(new(Task.FromResult(Runner.Local(workers, relay.Say))), relay);
    }

    /// <summary>Computes on a cluster's nodes. It joins them when there is first work to do.</summary>
    /// <param name="cluster">How to reach them.</param>
    /// <param name="minNodes">The nodes to wait for before starting.</param>
    /// <param name="wait">How long to wait for them, or when none is left. By default, five minutes.</param>
    /// <param name="listener">Hears of progress and events.</param>
    public static Session OnCluster(
        ClusterOptions cluster, int minNodes = 1, TimeSpan? wait = null, ISessionListener? listener = null)
    {
        ArgumentNullException.ThrowIfNull(cluster);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(minNodes);
        var (relay, settings) = (new Relay(listener), Boundary.Cross(() => cluster.Settings(needsSeed: true)));
        return new(new(() => ClusterRunner.JoinAsync(settings, minNodes, wait ?? DefaultWait, relay.Say)), relay);
    }

    /// <summary>Solves a case, and writes nothing.</summary>
    public Task<RunResult> SolveAsync(Case input, CancellationToken cancellationToken = default) =>
        Do(input, async () =>
        {
            var clock = Stopwatch.StartNew();
            var loaded = (await ReadAsync(input, cancellationToken).ConfigureAwait(false)).Solvable()
                .Prepare(cancellationToken);
            loaded.Notes.ToList().ForEach(_listener.Note);
            loaded.Warnings.ToList().ForEach(_listener.Warn);

            // A bad case is refused at once, not after the wait for nodes.
            Engine.Check(loaded.Problem, long.MaxValue);
            var runner = await _runner.Value.ConfigureAwait(false);
            var (solution, assessment) = loaded.Conclude(await runner
                .SolveAsync(loaded.Whole, step => _listener.Report(step.Stage, step.Fraction), null, cancellationToken)
                .ConfigureAwait(false));
            return new RunResult(new(new(loaded, solution, assessment, clock.Elapsed), null, [], []));
        });

    /// <summary>Solves a case, and writes its results and report into a folder. The same call resumes it.</summary>
    public Task<RunResult> RunAsync(Case input, string folder, CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(folder);
        return Do(input, async () =>
        {
            var run = new CaseRun(await _runner.Value.ConfigureAwait(false), _listener);
            var loaded = await ReadAsync(input, cancellationToken).ConfigureAwait(false);
            return Delivered(await run.RunAsync(loaded, folder, cancellationToken).ConfigureAwait(false));
        });
    }

    /// <summary>Optimises a layout, and runs the best into a folder. The same call resumes it.</summary>
    public Task<RunResult> OptimizeAsync(Case input, string folder, CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(folder);
        return Do(input, async () =>
        {
            var run = new OptimizeRun(await _runner.Value.ConfigureAwait(false), _listener);
            return Delivered(await run.RunAsync(input.Read(), folder, cancellationToken).ConfigureAwait(false));
        });
    }

    /// <summary>Solves [sweep] into a folder. The same call resumes it. A point's failure is not thrown.</summary>
    public Task<SweepResult> SweepAsync(Case input, string folder, CancellationToken cancellationToken = default)
    {
        async IAsyncEnumerable<IReadOnlyList<PointOutcome>> Solve(SweepWork work)
        {
            var runner = await _runner.Value.ConfigureAwait(false);
            var batches = runner.SolveManyAsync(work.Points, work.ProblemAt, work.Checkpoints, cancellationToken);
            await foreach (var batch in batches.ConfigureAwait(false))
            {
                yield return batch;
            }
        }

        ArgumentException.ThrowIfNullOrEmpty(folder);
        return Do(input, async () =>
        {
            var sweep = SweepRun.Open(input.File, input.Amend);
            try
            {
                var findings = await new SweepRun(sweep, folder, _listener).CompleteAsync(Solve).ConfigureAwait(false);
                return new SweepResult(sweep, findings, folder);
            }
            catch (SweepStoppedException stop)
            {
                _listener.Say($"{stop.Message} Run the same command to resume.");
                cancellationToken.ThrowIfCancellationRequested();
                throw new SessionException(stop.InnerException!.Message, stop.InnerException);
            }
        });
    }

    /// <summary>Finds the poles in the band of [resonances], and writes them and the spectrum into a folder.</summary>
    public Task<ResonanceResult> FindResonancesAsync(
        Case input, string folder, CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(folder);
        return Do(input, async () =>
        {
            var run = new ResonanceRun(input.Read(), _listener, cancellationToken);
            var runner = await _runner.Value.ConfigureAwait(false);
            return new ResonanceResult(await run.RunAsync(runner, folder).ConfigureAwait(false), folder);
        });
    }

    /// <summary>The value of a case's goal, and its derivatives by the centre and the width of each ridge.</summary>
    /// <param name="input">Its goal and conditions are those that an optimisation of it would have.</param>
    /// <param name="verify">Whether the value is also solved to the case's tolerance, which takes longer.</param>
    /// <param name="cancellationToken">Abandons the solve.</param>
    public Task<Gradient> GradientAsync(
        Case input, bool verify = true, CancellationToken cancellationToken = default) =>
        Do(input, async () =>
        {
            var run = new GradientRun(await _runner.Value.ConfigureAwait(false), _listener, cancellationToken);
            return new Gradient(await run.RunAsync(input.Read(), verify).ConfigureAwait(false));
        });

    /// <summary>Lets go of the workers.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _disposed, true) || !_runner.IsValueCreated)
        {
            return;
        }

        await ((Task)_runner.Value).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_runner.Value.IsCompletedSuccessfully)
        {
            await _runner.Value.Result.DisposeAsync().ConfigureAwait(false);
        }
    }

    private static RunResult Delivered(WrittenRun written)
    {
        if (written.Failure is not { } failure)
        {
            return new(written);
        }

        string kept = written.Directory is null ? "None of this run's files could be saved"
            : written.IsComplete ? $"This run's results are whole in {written.Directory}"
            : $"The files that were finished are in {written.Directory}";
        throw new SessionException(
            $"{Faults.Explain(failure)} {kept}, and any earlier results are as they were.",
            Boundary.Translate(failure),
            new(written));
    }

    /// <summary>On another thread, since a large table waits for the workers. Only that makes it join them.</summary>
    private Task<LoadedCase> ReadAsync(Case input, CancellationToken cancellation) => Task.Run(
        () => input.Read((problem, program) =>
            _runner.Value.GetAwaiter().GetResult().Employ(problem, program, cancellation)),
        CancellationToken.None);

    private Task<T> Do<T>(Case input, Func<Task<T>> work)
    {
        ArgumentNullException.ThrowIfNull(input);
        ObjectDisposedException.ThrowIf(_disposed, this);
        return Boundary.CrossAsync(async () =>
        {
            try
            {
                return await work().ConfigureAwait(false);
            }
            catch (ProblemException e)
            {
                throw input.File.Locate(e);
            }
        });
    }
}
