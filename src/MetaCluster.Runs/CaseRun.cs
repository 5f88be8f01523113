using System.Diagnostics;
using MetaCluster.Cluster;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Input;
using MetaCluster.Files.Output;
using MetaCluster.Files.Reports;
using MetaCluster.Solvers;

namespace MetaCluster.Runs;

/// <summary>Solves one case, and writes its results into a folder.</summary>
internal sealed class CaseRun(Runner runner, IListener listener)
{
    private const string CheckpointFolder = ".checkpoint";

    private readonly Stopwatch _clock = Stopwatch.StartNew();

    /// <exception cref="InputException">The case is not valid, or the folder cannot be used.</exception>
    /// <exception cref="RunException">The workers failed.</exception>
    public async Task<WrittenRun> RunAsync(Case loaded, string directory, CancellationToken cancellation)
    {
        try
        {
            return await SolveAndWriteAsync(loaded.Prepare(cancellation), directory, cancellation).ConfigureAwait(false);
        }
        catch (ProblemException e)
        {
            throw loaded.File.Locate(e);
        }
    }

    private async Task<WrittenRun> SolveAndWriteAsync(Case @case, string directory, CancellationToken cancellation)
    {
        using var folder = ResultFolder.Stage(directory);
        var report = new Report(@case);

        // What was assumed is said before a long solve, while it can still be stopped.
        @case.Notes.ToList().ForEach(listener.Note);
        @case.Warnings.ToList().ForEach(listener.Warn);
        if (!runner.MemoryLimitAsync(cancellation).IsCompleted)
        {
            // A bad case is refused at once, not after the wait for nodes.
            Engine.Check(@case.Problem, long.MaxValue);
        }

        var solution = await runner.SolveAsync(
            @case.Problem,
            step => listener.Report(step.Stage, step.Fraction),
            Path.Combine(directory, CheckpointFolder),
            cancellation).ConfigureAwait(false);

        listener.Report("writing results", 1);
        var run = new FinishedRun(@case, solution, @case.Assess(solution), _clock.Elapsed);
        var undrawn = RunOutputs.Write(run, report, folder);
        cancellation.ThrowIfCancellationRequested();
        folder.Commit();
        return new(run, directory, folder.Files, [.. solution.Warnings.Except(@case.Warnings), .. undrawn]);
    }
}
