using MetaCluster.Designs;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Toml;
using MetaCluster.Structures;

namespace MetaCluster.Files.Structures;

/// <summary>Reads a [structure].</summary>
internal sealed class StructureReader : IKindReader
{
    public string Section => Structure.Section;

    public IReadOnlyList<string> ObserveKeys => [];

    public (Problem Problem, Device? Device) Read(Conditions run, Func<Conditions> nominal, Remarks remarks)
    {
        var written = new StructureSection(run, remarks);
        if ((run.Root.Find("design") ?? run.Root.Find("library")) is { } design)
        {
            throw design.Error("This goes with a sheet only.");
        }

        if (written.Blanks is [var blank, ..])
        {
            throw StructureSection.Unfilled(blank);
        }

        var problem = written.Problem;
        written.Check(problem);
        bool cells = ((Structure)problem.Scatterer).Pitch is not null;
        return (problem with { Orders = cells ? [Order.Series(0), Order.Exact] : [Order.Exact] }, null);
    }

    public (Problem Problem, Presenter Presenter) Complete(Section root, Problem problem, Device? device) =>
        (problem, new StructurePresenter());
}
