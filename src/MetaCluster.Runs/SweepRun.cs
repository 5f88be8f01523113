using System.Collections.Concurrent;
using System.Diagnostics;
using MetaCluster.Cluster;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Input;
using MetaCluster.Files.Output;
using MetaCluster.Files.Sweeps;
using MetaCluster.Solvers;

namespace MetaCluster.Runs;

/// <summary>The points that are left to solve, and where long solves keep their state.</summary>
internal sealed record SweepWork(IReadOnlyList<int> Points, Func<int, Problem> ProblemAt, string Checkpoints);

/// <summary>Solves the points, and yields their outcomes in batches, each of which is stored in one write.</summary>
internal delegate IAsyncEnumerable<IReadOnlyList<PointOutcome>> SweepSolver(SweepWork work);

/// <summary>A sweep that ended early, for the inner reason. The message says what is kept.</summary>
internal sealed class SweepStoppedException(string kept, Exception cause) : Exception(kept, cause);

/// <summary>Takes a sweep from whatever its store holds to its result files.</summary>
internal sealed class SweepRun(Sweep sweep, string directory, IListener listener)
{
    /// <summary>A log gets no progress bar, but a line at most once a minute, and once a percent.</summary>
    private static readonly TimeSpan LogInterval = TimeSpan.FromMinutes(1);

    /// <summary>Memory is left for the workers to judge, point by point.</summary>
    /// <exception cref="InputException">There is no valid [sweep], or no valid point.</exception>
    public static Sweep Open(CaseFile file, Func<Problem, Problem> amend) =>
        new(file, amend, problem => Engine.Check(problem, long.MaxValue));

    /// <summary>The solver is called only if there are points left.</summary>
    /// <exception cref="SweepStoppedException">It was interrupted, or the workers or the disk failed.</exception>
    public async Task<SweepFindings> CompleteAsync(SweepSolver solve)
    {
        using var store = new SweepStore(directory, sweep);
        using var folder = ResultFolder.Stage(directory);
        Introduce(store);
        try
        {
            await SolvePendingAsync(store, solve).ConfigureAwait(false);
            store.Flush();
            return SweepResults.Write(sweep, store, folder);
        }
        catch (Exception e) when (e is OperationCanceledException or RunException || Storage.IsFault(e))
        {
            bool partial = !Storage.IsFault(e) && TryWritePartial(store);
            string listed = partial ? $", and listed in {SweepResults.PartialName}" : "";
            throw new SweepStoppedException(
                $"{store.Solved} of {sweep.Grid.Count} points are stored in {directory}{listed}.", e);
        }
    }

    private void Introduce(SweepStore store)
    {
        sweep.Sample.Notes.Concat(store.Notes).ToList().ForEach(listener.Note);
        sweep.Cautions().ToList().ForEach(listener.Warn);
        if (store.Damaged > 0 && store.Solved < sweep.Grid.Count)
        {
            listener.Warn($"The store has damaged records ({store.Damaged}). Their points are computed again.");
        }

        if (store.Solved > 0)
        {
            listener.Say($"Resuming: {store.Solved} of {sweep.Grid.Count} points are stored.");
        }
    }

    private async Task SolvePendingAsync(SweepStore store, SweepSolver solve)
    {
        if (store.Pending() is not [_, ..] pending)
        {
            return;
        }

        var inFlight = new ConcurrentDictionary<int, LoadedCase>();
        int total = sweep.Grid.Count, done = store.Solved, failed = 0, logged = done;
        var sinceLog = Stopwatch.StartNew();
        string State() => $"{done} of {total} points" + (failed > 0 ? $", {failed} failed" : "");
        PointRecord Record(PointOutcome outcome)
        {
            inFlight.TryRemove(outcome.Point, out var solved);
            return outcome.Solution is { } solution
                ? PointRecord.Of(outcome.Point, solved!, solution)
                : PointRecord.Failed(outcome.Point, sweep.Explain(outcome.Error!));
        }

        listener.Report(State(), (double)done / total);
        var work = new SweepWork(pending, point => inFlight.GetOrAdd(point, sweep.Load).Whole, store.Checkpoints);
        await foreach (var batch in solve(work).ConfigureAwait(false))
        {
            PointRecord[] records = [.. batch.Select(Record)];
            store.Add(records);
            done += records.Length;
            failed += records.Count(record => record.Failure is not null);
            listener.Report(State(), (double)done / total);
            if (sinceLog.Elapsed > LogInterval && 100 * (done - logged) >= total)
            {
                listener.Say(State());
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
            return store.Solved > 0 && SweepResults.WritePartial(sweep, store);
        }
        catch (Exception e) when (Storage.IsFault(e))
        {
            return false;
        }
    }
}
