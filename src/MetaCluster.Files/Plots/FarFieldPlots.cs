using MetaCluster.Files.Plots.Drawing;
using OxyPlot;

namespace MetaCluster.Files.Plots;

/// <summary>Where the power goes: the far-field pattern, and a periodic surface's diffraction orders.</summary>
internal static class FarFieldPlots
{
    private const double FloorDb = -60;
    private const int MostBars = 96;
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

            var predicted = Decibels(side(pattern), label, Curve.ColourOf(solved.Length - 1));
            return [.. solved, predicted with { Dashes = LineStyle.Dot, Thickness = 2 }];
        }

        Curve[][] sides = [Side(p => p.Reflected), Side(p => p.Transmitted)];
        double top = Math.Min(20, Highest(sides)) + 3;
        Scale x = new(Angle) { Step = Math.Abs(angles.To - angles.From) > 100 ? 15 : null };
        Chart Chart(string label, Curve[] curves) => new(x, new(label, FloorDb, top), curves) { Empty = "nothing is scattered" };
        string note = $"Power against direction. 0 dB is the peak of “{run.Name(reference)}”, where |pattern| = {Numerals.Format(peak)}."
            + (run.Problem.Source is PlaneWave ? " The background's plane waves are left out." : "") + run.Omission;
        return Figure.Of("pattern", Topic.Power, "Far-field pattern", note, [Chart("reflected (dB)", sides[0]), Chart("transmitted (dB)", sides[1]) with { Legend = false }]);
    }

    public static Figure? Diffraction(PlottedRun run)
    {
        if (run.Results.LastOrDefault(r => r.Diffraction.Count > 0) is not { } best)
        {
            return null;
        }

        DiffractionOrder[] harmonics = On(best, reflected: true);
        bool bars = harmonics.Length <= 9 && harmonics.Length * run.Results.Count <= MostBars;
        Curve[] Side(bool reflected) => run.Curves(r => r.Diffraction.Count > 0, (result, name, colour) =>
        {
            DiffractionOrder[] orders = On(result, reflected);
            Curve curve = Curve.Of(name, colour, orders.Length, i => bars ? orders[i].Harmonic : orders[i].Angle, i => orders[i].Efficiency);
            return curve with { Mark = bars ? Mark.Bars : Mark.Dots };
        });

        string Tick(double m) => harmonics.FirstOrDefault(d => d.Harmonic == (int)Math.Round(m)) is { } order
            ? $"{Numerals.Fixed(m, 0)} ({Numerals.Fixed(order.Angle, 1)}°)"
            : "";
        Curve[][] sides = [Side(true), Side(false)];
        double top = Math.Clamp(Highest(sides), 1e-6, 2);
        Scale x = bars
            ? new("harmonic (angle from the normal)", harmonics[0].Harmonic - 0.5, harmonics[^1].Harmonic + 0.5) { Step = 1, Names = Tick }
            : new(Angle, -90, 90) { Step = 15 };
        Chart Chart(string label, Curve[] curves) =>
            new(x, bars ? new(label, 0, 1.06 * top) : new(label, 1e-8 * top, 3 * top) { Logarithmic = true }, curves) { PlotHeight = 160, Empty = "none" };
        string note = $"Shares of the incident power. Those of “{run.Name(best)}” sum to {Numerals.Fixed(best.Diffraction.Sum(d => d.Efficiency), 4)}." + run.Omission;
        return Figure.Of("diffraction", Topic.Power, "Diffraction efficiencies", note, [Chart("reflected", sides[0]), Chart("transmitted", sides[1]) with { Legend = false }]);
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
