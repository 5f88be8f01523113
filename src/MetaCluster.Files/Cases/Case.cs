using MetaCluster.Designs;
using MetaCluster.Files.Designs;
using MetaCluster.GeneralisedLaws;

namespace MetaCluster.Files.Cases;

/// <summary>A case file read at one set of values: the problem, and how its results are to be presented.</summary>
internal sealed record Case(CaseFile File, Problem Problem)
{
    /// <summary>The user's own text.</summary>
    public string Title { get; init; } = "";

    /// <summary>The name of the length unit, such as "mm".</summary>
    public string? Unit { get; init; }

    public bool WantsFirstOrderPattern { get; init; }

    /// <summary>Null until a run has computed it.</summary>
    public FirstOrderPattern? FirstOrderPattern { get; init; }

    public bool Plots { get; init; } = true;

    public bool Report { get; init; } = true;

    /// <summary>What was assumed where the input is silent.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public Design? Design { get; init; }

    /// <summary>The verdict on this case's solution, and its figures of merit.</summary>
    public Assessment Assess(Solution solution) => Assessor.Assess(Design?.Goal, Design?.Tolerance, Problem, solution);
}
