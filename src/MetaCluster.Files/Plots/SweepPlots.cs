using MetaCluster.Files.Plots.Drawing;
using OxyPlot;

namespace MetaCluster.Files.Plots;

/// <summary>y = exp(Intercept)·x^Slope, fitted on [From, To].</summary>
internal readonly record struct PowerLaw(double Slope, double Intercept, double From, double To);

/// <summary>A quantity against the swept parameter, in any sequence. A value that is not finite is a gap.</summary>
internal sealed record SweepCurve(string Label, IReadOnlyList<double> X, IReadOnlyList<double> Y, PowerLaw? Fit = null);

/// <summary>The pictures of a sweep. Logarithmic is said of the parameter's axis.</summary>
internal static class SweepPlots
{
    private const int MostCurves = 12, MostDots = 60;

    public static Figure Errors(string parameter, bool logarithmic, IReadOnlyList<SweepCurve> curves) => Draw(
        "sweep-error",
        $"Error against {parameter}",
        "The largest distance from the exact field at the observation points." + (curves.Any(c => c.Fit is not null) ? " Dashed: fitted power laws." : ""),
        curves,
        Chart(parameter, logarithmic, new("error") { Logarithmic = true }, curves) with { Empty = "no error above zero" });

    public static Figure SpectralRadii(string parameter, bool logarithmic, IReadOnlyList<SweepCurve> curves, string discretisation)
    {
        Chart chart = Chart(parameter, logarithmic, new("spectral radius", Min: 0), curves);
        List<Band> bands = Divergent(chart.Curves, chart.X.Logarithmic);
        return Draw(
            "sweep-spectral-radius",
            $"Spectral radius against {parameter}",
            $"{(bands.Count > 0 ? "Shaded: the series diverges. " : "")}Discretisation: {discretisation}",
            curves,
            chart with { Level = new(1, "radius 1"), Bands = bands });
    }

    public static Figure Quantity(string name, string quantity, string parameter, bool logarithmic, IReadOnlyList<SweepCurve> curves) =>
        Draw(name, $"{quantity} against {parameter}", "", curves, Chart(parameter, logarithmic, new(quantity), curves));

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

    private static Figure Draw(string name, string title, string note, IReadOnlyList<SweepCurve> curves, Chart chart)
    {
        note = (curves.Count > MostCurves ? $"The first {MostCurves} of {curves.Count} curves. " : "") + note;
        return Figure.Of(name, Topic.Sweep, title, note, [chart]);
    }

    private static Chart Chart(string parameter, bool logarithmic, Scale y, IReadOnlyList<SweepCurve> curves)
    {
        var drawn = new List<Curve>();
        foreach ((int index, SweepCurve curve) in curves.Take(MostCurves).Index())
        {
            double[] xs = [.. curve.X], ys = [.. curve.Y];
            Array.Sort(xs, ys);
            OxyColor colour = Curve.ColourOf(index);
            string label = curve.Fit is { } law ? $"{curve.Label}: slope {Numerals.Fixed(law.Slope, 2)}" : curve.Label;
            drawn.Add(Curve.Of(label, colour, xs.Length, i => xs[i], i => ys[i]) with { Mark = xs.Length <= MostDots ? Mark.LineAndDots : Mark.Line });
            if (curve.Fit is { From: > 0, To: > 0 } fit)
            {
                // A little beyond its range, or it would lie hidden under a curve that it fits well.
                const int Samples = 24;
                double At(int i) => fit.From * Math.Pow(fit.To / fit.From, -0.06 + 1.12 * i / (Samples - 1));
                drawn.Add(Curve.Of(null, colour, Samples, At, i => Math.Exp(fit.Intercept + fit.Slope * Math.Log(At(i)))) with { Dashes = LineStyle.Dash, Thickness = 1 });
            }
        }

        return new(new(parameter) { Logarithmic = logarithmic && curves.All(c => c.X.All(x => x > 0)) }, y, drawn) { PlotHeight = 420 };
    }
}
