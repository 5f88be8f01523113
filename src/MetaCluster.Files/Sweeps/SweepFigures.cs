using MetaCluster.Designs;
using MetaCluster.Files.Plots;

namespace MetaCluster.Files.Sweeps;

/// <summary>
/// Chooses the curves of a sweep's pictures: one for each order and model, and each combination of the axes besides
/// the one that they run along. Two axes with many values make a map.
/// </summary>
internal sealed class SweepFigures(Sweep sweep, SweepFindings findings, SweepMeasures measures, int along)
{
    /// <summary>A diffraction order that never has more of the power than this gets no picture.</summary>
    private const double Faint = 1e-3;

    /// <summary>A second axis with so many values makes a map, in place of as many curves.</summary>
    private const int FewestRows = 5;

    private readonly SweepGrid _grid = sweep.Grid;
    private readonly SweepAxis _axis = sweep.Grid.Axes[along];
    private readonly int[][] _lines = [.. sweep.Grid.Lines(along)];

    private Measure Abscissa => measures.Of(_axis);

    /// <summary>
    /// What the device does: its figures of merit with the efficiency first, its power, and its field.
    /// </summary>
    public IEnumerable<Sketch> Performance()
    {
        if (findings.Window.Series.Contains(sweep.Best))
        {
            double[] marks = [.. Enumerable.Range(0, _grid.Count)
                .Select(point => findings.Window.Keeps(point, sweep.Best) is { } keeps ? keeps ? 1 : 0 : double.NaN)];
            var measure = new Measure("within the limits") { HasPeaks = true };
            yield return Quantity("within-limits", measure, [(sweep.Best.Order, sweep.Best.Model, marks)]);
        }

        var quantities = findings.Quantities.GroupBy(
            series => series.Key.Name, s => (s.Key.Order, s.Key.Model, s.Value));
        foreach (var quantity in quantities
            .Where(quantity => IsTelling(quantity.Key) && quantity.Any(series => series.Value.Any(value => value != 0)))
            .OrderBy(quantity => !quantity.Key.EndsWith("efficiency", StringComparison.Ordinal)))
        {
            yield return Quantity(quantity.Key.Replace('_', '-'), measures.Of(quantity.Key), quantity);
        }

        var sides = findings.Efficiencies
            .GroupBy(series => (series.Key.Reflected, series.Key.Harmonic), s => (s.Key.Order, s.Key.Model, s.Value))
            .Where(side => side.Any(series => series.Value.Any(share => share > Faint)))
            .OrderBy(side => (side.Key.Harmonic is not null, !side.Key.Reflected, side.Key.Harmonic))
            .ToList();
        foreach (var side in sides)
        {
            var (reflected, harmonic) = side.Key;
            string name = Datasets.Side(reflected);

            // A total may repeat the power balance, and harmonic 0 the total. A design has named its own harmonic.
            bool several = sides.Exists(other => other.Key.Reflected == reflected && other.Key.Harmonic is 1 or -1);
            bool repeats = sweep.Sample.Problem.Power && side.Count() == 1;
            if (harmonic is null ? !repeats : several && sweep.Sample.Device?.Goal is null)
            {
                string into = harmonic is null ? "" : $" into harmonic {harmonic}";
                string file = harmonic is null ? name : $"{name}-{harmonic:plus0;minus0;0}";
                yield return Quantity(file, new($"share {name}{into}") { HasPeaks = true }, side);
            }
        }

        // One part alone would repeat the power balance.
        var parts = findings.Absorption.GroupBy(s => s.Key.Part, s => (s.Key.Order, s.Key.Model, s.Value))
            .Where(part => part.Any(series => series.Value.Any(share => Math.Abs(share) > 0))).ToList();
        foreach (var part in parts.Where(_ => parts.Count > 1))
        {
            var measure = new Measure($"power absorbed in {part.Key}") { HasPeaks = true };
            yield return Quantity($"absorbed-{part.Key.Replace(' ', '-')}", measure, part);
        }

        if (findings.Intensities.Count > 0)
        {
            var series = findings.Intensities.Select(s => (s.Key.Order, s.Key.Model, s.Value));
            yield return Quantity("intensity", measures.Intensity with { HasPeaks = true }, series);
        }
    }

