using OxyPlot;

namespace MetaCluster.Files.Plots.Drawing;

/// <summary>
/// The pieces of a scatterer between a picture's left and right, from the back to the front. More than `most` in a row
/// are one. In three dimensions, the plane is that on which one coordinate has a value; by default y = 0. On a
/// plane of one z, the picture also reaches along y.
/// </summary>
internal delegate IReadOnlyList<Piece> Silhouette(
    double left, double right, int most, (string Axis, double At)? plane = null, (double, double) along = default);

/// <summary>A rectangle of one material, whose ends may be infinite. Without a height it is a film.</summary>
internal sealed record Piece(double Left, double Right, double Bottom, double Top, OxyColor Fill, string? Label)
{
    private const double Beyond = 5;

    /// <summary>Whether it stands for ridges that are too close together to draw.</summary>
    public bool Crowded { get; init; }

    /// <summary>Whether there is no field in it to show through.</summary>
    public bool Opaque { get; init; }

    /// <summary>Whether it is the disc within the rectangle.</summary>
    public bool Round { get; init; }

    /// <summary>The polygon within the rectangle that it is, as x + iy.</summary>
    public Complex[]? Wall { get; init; }

    public bool IsFilm => Top == Bottom;

    /// <summary>Fills it with its colour. A film is a line of the given width.</summary>
    public void Draw(SvgCanvas canvas, OxyRect plot, Scale x, Scale y, double film = 3.5)
    {
        if (IsFilm)
        {
            canvas.DrawLine(Corners(plot, x, y)[..2], Fill, film, default, null, default);
        }
        else
        {
            Paint(canvas, plot, x, y, Fill, OxyColors.Undefined, 0);
        }
    }

    /// <summary>Draws its area in other colours.</summary>
    public void Paint(SvgCanvas canvas, OxyRect plot, Scale x, Scale y, OxyColor fill, OxyColor stroke, double width)
    {
        var corners = Corners(plot, x, y, Round || Wall is not null ? double.PositiveInfinity : Beyond);
        if (Wall is not null)
        {
            ScreenPoint At(Complex point) => new(
                double.Lerp(corners[0].X, corners[2].X, (point.Real - Left) / (Right - Left)),
                double.Lerp(corners[2].Y, corners[0].Y, (point.Imaginary - Bottom) / (Top - Bottom)));
            canvas.DrawPolygon(Array.ConvertAll(Wall, At), fill, stroke, width, default, null, default);
        }
        else if (Round)
        {
            canvas.DrawEllipse(new(corners[0], corners[2]), fill, stroke, width, default);
        }
        else
        {
            canvas.DrawPolygon(corners, fill, stroke, width, default, null, default);
        }
    }

    /// <summary>
    /// Its corners in a plot with these scales, which are set. What lies outside is cut off just beyond.
    /// </summary>
    public ScreenPoint[] Corners(OxyRect plot, Scale x, Scale y, double beyond = Beyond)
    {
        static double Share(double value, Scale scale) =>
            (value - scale.Min!.Value) / (scale.Max!.Value - scale.Min.Value);
        double Across(double at) =>
            Math.Clamp(plot.Left + plot.Width * Share(at, x), plot.Left - beyond, plot.Right + beyond);
        double Down(double at) =>
            Math.Clamp(plot.Bottom - plot.Height * Share(at, y), plot.Top - beyond, plot.Bottom + beyond);

        var (left, right, top, bottom) = (Across(Left), Across(Right), Down(Top), Down(Bottom));
        return [new(left, top), new(right, top), new(right, bottom), new(left, bottom)];
    }
}
