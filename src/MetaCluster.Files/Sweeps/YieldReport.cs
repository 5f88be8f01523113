using MetaCluster.Files.Output;
using MetaCluster.Files.Plots;
using MetaCluster.Files.Plots.Drawing;
using MetaCluster.Files.Reports;

namespace MetaCluster.Files.Sweeps;

/// <summary>The yields of a sweep as a file, a table and a picture.</summary>
internal sealed class YieldReport(Sweep sweep, ProcessWindow window)
{
    public const string FileName = "sweep-yield.csv";

    private const string All = "all";
    private const int MostCurves = 6;

    private readonly SweepGrid _grid = sweep.Grid;

    public string Definition => (IsRandom
        ? "The yield is the share of the samples that keep a limit, and its interval is Clopper and Pearson's. "
        : "The yield is the share of the swept points that keep a limit, and no probability. ")
        + "A point that failed, or in which the figure was not found, is unmeasured and does not pass.";

    private bool IsRandom => _grid.Errors is not null;

    private IEnumerable<Yield> Best => window.Yields.Where(own => own.Series == sweep.Best);

    public void Write(ResultFolder folder)
    {
        string[] own =
        [
            "order", "model", "figure", "least", "most", "points", "passed", "unmeasured", "yield", "yield_low",
            "yield_high",
        ];
        var axes = window.Apart.Select(a => _grid.Axes[a].Name).Select(n => own.Contains(n) ? $"parameters.{n}" : n);
        using var file = new CsvFile(folder.Create(FileName), [.. axes, .. own]);
        foreach (var found in window.Yields)
        {
            (double Low, double High)? interval = IsRandom ? found.Interval : null;
            file.Row(
            [
                .. window.Apart.Select(a => _grid.Axes[a].Cell(_grid[found.First][a])), found.Series.Order,
                found.Series.Model, found.Limit?.Figure ?? All, found.Limit?.Least, found.Limit?.Most,
                (long)found.Points, (long)found.Passed, (long)found.Unmeasured, found.Share, interval?.Low,
                interval?.High,
            ]);
        }
    }

    /// <summary>The first rows of the best result.</summary>
    public Table Table(int most)
    {
        static string Percent(double share, Func<double, double> round) => $"{round(1000 * share) / 10:0.0}%";
        string[] Row(Yield own) =>
        [
            string.Join(", ", Where(own).Prepend(own.Limit?.Describe() ?? "all limits")),
            $"{own.Passed:N0} of {own.Points:N0}", $"{own.Unmeasured:N0}", Percent(own.Share, Math.Round),
            .. IsRandom && own.Interval is var (low, high)
                ? [$"{Percent(low, Math.Floor)} to {Percent(high, Math.Ceiling)}"]
                : (string[])[],
        ];
        return new(
            ["limit", "passed", "unmeasured", "yield", .. IsRandom ? ["95% interval"] : (string[])[]],
            [.. Best.Take(most).Select(Row)],
            Labels: 1);
    }

    /// <summary>The yield under all limits, against the longest of the axes that it is not over.</summary>
    public IEnumerable<Sketch> Sketches() => _grid.Longest.Where(a => window.Apart.Contains(a) && Best.Any()).Take(1)
        .Select(along => new Sketch("yield", () => Draw(along)));

    private Figure Draw(int along)
    {
        var lines = Best.Where(own => own.Limit is null || sweep.Limits.Count == 1)
            .OrderBy(own => _grid[own.First][along]).GroupBy(own => string.Join(", ", Where(own, along))).ToList();
        IEnumerable<Curve> Curves(IGrouping<string, Yield> line, int number)
        {
            Yield[] all = [.. line];
            Curve Of(string? label, Func<Yield, double> share) => Curve.Of(
                label, Curve.ColourOf(number), all.Length, i => _grid[all[i].First][along], i => 100 * share(all[i]));
            yield return Of(lines.Count > 1 ? line.Key : null, own => own.Share) with { Mark = Mark.LineAndDots };
            Curve[] ends = IsRandom ? [Of(null, own => own.Interval.Low), Of(null, own => own.Interval.High)] : [];
            foreach (var end in ends)
            {
                yield return end with { Dashes = OxyPlot.LineStyle.Dash, Thickness = 1 };
            }
        }

        var x = new SweepMeasures(sweep).Of(_grid.Axes[along]);
        var scale = new Scale(x.Label) { Logarithmic = x.Logarithmic && _grid.Axes[along].Values[0] > 0 };
        return Figure.Of(
            "sweep-yield",
            Topic.Sweep,
            $"Yield against {x.Name}",
            (lines.Count > MostCurves ? $"The first {MostCurves} of {lines.Count} curves. " : "")
                + $"The share that keeps all limits.{(IsRandom ? " Dashed: its 95% interval." : "")}",
            [new Chart(scale, new("yield (%)", -2, 102), [.. lines.Take(MostCurves).SelectMany(Curves)])]);
    }

    private IEnumerable<string> Where(Yield own, int without = -1) =>
        window.Apart.Where(a => a != without).Select(a => _grid.Axes[a].Describe(_grid[own.First][a]));
}
