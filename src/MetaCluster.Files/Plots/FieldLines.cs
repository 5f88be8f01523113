using MetaCluster.Files.Plots.Drawing;

namespace MetaCluster.Files.Plots;

/// <summary>The field on a grid of one row or one column.</summary>
internal static class FieldLines
{
    /// <summary>Whether a wave can be seen along the axis: three samples and four pixels to a wavelength.</summary>
    public static bool Resolves(Axis axis, double pixels, double wavelength) =>
        Math.Abs(axis.To - axis.From) <= 1.0001 * wavelength * Math.Min((axis.Count - 1) / 3.0, pixels / 4);

    public static bool IsLine(Grid grid) => IsPoint(grid.X) || IsPoint(grid.Y);

    public static Figure Line(PlottedRun run, int index)
    {
        Grid grid = run.Problem.Grids[index];
        bool row = IsPoint(grid.Y);
        (Axis along, int stride) = row ? (grid.X, 1) : (grid.Y, grid.X.Count);
        Scale x = run.Lengths.Axis(row ? "x" : "y");
        Complex[] reference = run.Reference.Grids[index].Values;
        Curve[] Curves(Func<Result, bool> has, Func<Complex[], int, double> value, bool total = false) => run.Curves(has, (result, name, colour) =>
        {
            Complex[] field = total ? result.Grids[index].Values : run.Shown(result, index);
            return Curve.Of(name, colour, along.Count, i => along[i], i => value(field, i * stride));
        });

        Curve[] sizes = Curves(_ => true, (field, i) => PlottedRun.Size(field[i]));
        List<Chart> charts = [new(x, PlottedRun.Guarded($"|{run.Field}|", sizes, signed: false), sizes)];
        if (Resolves(along, Curve.Columns / 2, run.ShortestWavelength))
        {
            Curve[] real = Curves(_ => true, (field, i) => field[i].Real);
            charts.Add(new(x, PlottedRun.Guarded($"Re {run.Field}", real, signed: true), real) { Legend = false, PlotHeight = 150 });
        }

        if (run.Results.Count > 1)
        {
            Curve[] errors = Curves(r => !ReferenceEquals(r, run.Reference), (field, i) => PlottedRun.Size(field[i] - reference[i]), total: true);
            var scale = new Scale("absolute error") { Logarithmic = true }.WithoutOutliers(errors);
            errors = [.. errors.Select(curve => curve with { Thickness = 1.3 })];
            charts.Add(new(x, scale, errors) { Legend = false, PlotHeight = 150, Empty = "no error above zero" });
        }

        string title = $"{run.Field} on grid “{grid.Name}”";
        string note = $"The {run.Part(index)} field along {(row ? "y" : "x")} = {run.Lengths.Of(row ? grid.Y.From : grid.X.From)}."
            + (run.Results.Count > 1 ? $" Errors are distances from “{run.Name(run.Reference)}”." : "") + run.Lengths.Note + run.Omission;
        return Figure.Of($"line-{grid.Name}", Topic.Field, title, note, charts);
    }

    private static bool IsPoint(Axis axis) => axis.Count == 1 || axis.From == axis.To;
}
