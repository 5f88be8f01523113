using System.Diagnostics;
using MetaCluster.Cluster;
using MetaCluster.Designs;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Input;
using MetaCluster.Files.Optimising;
using MetaCluster.Files.Output;
using MetaCluster.Files.Reports;
using MetaCluster.Solvers;

namespace MetaCluster.Runs;

/// <summary>Solves one case, and writes its results into a folder.</summary>
internal sealed class CaseRun(Runner runner, IListener listener)
{
    private const string CheckpointFolder = ".checkpoint";

    /// <summary>How long a cancelled run may take to stop in good order. Schedulers kill after five seconds.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(200);

    private readonly Stopwatch _clock = Stopwatch.StartNew();

    /// <summary>A failure to write the results is not thrown but returned, with what was saved.</summary>
    /// <exception cref="InputException">The case is not valid, or the folder cannot be used.</exception>
    /// <exception cref="RunException">The workers failed.</exception>
    public async Task<WrittenRun> RunAsync(LoadedCase loaded, string directory, CancellationToken cancellation)
    {
        try
        {
            var @case = loaded.Prepare(cancellation);
            if (@case.Device?.Map?.Sites is LatticeSites && @case.IsSolved)
            {
                // A bad case is refused at once, not after the wait for nodes.
                @case = CaseCheck.Fitted(@case, long.MaxValue);
                @case = CaseCheck.Fitted(@case, await runner.MemoryLimitAsync(cancellation).ConfigureAwait(false));
            }

            using var folder = ResultFolder.Stage(directory, cancellation);

            // What was assumed is said before a long solve, while it can still be stopped.
            @case.Notes.ToList().ForEach(listener.Note);
            @case.Warnings.ToList().ForEach(listener.Warn);
            return await SolveAndWriteAsync(@case, null, folder, directory, cancellation).ConfigureAwait(false);
        }
        catch (ProblemException e)
        {
            throw loaded.File.Locate(e);
        }
    }

    /// <summary>
    /// The share of the run that is done, from the solve's, its pace so far, and the writing to come.
    /// </summary>
    private double Share(double solved, OutputSize output)
    {
        double elapsed = _clock.Elapsed.TotalSeconds;
        return solved * elapsed / (elapsed + solved * output.Seconds);
    }

    /// <summary>The case is prepared, and the folder is the directory's. It may come of an optimisation.</summary>
    public async Task<WrittenRun> SolveAndWriteAsync(
        LoadedCase @case, Improvement? found, ResultFolder folder, string directory, CancellationToken cancellation)
    {
        var (report, output) = (new Report(@case), OutputSize.Of(@case));
        output.Warnings(directory).ToList().ForEach(listener.Warn);
        if (@case.IsSolved && !runner.MemoryLimitAsync(cancellation).IsCompleted)
        {
            // A bad case is refused at once, not after the wait for nodes.
            Engine.Check(@case.Problem, long.MaxValue);
        }

        // While the workers share a table, this process has little to do. It begins once the solve has been admitted.
        var ahead = @case.Problem.Pages is null
            ? null
            : new Lazy<Task<bool>>(() => Task.Run(() => RunOutputs.TryWriteLayout(@case, folder), cancellation));

        // Work that is slow to heed a cancellation is left behind on its thread, where it can write nothing more.
        using var abandon = new CancellationTokenSource();
        using var countdown = cancellation.Register(() => abandon.CancelAfter(Grace));
        string checkpoint = Path.Combine(directory, CheckpointFolder);
        void Report(SolveProgress step)
        {
            _ = ahead?.Value;
            listener.Report(step.Stage, Share(step.Fraction, output));
        }

        var (raw, judged) = @case.Effort switch
        {
            Effort.None => (@case.NoSolution, null),
            Effort.Patches => await SurveyRun.SolveAsync(@case, runner, Report, cancellation)
                .WaitAsync(abandon.Token).ConfigureAwait(false),
            _ => (await runner.SolveKeepingCheckpointAsync(@case.Whole, Report, checkpoint, cancellation)
                .WaitAsync(abandon.Token).ConfigureAwait(false), (Assessment?)null),
        };

        async Task<WrittenRun> Deliver()
        {
            var (solution, assessment) = judged is null ? @case.Conclude(raw) : (raw, judged);
            var run = new FinishedRun(@case, solution, assessment, _clock.Elapsed) { Improvement = found };
            report.Optimisation = found is null ? null : new ImprovementChapter(found).Compose(run.Assessment);
            await report.ObserveBeamAsync(rough => runner.SolveAsync(rough, cancellation: cancellation))
                .ConfigureAwait(false);
            bool hasLayout = ahead is not null && await ahead.Value.ConfigureAwait(false);
            return new Delivery(run, report, cancellation).To(folder, directory, hasLayout);
        }

        double solved = Share(1, output);
        void ReportWriting(object? state) =>
            listener.Report("writing results", double.Lerp(solved, 1, Math.Min(1, folder.Bytes / (output.Disk + 1))));
        using var watch = new Timer(ReportWriting, null, TimeSpan.Zero, WatchInterval);
        var written = await Task.Run(Deliver, cancellation).WaitAsync(abandon.Token).ConfigureAwait(false);
        if (written.Failure is null)
        {
            runner.RemoveCheckpoint(checkpoint);
        }

        return written;
    }
}
