using OxyPlot;

namespace MetaCluster.Files.Plots.Drawing;

/// <summary>One plot of a sheet.</summary>
internal interface IPanel
{
    double Height(double width);

    void Draw(SvgCanvas canvas, OxyRect area);
}

/// <summary>Panels in rows under one heading.</summary>
internal static class Sheet
{
    public const int Width = 960;
    private const int Margin = 12, Heading = 52;

    public static double PanelWidth(int columns) => (Width - 2.0 * Margin) / columns;

    public static string Draw(string title, string subtitle, int columns, IReadOnlyList<IPanel> panels)
    {
        var canvas = new SvgCanvas();
        canvas.Write(title, Margin, 10, Width - 2 * Margin, 16, bold: true);
        canvas.Write(subtitle, Margin, 31, Width - 2 * Margin, 12);
        double width = PanelWidth(columns), top = Heading;
        foreach (IPanel[] row in panels.Chunk(columns))
        {
            double height = Math.Ceiling(row.Max(panel => panel.Height(width)));
            for (int i = 0; i < row.Length; i++)
            {
                row[i].Draw(canvas, new OxyRect(Margin + i * width, top, width, height));
            }

            top += height;
        }

        return canvas.ToDocument(title, Width, (int)top + 4);
    }
}
