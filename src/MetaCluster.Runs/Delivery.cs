using MetaCluster.Files.Output;
using MetaCluster.Files.Reports;

namespace MetaCluster.Runs;

/// <summary>Puts a finished run's results into their folder; failing that, keeps all that it can elsewhere.</summary>
internal sealed class Delivery(FinishedRun run, Report report, CancellationToken cancellation)
{
    /// <exception cref="OperationCanceledException">It was cancelled, and the folder is as it was.</exception>
    public WrittenRun To(ResultFolder folder, string directory, bool hasLayout = false)
    {
        IReadOnlyList<string>? undrawn = null;
        try
        {
            undrawn = RunOutputs.Write(run, report, folder, hasLayout);
            folder.Commit();
            return new(run, directory, folder.Files, undrawn) { Replaced = folder.Replaced };
        }
        catch (Exception failure)
        {
            cancellation.ThrowIfCancellationRequested();
            bool complete = undrawn is not null;
            var elsewhere = !complete && Storage.IsFault(failure) ? ToTemporaryFolder() : null;
            if (elsewhere is null && folder.Rescue() is { } rescued)
            {
                return new(run, rescued, folder.Files, undrawn ?? []) { Failure = failure, IsComplete = complete };
            }

            elsewhere ??= complete ? ToTemporaryFolder() : null;
            return (elsewhere ?? new(run, null, [], []) { IsComplete = false }) with { Failure = failure };
        }
    }

    /// <summary>The system's temporary folder is often on another disk. Null if the results do not fit there.</summary>
    private WrittenRun? ToTemporaryFolder()
    {
        string directory = Path.Combine(Path.GetTempPath(), $"metacluster-{Path.GetRandomFileName()[..8]}.results");
        try
        {
            using var folder = ResultFolder.Stage(directory, cancellation);
            var undrawn = RunOutputs.Write(run, report, folder);
            folder.Commit();
            return new(run, directory, folder.Files, undrawn);
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            return null;
        }
    }
}
