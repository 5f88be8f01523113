using MetaCluster.Physics.Observing;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Layered;

/// <summary>Finds observed points that lie on a corner or on a film's edge, where a vector field is infinite.</summary>
internal static class Corners
{
    /// <summary>In radians, and as a share of the coordinate: a point this near is on it, but for rounding.</summary>
    private const double Near = 1e-10, Rounding = 1e-14;

    /// <summary>The points of a row that do. `along` gives the coordinate across the edges of each.</summary>
    public static IEnumerable<int> On(Geometry geometry, Row row, Func<int, double> along)
    {
        var stack = geometry.Stack;
        int face = FaceOf(stack, row);
        (CrossSection Left, CrossSection Right) Beside(double x)
        {
            double slack = Near + Rounding * Math.Abs(x);
            return (geometry.Sections[geometry.SectionAt(x - slack)], geometry.Sections[geometry.SectionAt(x + slack)]);
        }

        bool IsCorner(double x)
        {
            var (left, right) = Beside(x);
            var (a, b) = (stack.Around(left, face), stack.Around(right, face));
            return left.Interfaces[face] != right.Interfaces[face]
                || (stack.Leans is [] ? a != b && (a.Over != a.Under || b.Over != b.Under)
                    : Ends(face - 1, x) || Ends(face, x));
        }

        // Whether a wall of a layer ends there. That at which a ridge starts has the background on its left.
        bool Ends(int layer, double x) =>
            layer >= 0 && layer < stack.Thicknesses.Length && Array.Exists([1, -1], sign =>
            Beside(x + sign * (layer == face ? 0.5 : -0.5) * stack.Runs[layer]) is var (left, right)
            && left.Permittivities[layer] != right.Permittivities[layer]
            && left.Permittivities[layer] == geometry.Sections[0].Permittivities[layer] == sign > 0);
        double shear = face < 0 ? 0 : stack.Shifts[face];
        return face < 0 || !stack.IsVector ? [] : Enumerable.Range(0, row.Count).Where(i => IsCorner(along(i) - shear));
    }

    /// <summary>Whether any point that a problem observes could.</summary>
    public static bool MayHold(LayerStack stack, Problem problem) =>
        stack.IsVector && new ObservedRows(problem).Rows.Any(row => FaceOf(stack, row) >= 0);

    /// <summary>The face on which a row lies, or −1.</summary>
    public static int FaceOf(LayerStack stack, Row row) =>
        Array.FindIndex(stack.Faces, y => Math.Abs(y - row.Y) < Near);

    /// <summary>The warning about such points, if the rows have any.</summary>
    public static IEnumerable<string> Warn(Geometry geometry, IEnumerable<Row> rows, Func<Row, int, double> along) =>
        Warn(rows, row => On(geometry, row, i => along(row, i)));

    /// <summary>The same, where `on` finds those of a row.</summary>
    public static IEnumerable<string> Warn(IEnumerable<Row> rows, Func<Row, IEnumerable<int>> on) =>
        rows.Sum(row => (long)on(row).Count()) is > 0 and var count
            ? [FormattableString.Invariant(
                $"The field is infinite on a corner, where {count:N0} of the observed points ")
                + "lie. It is given as NaN there."]
            : [];
}
