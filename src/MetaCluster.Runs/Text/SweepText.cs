using MetaCluster.Designs;
using MetaCluster.Files.Output;
using MetaCluster.Files.Sweeps;

namespace MetaCluster.Runs.Text;

/// <summary>What a sweep says when it is done.</summary>
internal static class SweepText
{
    private const int MostSlopes = 40;

    /// <summary>A point that misses its line by more than this factor makes the slope a mere average.</summary>
    private const double PoorFit = 1.5;

    public static void Print(Sweep sweep, SweepFindings findings, string directory, Printer printer)
    {
        var grid = sweep.Grid;
        printer.Line($"{sweep.Sample.Title}: {findings.Solved} of {grid.Count} points solved, "
            + $"over {string.Join(", ", grid.Axes.Select(axis => axis.Name))}.");
        PrintSlopes(grid, findings.Slopes, printer);
        if (SweepReport.SensorTable(sweep, findings) is var (headings, figures))
        {
            printer.Table(headings, figures, leftColumns: 1);
            printer.Out.WriteLine();
            printer.Paragraph(((LensGoal)sweep.Sample.Device!.Goal!).Sensor!.Definition);
        }

        if (findings.Spreads.Count > 0)
        {
            var (header, rows, labels) = Spread.Table(sweep, findings.Spreads);
            printer.Table(header, rows.Take(MostSlopes), labels);
            printer.Line($"All spreads are in {Path.Combine(directory, Spread.FileName)}.");
        }

        if (findings.Window.Yields.Count > 0)
        {
            var yields = new YieldReport(sweep, findings.Window);
            var (header, rows, labels) = yields.Table(MostSlopes);
            printer.Out.WriteLine();
            printer.Table(header, rows, labels);
            printer.Paragraph(yields.Definition);
            printer.Line($"All yields are in {Path.Combine(directory, YieldReport.FileName)}.");
        }

        if (findings.Radii is var (even, odd, _, _))
        {
            double[] radii =
                [.. even.Zip(odd, Math.Max).Where(radius => !double.IsNaN(radius)).DefaultIfEmpty(double.NaN)];
            printer.Line($"Spectral radius: from {radii.Min():G3} to {radii.Max():G3}; "
                + $"above 1 at {radii.Count(radius => radius > 1)} of {radii.Length} points.");
        }

        printer.Line($"Results: {Path.Combine(directory, "sweep.csv")}");
    }

    public static IEnumerable<string> Warnings(Sweep sweep, SweepFindings findings) => findings.ToleranceMissed == 0
        ? findings.Warnings
        : findings.Warnings.Append($"The tolerance was not reached at {findings.ToleranceMissed} of "
            + $"{sweep.Grid.Count} points: see the status column.");

    public static IEnumerable<string> Failures(Sweep sweep, SweepFindings findings) => findings.Failed == 0
        ? []
        : findings.Failures.Append(
            $"{findings.Failed} of {sweep.Grid.Count} points failed. The same command tries only those again.");

    private static void PrintSlopes(SweepGrid grid, IReadOnlyList<OrderSlope> slopes, Printer printer)
    {
        if (slopes.Count == 0)
        {
            return;
        }

        var axis = grid.Axes[grid.Abscissa];
        string[] Others(IEnumerable<string> cells) => [.. cells.Where((_, a) => a != grid.Abscissa)];
        string[] Row(OrderSlope slope) =>
        [
            .. Others(grid[slope.First].Select(value => $"{value:G6}")), $"{slope.Order}", Names.Of(slope.Model),
            .. slope.Fit is { } fit
                ? [
                    $"{fit.Slope:F2}", $"{fit.Points} of {axis.Values.Count}", $"{fit.From:G4}", $"{fit.To:G4}",
                    fit.Misfit > PoorFit ? "not a power law" : "",
                ]
                : (string[])["-", "-", "-", "-", "too few points above the floor"],
        ];

        printer.Line($"Slope of log(error) against log({axis.Name}), without the points at the numerical floor:");
        string[] header =
            [.. Others(grid.Axes.Select(a => a.Name)), "order", "model", "slope", "points", "from", "to", ""];
        printer.Table(header, slopes.Take(MostSlopes).Select(Row), grid.Axes.Count + 1);
        if (slopes.Count > MostSlopes)
        {
            printer.Line($"{slopes.Count - MostSlopes} more are in sweep-slopes.csv.");
        }
    }
}
