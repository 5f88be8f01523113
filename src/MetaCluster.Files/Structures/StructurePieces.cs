using MetaCluster.Files.Plots.Drawing;
using MetaCluster.Kinds.Structures;
using OxyPlot;

namespace MetaCluster.Files.Structures;

/// <summary>A structure as rectangles to draw, each coloured by its material.</summary>
internal sealed class StructurePieces(Problem problem)
{
    private const double Far = double.PositiveInfinity;

    /// <summary>The index that is drawn darkest: germanium's.</summary>
    private const double Densest = 4;

    private static readonly OxyColor Deep = OxyColor.Parse("#0b4f8a"), Gold = OxyColor.Parse("#d9a421");
    private static readonly OxyColor Copper = OxyColor.Parse("#b85214"), Violet = OxyColor.Parse("#7b3fa0");

    private readonly Structure _structure = (Structure)problem.Scatterer;

    public static string Index(Complex index) => $"n = {Numerals.Format(index)}";

    public static string Impedance(Complex ohms) =>
        !Complex.IsFinite(ohms) ? "nothing" : ohms == 0 ? "a conductor" : $"{Numerals.Format(ohms)} Ω/sq";

    /// <summary>The height of each face.</summary>
    public static double[] Faces(Structure structure)
    {
        double[] faces = new double[structure.Layers.Length + 1];
        foreach (var (i, layer) in structure.Layers.Index())
        {
            faces[i + 1] = faces[i] + layer.Thickness;
        }

        return faces;
    }

    /// <inheritdoc cref="Silhouette"/>
    public List<Piece> On(double left, double right, int most, (string Axis, double At)? plane, (double, double) along)
    {
        if (!_structure.IsRound)
        {
            return OfRidges(left, right, most, plane);
        }

        return plane is not ("z", var z) ? Between(left, right, most, plane) :
        [
            .. Between(0, 0, most).Where(piece => piece.Opaque && z < 0).Select(piece => piece with { Top = Far }),
            .. new RoundPieces(_structure, (left, right), along, most).At(z),
        ];
    }

    private List<Piece> OfRidges(double left, double right, int most, (string Axis, double At)? plane) => plane switch
    {
        ("x", var x) =>
        [
            .. Between(x, x, int.MaxValue).SelectMany(piece => WallPieces.CutAt(piece, x, upright: true))
                .Where(piece => piece.Left <= x && x < piece.Right)
                .Select(piece => piece with { Left = -Far, Right = Far }),
        ],
        ("z", var z) =>
        [
            .. Between(left, right, most).SelectMany(piece => WallPieces.CutAt(piece, z, upright: false))
                .Where(piece => piece.Bottom == z || (piece.Bottom < z && z < piece.Top))
                .Select(piece => piece with { Bottom = -Far, Top = Far }),
        ],
        _ => Between(left, right, most),
    };

