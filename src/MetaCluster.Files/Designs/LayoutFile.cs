using MetaCluster.Designs;
using MetaCluster.Files.Output;

namespace MetaCluster.Files.Designs;

/// <summary>Writes the cells that were chosen, as a table that design.layout reads back.</summary>
internal static class LayoutFile
{
    public const string Name = "layout.csv";

    public static void Write(ChosenCells chosen, ResultFolder folder)
    {
        var (layout, wanted, given) = chosen;
        using var file = new CsvFile(folder.Create(Name), "x", "size", "target_deg", "phase_deg", "magnitude");
        for (int i = 0; i < layout.Sizes.Length; i++)
        {
            double target = double.RadiansToDegrees(Math.IEEERemainder(wanted[i], Math.Tau));
            double phase = double.RadiansToDegrees(given[i].Phase);
            file.Row(layout.Centre(i), layout.Sizes[i], target, phase, given[i].Magnitude);
        }
    }
}
