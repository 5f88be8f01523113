using System.Collections.Concurrent;
using System.Diagnostics;
using MetaCluster.Cluster;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Sweeps;

namespace MetaCluster.Cli.Sweeps;

/// <summary>The points that are left to solve, where long solves keep their state, and where to speak to the user.</summary>
internal sealed record SweepWork(IReadOnlyList<int> Points, Func<int, Problem> ProblemAt, string Checkpoints, Action<string> Notice);

/// <summary>Takes a sweep from whatever its store holds to its result files.</summary>
internal sealed class SweepRun(Sweep sweep, string directory, Terminal terminal)
{
    /// <summary>A log file gets no progress bar, but a line now and then: at most one a minute, and at most one for each percent.</summary>
    private static readonly TimeSpan LogInterval = TimeSpan.FromMinutes(1);

    /// <summary>Returns the exit status. Solve is called only if there are points left.</summary>
    public async Task<int> CompleteAsync(Func<SweepWork, IAsyncEnumerable<PointOutcome>> solve, CancellationToken cancellation)
    {
        using var store = new SweepStore(directory, sweep);
        SweepText.Introduce(sweep, store, terminal);
        SweepFindings findings;
        try
        {
            await SolvePendingAsync(store, solve);
            store.Flush();
            findings = SweepResults.Write(sweep, store, directory);
        }
        catch (Exception e) when (e is OperationCanceledException or RunException or IOException or UnauthorizedAccessException)
        {
            string partial = e is OperationCanceledException or RunException && TryWritePartial(store) ? $", and listed in {SweepResults.PartialName}" : "";
            terminal.Fail(cancellation.IsCancellationRequested ? "Interrupted." : e.Message);
            terminal.Error.WriteLine($"{store.Solved} of {sweep.Grid.Count} points are stored in {directory}{partial}. Run the same command to resume.");
            return ExitCode.Failed;
        }

        SweepText.Conclude(sweep, findings, directory, terminal);
        return findings.Failed > 0 ? ExitCode.Failed : findings.ToleranceMissed > 0 ? ExitCode.ToleranceMissed : ExitCode.Done;
    }

    private async Task SolvePendingAsync(SweepStore store, Func<SweepWork, IAsyncEnumerable<PointOutcome>> solve)
    {
        if (store.Pending() is not [_, ..] pending)
        {
            return;
        }

        using var progress = terminal.Progress();
        var inFlight = new ConcurrentDictionary<int, Case>();
        int total = sweep.Grid.Count, done = store.Solved, failed = 0, logged = done;
        var sinceLog = Stopwatch.StartNew();
        string State() => $"{done} of {total} points" + (failed > 0 ? $", {failed} failed" : "");

        progress.Report(State(), (double)done / total);
        await foreach (var outcome in solve(new(pending, point => inFlight.GetOrAdd(point, sweep.Load).Problem, store.Checkpoints, progress.Say)))
        {
            inFlight.TryRemove(outcome.Point, out var solved);
            var record = outcome.Solution is { } solution
                ? PointRecord.Of(outcome.Point, solved!, solution)
                : PointRecord.Failed(outcome.Point, sweep.Explain(outcome.Error!));
            store.Add(record);
            done++;
            failed += record.Failure is null ? 0 : 1;
            progress.Report(State(), (double)done / total);
            if (sinceLog.Elapsed > LogInterval && 100 * (done - logged) >= total)
            {
                progress.Say(State());
                logged = done;
                sinceLog.Restart();
            }
        }
    }

    /// <summary>The table is a courtesy: a failure to write it must not hide why the sweep stopped.</summary>
    private bool TryWritePartial(SweepStore store)
    {
        try
        {
            store.Flush();
            if (store.Solved > 0)
            {
                SweepResults.WritePartial(sweep, store, directory);
            }

            return store.Solved > 0;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
