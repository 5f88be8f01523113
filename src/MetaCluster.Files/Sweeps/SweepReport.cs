using MetaCluster.Designs;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Output;
using MetaCluster.Files.Plots;
using MetaCluster.Files.Plots.Drawing;
using MetaCluster.Files.Reports;
using MetaCluster.Files.Tables;

namespace MetaCluster.Files.Sweeps;

/// <summary>
/// The pictures of a sweep, and the page that holds them: what the device does first, and accuracy last.
/// </summary>
internal static class SweepReport
{
    private const int MostRows = 60;

    public static void Write(Sweep sweep, SweepFindings findings, ResultFolder folder)
    {
        var (sample, grid, measures) = (sweep.Sample, sweep.Grid, new SweepMeasures(sweep));
        if (!sample.Plots && !sample.Report)
        {
            return;
        }

        // Slopes are drawn along the axis that they were fitted on.
        int along = grid.Longest.FirstOrDefault();
        var figures = new SweepFigures(sweep, findings, measures, along);
        var lengths = new Lengths(sample.Problem.Wavelength, sample.Unit);
        bool varies = grid.Longest.Length > 0 && grid.Errors is null;
        var images = new ImagePlots(
            [.. findings.Images.Select(own => new ImageTables(grid.Describe(own.Point), own.Result.Find))],
            lengths,
            Units.Metres(sample.Unit) is not null);
        var yields = new YieldReport(sweep, findings.Window);
        var performance = RunPlots.Of(yields.Sketches().Concat(grid.Errors is not null
            ? Spread.Yields(sweep, findings.Spreads)
            : [.. images.Sketches(Topic.Sweep, "sweep-"), .. varies ? figures.Performance() : []]));
        var accuracy = RunPlots.Of(!varies ? []
            : findings.Slopes.Count > 0 ? new SweepFigures(sweep, findings, measures, grid.Abscissa).Accuracy()
            : figures.Accuracy());
        foreach (var figure in sample.Plots ? performance.Figures.Concat(accuracy.Figures) : [])
        {
            folder.WriteText($"plots/{figure.Name}.svg", figure.Svg);
        }

        if (!sample.Report)
        {
            return;
        }

        var page = new Page(sample.Title);
        page.Title("MetaCluster sweep",
            $"{grid.Count:N0} points: {string.Join("; ", grid.Axes.Select(axis => Range(axis, measures)))}.");
        if (findings.Failed + findings.ToleranceMissed > 0)
        {
            var (failed, missed) = (findings.Failed, findings.ToleranceMissed);
            string headline = $"{failed:N0} points failed, and {missed:N0} missed the tolerance";
            page.Banner(Tone.Bad, headline, findings.Failures);
        }

        string[] warnings = [.. sweep.Cautions(), .. findings.Warnings, .. performance.Faults, .. accuracy.Faults];
        Report.PointTo(page, warnings);
        page.Tiles([.. Headlines.Aperture(sample), .. Headlines.OfDevice(sample)]);
        if (SensorTable(sweep, findings) is var (header, rows) && sample.Device?.Goal is LensGoal lens)
        {
            page.Heading("On the sensor");
            page.Table(new(["", .. header[1..]], rows, Labels: 1));
            page.Note($"{lens.Sensor!.Definition} {lens.Definition}");
        }

        if (findings.Window.Yields.Count > 0)
        {
            page.Heading("The yield");
            page.Table(yields.Table(MostRows));
            page.Note($"{yields.Definition} All yields are in {YieldReport.FileName}.");
        }

        if (grid.Errors is { } errors && findings.Spreads.Count > 0)
        {
            page.Heading("The spread");
            page.Table(Spread.Table(sweep, findings.Spreads));
            string[] deviations =
            [
                $"{lengths.Of(errors.Size)} in each width", $"{lengths.Of(errors.Position)} in each position",
                .. errors.Shared.Select(
                    own => $"{(own.Key.IsAngle ? $"{own.Value}°" : lengths.Of(own.Value))} in {own.Key.Words}"),
            ];
            page.Note($"Normal errors with standard deviations of {string.Join(", ", deviations[..^1])}, "
                + $"and {deviations[^1]}. "
                + "A figure counts the samples in which it could be measured.");
        }

        page.Figures(performance.Figures);
        Values(page, sweep, findings, measures, figures);
        page.Warnings(warnings);
        page.Heading("The device");
        page.Note($"As it is at λ = {lengths.Of(sample.Problem.Wavelength)}"
            + (grid.Axes.Any(axis => axis.IsParameter) ? ", at the first point that is valid." : "."));
        page.Figures(RunPlots.Of([Report.Portrait(sample)]).Figures);
        page.Heading("Accuracy");
        page.Note($"Each point is solved to a tolerance of {Numerals.Scientific(sample.Problem.Tolerance, 3)}. "
            + sample.Presenter.Wording.Caveat);
        page.Figures(accuracy.Figures);
        folder.WriteText(Report.FileName, page.Finish(sample, sample.Notes));
    }

