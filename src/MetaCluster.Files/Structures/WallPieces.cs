using MetaCluster.Files.Plots.Drawing;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Files.Structures;

/// <summary>The coatings and the ridges whose walls are not upright, as polygons to draw.</summary>
internal sealed class WallPieces(Structure structure, double[] faces)
{
    /// <summary>
    /// The rectangles in which a vertical or a level line meets a polygon. Any other piece is itself.
    /// </summary>
    public static IEnumerable<Piece> CutAt(Piece piece, double at, bool upright)
    {
        if (piece.Wall is not { } wall)
        {
            return [piece];
        }

        var outline = upright ? Array.ConvertAll(wall, own => new Complex(own.Imaginary, own.Real)) : wall;
        return RidgeOutlines.Crossings(outline, at).Select(own => own.X).Order().Chunk(2).Select(ends => upright
            ? piece with { Bottom = ends[0], Top = ends[1], Wall = null }
            : piece with { Left = ends[0], Right = ends[1], Wall = null });
    }

    /// <summary>
    /// A rectangle with a layer's lean. For a ring or a pillar that is exact on a cut through its axis.
    /// </summary>
    public static Piece Leaning(Piece upright, Layer layer)
    {
        Ridge own = new((upright.Left + upright.Right) / 2, upright.Right - upright.Left);
        return RidgeOutlines.Of(layer with { Ridges = [own] }) is [var outline]
            ? upright with
            {
                Left = outline.Min(at => at.Real),
                Right = outline.Max(at => at.Real),
                Bottom = upright.Bottom + outline.Min(at => at.Imaginary),
                Top = upright.Bottom + outline.Max(at => at.Imaginary),
                Wall = Array.ConvertAll(outline, at => at + new Complex(0, upright.Bottom)),
            }
            : upright;
    }

    public IEnumerable<Piece> Between(double left, double right, int most)
    {
        double period = structure.Period!.Value;
        var layers =
            structure.Layers.Select((own, i) => (Own: own, Foot: faces[i], Outlines: RidgeOutlines.Of(own))).ToList();
        if (layers.Sum(own => own.Outlines.Length) * (right - left) / period > most)
        {
            return layers.Where(l => l.Outlines.Length > 0).Select(l =>
                StructurePieces.Matter(l.Own.RidgeIndex, l.Foot, l.Foot + l.Own.Thickness) with { Crowded = true });
        }

        IEnumerable<Piece> Copies(Complex[] outline, Complex index, double foot)
        {
            var (from, to) = (outline.Min(at => at.Real), outline.Max(at => at.Real));
            var (low, high) = (Math.Max(0, outline.Min(at => at.Imaginary)), outline.Max(at => at.Imaginary));
            var piece = StructurePieces.Matter(index, foot + low, foot + high);
            for (double shift = period * Math.Ceiling((left - to) / period); from + shift <= right; shift += period)
            {
                yield return piece with
                {
                    Left = from + shift,
                    Right = to + shift,
                    Wall =
                        Array.ConvertAll(outline, at => new Complex(at.Real + shift, foot + Math.Max(0, at.Imaginary))),
                };
            }
        }

        return layers.SelectMany(l => l.Own.Coating is not var (thickness, index) ? [] : l.Outlines
                .SelectMany(own => Copies(RidgeOutlines.Coated(own, thickness), index, l.Foot))
                .Prepend(StructurePieces.Matter(index, l.Foot, l.Foot + thickness)))
            .Concat(layers.SelectMany(l => l.Outlines.SelectMany(own => Copies(own, l.Own.RidgeIndex, l.Foot))));
    }
}
