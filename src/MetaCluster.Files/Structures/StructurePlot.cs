using MetaCluster.Files.Output;
using MetaCluster.Files.Plots;
using MetaCluster.Files.Plots.Drawing;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Files.Structures;

/// <summary>The cross-section of a structure: all of it, and the middle closely where that shows more.</summary>
internal static class StructurePlot
{
    /// <summary>The ridges of a close-up, and the most that the whole shows well enough to need none.</summary>
    private const int Close = 24, Few = 50;

    public static Figure Draw(Problem problem, Lengths lengths)
    {
        var (structure, pieces) = ((Structure)problem.Scatterer, new StructurePieces(problem));
        double[] centres = [.. structure.Features.Select(ridge => ridge.Centre).Order()];
        int periods = centres.Length > Close / 3 ? 1 : 3;
        var (left, right) = structure switch
        {
            { Period: { } period } => (0, periods * period),
            { Extent: var (start, end) } => (start - Margin(end - start), end + Margin(end - start)),
            _ => (-problem.Wavelength, problem.Wavelength),
        };
        double Margin(double width) => width * (centres.Length > 3 ? 0.05 : 0.5);

        var y = Heights(problem, lengths, right - left);
        SectionPanel View(double from, double to) =>
            new(lengths.Axis("x") with { Min = from, Max = to }, y, pieces.Between(from, to, Curve.Columns / 3));

        List<SectionPanel> views = [View(left, right)];
        if (centres.Length > Few)
        {
            views.Add(View(centres[(centres.Length - Close) / 2], centres[(centres.Length + Close) / 2]));
            views[0] = views[0] with { Legend = false };
        }

        string note =
            $"A cross-section{(structure.Period is null ? "" : periods == 1 ? " of one period" : " of three periods")}"
            + $"{(views.Count > 1 ? ", and its middle closely" : "")}, "
            + $"lit from {(problem.Source as GuidedSource)?.Origin ?? $"{problem.Source.From}".ToLowerInvariant()}."
            + (views.Exists(view => !view.ToScale) ? " The axes are not to one scale." : "") + lengths.Note;
        return Figure.Of("structure", Topic.Device, "The structure", note, views);
    }

    /// <summary>The axis along the normal, for a section of a given width.</summary>
    public static Scale Heights(Problem problem, Lengths lengths, double width)
    {
        double thickness = problem.Scatterer.Thickness;
        double margin = 0.3 * (thickness > 0 ? thickness : Math.Min(problem.Wavelength, width / 3));
        return lengths.Axis(Names.Up(problem)) with { Min = -margin, Max = thickness + margin };
    }
}
