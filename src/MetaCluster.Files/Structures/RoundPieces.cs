using MetaCluster.Files.Plots.Drawing;
using MetaCluster.Kinds.Structures;
using OxyPlot;

namespace MetaCluster.Files.Structures;

/// <summary>
/// Rings and pillars from above, within a rectangle, as discs from the back to the front. More than `most` across it
/// are one blend.
/// </summary>
internal sealed class RoundPieces(
    Structure structure, (double From, double To) x, (double From, double To) y, int most)
{
    private const double Far = double.PositiveInfinity;

    /// <summary>More would make a page of megabytes.</summary>
    private const int MostDiscs = 5000;

    /// <summary>All that lies on the plane at a height, which takes the limit from above.</summary>
    public IEnumerable<Piece> At(double z)
    {
        double[] faces = StructurePieces.Faces(structure);
        return
        [
            .. structure.Layers.SelectMany((layer, i) => faces[i] <= z && z < faces[i + 1]
                ? Of(layer.Widened(layer.Lean.Taper * (faces[i] + faces[i + 1] - 2 * z)))
                : []),
            .. structure.Films.Where(film => faces[film.Face] == z).SelectMany(Of),
            .. structure.Stop is { } stop && faces[stop.Face] == z
                ? [Disc(StructurePieces.Sheet(Far, z), 0, 0, stop.End)]
                : Array.Empty<Piece>(),
        ];
    }

    public IEnumerable<Piece> Of(Layer layer)
    {
        Piece around = StructurePieces.Matter(layer.Index, -Far, Far);
        Piece inside = StructurePieces.Matter(layer.RidgeIndex, -Far, Far);
        if (!structure.IsOfPillars)
        {
            return Rings(layer.Ridges, inside, around);
        }

        return RoundCuts.Within(layer.Footprints, structure.Lattice, x, y) is { } seen
            && seen.Count <= Math.Min((long)most * most / 4, MostDiscs)
            ? [around, .. seen.Select(pillar => Drawn(inside, pillar))]
            : structure.Lattice is null ? [around, Cover([.. layer.Circles], Blend(inside, around))]
            : [around, Blend(inside, around)];
    }

    public IEnumerable<Piece> Of(Film film) => Rings(
        film.Strips,
        StructurePieces.Sheet(film.StripImpedance, 0),
        StructurePieces.Sheet(film.Impedance, 0) with { Bottom = -Far, Top = Far });

    private static Piece Disc(Piece matter, double x, double y, double radius) =>
        matter with { Left = x - radius, Right = x + radius, Bottom = y - radius, Top = y + radius, Round = true };

    private static Piece Drawn(Piece matter, Footprint pillar) =>
        Disc(matter, pillar.Centre.Real, pillar.Centre.Imaginary, pillar.Radius) with
        {
            Wall = pillar.IsCircle ? null : [.. pillar.Polygon(RoundCuts.CornerSides)],
        };

    /// <summary>The rectangle round the pillars, or the disc within it if that holds them.</summary>
    private static Piece Cover(Pillar[] pillars, Piece matter)
    {
        var (left, right) = (pillars.Min(p => p.X), pillars.Max(p => p.X));
        var (bottom, top) = (pillars.Min(p => p.Y), pillars.Max(p => p.Y));
        double reach = pillars.Max(p => double.Hypot(p.X - (left + right) / 2, p.Y - (bottom + top) / 2));
        bool isRound = reach < 0.53 * Math.Min(right - left, top - bottom);
        return matter with { Left = left, Right = right, Bottom = bottom, Top = top, Round = isRound };
    }

    private static Piece Blend(Piece inside, Piece around) =>
        inside with { Fill = OxyColor.Interpolate(around.Fill, inside.Fill, 0.6), Label = "pattern", Crowded = true };

    private IEnumerable<Piece> Rings(Ridge[] rings, Piece inside, Piece around)
    {
        double nearest = double.Hypot(Math.Clamp(0, x.From, x.To), Math.Clamp(0, y.From, y.To));
        double farthest = double.Hypot(Math.Max(-x.From, x.To), Math.Max(-y.From, y.To));
        Ridge[] seen =
            [.. rings.Where(r => r.Width > 0 && r.End > nearest && r.Start < farthest).OrderByDescending(r => r.End)];
        Piece[] Walls(Ridge ring) => !ring.IsDisc
            ? [Disc(inside, 0, 0, ring.End), Disc(around, 0, 0, ring.Start)]
            : [Disc(inside, 0, 0, ring.End)];
        return seen.Length > most / 2
            ? [around, Disc(Blend(inside, around), 0, 0, seen[0].End)]
            : [around, .. seen.SelectMany(Walls)];
    }
}
