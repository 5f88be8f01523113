using MetaCluster.Files.Plots;

namespace MetaCluster.Files.Sweeps;

/// <summary>Chooses the curves of a sweep's pictures: one for each order and model, and each combination of the axes besides the abscissa.</summary>
internal static class SweepFigures
{
    public static IEnumerable<Figure> Of(SweepGrid grid, SweepFindings findings)
    {
        var axis = grid.Axes[grid.Abscissa];
        if (axis.Values.Count < 2)
        {
            yield break;
        }

        int[][] lines = [.. grid.Lines()];
        SweepCurve Curve(string label, int[] line, double[] values, PowerLaw? law = null) =>
            new(lines.Length > 1 ? $"{label}, {grid.Describe(line[0], grid.Abscissa)}" : label, axis.Values, [.. line.Select(point => values[point])], law);

        if (findings.Errors.Count > 0)
        {
            var laws = findings.Slopes.ToDictionary(s => (s.First, s.Order, s.Model), s => s.Fit is { } f ? new PowerLaw(f.Slope, f.Intercept, f.From, f.To) : (PowerLaw?)null);
            var curves = from line in lines
                         from series in findings.Errors
                         let law = laws.GetValueOrDefault((line[0], series.Key.Order, series.Key.Model))
                         select Curve(Sweep.Label(series.Key.Order, series.Key.Model), line, series.Value.Error, law);
            yield return SweepPlots.Errors(axis.Name, axis.Logarithmic || laws.Count > 0, [.. curves]);
        }

        if (findings.Radii is var (even, odd, first, discretisation))
        {
            var curves = lines.SelectMany(line => new[] { Curve("T1 (even)", line, even), Curve("T2 (odd)", line, odd) });
            yield return SweepPlots.SpectralRadii(axis.Name, axis.Logarithmic, [.. curves], $"{discretisation.TrimEnd('.')} (at {grid.Describe(first)}; sweep.csv has each point's).");
        }

        foreach (var quantity in findings.Quantities.GroupBy(series => series.Key.Name))
        {
            var curves = lines.SelectMany(line => quantity.Select(series => Curve(Sweep.Label(series.Key.Order, series.Key.Model), line, series.Value)));
            yield return SweepPlots.Quantity($"sweep-{quantity.Key.Replace('_', '-')}", quantity.Key.Replace('_', ' '), axis.Name, axis.Logarithmic, [.. curves]);
        }
    }
}
