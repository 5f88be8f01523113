using MetaCluster.Designs;
using MetaCluster.Files.Cases;

namespace MetaCluster.Runs;

/// <summary>A solved case: what the result files and the terminal's summary are made from.</summary>
internal sealed record FinishedRun(Case Case, Solution Solution, Assessment Assessment, TimeSpan Elapsed);

/// <summary>A run whose results are in a folder.</summary>
/// <param name="Run">What was solved.</param>
/// <param name="Directory">The folder.</param>
/// <param name="Files">Their names, with / between folders.</param>
/// <param name="Warnings">Those that were not known before the solve.</param>
internal sealed record WrittenRun(
    FinishedRun Run, string Directory, IReadOnlyList<string> Files, IReadOnlyList<string> Warnings);