    /// <summary>The cross-section between two x, on y = 0; or that of round things on another line.</summary>
    public List<Piece> Between(double left, double right, int most, (string Axis, double At)? line = null)
    {
        double[] faces = Faces(_structure);
        var (axis, at) = line ?? ("y", 0);
        Ridge[] Crossed(Ridge[] ridges) => _structure.Concentric ? RoundCuts.Chords(ridges, at) : ridges;

        List<Piece> pieces = [Matter(problem.Media.Above, _structure.Thickness, Far)];
        pieces.Add(problem.Media.Below is { } below
            ? Matter(below, -Far, 0)
            : new(-Far, Far, -Far, 0, SvgCanvas.Muted, "mirror") { Opaque = true });
        int last = 0;
        foreach (var (i, layer) in _structure.Layers.Index())
        {
            var ridges = _structure.IsOfPillars
                ? RoundCuts.Chords(layer.Footprints, _structure.Lattice, (axis, at), left, right)
                : Crossed(layer.Ridges);
            var slab = Matter(layer.Index, faces[i], faces[i + 1]);

            // A face between layers of one material is none, and among many rows its line would hide the field.
            if (i > 0 && layer.Index == _structure.Layers[i - 1].Index)
            {
                pieces[last] = pieces[last] with { Top = slab.Top };
            }
            else
            {
                last = pieces.Count;
                pieces.Add(slab);
            }

            double reach = layer.Lean.Steepest * layer.Thickness / 2;
            pieces.AddRange(_structure.IsMeshed ? []
                : Pattern(
                    ridges, Matter(layer.RidgeIndex, faces[i], faces[i + 1]), slab, left - reach, right + reach, most)
                    .Select(piece => reach == 0 || piece.Crowded ? piece : WallPieces.Leaning(piece, layer)));
        }

        pieces.AddRange(_structure.IsMeshed ? new WallPieces(_structure, faces).Between(left, right, most) : []);

        foreach (var film in _structure.Films)
        {
            var around = Sheet(film.Impedance, faces[film.Face]);
            var strip = Sheet(film.StripImpedance, faces[film.Face]);
            var strips = Pattern(Crossed(film.Strips), strip, around, left, right, most)
                .OrderBy(piece => piece.Left).ToList();
            var gaps = strips.Select(piece => piece.Right).Prepend(-Far).Zip(
                strips.Select(piece => piece.Left).Append(Far), (from, to) => around with { Left = from, Right = to });
            pieces.AddRange(gaps.Where(_ => Complex.IsFinite(film.Impedance)));
            pieces.AddRange(strips.Where(piece => piece.Crowded || Complex.IsFinite(film.StripImpedance)));
        }

        if (_structure.Stop is var (face, start, end))
        {
            if (_structure.Concentric)
            {
                end = RoundCuts.Chords([new(end / 2, end)], at).FirstOrDefault().End;
                start = -end;
            }

            var stop = new Piece(-Far, start, faces[face], faces[face], SvgCanvas.Ink, "stop");
            pieces.AddRange([stop, stop with { Left = end, Right = Far }]);
        }

        return pieces;
    }

    public static Piece Matter(Complex index, double bottom, double top)
    {
        var fill = Math.Abs(index.Imaginary) > index.Real ? Gold
            : OxyColor.Interpolate(
                OxyColors.White, Deep, Math.Pow(Math.Clamp((index.Real - 1) / (Densest - 1), 0, 1), 0.7));
        return new(-Far, Far, bottom, top, fill, Index(index));
    }

    public static Piece Sheet(Complex ohms, double y) => !Complex.IsFinite(ohms)
        ? new(-Far, Far, y, y, OxyColors.White, null)
        : new(-Far, Far, y, y, ohms == 0 ? Copper : Violet, ohms == 0 ? "conductor" : Impedance(ohms));

    /// <summary>
    /// The ridges in view, in every period; or one band of a blend, if they are too many to tell apart, or null.
    /// </summary>
    private IEnumerable<Piece> Pattern(Ridge[]? ridges, Piece ridge, Piece around, double left, double right, int most)
    {
        var blend = OxyColor.Interpolate(around.Fill, ridge.Fill, 0.6);
        Piece Band(double from, double to) => ridge with { Left = from, Right = to, Fill = blend, Crowded = true };

        if (ridges is null)
        {
            return [Band(-Far, Far)];
        }

        var shown = ridges.Where(r => r.Width > 0);
        if (_structure.Period is { } period)
        {
            if (ridges.Length * (right - left) / period > most)
            {
                return [Band(-Far, Far)];
            }

            shown = shown.SelectMany(r => Enumerable.Range(0, (int)((right - left) / period) + 2)
                .Select(n => r with { Centre = r.Centre + period * (Math.Ceiling((left - r.End) / period) + n) }));
        }

        Ridge[] seen = [.. shown.Where(r => r.End > left && r.Start < right)];
        return seen.Length > most && _structure.Period is null
            ? [Band(seen.Min(r => r.Start), seen.Max(r => r.End))]
            : seen.Select(r => ridge with { Left = r.Start, Right = r.End });
    }
}
