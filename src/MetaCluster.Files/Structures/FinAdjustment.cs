using MetaCluster.Designs.Optimising;
using MetaCluster.Designs.Structures;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Files.Structures;

/// <summary>The widths, lengths and angles of a layer's fins, as [optimize] frees them.</summary>
internal sealed class FinAdjustment : StructureAdjustment
{
    private readonly (string Key, (double Least, double Most)? Range)[] _ranges;

    public FinAdjustment(Brief brief, Remarks remarks)
        : base(brief)
    {
        var (section, design) = (brief.Section, brief.Root.OrEmpty("design"));
        section.Refuse(brief.Edges ? ["vary", "within"] : ["within"], "Fins keep their places.");
        section.Refuse(["sizes"], "Fins have 'widths' and 'lengths'.");

        // One size in the design keeps that side as it is.
        (double, double)? Range(string key) => section.Find(key)?.Interval()
            ?? ((design.Find(key) ?? design.Find("sizes")) is { IsList: true } entry ? entry.Interval() : null);

        _ranges = [.. Keys.Select(key => (key, Range(key)))];
        bool turning = !section.Has("vary");
        string[] free = [.. _ranges.Where(own => own.Range is not null).Select(own => own.Key)];
        free = turning ? [.. free, "angles"] : free;
        if (free is [])
        {
            throw section["vary"].Error("This keeps the angles, and no size has a range. Give 'widths' or 'lengths'.");
        }

        var constraints = new FinConstraints(Pattern.Index, brief.Conditions);
        var shapes =
            constraints.Free(_ranges[0].Range, _ranges[1].Range, turning, section.Find("min_feature")?.Positive() ?? 0);
        int moved = constraints.Fins.Zip(FinShape.FinsOf(shapes.At(shapes.Given)))
            .Count(pair => (pair.First.Width, pair.First.Length) != (pair.Second.Width, pair.Second.Length));
        WarnOfMoved(moved, constraints.Fins.Length, "fin", remarks);
        string named = free.Length > 1 ? $"{string.Join(", ", free[..^1])} and {free[^1]}" : free[0];
        (Variables, Subject) = Complete(shapes, $"the {named} of {constraints.Fins.Length:N0} fins", remarks);
    }

    public static string[] Keys { get; } = ["widths", "lengths"];

    public override ShapeVariables Variables { get; }

    public override string Subject { get; }

    /// <summary>Each level of a lens solves the range of sizes anew, which can take longer than the search.</summary>
    public override double[] Levels => [1e-2, 1e-3];

    public override void Restate(TomlDraft root, double[] variables, string table, Remarks remarks)
    {
        base.Restate(root, variables, table, remarks);
        RestateLimits(root, _ranges.Select(own => (own.Key, (object?)own.Range)));
    }
}
