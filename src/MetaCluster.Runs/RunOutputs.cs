using MetaCluster.Files.Arrays;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Output;
using MetaCluster.Files.Reports;
using MetaCluster.Files.Results;

namespace MetaCluster.Runs;

/// <summary>Every file that a run writes.</summary>
internal static class RunOutputs
{
    /// <summary>Returns a warning for each plot that could not be drawn.</summary>
    public static IReadOnlyList<string> Write(FinishedRun run, Report report, ResultFolder folder)
    {
        var (@case, solution, assessment, elapsed) = run;
        var arrays = FieldsFile.IsWanted(@case)
            ? Task.Run(() => FieldsFile.Write(folder, @case, solution))
            : Task.CompletedTask;
        var pictures = Task.Run(() => report.Write(folder, solution, assessment));
        try
        {
            @case.File.WriteResolved(folder);
            ResultTables.Write(@case, solution, folder);
            LayoutFile.Write(@case.Device, @case.Unit, folder);
        }
        finally
        {
            // Nothing may still be writing when a failure removes the folder.
            Task.WhenAll(arrays, pictures).GetAwaiter().GetResult();
        }

        // The summary goes last, so that its presence means that the others are in place.
        var summary = Summary.Of(@case with { Warnings = [.. @case.Warnings, .. pictures.Result] }, solution, elapsed);
        AssessmentJson.AddTo(summary, assessment);
        using var stream = folder.Create(Summary.FileName);
        Json.Write(summary, stream);
        return pictures.Result;
    }
}
