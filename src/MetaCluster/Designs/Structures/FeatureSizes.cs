using MetaCluster.Kinds.Structures;

namespace MetaCluster.Designs.Structures;

/// <summary>How hard a structure is to make.</summary>
internal static class FeatureSizes
{
    /// <summary>The least size or gap, and the greatest height over that of a layer. Null without any.</summary>
    public static (double Least, double AspectRatio)? Of(Structure structure)
    {
        (double Least, double Height)[] patterns =
        [
            .. from place in Pattern.All(structure)
               let shapes = structure.IsOfPillars && !place.OfFilm ? RoundShapes.Of(structure.Layers[place.Index])
                   : structure.Concentric ? RoundShapes.Of(place.In(structure))
                   : new RidgePattern(structure, place).Shapes
               let least = Least(Repeated(shapes, ((IScatterer)structure).Repeats))
               where double.IsFinite(least)
               select (least, place.OfFilm ? 0 : structure.Layers[place.Index].Thickness),
        ];
        return patterns is [] || structure.IsShaped ? null
            : (patterns.Min(own => own.Least), patterns.Max(own => own.Height / own.Least));
    }

    private static double Least(ShapeSet shapes)
    {
        double size = Enumerable.Range(0, shapes.Count).Select(i => shapes.Kind.LeastSize(shapes[i]))
            .Where(own => own > 0).Append(double.PositiveInfinity).Min();
        return double.IsInfinity(size) ? size : shapes.Kind.Gaps(shapes, size)
            .Select(gap => double.Hypot(gap.To.X - gap.From.X, gap.To.Y - gap.From.Y))
            .Where(gap => gap > 1e-9 * size).Append(size).Min();
    }

    /// <summary>With the neighbouring periods, which have gaps to it too.</summary>
    private static ShapeSet Repeated(ShapeSet shapes, IReadOnlyList<Vertex> steps)
    {
        int[] places = shapes.Kind.Having(ParameterRole.Position);
        return steps.Aggregate(shapes, (own, step) => ShapeSet.Of(own.Kind, 3 * own.Count, (i, parameter) =>
            own[i % own.Count][parameter]
                + i / own.Count * Array.IndexOf(places, parameter) switch { 0 => step.X, 1 => step.Y, _ => 0 }));
    }
}
