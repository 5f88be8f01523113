using System.Reflection;
using System.Runtime.ExceptionServices;
using MetaCluster.Files.Arrays;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Output;
using MetaCluster.Files.Reports;
using MetaCluster.Files.Results;

namespace MetaCluster.Runs;

/// <summary>Every file that a run writes.</summary>
internal static class RunOutputs
{
    /// <summary>Writes the record of the case and its mask, which need no solution.</summary>
    public static bool TryWriteLayout(LoadedCase @case, ResultFolder folder)
    {
        try
        {
            @case.File.WriteResolved(folder);
            @case.Mask()?.Write(folder);
            return true;
        }
        catch (Exception)
        {
            // They are tried again with the results, which tell of any failure.
            folder.DropBroken();
            return false;
        }
    }

    /// <summary>Writes all the files that it can, or all but those, and then throws the first failure.</summary>
    /// <returns>A warning for each plot that could not be drawn.</returns>
    public static IReadOnlyList<string> Write(
        FinishedRun run, Report report, ResultFolder folder, bool hasLayout = false)
    {
        var (@case, solution, assessment, _) = run;
        List<Exception> failures = [];
        void Try(Action? write)
        {
            try
            {
                write?.Invoke();
            }
            catch (Exception e)
            {
                failures.Add(e is TargetInvocationException { InnerException: { } inner } ? inner : e);
            }
        }

        // The small files go first, so that they are saved when the large ones fill the disk.
        Try(hasLayout ? null : () => @case.File.WriteResolved(folder));
        Try(() => ResultTables.WritePoints(solution, folder));
        Try(() => @case.WriteDesign(folder));
        Try(() => run.Improvement?.Write(folder));

        IReadOnlyList<string> undrawn = [];
        Task[] others =
        [
            Task.Run(() => undrawn = report.Write(folder, solution, assessment)),
            @case.HasFields && FieldsFile.IsWanted(@case.Problem)
                ? Task.Run(() => FieldsFile.Write(folder, @case, solution))
                : Task.CompletedTask,
        ];
        Try(() => ResultTables.WriteOthers(@case, solution, folder));
        Try(hasLayout ? null : () => @case.Mask()?.Write(folder));
        Array.ForEach(others, task => Try(task.GetAwaiter().GetResult));
        folder.DropBroken();

        // The summary goes last, so that its presence in the folder means that the others are in place.
        Try(() =>
        {
            var summary = run.Summarise(undrawn);
            using var stream = folder.Create(Summary.FileName);
            Json.Write(summary, stream);
        });

        if (failures is [var first, ..])
        {
            ExceptionDispatchInfo.Throw(first);
        }

        return undrawn;
    }
}
