using static System.FormattableString;
using static MetaCluster.Validation;

namespace MetaCluster.Kinds.Structures;

/// <summary>What makes leaning walls, polygons and coatings valid.</summary>
internal static class WallChecks
{
    public const int MostCorners = 2000;

    private const double MostLean = 85;

    /// <summary>In wavelengths. Elements are about as long as a coating is thick.</summary>
    private const double ThinnestCoating = 1e-4;

    public static void Check(Problem problem, Structure structure)
    {
        foreach (var (i, layer) in structure.Layers.Index().Where(own => own.Item.IsShaped))
        {
            string table = Invariant($"structure.layer.{i + 1}");
            var (name, noun) = layer.Polygons.Length > 0 ? ("polygons", "Polygons")
                : layer.Coating is not null ? ("coating", "Coatings")
                : (layer.Slant != 0 ? "slant" : "sidewall", "Leaning walls");
            void Need(bool holds, string what) => Require(holds, $"{table}.{name}", $"{noun} are solved only {what}.");
            if (layer.Polygons.Length > 0 || layer.Coating is not null)
            {
                Need(!structure.IsRound, "for ridges, and not for rings or pillars");
                Need(structure.Period is not null, "in a grating: give structure.period");
                Need(structure.Films is [], "without films: give a film as a thin layer");
            }

            Require(
                layer.Slant == 0 || !structure.IsRound,
                $"{table}.slant",
                "Only ridges may slant. The walls of rings and round pillars lean by their sidewall.");
            Need(
                !structure.HasFins && layer.FinForm is null, "for ridges, rings and round pillars, and not among fins");
            if (structure.Period is not null)
            {
                Need(problem.Source is PlaneWave, "under a plane wave, if the structure has a period");
                Need(
                    problem.Orders.All(order => order == Order.Exact),
                    "exactly, if the structure has a period: write orders = [\"exact\"]");
            }

            Require(
                Math.Abs(layer.Slant) + Math.Abs(layer.Sidewall) <= MostLean,
                $"{table}.{name}",
                $"Angles are in degrees from the vertical, and no wall may lean by more than {MostLean}. "
                + "A wall that stands at 87° to the substrate has sidewall = 3.");
            if (!structure.IsMeshed)
            {
                WallRoom.Check(problem, structure, i);
                continue;
            }

            Require(
                structure.Layers.Sum(own => 4L * own.Ridges.Length + own.Polygons.Sum(corners => corners.Length))
                    <= MostCorners,
                $"{table}.{name}",
                Invariant($"With {noun.ToLowerInvariant()}, the limit is {MostCorners:N0} corners in a period."));
            if (layer.Coating is var (thickness, index))
            {
                Require(
                    thickness >= ThinnestCoating * problem.Wavelength && thickness <= 10 * structure.Period,
                    $"{table}.coating.thickness",
                    $"A coating is from 1e-4 wavelengths to ten periods thick, or 0. {UnitAdvice}");
                StructureChecks.CheckIndex(problem, $"{table}.coating.index", index);
            }

            foreach (var (number, polygon) in layer.Polygons.Index())
            {
                string? fault = Fault(polygon, layer.Thickness, structure.Period!.Value);
                Require(fault is null, $"{table}.polygons", Invariant($"Polygon {number + 1} {fault}."));
            }
        }
    }

    /// <summary>What a designer may not expect of a wall angle.</summary>
    public static IEnumerable<string> Warn(Structure structure) =>
        from own in structure.Layers.Index()
        where own.Item.Ridges.Any(ridge => ridge.Width > 0
            && ridge.Width < (1 - 1e-9) * Math.Abs(RidgeOutlines.Narrowing(own.Item)) * own.Item.Thickness / 2)
        select Invariant($"In layer {own.Index + 1} the walls of a ridge meet before they have crossed the layer, ")
            + "so it ends there in a point.";

    private static string? Fault(Vertex[] polygon, double thickness, double period)
    {
        Complex[] at = RidgeOutlines.Tidy(polygon.Select(own => new Complex(own.X, own.Y)), 1e-12 * thickness);
        double Turn(int a, int b, int c) =>
            Math.Sign(RidgeOutlines.Cross(at[b % at.Length] - at[a], at[c % at.Length] - at[a]));
        bool Crosses(int i, int j) =>
            Turn(i, i + 1, j) * Turn(i, i + 1, j + 1) < 0 && Turn(j, j + 1, i) * Turn(j, j + 1, i + 1) < 0;
        return polygon.Any(own => !(own.Y >= -1e-9 * thickness && own.Y <= (1 + 1e-9) * thickness))
                ? Invariant($"leaves its layer: heights run from 0, at the layer's foot, to {thickness:G6}")
            : polygon.Any(own => !(Math.Abs(own.X) < 100 * period)) ? "reaches more than 100 periods from x = 0"
            : at.Where((_, i) => Enumerable.Range(0, i).Any(j => Crosses(i, j))).Any() ? "crosses itself"
            : at.Length < 3 || RidgeOutlines.Area(at) == 0 ? "has no area"
            : null;
    }
}
