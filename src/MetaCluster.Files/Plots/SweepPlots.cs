using MetaCluster.Designs;
using MetaCluster.Files.Plots.Drawing;
using OxyPlot;

namespace MetaCluster.Files.Plots;

/// <summary>y = exp(Intercept)·x^Slope, fitted on [From, To].</summary>
internal readonly record struct PowerLaw(double Slope, double Intercept, double From, double To);

/// <summary>A quantity against the swept parameter, in any sequence. A value that is not finite is a gap.</summary>
internal sealed record SweepCurve(string Label, IReadOnlyList<double> X, IReadOnlyList<double> Y, PowerLaw? Fit = null)
{
    /// <summary>The result that it is of, if it is of one.</summary>
    public (Order Order, Model Model)? Series { get; init; }

    /// <summary>Tells apart the combinations of the other swept values.</summary>
    public int Line { get; init; }
}

/// <summary>What runs along an axis of a sweep's plot.</summary>
internal sealed record Measure(string Name, string? Unit = null, bool Logarithmic = false)
{
    public string Label => Unit is null ? Name : $"{Name} ({Unit})";

    /// <summary>Whether a peak of any height is real, as that of a resonance is, and must set the axis.</summary>
    public bool HasPeaks { get; init; }

    /// <summary>Values below this are rounding, as the x of a symmetric focus is, and are shown as 0.</summary>
    public double Noise { get; init; }
}

/// <summary>The pictures of a sweep.</summary>
internal static class SweepPlots
{
    private const int MostCurves = 12, MostPanels = 6, MostDots = 60;

    /// <summary>The share of white beyond which a line is hard to see.</summary>
    private const double Palest = 0.85;

    public static Figure Errors(Measure parameter, IReadOnlyList<SweepCurve> curves) => Draw(
        "sweep-error",
        $"Error against {parameter.Name}",
        "The largest distance from the exact field at the observation points."
            + (curves.Any(c => c.Fit is not null) ? " Dashed: fitted power laws." : ""),
        parameter,
        curves,
        chart => chart with { Y = new("error") { Logarithmic = true }, Empty = "no error above zero" });

    public static Figure SpectralRadii(Measure parameter, IReadOnlyList<SweepCurve> curves, string words) => Draw(
        "sweep-spectral-radius",
        $"Spectral radius against {parameter.Name}",
        $"{(curves.Any(c => c.Y.Any(y => y > 1)) ? "Shaded: the series diverges. " : "")}Discretisation: {words}",
        parameter,
        curves,
        chart => chart with
        {
            Y = new("spectral radius", Min: 0),
            Level = new(1, "radius 1"),
            Bands = Divergent(chart.Curves, chart.X.Logarithmic),
        });

    public static Figure Quantity(string name, Measure quantity, Measure parameter, IReadOnlyList<SweepCurve> curves)
    {
        var y = new Scale(quantity.Label);
        double Clean(double value) => Math.Abs(value) < quantity.Noise ? 0 : value;
        curves = [.. curves.Select(curve => curve with { Y = [.. curve.Y.Select(Clean)] })];
        Chart Finish(Chart chart) =>
            chart with { Y = quantity.HasPeaks ? y : y.WithoutOutliers(chart.Curves), PlotHeight = 230 };
        string title = $"{VerdictWords.Capital(quantity.Name)} against {parameter.Name}";
        return Draw(name, title, "", parameter, curves, Finish);
    }

    /// <summary>Where any curve, as it is drawn, lies above 1.</summary>
    internal static List<Band> Divergent(IEnumerable<Curve> curves, bool logarithmic)
    {
        var pieces = new List<Band>();
        foreach (Curve curve in curves)
        {
            for (int i = 1; i < curve.X.Length; i++)
            {
                (double a, double b, double ya, double yb) = (curve.X[i - 1], curve.X[i], curve.Y[i - 1], curve.Y[i]);
                if (double.IsFinite(ya + yb) && Math.Max(ya, yb) > 1)
                {
                    double t = (1 - ya) / (yb - ya), crossing = logarithmic ? a * Math.Pow(b / a, t) : a + t * (b - a);
                    pieces.Add(new(ya > 1 ? a : crossing, yb > 1 ? b : crossing));
                }
            }
        }

        var bands = new List<Band>();
        foreach (Band piece in pieces.OrderBy(p => p.From))
        {
            Band.Append(bands, piece, gap: 0);
        }

        return bands;
    }

    /// <summary>
    /// A colour stands for an order. So several orders take a panel for each line, and one order has them all in one.
    /// </summary>
    private static Figure Draw(
        string name, string title, string note, Measure parameter, IReadOnlyList<SweepCurve> curves,
        Func<Chart, Chart> finish)
    {
        bool several = curves.DistinctBy(curve => curve.Series).Skip(1).Any();
        SweepCurve[][] panels = [.. curves.GroupBy(curve => several ? curve.Line : 0).Take(MostPanels)
            .Select(panel => panel.Take(MostCurves).ToArray()).DefaultIfEmpty([])];
        int shown = panels.Sum(panel => panel.Length);
        note = (shown < curves.Count ? $"The first {shown} of {curves.Count} curves. " : "") + note;
        bool logarithmic = parameter.Logarithmic && curves.All(c => c.X.All(at => at > 0));
        var empty = new Chart(new(parameter.Label) { Logarithmic = logarithmic }, new(""), [])
        {
            PlotHeight = panels.Length > 1 ? 300 : 420,
        };
        Chart[] charts = Array.ConvertAll(
            panels, panel => finish(empty with { Curves = [.. Drawn(panel, byOrder: several || panel.Length == 1)] }));
        return Figure.Of(name, Topic.Sweep, title, note, charts, Math.Min(2, charts.Length));
    }

    private static IEnumerable<Curve> Drawn(SweepCurve[] curves, bool byOrder)
    {
        foreach ((int index, SweepCurve curve) in curves.Index())
        {
            double[] xs = [.. curve.X], ys = [.. curve.Y];
            Array.Sort(xs, ys);
            string label = curve.Fit is { } law ? $"{curve.Label}: slope {Numerals.Fixed(law.Slope, 2)}" : curve.Label;
            var drawn = Curve.Of(label, Curve.ColourOf(index), xs.Length, i => xs[i], i => ys[i]) with
            {
                Mark = xs.Length <= MostDots ? Mark.LineAndDots : Mark.Line,
            };
            if (curve.Series is var (order, model) && (byOrder || order != Order.Exact))
            {
                // The lines of one order are shades of its colour.
                drawn = OrderStyle.Apply(drawn, order, model, reference: (order, model) == (Order.Exact, Model.Full));
                double paler = byOrder ? 0 : Palest * index / curves.Length;
                drawn = drawn with { Colour = OxyColor.Interpolate(drawn.Colour, OxyColors.White, paler) };
            }

            yield return drawn;
            if (curve.Fit is { From: > 0, To: > 0 } fit)
            {
                // A little beyond its range, or it would lie hidden under a curve that it fits well.
                const int Samples = 24;
                double At(int i) => fit.From * Math.Pow(fit.To / fit.From, -0.06 + 1.12 * i / (Samples - 1));
                var line = Curve.Of(
                    null, drawn.Colour, Samples, At, i => Math.Exp(fit.Intercept + fit.Slope * Math.Log(At(i))));
                yield return line with { Dashes = LineStyle.Dash, Thickness = 1 };
            }
        }
    }
}
