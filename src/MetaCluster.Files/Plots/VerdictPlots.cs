using MetaCluster.Designs;
using MetaCluster.Files.Output;
using MetaCluster.Files.Plots.Drawing;
using OxyPlot;

namespace MetaCluster.Files.Plots;

/// <summary>The evidence for a verdict: how the error falls with the order, and where on the surface it lies.</summary>
internal static class VerdictPlots
{
    private const int MostBands = 400;

    public static Figure? ErrorByOrder(Verdict? verdict)
    {
        Departure[] series = [.. verdict?.Departures.Where(d => d.Order.Corrections is not null).OrderBy(d => d.Order.Code) ?? Enumerable.Empty<Departure>()];
        if (verdict is null || series.DistinctBy(d => d.Order).Count() < 2)
        {
            return null;
        }

        static Curve Line(string label, OxyColor colour, IEnumerable<Departure> departures, Func<Departure, double> value) =>
            new(label, colour, [.. departures.Select(d => (double)d.Order.Code)], [.. departures.Select(value)]) { Mark = Mark.LineAndDots };
        Curve[] curves =
        [
            .. series.GroupBy(d => d.Model).OrderBy(g => g.Key).Select(g => Line($"{Names.Of(g.Key)} model", Curve.ColourOf((int)g.Key), g, d => d.Distance)),
            Line("numerical error", SvgCanvas.Muted, series.GroupBy(d => d.Order).Select(g => g.MaxBy(d => d.Uncertainty)!), d => d.Uncertainty)
                with { Mark = Mark.Line, Dashes = LineStyle.Dot },
        ];
        var orders = new Scale("order") { Step = Math.Ceiling((series[^1].Order.Code - series[0].Order.Code) / 15.0) };
        var chart = new Chart(orders, new("relative error") { Logarithmic = true }, curves) { PlotHeight = 240, Level = new(verdict.Tolerance, "tolerance") };
        string note = $"The largest distance from “{PlottedRun.Name(verdict.Reference)}” in the full model, over the largest field observed.";
        return Figure.Of("error-by-order", Topic.Accuracy, "Error against order", note, [chart]);
    }

    public static Figure? ErrorAlongSurface(PlottedRun run, Verdict? verdict)
    {
        if (verdict?.Local is not { X.Length: > 0 } local)
        {
            return null;
        }

        var chart = new Chart(run.Length("x"), new("relative error", Min: 0), [Curve.Of(null, Curve.ColourOf(0), local.X.Length, i => local.X[i], i => local.Error[i])])
        {
            Bands = [.. local.Failing.OrderByDescending(s => s.Peak).Take(MostBands).Select(s => new Band(s.From, s.To))],
            Level = local.Threshold > 0 ? new(local.Threshold, "threshold") : null,
        };
        string note = $"Order 0 against “{PlottedRun.Name(verdict.Reference)}” along y = {Numerals.Format(local.Y)}."
            + (local.Failing.Count > 0 ? " Shaded: where the approximation fails." : "") + run.Wavelength;
        return Figure.Of("error-along-surface", Topic.Accuracy, "Error along the surface", note, [chart]);
    }
}
