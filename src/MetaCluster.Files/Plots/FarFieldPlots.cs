using MetaCluster.Files.Output;
using MetaCluster.Files.Plots.Drawing;
using OxyPlot;

namespace MetaCluster.Files.Plots;

/// <summary>Where the power goes: the far-field pattern, and a periodic surface's diffraction orders.</summary>
internal static class FarFieldPlots
{
    private const double FloorDb = -60;
    private const int MostBars = 96;

    /// <summary>One that only a high order has.</summary>
    private const int PredictionColour = 8;

    private const string Angle = "angle from the normal (degrees)";

    public static Figure? Pattern(PlottedRun run)
    {
        if (run.Results.LastOrDefault(r => r.Pattern is not null) is not { Pattern: { } best } reference)
        {
            return null;
        }

        double peak = Math.Max(Peak(best.Reflected), Peak(best.Transmitted));
        Axis angles = best.Angles;
        Curve Decibels(Complex[] values, string name, OxyColor colour)
        {
            Curve curve = Curve.Of(name, colour, angles.Count, i => angles[i], i => PlottedRun.Size(values[i]));
            return curve with { Y = Array.ConvertAll(curve.Y, size => Math.Max(FloorDb - 10, 20 * Math.Log10(size / peak))) };
        }

        Curve[] Side(Func<FarFieldPattern, Complex[]> side)
        {
            Curve[] solved = run.Curves(r => r.Pattern is not null, (result, name, colour) => Decibels(side(result.Pattern!), name, colour));
            if (run.Prediction is not var (label, pattern))
            {
                return solved;
            }

            var predicted = Decibels(side(pattern), label, Curve.ColourOf(PredictionColour));
            return [.. solved, predicted with { Dashes = LineStyle.Dot, Thickness = 2 }];
        }

        Curve[][] sides = [Side(p => p.Reflected), Side(p => p.Transmitted)];
        double top = Math.Min(20, Highest(sides)) + 3;
        Scale x = new(Angle) { Step = Math.Abs(angles.To - angles.From) > 100 ? 15 : null };
        Chart Chart(string label, Curve[] curves) => new(x, new(label, FloorDb, top), curves) { Empty = "nothing is scattered" };
        string note = $"Power against direction. 0 dB is the peak of “{run.Name(reference)}”, where |pattern| = {Numerals.Format(peak)}."
            + (run.Problem.Source is PlaneWave
                ? " The background's plane waves are left out, so a lobe in their direction holds the device's shadow."
                : "")
            + run.Omission;
        Chart[] charts =
            [Chart("reflected (dB)", sides[0]), Chart("transmitted (dB)", sides[1]) with { Legend = false }];
        return Figure.Of(
            "pattern", Topic.Power, "Far-field pattern", note, run.Problem.Media.Below is null ? charts[..1] : charts);
    }

    public static Figure? Diffraction(PlottedRun run)
    {
        if (run.Results.LastOrDefault(r => r.Diffraction.Count > 0) is not { } best)
        {
            return null;
        }

        // Two media have two sets of harmonics, at their own angles.
        DiffractionOrder[] harmonics = [.. best.Diffraction.DistinctBy(d => d.Harmonic).OrderBy(d => d.Harmonic)];
        bool bars = harmonics.Length <= 9 && harmonics.Length * run.Results.Count <= MostBars;
        Curve[] Side(bool reflected) => run.Curves(r => r.Diffraction.Count > 0, (result, name, colour) =>
        {
            DiffractionOrder[] orders = On(result, reflected);
            Curve curve = Curve.Of(name, colour, orders.Length, i => bars ? orders[i].Harmonic : orders[i].Angle, i => orders[i].Efficiency);
            return curve with { Mark = bars ? Mark.Bars : Mark.Dots };
        });

        string Tick(double m, bool reflected) =>
            On(best, reflected).FirstOrDefault(d => d.Harmonic == (int)Math.Round(m)) is { } order
                ? $"{Numerals.Fixed(m, 0)} ({Numerals.Fixed(order.Angle, 1)}°)"
                : "";
        double top = Math.Clamp(Highest([Side(true), Side(false)]), 1e-6, 2);
        var numbers = new Scale(
            "harmonic (angle from the normal)", harmonics[0].Harmonic - 0.5, harmonics[^1].Harmonic + 0.5);
        Chart Chart(bool reflected) => new(
            bars ? numbers with { Step = 1, Names = m => Tick(m, reflected) } : new(Angle, -90, 90) { Step = 15 },
            new(Names.Side(reflected), bars ? 0 : 1e-8 * top, bars ? 1.06 * top : 3 * top) { Logarithmic = !bars },
            Side(reflected))
        {
            PlotHeight = 160,
            Empty = "none",
            Legend = reflected,
        };
        Chart[] charts = On(best, reflected: false).Length > 0 ? [Chart(true), Chart(false)] : [Chart(true)];
        string note = $"Shares of the incident power. Those of “{run.Name(best)}” sum to {Numerals.Fixed(best.Diffraction.Sum(d => d.Efficiency), 4)}." + run.Omission;
        return Figure.Of("diffraction", Topic.Power, "Diffraction efficiencies", note, charts);
    }

    private static double Peak(Complex[] values) => Raster.Largest(Array.ConvertAll(values, PlottedRun.Size));

    /// <summary>The greatest finite value of any curve, and at least 0.</summary>
    private static double Highest(Curve[][] sides) => sides.SelectMany(side => side).Max(curve => Raster.Largest(Array.FindAll(curve.Y, y => y > 0)));

    private static DiffractionOrder[] On(Result result, bool reflected)
    {
        DiffractionOrder[] orders = [.. result.Diffraction.Where(d => d.Reflected == reflected)];
        Array.Sort(orders, (a, b) => a.Harmonic - b.Harmonic);
        return orders;
    }
}
