using MetaCluster.Files.Plots;
using MetaCluster.Files.Plots.Drawing;

namespace MetaCluster.Files.Sheets;

/// <summary>The surface densities along x.</summary>
internal static class DensityPlot
{
    public static Figure? Draw(PlottedRun run)
    {
        // The models share an order's densities.
        Result[] shown = [.. run.Results.Where(r => r.Densities is not null).Reverse().DistinctBy(r => r.Order)];
        if (shown.Length == 0)
        {
            return null;
        }

        Axis axis = shown[0].Densities!.X;
        bool real = FieldLines.Resolves(axis, Curve.Columns / 2, run.Problem.Wavelength);
        Chart Chart(string label, Func<SurfaceDensities, Complex[]> part, bool signed)
        {
            Curve[] curves = run.Curves(r => shown.Any(s => ReferenceEquals(s, r)), (result, _, colour) =>
            {
                Complex[] values = part(result.Densities!);
                double Value(int i) => signed ? values[i].Real : PlottedRun.Size(values[i]);
                return Curve.Of(PlottedRun.Name(result.Order), colour, axis.Count, i => axis[i], Value);
            });
            var scale = PlottedRun.Guarded(label, curves, signed).WithoutOutliers(curves);
            return new(run.Lengths.Axis("x"), scale, curves) { Legend = !signed, PlotHeight = 160 };
        }

        List<Chart> charts = [Chart("|ν|, even", d => d.Even, false), Chart("|ν|, odd", d => d.Odd, false)];
        if (real)
        {
            charts.AddRange([Chart("Re ν, even", d => d.Even, true), Chart("Re ν, odd", d => d.Odd, true)]);
        }

        string note = "ν = (1 + r)·μ/k of the even and the odd half problem." + run.Lengths.Note + run.Omission;
        return Figure.Of("densities", Topic.Field, "Surface densities", note, charts, real ? 2 : 1);
    }
}
