using MetaCluster.Kinds.Structures;
using MetaCluster.Numerics;
using static System.FormattableString;

namespace MetaCluster.Kinds.Pillars;

/// <summary>A body with k = 1, whose own frame is turned by an angle, and the first pillar of the case in it.</summary>
internal sealed record FinBody(Complex Centre, BodyShape Shape, double Angle, int Layer, int Item)
{
    public Complex Turn => Complex.FromPolarCoordinates(1, Angle);

    public Footprint Outline => Shape.Outlines[^1] with { Centre = Centre, Angle = Angle };
}

/// <summary>
/// Makes the pillars that share a centre into one body, where some are no circles, and refuses what cannot be solved.
/// </summary>
internal sealed class FinBodies(Problem problem, Structure structure, BodyShapes shapes)
{
    /// <summary>Two walls must be this share of a radius apart.</summary>
    public const double LeastGap = 2e-3;

    /// <summary>A field that goes as r^λ from a sharp corner is out of reach below this λ.</summary>
    private const double LeastExponent = 0.4;

    /// <summary>Angles and sizes that differ by less are equal.</summary>
    private const double Rounding = 1e-9;

    private readonly Dictionary<BodyShape, BodyShape> _known = [];

    /// <summary>Equal shapes are one object.</summary>
    public FinBody[] Gather(BravaisLattice? lattice)
    {
        (int Layer, int Item, Footprint Outline)[] all =
        [
            .. from layer in structure.Layers.Index()
               where layer.Item.RidgeIndex != layer.Item.Index
               from own in layer.Item.Footprints.Index()
               where !own.Item.IsEmpty
               select (layer.Index, own.Index, own.Item.Scaled(problem.K)),
        ];
        Array.ForEach(
            [.. all.Where(own => own.Outline.Corner.X == 0).Select(own => own.Layer).Distinct()], CheckCorners);
        Complex[] places = Array.ConvertAll(all, own => own.Outline.Centre);
        var near =
            lattice is null && all.Length > 0 && all[0].Layer != all[^1].Layer ? new Neighbourhood(places, 1) : null;
        var (bodies, taken, found) = (new List<FinBody>(), new bool[all.Length], new List<int>());
        for (int first = 0; first < all.Length; first++)
        {
            var centre = places[first];
            double slack = 4 * problem.K * Slicer.Slack(problem.Wavelength, 2 * centre.Magnitude / problem.K);
            int[] stacked = taken[first] ? []
                : lattice is { } cell ? [.. Enumerable.Range(first, all.Length - first).Where(i =>
                    (places[i] - centre - cell.Nearest(places[i] - centre)).Magnitude <= slack)]
                : [.. near?.Within(centre, slack, found) ?? [first]];
            Array.ForEach(stacked, i => taken[i] = true);
            if (stacked.Length > 0)
            {
                bodies.Add(
                    Stack(centre, [.. stacked.Select(i => all[i]).OrderByDescending(own => own.Outline.Radius)]));
            }
        }

        return [.. bodies];
    }

    /// <summary>Names two bodies, or one and its periodic image, in a sentence that ends with `fault`.</summary>
    public static ProblemException Refusal(Problem problem, FinBody first, FinBody second, string fault)
    {
        string At(FinBody body) =>
            Invariant($"({body.Centre.Real / problem.K:G8}, {body.Centre.Imaginary / problem.K:G8})");
        string both = first == second ? Invariant($"Pillar {first.Item + 1}, at {At(first)}, and its periodic image")
            : (first.Layer == second.Layer
                ? Invariant($"The pillars {first.Item + 1} and {second.Item + 1}")
                : Invariant($"Pillar {first.Item + 1} of layer {first.Layer + 1} ")
                    + Invariant($"and pillar {second.Item + 1} of layer {second.Layer + 1}"))
                + $", at {At(first)} and {At(second)},";
        return new(Key(first.Layer), $"{both} {fault}")
        {
            Items = first == second ? [first.Item] : [first.Item, second.Item],
            OtherKey = first.Layer == second.Layer ? null : Key(second.Layer),
        };
    }

    private static string Key(int layer) => Invariant($"structure.layer.{layer + 1}.pillars");

    /// <summary>At a right angle between two media, cos(πλ/2) = ±(ε − ε′)/2(ε + ε′).</summary>
    private void CheckCorners(int number)
    {
        var layer = structure.Layers[number];
        Complex inside = layer.RidgeIndex * layer.RidgeIndex, outside = layer.Index * layer.Index;
        double exponent = Complex.Acos((inside - outside) / (2 * (inside + outside))).Real * 2 / Math.PI;
        Validation.Require(
            Math.Min(exponent, 2 - exponent) >= LeastExponent,
            Invariant($"structure.layer.{number + 1}.pillar_shape"),
            "Between these two materials the field at a sharp corner is too singular to solve. "
            + "Round the corners with corner_radius.");
    }

    /// <summary>From pillars with one centre, the widest first.</summary>
    private FinBody Stack(Complex centre, (int Layer, int Item, Footprint Outline)[] stacked)
    {
        var frame = stacked.FirstOrDefault(own => !own.Outline.IsCircle, stacked[0]);
        double angle = frame.Outline.Angle + (frame.Outline.Half.X < frame.Outline.Half.Y ? Math.PI / 2 : 0);
        var (outlines, last) = (new Footprint[structure.Layers.Length], stacked[0]);
        ProblemException Refuse((int Layer, int Item, Footprint) a, (int Layer, int Item, Footprint) b, string fault) =>
            Refusal(problem, new(centre, null!, 0, a.Layer, a.Item), new(centre, null!, 0, b.Layer, b.Item), fault);
        foreach (var own in stacked)
        {
            var ((_, half, corner, turned), outer) = (own.Outline, outlines[last.Layer]);
            double quarters = own.Outline.IsCircle ? 0 : (turned - angle) * 2 / Math.PI;
            if (Math.Abs(quarters - Math.Round(quarters)) > Rounding)
            {
                throw Refuse(
                    frame, own, "share a centre, so their angles may differ only by a multiple of 90 degrees.");
            }

            var outline = Math.Round(quarters) % 2 == 0
                ? new Footprint(0, half, corner, 0) : new(0, new(half.Y, half.X), new(corner.Y, corner.X), 0);
            var (least, most) = outer.IsEmpty ? (1, 1) : outer.Around(outline);
            if (least < LeastGap * outer.Radius && Math.Max(most, -least) > Rounding)
            {
                throw Refuse(
                    last, own, "share a centre, and their walls cross or touch seen from above. "
                    + "They must be equal, or one must lie clear within the other.");
            }

            (outlines[own.Layer], last) = (most <= Rounding ? outer : outline, own);
        }

        var shape = shapes.Of(Array.ConvertAll(outlines, own => own.Radius));
        shape =
            shape with { Outlines = Array.ConvertAll(shape.Radii, r => Array.Find(outlines, own => own.Radius == r)) };
        return new(
            centre, _known.TryAdd(shape, shape) ? shape : _known[shape], angle, stacked[0].Layer, stacked[0].Item);
    }
}
