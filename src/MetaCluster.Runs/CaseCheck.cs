using MetaCluster.Files.Cases;
using MetaCluster.Files.Input;
using MetaCluster.Files.Optimising;
using MetaCluster.Files.Sweeps;
using MetaCluster.Solvers;

namespace MetaCluster.Runs;

/// <summary>A valid case, and what a run of it will take.</summary>
/// <param name="Case">The case.</param>
/// <param name="Forecast">For one run.</param>
/// <param name="SweepPoints">Null without a [sweep].</param>
internal sealed record CaseCheck(Case Case, Forecast Forecast, int? SweepPoints)
{
    /// <summary>What [optimize] asks for, and what one problem of its search will take. Null without one.</summary>
    public (Optimisation Plan, Forecast Each)? Search { get; init; }

    /// <summary>Starts no actor, and writes nothing.</summary>
    /// <exception cref="InputException">The case is not valid, or needs more than so many bytes of memory.</exception>
    public static CaseCheck Of(Case loaded, long memory)
    {
        var sweep = SweepSection.Read(loaded.File);
        var plan = OptimizeSection.Read(loaded);
        try
        {
            return new(loaded, Engine.Check(loaded.Problem, memory), sweep?.Count)
            {
                Search = plan is null ? null : (plan, Engine.Check(Optimiser.FirstProblem(plan), memory)),
            };
        }
        catch (ProblemException e)
        {
            throw loaded.File.Locate(e);
        }
    }
}
