using MetaCluster.Files.Optimising;

namespace MetaCluster.Runs.Text;

/// <summary>A gradient for a person to read.</summary>
internal static class GradientText
{
    public static void Print(Slopes slopes, Printer printer)
    {
        string verified = slopes.Verified is { } value ? $"{value:G6} when refined" : "its error was not measured";
        printer.Paragraph($"The {ImprovementText.Goal(slopes.Goal)}: {slopes.Value:G6} ({verified})");
        static string[] Row(int p, (double Centre, double Width) ridge, (double ByCentre, double ByWidth) slope) =>
        [
            $"{p + 1}", $"{ridge.Centre:G8}", $"{ridge.Width:G8}",
            double.IsNaN(slope.ByCentre) ? "-" : $"{slope.ByCentre:0.00000e+0}", $"{slope.ByWidth:0.00000e+0}",
        ];
        var rows = slopes.Ridges.SelectMany((ridges, p) => ridges.Zip(slopes.Derivatives[p], (r, s) => Row(p, r, s)));
        printer.Table(["pattern", "centre", "width", "by centre", "by width"], rows, leftColumns: 1, keyColumns: 2);
    }
}
