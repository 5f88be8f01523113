using MathNet.Numerics.Integration;
using MetaCluster.Layered;

namespace MetaCluster.Leaning;

/// <summary>
/// The elements across a zone. Each column is graded towards its walls by the rules that grade a layer towards its
/// faces, so a level is finer than the last in this direction too.
/// </summary>
internal sealed class ZoneMesh
{
    /// <summary>
    /// The most radians of the fastest wave in an element, whose matrix grows as its degree's square.
    /// </summary>
    private const double MostPhase = 4;

    private readonly (double From, double To, int Degree)[] _spans;

    /// <summary>`isRead` tells whether the field is wanted at points in or near the layers.</summary>
    public ZoneMesh(Zone zone, LayerStack stack, Features features, MeshLevel level, bool isRead)
    {
        var (elements, spans, first) = (new List<StripElement>(), new List<(double, double, int)>(), 0);
        var lean = new Lean(stack.Leans.Max(own => own.Steepest), 0);
        for (int column = 0; column < zone.Columns.Length; column++)
        {
            double width = zone.Widths(column).Max();
            int parts = (int)(width * features.FastestWave / MostPhase) + 1;
            var across = new LayerStack(stack.Hz, [.. Enumerable.Repeat(width / parts, parts)], width, 1, 1)
            {
                Transverse = stack.Transverse,
                Leans = [.. Enumerable.Repeat(lean, parts)],
            };
            double[] walls =
            [
                .. column > 0 || zone.HasNeighbours ? across.Faces[..1] : [],
                .. column < zone.Columns.Length - 1 || zone.HasNeighbours ? across.Faces[^1..] : [],
            ];
            var own = features with
            {
                Singularities = [.. walls.SelectMany(x => features.Singularities.Select(s => s with { Y = x }))],
                Waves = [.. Enumerable.Range(0, parts)
                    .Select(part => new LayerWave(part, features.FastestWave / double.Hypot(1, lean.Slant)))],
            };
            IEnumerable<Element> Cut(double[] read) =>
                Enumerable.Range(0, parts).SelectMany(new LayerElements(across, own, read, level).Of);
            foreach (var (_, x, length, degree) in Cut(isRead ? [.. Cut([]).Select(e => e.Y + e.Length / 2)] : []))
            {
                var rule = new GaussLegendreRule(-1, 1, Math.Max(2, degree) + 1);
                spans.Add((x / width, (x + length) / width, rule.Order - 1));
                elements.Add(
                    new(column, first, [.. rule.Abscissas.Zip(rule.Weights, (t, w) => Sample(spans[^1], t, w))]));
                first += rule.Order - 1;
            }
        }

        (Elements, _spans) = ([.. elements], [.. spans]);
    }

    public StripElement[] Elements { get; }

    public int Nodes => _spans.Sum(span => span.Degree) + 1;

    /// <summary>The field of a form on this mesh at a point in the layers, and the column that holds that.</summary>
    public (Sampled Field, int Column) At(StripForm form, double x, double y)
    {
        double[] lines = Array.ConvertAll(form.Zone.Lines, line => form.Bands.Stack.Along(line, y));
        int column = Math.Max(0, Array.FindLastIndex(lines, lines.Length - 2, own => own <= x));
        double share = Math.Clamp((x - lines[column]) / (lines[column + 1] - lines[column]), 0, 1);
        int first = Array.FindIndex(Elements, own => own.Column == column), found = first;
        while (found + 1 < Elements.Length && Elements[found + 1].Column == column && _spans[found + 1].From <= share)
        {
            found++;
        }

        var (from, to, _) = _spans[found];
        var element =
            Elements[found] with { Samples = [Sample(_spans[found], 2 * (share - from) / (to - from) - 1, 1)] };
        return (form.Sample(element, form.Bands.At(y)), column);
    }

    private static ShareSample Sample((double From, double To, int Degree) span, double t, double weight)
    {
        var ((values, slopes), half) = (LobattoBasis.Of(span.Degree).At(t), (span.To - span.From) / 2);
        return new(
            span.From + (t + 1) * half,
            weight * half,
            values,
            Array.ConvertAll(slopes, slope => slope / half),
            Array.ConvertAll(VectorMesh.Broken(span.Degree, t), value => value / half));
    }
}