    /// <summary>The sensor's figures and the loss budget at a few points. Null without any.</summary>
    public static (string[] Header, string[][] Rows)? SensorTable(Sweep sweep, SweepFindings findings)
    {
        const int MostColumns = 5;
        var images = findings.Images.Where((_, i) => i % ((findings.Images.Count - 1) / MostColumns + 1) == 0).ToList();
        string[] Named(string set) => [.. images.Take(1).SelectMany(own => own.Result.Quantities)
            .Where(own => own.Name.StartsWith($"{set}_", StringComparison.Ordinal))
            .Select(own => own.Name[(set.Length + 1)..])];
        List<Func<string, double>> Values(string set) => images.ConvertAll(Func<string, double> (image) => name =>
            Array.Find(image.Result.Quantities, own => own.Name == $"{set}_{name}")?.Value ?? double.NaN);
        return Named(Sensor.Figures) is [] ? null : (
            ["on the sensor", .. images.Select(own => sweep.Grid.Describe(own.Point))],
            [
                .. ImageText.Rows(Values(Sensor.Figures), Named(Sensor.Figures)),
                .. Named(LossBudget.Name).Select(string[] (name) =>
                    [$"power {name}", .. Values(LossBudget.Name).Select(value => $"{value(name):0.000}")]),
            ]);
    }

    private static string Range(SweepAxis axis, SweepMeasures measures) => axis.IsNamed
        ? $"{axis.Name} {string.Join(", ", axis.Values.Select(axis.Word))}"
        : $"{axis.Name} {(axis.Values.Count > 1 ? $"from {Numerals.Format(axis.Values.Min(), 6)} to" : "=")} "
            + $"{Numerals.Format(axis.Values.Max(), 6)} {measures.Of(axis).Unit}".TrimEnd();

    /// <summary>The figures of the best result that there is, at evenly spread points.</summary>
    private static void Values(
        Page page, Sweep sweep, SweepFindings findings, SweepMeasures measures, SweepFigures figures)
    {
        var best = sweep.Best;
        (Measure Measure, double[] Values)[] columns =
        [
            .. findings.Quantities.Where(q => (q.Key.Order, q.Key.Model) == best && figures.IsTelling(q.Key.Name))
                .Where(q => !q.Key.Name.StartsWith(Sensor.Figures, StringComparison.Ordinal))
                .Select(q => (measures.Of(q.Key.Name), q.Value)),
            .. findings.Efficiencies.Where(e => (e.Key.Order, e.Key.Model) == best && e.Key.Harmonic is null)
                .Where(_ => !sweep.Sample.Problem.Power)
                .Select(e => (new Measure($"share {Datasets.Side(e.Key.Reflected)}"), e.Value)),
        ];
        if (columns.Length == 0)
        {
            return;
        }

        var grid = sweep.Grid;
        int stride = (grid.Count - 1) / MostRows + 1;
        string[] Row(int point) =>
        [
            .. grid.Axes.Zip(grid[point], (axis, value) => axis.Word(value) ?? Numerals.Format(value, 6)),
            .. columns.Select(column => double.IsFinite(column.Values[point])
                ? Numerals.Fixed(column.Values[point], Decimals(column.Measure, column.Values))
                : "–"),
        ];
        var headings = columns.Select(column => VerdictWords.Capital(column.Measure.Label));
        page.Heading("The values");
        page.Table(new(
            [.. grid.Axes.Select(axis => measures.Of(axis).Label), .. headings],
            [.. Enumerable.Range(0, grid.Count).Where(point => point % stride == 0).Select(Row)],
            grid.Axes.Count));
        page.Note(
            $"Of “{PlottedRun.Label(best.Order, best.Model)}”{(stride > 1 ? $", at one point in {stride:N0}" : "")}. "
            + "The CSV files have them all.");
    }

    /// <summary>Four digits of the largest, but none of what is only rounding.</summary>
    private static int Decimals(Measure measure, double[] values) =>
        Raster.Largest(values) is var largest && largest > measure.Noise
            ? Math.Clamp(3 - (int)Math.Floor(Math.Log10(largest)), 0, 15)
            : 3;
}
