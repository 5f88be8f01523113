using MetaCluster.Designs.Optimising;
using MetaCluster.Designs.Structures;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Toml;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Files.Structures;

/// <summary>The ridges or rings of one layer, or the strips of one film, as [optimize] frees them.</summary>
internal sealed class RidgeAdjustment : StructureAdjustment
{
    /// <summary>A ridge that moves by less than this share of the least feature has only been rounded.</summary>
    private const double Rounding = 1e-4;

    private readonly double _least;

    public RidgeAdjustment(Brief brief, Remarks remarks)
        : base(brief)
    {
        brief.Section.Refuse(["sizes"], "This bounds the diameters of pillars. Give a 'min_feature'.");
        Ridge[] given = [.. Pattern.In(Structure).Where(ridge => ridge.Width > 0).OrderBy(ridge => ridge.Centre)];
        _least = brief.Section.Find("min_feature")?.Positive() ?? Smallest(given, remarks);
        RequireRoom(_least);
        var constraints = new RidgeConstraints(
            new(Pattern, brief.Edges, _least, brief.Span) { MaySlant = brief.Section.Has(WallKeys.Slant) },
                brief.Conditions);
        Variables = constraints.Variables;

        int moved = given.Zip(Ridges(Variables.Given)).Count(pair =>
            Math.Abs(pair.First.Start - pair.Second.Start) + Math.Abs(pair.First.End - pair.Second.End)
            > Rounding * _least);
        string cells = brief.Edges ? "" : ", by which each keeps to its half of the way to its neighbours";
        WarnOfMoved(moved, given.Length, Noun, remarks, cells);

        string subject = $"the {(brief.Edges ? "edges" : "widths")} of {given.Length:N0} {Noun}"
            + (given.Length > 1 ? "s" : "")
            + (constraints.IsSymmetric && !Structure.Concentric ? ", kept symmetric" : "");
        (Variables, Subject) = Complete(Variables, subject, remarks);
    }

    public override ShapeVariables Variables { get; }

    public override string Subject { get; }

    public override void Restate(TomlDraft root, double[] variables, string table, Remarks remarks)
    {
        base.Restate(root, variables, table, remarks);
        var (structure, optimize) = (root.Find(Structure.Section)!, root.Find("optimize")!);
        if (Brief.Device is { Row: not null } device)
        {
            var (section, key) = Structure.Period is not null ? (structure, "period")
                : (root.Find("design")!, Structure.Concentric ? "diameter" : "width");
            section.Set(key, Structure.Period ?? device.Pupil?.Width ?? device.Aperture!.End - device.Aperture.Start);
        }

        if (Structure.Stop is var (face, start, end) && !structure.Has("stop"))
        {
            structure.Set("stop", Structure.Concentric ? end : (start, end));
            structure.Set("stop_face", (double)face);
        }

        // What was inferred is written out, so that a further optimisation keeps to it.
        optimize.Set("min_feature", _least);
        if (Brief.Span is { } span)
        {
            optimize.Set("within", Structure.Concentric ? (0.0, span.End) : span);
        }

        RestatePitch(root, structure, variables, remarks);
    }

    private Ridge[] Ridges(double[] variables) => RidgePattern.RidgesOf(Variables.At(variables));

    private void RestatePitch(TomlDraft root, TomlDraft structure, double[] variables, Remarks remarks)
    {
        if (Structure.Pitch is not { } pitch)
        {
            return;
        }

        if (!Brief.Edges && Ridges(variables).All(ridge => ridge.Width <= pitch))
        {
            structure.Set("pitch", pitch);
            return;
        }

        structure.Remove("pitch");
        root.Find("solver")?.Remove("orders");
        if (Brief.Conditions[0].Problem.Orders.Contains(Order.Series(0)))
        {
            remarks.Notes.Add($"Order 0 is left out, since the {Noun}s no longer keep to their cells.");
        }
    }

    private double Smallest(Ridge[] ridges, Remarks remarks)
    {
        ridges = Structure.Concentric ? RingVariables.Across(ridges) : ridges;
        var beyond = ridges[0] with { Centre = ridges[0].Centre + Structure.Period ?? double.MaxValue };
        double Least(Func<Ridge, Ridge, double> gap) =>
            Math.Min(ridges.Min(ridge => ridge.Width), ridges.Zip([.. ridges[1..], beyond], gap).Min());

        // Where only widths vary, each ridge must leave the gap that it would beside one as wide as itself.
        double own = Least((left, right) => right.Centre - left.Centre - Math.Max(left.Width, right.Width));
        double least = !Brief.Edges && own > 0 ? own : Least((left, right) => right.Start - left.End);
        double pitch = ridges.Zip([.. ridges[1..], beyond], (left, right) => right.Centre - left.Centre).Min();
        return DefaultFeature(least, Math.Min(pitch, Brief.Span?.End - Brief.Span?.Start ?? pitch), remarks);
    }
}
