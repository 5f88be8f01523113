using System.Text.Json.Nodes;
using MetaCluster.Designs;
using MetaCluster.Designs.Optimising;
using MetaCluster.Files.Masks;
using MetaCluster.Files.Output;
using MetaCluster.Files.Plots;
using MetaCluster.Files.Plots.Drawing;

namespace MetaCluster.Files.Kinds;

/// <summary>What one kind of scatterer adds to the result files, the plots, the report and the terminal.</summary>
internal abstract record Presenter
{
    /// <summary>What a reader calls the scatterer and its approximation.</summary>
    public abstract Wording Wording { get; }

    /// <summary>What a solution's nodes are, after their number.</summary>
    public virtual string Unknowns => "nodes";

    /// <summary>The sentence that ends the report, and says what the model is.</summary>
    public abstract string Caveat(Problem problem);

    /// <summary>A pattern from a formula, to be drawn beside those that were solved.</summary>
    public virtual NamedPattern? Prediction => null;

    /// <summary>Computes, before a run's solve, what needs none. A sweep does not call it.</summary>
    public virtual Presenter Prepare(Problem problem, Remarks remarks, CancellationToken cancellation) => this;

    /// <summary>The picture of the scatterer itself, which is drawn during the solve.</summary>
    public abstract Figure Portrait(Problem problem, Lengths lengths);

    /// <summary>The scatterer's shape, to draw on maps. Null for one that is only a line.</summary>
    public virtual Silhouette? Silhouette(Problem problem) => null;

    /// <summary>What the scatterer is made of, for the report.</summary>
    public virtual IEnumerable<(string Name, string Value)> Describe(Problem problem, Lengths lengths) => [];

    /// <summary>The shapes that the scatterer is made of, in their places.</summary>
    public virtual IReadOnlyList<IPattern> Patterns(Problem problem) => [];

    /// <summary>The shapes that a mask covers, for each of its layers. Empty where there is none to make.</summary>
    public virtual IReadOnlyList<ShapeSet> Outlines(Problem problem) => [];

    /// <summary>The same, with any that are too many to hold.</summary>
    public virtual IReadOnlyList<MaskPattern> Masked(Problem problem) => [.. Outlines(problem).Select(MaskPattern.Of)];

    /// <summary>The least size or gap of its shapes, and the greatest height over that. Null without any.</summary>
    public virtual (double Least, double AspectRatio)? Finest(Problem problem) => null;

    /// <summary>What an optimiser may change.</summary>
    /// <exception cref="ProblemException">No layout keeps the constraints.</exception>
    public abstract Adjustment Adjust(Brief brief, Remarks remarks);

    /// <summary>The height that [optimize] frees, if any.</summary>
    public virtual ProcessParameter[] ProcessOf(Brief brief) => [];

    /// <summary>The scatterer with the next errors on each of its features. Null for a kind that has none.</summary>
    public virtual IScatterer? Disturb(Problem problem, Func<(double Size, double Position)> next) => null;

    public virtual IEnumerable<Sketch> Plots(PlottedRun run) => [];

    /// <summary>Tables of what belongs to no result.</summary>
    public virtual void WriteTables(ResultFolder folder)
    {
    }

    /// <summary>Adds to summary.json.</summary>
    public virtual void Summarise(Problem problem, Solution solution, JsonObject summary)
    {
    }

    /// <summary>Findings that the terminal and the report both show.</summary>
    public virtual IEnumerable<(string Name, string Value)> Facts(Solution solution) => [];
}
