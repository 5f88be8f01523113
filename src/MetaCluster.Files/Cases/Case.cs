using MetaCluster.Designs;
using MetaCluster.Files.Kinds;

namespace MetaCluster.Files.Cases;

/// <summary>A case file read at one set of values: the problem, and how its results are to be presented.</summary>
internal sealed record Case(CaseFile File, Problem Problem, Presenter Presenter)
{
    /// <summary>The user's own text.</summary>
    public string Title { get; init; } = "";

    /// <summary>The name of the length unit, such as "mm".</summary>
    public string? Unit { get; init; }

    public bool Plots { get; init; } = true;

    public bool Report { get; init; } = true;

    /// <summary>What was assumed where the input is silent.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Null without a [design].</summary>
    public Device? Device { get; init; }

    /// <summary>The verdict on this case's solution, and its figures of merit.</summary>
    public Assessment Assess(Solution solution) => Assessor.Assess(Device?.Goal, Device?.Tolerance, Problem, solution);

    /// <summary>The case with what its presenter computes before a run's solve.</summary>
    /// <exception cref="ProblemException">The problem is not valid.</exception>
    public Case Prepare(CancellationToken cancellation)
    {
        var remarks = new Remarks();
        var presenter = Presenter.Prepare(Problem, remarks, cancellation);
        return this with
        {
            Presenter = presenter,
            Notes = [.. Notes, .. remarks.Notes],
            Warnings = [.. Warnings, .. remarks.Warnings],
        };
    }
}
