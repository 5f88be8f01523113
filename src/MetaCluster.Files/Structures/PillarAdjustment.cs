using MetaCluster.Designs.Optimising;
using MetaCluster.Designs.Structures;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Files.Structures;

/// <summary>The diameters of the pillars of one layer, as [optimize] frees them.</summary>
internal sealed class PillarAdjustment : StructureAdjustment
{
    private readonly (double Least, double Most)? _sizes;
    private readonly double? _feature;

    public PillarAdjustment(Brief brief, Remarks remarks)
        : base(brief)
    {
        var (section, constraints) = (brief.Section, new PillarConstraints(Pattern.Index, brief.Conditions));
        section.Refuse(
            brief.Edges ? ["vary", "within"] : ["within"], "Pillars keep their places: only their diameters vary.");
        _sizes = (section.Find("sizes") ?? brief.Root.Find("design")?.Section().Find("sizes"))?.Interval();
        _feature = section.Find("min_feature")?.Positive()
            ?? (_sizes is null ? DefaultFeature(constraints.Smallest, constraints.Pitch, remarks) : null);
        RequireRoom(
            Math.Max(_feature ?? 0, _sizes is var (least, most) ? Math.Min(least, constraints.Pitch - most) : 0));
        var shapes = constraints.Free(_feature ?? 0, _sizes ?? (0, double.PositiveInfinity));
        var given = constraints.Pillars;
        int moved = given.Zip(RoundShapes.PillarsOf(shapes.At(shapes.Given)))
            .Count(pair => Math.Abs(pair.First.Diameter - pair.Second.Diameter) > 1e-3 * shapes.Scale);
        WarnOfMoved(moved, given.Length, Noun, remarks);
        if (Structure.IsLensOfPillars)
        {
            RemarkOnRisks(constraints, remarks);
        }

        string subject = $"the diameters of {given.Length:N0} pillar{(given.Length > 1 ? "s" : "")}";
        (Variables, Subject) =
            Complete(shapes, subject + (shapes.Given.Length < given.Length ? ", kept symmetric" : ""), remarks);
    }

    public override ShapeVariables Variables { get; }

    public override string Subject { get; }

    /// <summary>A lens's cost rises steeply with the digits.</summary>
    public override double[] Levels => Structure.IsLensOfPillars ? [1e-2, 1e-3, 1e-4] : base.Levels;

    public override void Restate(TomlDraft root, double[] variables, string table, Remarks remarks)
    {
        base.Restate(root, variables, table, remarks);
        RestateLimits(root, [("sizes", _sizes), ("min_feature", _feature)]);
    }

    /// <summary>What a lens as laid out has, and the search gives up unless it is asked to keep it.</summary>
    private void RemarkOnRisks(PillarConstraints constraints, Remarks remarks)
    {
        if (Math.Abs(constraints.Preference) > 0.5)
        {
            remarks.Notes.Add("The pillars are optimised for one polarization, at the cost of the other. "
                + "For both, set optimize.polarizations = [\"x\", \"y\"].");
        }

        if (Brief.Conditions.All(condition => condition.Bias == 0))
        {
            remarks.Notes.Add("The search may use diameters at which the cells resonate, even if the start does not. "
                + "Set optimize.etch_bias for a layout that bears errors of size.");
        }
    }
}
