using System.Text.Json.Nodes;
using MetaCluster.Files.Output;
using MetaCluster.Files.Plots;

namespace MetaCluster.Files.Kinds;

/// <summary>What one kind of scatterer adds to the result files, the plots, the report and the terminal.</summary>
internal abstract record Presenter
{
    /// <summary>What a reader calls the scatterer, as in "a periodic surface".</summary>
    public abstract string Noun { get; }

    /// <summary>The sentence that ends the report, and says what the model is.</summary>
    public abstract string Caveat { get; }

    /// <summary>A pattern from a formula, to be drawn beside those that were solved.</summary>
    public virtual NamedPattern? Prediction => null;

    /// <summary>Computes, before a run's solve, what needs none. A sweep does not call it.</summary>
    public virtual Presenter Prepare(Problem problem, Remarks remarks, CancellationToken cancellation) => this;

    /// <summary>The picture of the scatterer itself, which is drawn during the solve.</summary>
    public abstract Figure Portrait(Problem problem, Lengths lengths);

    public virtual IEnumerable<Sketch> Plots(PlottedRun run) => [];

    public virtual void WriteTables(Solution solution, ResultFolder folder)
    {
    }

    /// <summary>Groups of fields.h5.</summary>
    public virtual IEnumerable<ArrayGroup> Arrays(Problem problem) => [];

    /// <summary>Adds to summary.json.</summary>
    public virtual void Summarise(Solution solution, JsonObject summary)
    {
    }

    /// <summary>Findings that the terminal and the report both show.</summary>
    public virtual IEnumerable<(string Name, string Value)> Facts(Solution solution) => [];
}

/// <summary>Complex arrays along one coordinate: the name of the group, the coordinate, and each result's.</summary>
internal sealed record ArrayGroup(
    string Name, string Coordinate, Axis Axis, Func<Result, (string Name, Complex[]? Values)[]> Of);
