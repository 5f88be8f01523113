using MetaCluster.Files.Plots.Drawing;
using OxyPlot;

namespace MetaCluster.Files.Plots;

/// <summary>How a result looks in every plot: its order gives the colour, and its model the dashes.</summary>
internal static class OrderStyle
{
    /// <summary>The reference is thin and lies on the others, so that both show where they agree.</summary>
    private const double Thin = 1.3, Thick = 2.6;

    public static OxyColor Colour(Order order) => order.Corrections is { } count ? Curve.ColourOf(count)
        : order == Order.Exact ? SvgCanvas.Ink
        : OxyColor.FromRgb(0xa8, 0xb0, 0xb8);

    public static Curve Apply(Curve curve, Order order, Model model, bool reference) => curve with
    {
        Colour = Colour(order),
        Dashes = model switch { Model.Full => LineStyle.Solid, Model.Ray => LineStyle.Dash, _ => LineStyle.Dot },
        Thickness = reference ? Thin : curve.Mark == Mark.Line ? Thick : (Thin + Thick) / 2,
        OnTop = reference,
    };
}
