namespace MetaCluster.Layered;

/// <summary>Draws the lines of a <see cref="Layered.Zone"/>: walls that meet are one, and no two cross.</summary>
internal sealed class ZoneLines
{
    /// <summary>In radians: ends of walls this near to each other meet.</summary>
    private const double Touching = 1e-8;

    private readonly LayerStack _stack;
    private readonly CrossSection[] _sections;
    private readonly int[] _met;
    private readonly List<Line> _lines = [];

    /// <param name="stack">The layers.</param>
    /// <param name="sections">All cross-sections, of which the first is the background.</param>
    /// <param name="met">Those before, between and after the edges.</param>
    /// <param name="edges">Where each wall is at half its height, with the shear taken out.</param>
    public ZoneLines(LayerStack stack, CrossSection[] sections, int[] met, double[] edges)
    {
        (_stack, _sections, _met) = (stack, sections, met);
        for (int face = 0; face < stack.Faces.Length; face++)
        {
            foreach (var (i, x) in edges.Index())
            {
                AddEdge(face, x, sections[met[i]], sections[met[i + 1]]);
            }
        }
    }

    /// <summary>With a margin beyond the walls; and the cut on its right.</summary>
    public (Zone Zone, double End) Zone(double margin)
    {
        var (lines, shifts, places) =
            (Ordered(), _stack.Shifts, _lines.SelectMany(line => line.Places.Values).ToList());
        var (left, right) = (_stack.ShiftsOf(_met[0]), _stack.ShiftsOf(_met[^1]));
        double start = places.Min() - margin + (_met[0] == 0 ? shifts.Min() : 0);
        double end = places.Max() + margin + (_met[^1] == 0 ? shifts.Max() : 0);
        double[][] onFaces = [.. shifts.Select((shift, face) => Array.ConvertAll(
            Spread(lines, face, start + left[face] - shift, end + right[face] - shift, margin), x => x + shift - end))];
        var columns = new List<CrossSection> { _sections[_met[0]] };
        lines.ForEach(line => columns.Add(line.Changes.Aggregate(columns[^1], (section, change) => change(section))));
        int patterns = Enumerable.Range(0, shifts.Length).Sum(face =>
            (face > 0 && _sections.DistinctBy(own => own.Permittivities[face - 1]).Count() > 1 ? 1 : 0)
            + (_sections.DistinctBy(own => own.Interfaces[face]).Count() > 1 ? 1 : 0));
        double[][] drawn = [.. onFaces[0].Select((_, k) => Array.ConvertAll(onFaces, own => own[k]))];
        return (new(end - start, drawn, [.. columns]) { Edges = _met.Length - 1, HasNeighbours = patterns > 1 }, end);
    }

    /// <summary>
    /// All lines on a face, and its two ends. One that has no wall there runs on as straight as the others let it.
    /// </summary>
    private static double[] Spread(List<Line> lines, int face, double start, double end, double margin)
    {
        double[] x = [start, .. lines.Select(line => line.Places.MinBy(own => Math.Abs(own.Key - face)).Value), end];
        for (int low = 0, high = 1; high < x.Length; high++)
        {
            if (high == x.Length - 1 || lines[high - 1].Places.ContainsKey(face))
            {
                double step = Math.Min(margin, (x[high] - x[low]) / (high - low));
                for (int k = low + 1; k < high; k++)
                {
                    x[k] = Math.Min(Math.Max(x[k], x[k - 1] + step), x[high] - (high - k) * step);
                }

                low = high;
            }
        }

        return x;
    }

    private static T[] With<T>(T[] values, int index, T value) => [.. values[..index], value, .. values[(index + 1)..]];

    /// <summary>What an edge changes on a face, and in the layer over it.</summary>
    private void AddEdge(int face, double x, CrossSection left, CrossSection right)
    {
        if (left.Interfaces[face] != right.Interfaces[face])
        {
            Through(face, x).Changes
                .Add(own => own with { Interfaces = With(own.Interfaces, face, right.Interfaces[face]) });
        }

        if (face < _stack.Thicknesses.Length && left.Permittivities[face] != right.Permittivities[face])
        {
            double half = _stack.Runs[face] / (left.Permittivities[face] == _sections[0].Permittivities[face] ? 2 : -2);
            var line = Through(face, x - half);
            line.Places[face + 1] = x + half;
            line.Changes
                .Add(own => own with { Permittivities = With(own.Permittivities, face, right.Permittivities[face]) });
        }
    }

    private Line Through(int face, double x)
    {
        if (_lines.Find(own => own.Places.TryGetValue(face, out double at) && Math.Abs(at - x) < Touching) is { } line)
        {
            return line;
        }

        _lines.Add(new(new() { [face] = x }, []));
        return _lines[^1];
    }

    /// <summary>From left to right. Lines that share no face may come in any order.</summary>
    private List<Line> Ordered()
    {
        static bool Precedes(Line a, Line b) =>
            a.Places.Any(own => b.Places.TryGetValue(own.Key, out double x) && own.Value < x);
        var (waiting, ordered) = (_lines.OrderBy(line => line.Places.Values.Average()).ToList(), new List<Line>());
        while (waiting.Find(line => !waiting.Exists(other => Precedes(other, line))) is { } next)
        {
            waiting.Remove(next);
            ordered.Add(next);
        }

        return ordered;
    }

    /// <summary>Its x on the faces where walls fix that, and what its walls do to the cross-section.</summary>
    private sealed record Line(SortedDictionary<int, double> Places, List<Func<CrossSection, CrossSection>> Changes);
}
