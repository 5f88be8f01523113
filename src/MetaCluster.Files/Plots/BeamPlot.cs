using MetaCluster.Designs;
using MetaCluster.Files.Plots.Drawing;

namespace MetaCluster.Files.Plots;

/// <summary>The whole beam of a finite device, from its face to beyond the focus, as a map of the intensity.</summary>
internal static class BeamPlot
{
    private const int Columns = 720;

    /// <summary>The map ends at 7/5 of the focal distance, so that one of its rows passes through the focus.</summary>
    private const int Parts = 7, ToFocus = 5;

    /// <summary>The rows in each part, and the columns of the device's row beyond which fewer must do.</summary>
    private const int Rows = 40, FewerRows = 12, WideRow = 20_000;

    /// <summary>
    /// The scale runs down to this share of the light on the device, and over so many decades at most.
    /// </summary>
    private const double Dim = 0.05, Decades = 4;

    /// <summary>A map that is taller than this, over its width, is squeezed to it.</summary>
    private const double Tallest = 0.55;

    /// <summary>
    /// The row is the reference's total field along the device, with two points to a wavelength at least.
    /// </summary>
    public static Figure? Draw(PlottedRun run, GridField? row)
    {
        if (row is null || run.Device is not { Aperture: { } aperture } device)
        {
            return null;
        }

        var (medium, x, y) = (aperture.Light.Outlet(device.Reflected), row.Grid.X, row.Grid.Y.From);
        var (left, right, depth) = View(aperture, device.Goal, medium);
        Complex[] leaving = Array.ConvertAll(row.Values, run.Problem.InPhysics);
        if (device.Reflected)
        {
            var incident = aperture.Light.Row([.. Enumerable.Range(0, x.Count).Select(i => x[i])], y).U;
            leaving = [.. leaving.Zip(incident, Complex.Subtract)];
        }

        // Nearer than the row, a focus has evanescent parts that the row has lost.
        if (depth * ToFocus / Parts < medium.Distance(y) || !leaving.All(Complex.IsFinite))
        {
            return null;
        }

        int rows = Parts * (x.Count > WideRow ? FewerRows : Rows) + 1;
        double[] intensity = new OutgoingBeam(x, leaving, medium, y)
            .Intensity(new(left, right, Columns), new(0, depth, rows));
        double peak = Math.Max(intensity.Max(), 1e-100), mean = leaving.Average(u => Math.Pow(PlottedRun.Size(u), 2));
        double floor = Math.Clamp(Dim * mean, peak / Math.Pow(10, Decades), peak / 10);
        var raster = Raster.Read(Columns, rows, Columns, rows, (line, values) =>
        {
            int start = (medium.Side == Side.Above ? rows - 1 - line : line) * Columns;
            for (int i = 0; i < Columns; i++)
            {
                values[i] = Math.Log10(Math.Max(1, intensity[start + i] / floor));
            }
        });

        double thickness = run.Problem.Scatterer.Thickness;
        double far = medium.At(depth), near = medium.At(-thickness - 0.05 * depth);
        var frame = new MapFrame(
            run.Lengths.Axis("x") with { Min = left, Max = right },
            run.Lengths.Axis("y") with { Min = Math.Min(near, far), Max = Math.Max(near, far) },
            Columns,
            rows);
        frame = frame with { Squeezed = frame.Aspect > Tallest ? Tallest : null };

        // A device that is too thin to see is marked by a line.
        List<Piece> pieces = [.. run.Silhouette?.Invoke(left, right, Columns / 3) ?? []];
        if (thickness < 0.01 * depth
            && !pieces.Exists(piece => piece.IsFilm && double.IsFinite(piece.Right - piece.Left)))
        {
            pieces.Add(new(aperture.Start, aperture.End, medium.Face, medium.Face, Curve.ColourOf(1), null));
        }

        var map = new Map(run.Name(run.Reference), frame, raster, ColourMap.Magnitude, Math.Log10(peak / floor))
        {
            Bar = new("", floor, peak) { Logarithmic = true },
            Caption = run.Problem.Source is LineSource or GuidedSource ? "" : "the incident amplitude is 1",
            Covers = (Math.Min(medium.Face, far), Math.Max(medium.Face, far)),
            Pieces = pieces,
        };
        string note = $"|{run.Field}|² of the light that the device {(device.Reflected ? "reflects" : "transmits")}, "
            + "on a logarithmic scale and averaged over each pixel's width. "
            + $"It is carried on from y = {run.Lengths.Of(y)}, without the light beside the device."
            + (frame.ToScale ? "" : " The axes are not to one scale.") + run.Lengths.Note;
        return Figure.Of("beam", Topic.Beam, "The beam", note, [map]);
    }

    private static (double Left, double Right, double Depth) View(Aperture aperture, Goal? goal, HalfSpace medium)
    {
        double width = aperture.End - aperture.Start;
        double slope = goal is BeamGoal beam ? Math.Tan(Math.Asin(beam.Sine)) : 0;
        double depth = goal is FocusGoal lens
            ? medium.Distance(lens.Focus.Y) * Parts / ToFocus
            : Math.Max(width * 1.5 * Math.Min(1, 1 / Math.Abs(slope)), 5 * medium.Wavelength);

        // A view of more than a few widths would cost more than it shows.
        double shift = goal is FocusGoal { Focus.X: var x } ? (x - aperture.Centre) * Parts / ToFocus : slope * depth;
        double reach = goal is FocusGoal ? width / 5 : width / 2;
        double end = aperture.Centre + Math.Clamp(shift, -4 * width, 4 * width);
        double margin = Math.Max(width / 10, medium.Wavelength);
        return (Math.Min(aperture.Start, end - reach) - margin, Math.Max(aperture.End, end + reach) + margin, depth);
    }
}
