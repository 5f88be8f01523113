using OxyPlot;
using OxyPlot.Axes;

namespace MetaCluster.Files.Plots.Drawing;

/// <summary>The axes of a map, with both ends set, and its number of samples along each. The first and last samples lie on the ends.</summary>
internal sealed record MapFrame(Scale X, Scale Y, int Columns, int Rows)
{
    public const double BarRoom = 80;
    private const double Tallest = 460;

    public double Left => Y.LabelWidth() + 29;

    /// <summary>Whether a length looks the same in both directions. A very long or tall map is stretched instead.</summary>
    public bool ToScale => Aspect is >= 1 / 6.0 and <= 2.5;

    /// <summary>Height over width.</summary>
    public double Aspect => (Y.Max!.Value - Y.Min!.Value) / (X.Max!.Value - X.Min!.Value);

    /// <summary>The size of the picture in a panel of the given width.</summary>
    public OxySize Size(double panelWidth)
    {
        double aspect = ToScale ? Aspect : Aspect < 1 ? 1 / 3.0 : 1.5, width = Math.Floor(Math.Min(panelWidth - Left - BarRoom, Tallest / aspect));
        return new(width, Math.Round(width * aspect));
    }
}

/// <summary>A raster between its axes, with a colour bar that ends at Limit.</summary>
internal sealed record Map(string Title, MapFrame Frame, Raster Raster, ColourMap Colours, double Limit) : IPanel
{
    private const double Top = 40, Bottom = 46, BarGap = 8, BarWidth = 10;

    public double Height(double width) => Top + Frame.Size(width).Height + Bottom;

    public void Draw(SvgCanvas canvas, OxyRect area)
    {
        OxySize size = Frame.Size(area.Width);
        double slack = Math.Max(0, area.Width - Frame.Left - size.Width - MapFrame.BarRoom);
        var plot = new OxyRect(Math.Round(area.Left + Frame.Left + slack / 2), area.Top + Top, size.Width, size.Height);
        string note = Raster.Peak == 0 ? (Raster.Values.Any(double.IsFinite) ? "zero throughout" : "no finite values")
            : $"largest {Numerals.Format(Raster.Peak)}{(Raster.Peak > 1.001 * Limit ? ", beyond the scale" : "")}";
        canvas.Write(Title, plot.Left, area.Top + 4, area.Right - plot.Left, 13, bold: true);
        canvas.Write(note, plot.Left, area.Top + 21, area.Right - plot.Left, 11);

        // Each sample is the centre of its cell, so the picture overhangs the axes by half a cell.
        double dx = plot.Width / (Frame.Columns - 1) / 2, dy = plot.Height / (Frame.Rows - 1) / 2;
        canvas.PushClip(plot);
        canvas.DrawPng(Colours.Paint(Raster, Limit), plot.Inflate(dx, dy));
        canvas.PopClip();
        (double low, double high) = (Frame.Y.Min!.Value, Frame.Y.Max!.Value);
        if (low < 0 && high > 0)
        {
            // Arrowheads mark the sheet. A line would cover the guided waves and the errors that cling to it.
            double y = plot.Top + plot.Height * high / (high - low);
            canvas.DrawPolygon([new(plot.Left, y - 4), new(plot.Left + 6, y), new(plot.Left, y + 4)], OxyColors.White, SvgCanvas.Ink, 0.7, default, null, default);
            canvas.DrawPolygon([new(plot.Right, y - 4), new(plot.Right - 6, y), new(plot.Right, y + 4)], OxyColors.White, SvgCanvas.Ink, 0.7, default, null, default);
        }

        DrawAxes(canvas, plot, Frame.X.ToAxis(AxisPosition.Bottom, gridLines: false), Frame.Y.ToAxis(AxisPosition.Left, gridLines: false));
        canvas.NameAxes(plot, Frame.X.Label, Frame.Y.Label, Frame.Left);
        var bar = new OxyRect(plot.Right + BarGap, plot.Top, BarWidth, plot.Height);
        canvas.DrawPng(Colours.Bar, bar);
        DrawAxes(
            canvas,
            bar,
            new LinearAxis { Position = AxisPosition.Bottom, IsAxisVisible = false },
            new Scale("", Colours.Diverges ? -Limit : 0, Limit).ToAxis(AxisPosition.Right, gridLines: false));
    }

    private static void DrawAxes(SvgCanvas canvas, OxyRect plot, OxyPlot.Axes.Axis x, OxyPlot.Axes.Axis y)
    {
        y.IntervalLength = Math.Max(14, plot.Height / 7);
        canvas.Draw(new PlotModel { Axes = { x, y } }, plot);
    }
}
