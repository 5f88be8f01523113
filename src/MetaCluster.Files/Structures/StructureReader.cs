using MetaCluster.Designs;
using MetaCluster.Designs.Structures;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Toml;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Files.Structures;

/// <summary>
/// Reads a [structure]: given whole and perhaps judged, or with one pattern that a [design] lays out.
/// </summary>
internal sealed class StructureReader : IKindReader
{
    public string Section => Structure.Section;

    public IReadOnlyList<string> ObserveKeys => [];

    public IReadOnlyList<ProcessError> ProcessErrors => LayerErrors.All;

    public (Problem Problem, Device? Device) Read(Conditions run, Func<Conditions> nominal, Remarks remarks)
    {
        var intended = nominal();
        var written = new StructureSection(run, intended, remarks);
        intended = intended.Planned ?? intended;
        var section = intended.Root.Find("design")?.Section();
        if (written.Blanks is [] && run.Root.Find("library") is { } library)
        {
            throw library.Error(StructureCells.NothingBlank);
        }

        var (problem, device) = section is not null ? Designed(section, written, intended, remarks)
            : written.Blanks is [var blank, ..] ? throw blank.Unfilled(run.Dimensions)
            : (written.Problem, null);
        bool hasCells = problem.Dimensions == 2 || problem.Scatterer.IsAxisymmetric
            ? problem.Scatterer is Structure { Pitch: not null } own
                && (!own.IsShaped || (own.Period is null && WallRoom.FitsCells(problem, own)))
            : written.Kind == PillarShape.Kind && device?.Pupil is not null;
        return hasCells
            ? (problem with { Orders = [Order.Series(0), Order.Exact] }, device ?? new())
            : (problem, device);
    }

    public (Problem Problem, Presenter Presenter) Complete(Section root, Problem problem, Device? device) => (
        problem,
        new StructurePresenter
        {
            OfPillars = ((Structure)problem.Scatterer).IsOfPillars || device?.Map?.Sites is LatticeSites,
            IsMeshed = ((Structure)problem.Scatterer).IsMeshed,
            Unheld = device?.Map is { IsHeld: false } map ? (map, BlankLayer(root)) : null,
        });

    private static int BlankLayer(Section root) => root[Structure.Section].Section()["layer"].OneOrMany()
        .Select(layer => layer.Section()).ToList()
        .FindIndex(layer => layer.Has(StructureForm.Pillars.IndexKey) && !layer.Has(StructureForm.Pillars.ListKey));

    private static (Problem Problem, Device? Device) Designed(
        Section section, StructureSection written, Conditions nominal, Remarks remarks)
    {
        section.Refuse(
            ["interpolation"], "This joins the cells of a sheet. A structure has its ridges.");
        var (problem, structure) = (written.Problem, written.Structure);
        if (problem.Dimensions == 3 && (written.Kind == RidgeShape.Kind || structure.Lattice is not null))
        {
            throw section.Error(structure.Lattice is not null
                ? "In three dimensions a design is finite. Leave out structure.period."
                : "Ridges are laid out and judged in two dimensions only. Leave out dimensions = 3, or give a "
                    + "[structure] its ridges: a design's layout.csv will do, as ridges = \"layout.csv\".");
        }

        var design = DesignSection.Read(section, nominal, StructureCells.Keys, written.Kind);
        foreach (var (key, value) in new[] { ("pitch", structure.Pitch), ("period", structure.Period) })
        {
            if (section.Find(key) is { } entry && Math.Abs((entry.Positive() - value) ?? 0) > 1e-9 * value)
            {
                throw entry.Error(
                    $"This is {entry.Positive():G10}, but structure.{key} is {value:G10}. Give one of them.");
            }
        }

        var intended = new StructureSection(nominal, nominal, new()).Problem;
        var intent = StructureDesign.IntentOf(design.Aim, intended);
        if (written.Blanks is [_, ..])
        {
            return new StructureCells(section, written, nominal, remarks).Build(design, intent, intended);
        }

        section.Refuse(
            [.. DesignSection.CellKeys.Except(["pitch"]), .. StructureCells.Keys, .. PupilSection.CellKeys],
            StructureCells.NothingBlank);
        double? pitch = structure.Pitch ?? section.Find("pitch")?.Positive();
        problem = problem with { Scatterer = structure with { Pitch = pitch } };
        var device = problem.Dimensions == 3
            ? RoundDesign.Judge(design, intent, intended, problem, remarks)
            : StructureDesign.Judge(design, intent, problem, remarks);
        return (RoundDesign.Filling(problem, device.Pupil), device);
    }
}
