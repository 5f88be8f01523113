using MetaCluster.Files.Output;
using MetaCluster.Files.Results;

namespace MetaCluster.Cli.Runs;

/// <summary>Every file that a run writes.</summary>
internal static class RunOutputs
{
    public static void Write(FinishedRun run, ResultFolder folder)
    {
        var (@case, solution, _, elapsed) = run;
        @case.File.WriteResolved(folder);
        ResultTables.Write(@case.Problem, solution, folder);

        // The summary goes last, so that its presence means that the others are in place.
        var summary = Summary.Of(@case, solution, elapsed);
        using var stream = folder.Create(Summary.FileName);
        Json.Write(summary, stream);
    }
}
