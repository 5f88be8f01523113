using MetaCluster.Designs.Structures;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Plots;
using MetaCluster.Files.Plots.Drawing;
using MetaCluster.Structures;

namespace MetaCluster.Files.Structures;

/// <summary>What only a structure has to show.</summary>
internal sealed record StructurePresenter : Presenter
{
    public override string Noun => "structure";

    public override string Caveat => "The model is two-dimensional: every ridge runs along z for ever.";

    public override Figure Portrait(Problem problem, Lengths lengths)
    {
        var structure = (Structure)problem.Scatterer;
        Curve[] curves =
        [
            .. Pattern.All(structure).Select(p => (p.Owner, Ridges: p.In(structure).OrderBy(r => r.Centre).ToArray()))
                .Where(p => p.Ridges.Length > 0)
                .Select((p, n) => Curve.Of(
                    p.Owner, Curve.ColourOf(n), p.Ridges.Length, i => p.Ridges[i].Centre, i => p.Ridges[i].Width)),
        ];
        var chart = new Chart(lengths.Axis("x"), lengths.Axis("width"), curves) { Empty = "no ridges" };
        return Figure.Of("structure", Topic.Scatterer, "The structure", lengths.Note, [chart]);
    }
}
