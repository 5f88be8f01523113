using System.Text.Json.Nodes;
using MetaCluster.Designs;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Optimising;
using MetaCluster.Files.Results;

namespace MetaCluster.Runs;

/// <summary>A solved case: what the result files and the terminal's summary are made from.</summary>
internal sealed record FinishedRun(LoadedCase Case, Solution Solution, Assessment Assessment, TimeSpan Elapsed)
{
    /// <summary>How the case's layout was found, if it was optimised.</summary>
    public Improvement? Improvement { get; init; }

    public bool ToleranceReached => Solution.ToleranceReached && Improvement?.ToleranceReached != false;

    /// <summary>The content of summary.json, with these further warnings.</summary>
    public JsonObject Summarise(IEnumerable<string> warnings)
    {
        var summary = Summary.Of(Case with { Warnings = [.. Case.Warnings, .. warnings] }, Solution, Elapsed);
        AssessmentJson.AddTo(summary, Assessment);
        if (Case.Device?.Goal is LensGoal { Sensor: { } sensor })
        {
            summary["sensor_text"] = sensor.Definition;
        }

        Improvement?.AddTo(summary);
        return summary;
    }
}

/// <summary>A solved case, and where its results are.</summary>
/// <param name="Run">What was solved.</param>
/// <param name="Directory">The folder that was asked for; after a failure another, or null if nothing is kept.</param>
/// <param name="Files">Their names, with / between folders.</param>
/// <param name="Undrawn">A warning for each plot that could not be drawn.</param>
internal sealed record WrittenRun(
    FinishedRun Run, string? Directory, IReadOnlyList<string> Files, IReadOnlyList<string> Undrawn)
{
    /// <summary>Whether the results took the place of an earlier run's.</summary>
    public bool Replaced { get; init; }

    /// <summary>Why the results are not in the folder that was asked for, which is then as it was.</summary>
    public Exception? Failure { get; init; }

    /// <summary>Whether every file was written.</summary>
    public bool IsComplete { get; init; } = true;

    /// <summary>Those that were not known before the solve.</summary>
    public IEnumerable<string> Warnings => Run.Solution.Warnings.Except(Run.Case.Warnings).Concat(Undrawn);
}
