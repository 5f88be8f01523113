using MetaCluster.Designs;

namespace MetaCluster.Files.Masks;

/// <summary>The shapes of one layer of a mask, which may be too many to hold.</summary>
/// <param name="Sample">All of them, or else some with their sizes, their gaps and their reach.</param>
/// <param name="Count">Of all.</param>
/// <param name="Runs">All, some at a time.</param>
internal sealed record MaskPattern(ShapeSet Sample, long Count, IEnumerable<ShapeSet> Runs)
{
    public ShapeKind Kind => Sample.Kind;

    /// <summary>If they come in one run, which is dear to make: no size or gap is less than this.</summary>
    public double? Finest { get; init; }

    /// <summary>Whether each distinct shape is a cell, placed by reference.</summary>
    public bool IsPlaced => Kind == PillarShape.Kind || Kind.IsTurned;

    /// <summary>Those among which to look for what a grid loses.</summary>
    public ShapeSet AtRisk(double grid) => Finest < GridPen.SafeSteps * grid ? Runs.Single() : Sample;

    public static MaskPattern Of(ShapeSet shapes) => new(shapes, shapes.Count, [shapes]);

    public static MaskPattern Of(CellMap map)
    {
        var rims = from row in new[] { 0, map.Sites.Rows - 1 }
                   select map.At(map.Sites.X(row), map.Sites.Y(row)).Cells;
        var sample = map.IsHeld ? map.Sample.Cells : ShapeSet.Join(map.Sites.Kind, [map.Sample.Cells, .. rims]);
        return new(sample, map.Sites.Count, map.Runs().Select(run => run.Cells));
    }
}
