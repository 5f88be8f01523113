using OxyPlot;

namespace MetaCluster.Files.Plots.Drawing;

/// <summary>One plot of a plate.</summary>
internal interface IPanel
{
    double Height(double width);

    void Draw(SvgCanvas canvas, OxyRect area);
}

/// <summary>Panels in rows under one heading.</summary>
internal static class Plate
{
    public const int Width = 960;
    private const int Margin = 12, NoteSize = 12;

    /// <summary>Short of the margin, in case the viewer's font is a wide one.</summary>
    private const int NoteWidth = 880;

    public static double PanelWidth(int columns) => (Width - 2.0 * Margin) / columns;

    public static string Draw(string title, string note, int columns, IReadOnlyList<IPanel> panels)
    {
        var canvas = new SvgCanvas();
        canvas.Write(title, Margin, 10, Width - 2 * Margin, 16, bold: true);
        double width = PanelWidth(columns), top = 31;
        foreach (string line in Lines(note))
        {
            canvas.Write(line, Margin, top, Width - 2 * Margin, NoteSize);
            top += 16;
        }

        top += 5;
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

    private static List<string> Lines(string note)
    {
        List<string> lines = [];
        foreach (string word in note.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && SvgCanvas.Width($"{lines[^1]} {word}", NoteSize) < NoteWidth)
            {
                lines[^1] += " " + word;
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }
}
