using System.Runtime.InteropServices;
using MetaCluster.Kinds.Structures;
using MetaCluster.Numerics;

namespace MetaCluster.Designs.Structures;

/// <summary>Pillars that are ellipses or rectangles. Their numbers lie in memory as those of a fin do.</summary>
internal sealed class FinShape(FinForm form) : ShapeKind(
    "pillar",
    new("x", "x", ParameterRole.Position),
    new("y", "y", ParameterRole.Position),
    new("width", "width", ParameterRole.Size),
    new("length", "length", ParameterRole.Size),
    new("angle", "angle", ParameterRole.Other))
{
    public FinForm Form => form;

    public override bool IsCurved => true;

    public override bool IsTurned => true;

    public static Fin[] FinsOf(ShapeSet shapes) => MemoryMarshal.Cast<double, Fin>(shapes.Numbers).ToArray();

    public ShapeSet Of(ReadOnlySpan<Fin> fins) => new(this, MemoryMarshal.Cast<Fin, double>(fins).ToArray());

    public override long Corners(ReadOnlySpan<double> shape, double tolerance) =>
        4 * (Sides(Footprint(shape), tolerance) + 1);

    public override void Trace(ReadOnlySpan<double> shape, int part, double tolerance, List<Vertex> outline)
    {
        var footprint = Footprint(shape);
        outline.AddRange(footprint.Polygon(Sides(footprint, tolerance)).Select(VertexOf));
    }

    public override IEnumerable<(Vertex From, Vertex To)> Gaps(ShapeSet shapes) =>
        Gaps(shapes, double.PositiveInfinity);

    /// <summary>Neighbours are those whose centres are closer than three radii of the larger.</summary>
    public override IEnumerable<(Vertex From, Vertex To)> Gaps(ShapeSet shapes, double width)
    {
        Footprint[] all = [.. FinsOf(shapes).Select(form.Of).Where(own => !own.IsEmpty)];
        double usual = 3 * all.Select(own => own.Radius).DefaultIfEmpty().Average();
        var (near, found) = (new Neighbourhood(Array.ConvertAll(all, own => own.Centre), usual), new List<int>());
        foreach (var (i, own) in all.Index())
        {
            foreach (int j in near.Within(own.Centre, 3 * own.Radius, found))
            {
                if ((all[j].Radius, j).CompareTo((own.Radius, i)) < 0
                    && (own.Centre - all[j].Centre).Magnitude - own.Radius - all[j].Radius <= width
                    && own.GapTo(all[j]) is ( > 0 and var gap, var way))
                {
                    yield return (VertexOf(own.Facing(way)), VertexOf(own.Facing(way) + gap * way));
                }
            }
        }
    }

    private static Vertex VertexOf(Complex point) => new(point.Real, point.Imaginary);

    /// <summary>A chord over the angle θ lies inside its arc by radius·θ²/8.</summary>
    private static int Sides(Footprint footprint, double tolerance) => (int)Math.Clamp(
        Math.Ceiling(Math.PI / 2 * Math.Sqrt(Math.Max(footprint.Corner.X, footprint.Corner.Y) / (4 * tolerance))),
        8,
        1000);

    private Footprint Footprint(ReadOnlySpan<double> shape) => form.Of(MemoryMarshal.Cast<double, Fin>(shape)[0]);
}
