using MathNet.Numerics.Statistics;
using MetaCluster.Files.Output;
using MetaCluster.Files.Plots;
using MetaCluster.Files.Plots.Drawing;
using MetaCluster.Files.Reports;

namespace MetaCluster.Files.Sweeps;

/// <summary>How one figure of one result varies over the samples of random errors.</summary>
/// <param name="First">The point that has the same values on the other axes, and no errors.</param>
/// <param name="Name">As a column of sweep.csv.</param>
/// <param name="Series">The order and the model.</param>
/// <param name="Nominal">Without errors.</param>
/// <param name="Values">Ascending, of the samples in which the figure could be measured.</param>
internal sealed record Spread(
    int First, string Name, (Order Order, Model Model) Series, double Nominal, double[] Values)
{
    public const string FileName = "sweep-spread.csv";

    private const string Intensity = SweepFindings.Intensity;

    /// <summary>The most curves that one picture tells apart.</summary>
    private const int MostCurves = 12;

    private static readonly string[] Columns =
        ["nominal", "mean", "deviation", "least", "q05", "median", "q95", "most"];

    private double[] Statistics =>
    [
        Nominal, Values.Mean(), Values.StandardDeviation(),
        .. new[] { 0, 0.05, 0.5, 0.95, 1 }
            .Select(q => SortedArrayStatistics.QuantileCustom(Values, q, QuantileDefinition.R7)),
    ];

    /// <summary>Empty unless the sweep is over errors.</summary>
    public static Spread[] All(SweepGrid grid, SweepFindings findings)
    {
        var figures = findings.Figures();
        return grid.Errors is null ? [] :
        [
            .. from line in grid.Lines()
            from figure in figures
            let values = line.Skip(1).Select(point => figure.Values[point]).Where(double.IsFinite).Order().ToArray()
            where values.Length > 0 || double.IsFinite(figure.Values[line[0]])
            select new Spread(line[0], figure.Name, figure.Series, figure.Values[line[0]], values),
        ];
    }

    public static void Write(SweepGrid grid, IEnumerable<Spread> all, ResultFolder folder)
    {
        IEnumerable<T> Others<T>(IEnumerable<T> cells) => cells.Where((_, a) => a != grid.Abscissa);
        string[] own = ["order", "model", "figure", "samples", .. Columns];
        var axes = Others(grid.Axes).Select(axis => own.Contains(axis.Name) ? $"parameters.{axis.Name}" : axis.Name);
        using var file = new CsvFile(folder.Create(FileName), [.. axes, .. own]);
        foreach (var spread in all)
        {
            file.Row(
            [
                .. Others(grid.Axes.Zip(grid[spread.First], (axis, value) => axis.Cell(value))), spread.Series.Order,
                spread.Series.Model, spread.Name,
                (long)spread.Values.Length, .. spread.Statistics.Select(v => double.IsFinite(v) ? v : (double?)null),
            ]);
        }
    }

    /// <summary>Of the best result that there is.</summary>
    public static Table Table(Sweep sweep, IEnumerable<Spread> all)
    {
        var (grid, measures) = (sweep.Grid, new SweepMeasures(sweep));
        string[] Row(Spread spread)
        {
            // Two digits of the deviation.
            double[] numbers = spread.Statistics;
            int decimals = numbers[2] > 0 ? Math.Clamp(1 - (int)Math.Floor(Math.Log10(numbers[2])), 0, 9) : 3;
            return
            [
                spread.Label(grid, spread.Measure(measures).Label), $"{spread.Values.Length:N0}",
                .. numbers.Select(value => double.IsFinite(value) ? $"{Math.Round(value, decimals) + 0}" : "-"),
            ];
        }

        return new(
            ["figure", "samples", .. Columns[..4], "5%", "median", "95%", "most"],
            [.. all.Where(spread => spread.Series == sweep.Best).Select(Row)],
            Labels: 1);
    }

    /// <summary>For each figure with a limit or of which more is better, the share that reaches each value.</summary>
    public static IEnumerable<Sketch> Yields(Sweep sweep, IEnumerable<Spread> all) =>
        from spread in all
        where spread.Series == sweep.Best && spread.Values.Length > 0
        where spread.Name is Intensity or "strehl" or "reflected" or "transmitted" or "power_guided"
            || spread.Name.EndsWith("efficiency", StringComparison.Ordinal)
            || sweep.Limits.Any(limit => limit.Figure == spread.Name)
        group spread by spread.Name into figure
        select new Sketch(figure.Key, () => Yield(sweep, [.. figure.Take(MostCurves)]));

    private static Figure Yield(Sweep sweep, Spread[] lines)
    {
        var (grid, measure) = (sweep.Grid, lines[0].Measure(new(sweep)));
        var limit = sweep.Limits.FirstOrDefault(own => own.Figure == lines[0].Name);
        bool lessIsBetter = limit is { Least: null };
        IEnumerable<Curve> Curves(Spread spread, int colour)
        {
            string? label = lines.Length > 1 ? grid.Describe(spread.First, grid.Abscissa) : null;
            var (values, samples) = (spread.Values, grid.Errors!.Samples);
            double Reaching(int corner) =>
                100.0 * (lessIsBetter ? (corner + 1) / 2 : values.Length - (corner + 1) / 2) / samples;
            yield return Curve.Of(label, Curve.ColourOf(colour), 2 * values.Length, i => values[i / 2], Reaching);
            yield return new(null, Curve.ColourOf(colour), [spread.Nominal, spread.Nominal], [0, 100])
            {
                Dashes = OxyPlot.LineStyle.Dash,
                Thickness = 1,
            };
        }

        var ends = new[] { limit?.Least, limit?.Most }.OfType<double>().Select((end, i) =>
            new Curve(i == 0 ? "limit" : null, OxyPlot.OxyColors.Gray, [end, end], [0, 100]) { Thickness = 1 });
        Curve[] curves = [.. lines.SelectMany(Curves), .. ends];
        var x = new Scale(measure.Label).Spanning(curves.Select(curve => curve.X), padding: 0.04);
        return Figure.Of(
            $"spread-{lines[0].Name.Replace('_', '-')}",
            Topic.Sweep,
            $"The spread of the {measure.Name}",
            $"The share of the samples that {(lessIsBetter ? "stay within" : "reach")} each value. "
                + "The dashes mark the device without errors.",
            [new Chart(x, new("yield (%)", 0, 102), curves)]);
    }

    private Measure Measure(SweepMeasures measures) =>
        Name == Intensity ? measures.Intensity : measures.Of(Name);

    private string Label(SweepGrid grid, string figure) =>
        grid.Axes.Count > 1 ? $"{figure}, {grid.Describe(First, grid.Abscissa)}" : figure;
}