    /// <summary>How good the approximations are.</summary>
    public IEnumerable<Sketch> Accuracy()
    {
        if (findings.Errors.Count > 0)
        {
            var fits = findings.Slopes.ToDictionary(slope => (slope.First, slope.Order, slope.Model), s => s.Fit);
            PowerLaw? Law(SweepCurve curve) =>
                curve.Series is var (order, model) && fits.GetValueOrDefault((curve.Line, order, model)) is { } fit
                    ? new(fit.Slope, fit.Intercept, fit.From, fit.To)
                    : null;

            var curves = Curves(findings.Errors.Select(s => (s.Key.Order, s.Key.Model, s.Value.Error)));
            var x = Abscissa with { Logarithmic = _axis.Logarithmic || fits.Count > 0 };
            yield return new("error", () => SweepPlots.Errors(x, [.. curves.Select(c => c with { Fit = Law(c) })]));
        }

        if (findings.Radii is var (even, odd, first, discretisation))
        {
            var curves = _lines.SelectMany(
                line => new[] { Curve("T1 (even)", line, even), Curve("T2 (odd)", line, odd) });
            string words = $"{discretisation.TrimEnd('.')} (at {_grid.Describe(first)}; sweep.csv has each point's).";
            yield return new("spectral radius", () => SweepPlots.SpectralRadii(Abscissa, [.. curves], words));
        }
    }

    /// <summary>Whether a column says something of the device that no other does.</summary>
    public bool IsTelling(string column) => !column.Contains("_limit", StringComparison.Ordinal)
        && column is not ("sensor_plane" or "sensor_window")
        && !(column == Merit.FocalPlane.Name && sweep.Sample.Device?.Goal is LensGoal { Sensor: not null })
        && !(column.StartsWith($"{Datasets.Power}_", StringComparison.Ordinal)
            && findings.Quantities.Keys.Any(key => key.Name.StartsWith(LossBudget.Name, StringComparison.Ordinal)));

    private Sketch Quantity(string name, Measure measure, IEnumerable<(Order Order, Model Model, double[] Values)> all)
    {
        if (_grid.Longest is not [_, var up, ..] || _grid.Axes[up].Values.Count < FewestRows)
        {
            return new(measure.Name, () => SweepPlots.Quantity($"sweep-{name}", measure, Abscissa, [.. Curves(all)]));
        }

        // A map is of the best result. Each combination of any further axes has a panel.
        var (order, model, values) = all.OrderBy(own => (own.Order, own.Model) != sweep.Best).First();
        var (rows, step) = (_grid.Axes[up], _grid.Stride(up));
        SweepSheet Sheet(int[] line) => new(
            string.Join(", ", _grid.Axes.Zip(_grid[line[0]], (axis, value) => axis.Describe(value))
                .Where((_, a) => a != along && a != up).Prepend(PlottedRun.Label(order, model))),
            (column, row) => values[line[column] + row * step]);
        var sheets = _lines.Where(line => line[0] / step % rows.Values.Count == 0).Select(Sheet);
        return new(measure.Name, () => SweepMaps.Draw(
            $"sweep-{name}", measure, (Abscissa, _axis.Values), (measures.Of(rows), rows.Values), [.. sheets]));
    }

    private IEnumerable<SweepCurve> Curves(IEnumerable<(Order Order, Model Model, double[] Values)> all) =>
        from line in _lines
        from series in all
        let curve = Curve(PlottedRun.Label(series.Order, series.Model), line, series.Values)
        select curve with { Series = (series.Order, series.Model) };

    private SweepCurve Curve(string label, int[] line, double[] values) => new(
        _lines.Length > 1 ? $"{label}, {_grid.Describe(line[0], along)}" : label,
        _axis.Values,
        [.. line.Select(point => values[point])])
    {
        Line = line[0],
    };
}
