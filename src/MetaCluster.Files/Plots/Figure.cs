using MetaCluster.Files.Plots.Drawing;

namespace MetaCluster.Files.Plots;

/// <summary>What a picture is about, which gives it its place in the report.</summary>
internal enum Topic
{
    Beam,
    Device,
    Focus,
    Image,
    Optimisation,
    Accuracy,
    Cells,
    Power,
    Field,

    /// <summary>Panels of other pictures side by side, for a slide or a page of one's own.</summary>
    Comparison,
    Sweep,
}

/// <summary>A picture that is still to be drawn, and what to call it if that fails. It may prove needless.</summary>
internal sealed record Sketch(string Subject, Func<Figure?> Draw);

/// <summary>A finished picture, with a name that is safe for a file.</summary>
internal sealed record Figure(string Name, Topic Topic, string Svg)
{
    /// <summary>The note stands under the title, and says how to read the panels.</summary>
    public static Figure Of(
        string name, Topic topic, string title, string note, IReadOnlyList<IPanel> panels, int columns = 1) =>
        new(name, topic, Plate.Draw(title, note, columns, panels));
}
