using MetaCluster.Designs;
using MetaCluster.Files.Cases;

namespace MetaCluster.Cli.Runs;

/// <summary>A solved case: what the result files and the terminal's summary are made from.</summary>
internal sealed record FinishedRun(Case Case, Solution Solution, Assessment Assessment, TimeSpan Elapsed);
