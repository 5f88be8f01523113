using MetaCluster.Designs;
using MetaCluster.Files.Plots.Drawing;

namespace MetaCluster.Files.Plots;

/// <summary>A quantity over two swept keys, by the number of each one's value.</summary>
internal sealed record SweepSheet(string Label, Func<int, int, double> At);

/// <summary>The maps of a sweep over two keys.</summary>
internal static class SweepMaps
{
    private const int MostPanels = 6, Pixels = 600;

    public static Figure Draw(
        string name,
        Measure quantity,
        (Measure Measure, IReadOnlyList<double> Values) across,
        (Measure Measure, IReadOnlyList<double> Values) up,
        IReadOnlyList<SweepSheet> sheets)
    {
        var ((x, columns), (y, rows)) = (Lay(across.Measure, across.Values), Lay(up.Measure, up.Values));
        double[][] pictures = [.. sheets.Take(MostPanels).Select(sheet =>
            Enumerable.Reverse(rows).SelectMany(row => columns.Select(column => sheet.At(column, row))).ToArray())];
        double[] finite = [.. pictures.SelectMany(own => own).Where(double.IsFinite).DefaultIfEmpty()];
        double least = finite.Min(), range = Math.Max(finite.Max() - least, Math.Max(quantity.Noise, 1e-12));
        var frame = new MapFrame(x, y, columns.Length, rows.Length) { Squeezed = 0.6 };
        IPanel[] maps = [.. pictures.Zip(sheets, (values, sheet) => new Map(
            sheet.Label,
            frame,
            new(columns.Length, rows.Length, Array.ConvertAll(values, value => value - least), range),
            ColourMap.Magnitude,
            range)
        {
            Bar = new("", least, least + range),
            Caption = $"largest {Numerals.Format(values.Where(double.IsFinite).DefaultIfEmpty().Max())}",
            Pieces = [],
        })];
        string title = $"{VerdictWords.Capital(quantity.Label)} over {across.Measure.Name} and {up.Measure.Name}";
        string note = sheets.Count > MostPanels ? $"The first {MostPanels} of {sheets.Count} maps." : "";
        return Figure.Of(name, Topic.Sweep, title, note, maps, Math.Min(2, maps.Length));
    }

    /// <summary>Values may be uneven and in any order, so each pixel shows the nearest.</summary>
    private static (Scale Scale, int[] Nearest) Lay(Measure measure, IReadOnlyList<double> values)
    {
        bool logarithmic = measure.Logarithmic && values.All(value => value > 0);
        double[] places = [.. values.Select(value => logarithmic ? Math.Log10(value) : value)];
        int[] order = [.. Enumerable.Range(0, places.Length)];
        Array.Sort(places, order);
        double from = 1.5 * places[0] - 0.5 * places[1], to = 1.5 * places[^1] - 0.5 * places[^2];
        int Nearest(double at) => Array.BinarySearch(places, at) is var found && found >= 0 ? found
            : Math.Clamp(~found, 1, places.Length - 1) is var next && at - places[next - 1] < places[next] - at
                ? next - 1
                : next;
        return (
            new(logarithmic ? $"log₁₀ {measure.Label}" : measure.Label, from, to),
            [.. Enumerable.Range(0, Pixels).Select(i => order[Nearest(double.Lerp(from, to, (i + 0.5) / Pixels))])]);
    }
}
