using MetaCluster.Kinds.Pillars.Reducing;
using MetaCluster.Kinds.Structures;
using MetaCluster.Layered;
using MetaCluster.Numerics;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Pillars.Near;

/// <summary>Finds observed points on the rim of a pillar, where the field is infinite.</summary>
internal sealed class Rims(PillarKinds kinds, Complex[] centres, int[] families, double[] sizes, FinPose[] poses)
{
    private Neighbourhood Pillars => field ??= new(centres, 2 * kinds.Radii.Max());

    /// <summary>Whether a row is at the height of any rim.</summary>
    public static bool MayHold(PillarKinds kinds, Row row) => kinds.OfFins
        ? FinEdges.Reach(kinds.Geometry.Stack, row)
        : Corners.FaceOf(kinds.Geometry.Stack, row) >= 0;

    /// <summary>The points of such a row that are.</summary>
    public IEnumerable<int> On(Row row)
    {
        var (found, reach) = (new List<int>(), 1.001 * kinds.Radii.Max());
        double flare = kinds.Geometry.Stack.Flare;
        bool IsOn(Complex point, int pillar)
        {
            if (kinds.Families[families[pillar]] is { Fin: { } fin } family)
            {
                var local = (point - centres[pillar]) * Complex.FromPolarCoordinates(1, -poses[pillar].Angle);
                var size = new FinSize(sizes[pillar], poses[pillar].Aspect);
                return FinEdges.Hold(kinds.Geometry, fin.Shape(family.Sections, size), local, row.Y);
            }

            var (shape, distance) =
                (kinds.Families[families[pillar]].Shape(sizes[pillar]), (point - centres[pillar]).Magnitude);
            var radial = kinds.Geometry with
            {
                Edges = [-1 - 2 * flare, .. shape.Radii.Select(r => r - flare)],
                After = [.. shape.Sections, 0],
                Period = null,
            };
            return Corners.On(radial, Row.At(0, row.Y), _ => distance).Any();
        }

        return Enumerable.Range(0, row.Count).Where(i =>
            new Complex(row[i], row.Across) is var point
                && Pillars.Within(point, reach, found).Exists(p => IsOn(point, p)));
    }
}
