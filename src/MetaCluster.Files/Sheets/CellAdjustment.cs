using MetaCluster.Designs;
using MetaCluster.Designs.Optimising;
using MetaCluster.Designs.Sheets;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Sheets;

/// <summary>The cells of a sheet that is designed from a library, as [optimize] frees them.</summary>
internal sealed class CellAdjustment : Adjustment
{
    private readonly bool _reflected;

    public CellAdjustment(Brief brief, Remarks remarks)
    {
        var section = brief.Section;
        if (brief.Device is not { Layout: { } layout, Library.Sizes: [var least, .., var most] } device)
        {
            throw section.Error("There is nothing to vary. Give a [structure], or cells from a [library].");
        }

        section.Refuse(
            [.. brief.Edges ? ["vary"] : (string[])[], "within", "layer", "film", "guided", "polarizations",
                "sizes", "height", "widths", "lengths", "slant", "sidewall", "coating"],
            "This needs a [structure]. Of a sheet only the cells' sizes vary, in its library's polarization.");
        if (brief.Root["design"].Section().Find("snap") is { } snap && snap.Boolean())
        {
            throw snap.Error("An optimiser varies the sizes freely, so it cannot keep to those that are listed.");
        }

        double unit = Units.Convert(device.SizeUnit, brief.Root.Find("unit")?.Text(), "", new());
        double bias = brief.Conditions.Max(condition => condition.Bias) / unit;
        (least, most) = (least + bias, most - bias);
        if (section.Find("min_feature")?.Positive() is { } feature)
        {
            // The sizes are then widths. The margin outweighs the rounding of a centre.
            feature += 1e-14 * (Math.Abs(layout.Start) + Math.Abs(layout.End));
            (least, most) = (Math.Max(least, feature / unit), Math.Min(most, (layout.Pitch - feature) / unit));
        }

        if (!(least < most))
        {
            throw (section.Find("min_feature") ?? section["etch_bias"]).Error(
                "This leaves none of the library's sizes, "
                + $"{device.Library.Sizes[0]:G6} to {device.Library.Sizes[^1]:G6}.");
        }

        var pattern = new CellPattern(layout, unit);
        double[] All(double size) => [.. Enumerable.Repeat(size, pattern.Shapes.Count)];

        // A library spans about one turn of phase, and half of that matters.
        Variables = new ParameterVariables(pattern, [new(RidgeShape.Width, All(least), All(most))], (most - least) / 2);
        _reflected = device.Reflected;
        double rounding = 1e-6 * (most - least);
        if (layout.Sizes.Count(size => size < least - rounding || size > most + rounding) is > 0 and var moved)
        {
            remarks.Warnings.Add($"{moved:N0} cells break the limits of [optimize]. "
                + "The start, and the figures before, are of the nearest layout that keeps them.");
        }
    }

    public override ShapeVariables Variables { get; }

    public override string Subject => $"the sizes of {Variables.Given.Length:N0} cells";

    public override void Restate(TomlDraft root, double[] variables, string table, Remarks remarks)
    {
        var design = root.Find("design")!;
        design.Remove("width", "phase", "snap", "columns");
        design.Set("layout", table);
        design.Set("side", _reflected ? "reflected" : "transmitted");
    }
}
