using MetaCluster.Designs;
using MetaCluster.Designs.Structures;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Toml;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Files.Structures;

/// <summary>Reads how a [design] fills a layer with ellipses or rectangles.</summary>
internal sealed class FinCells(Section section, StructureSection written, Conditions nominal, Remarks remarks)
{
    private const int UsualSamples = 13, MostSamples = 65;

    private readonly Pattern _pattern = written.Blanks[0].Pattern;

    /// <summary>The keys of [design] that only fins have.</summary>
    public static IReadOnlyList<string> Keys { get; } =
        ["widths", "lengths", "samples", "polarization", FinDesign.OrthogonalKey];

    private FinForm Form => written.Structure.Layers[_pattern.Index].FinForm!.Value;

    /// <summary>The plan has the pitch and the grid. The intended problem is in the design's own light.</summary>
    public (Problem Problem, Device Device) Build(Design design, CellPlan plan, Intent intent, Problem intended)
    {
        section.Refuse(["resonances"], "This is for ridges, rings and round pillars.");
        plan = plan with { Snap = plan.Grid is null && (section.Find("snap")?.Boolean() ?? false) };
        design = design with { Cells = Target(section, plan, design.Pupil) };
        var fins = new FinDesign(design, _pattern, intended, ReadPair(intended), ReadOrthogonal(design));
        _ = fins.Places();

        var (widths, lengths) = (ReadRange("widths"), ReadRange("lengths"));
        var file = nominal.Root.Find("library")?.Section();
        var library = file is not null
            ? ReadLibrary(file, widths, lengths, plan.Pitch)
            : Compute(new(intended, _pattern, written.Kind, design.Cells), widths, lengths);
        var (problem, device) = fins.Build(intent, library, written.Problem, remarks);
        return (problem, device with { SizeUnit = nominal.Setting.Unit, LibraryIsComputed = file is null });
    }

    private CellPlan Target(Section table, CellPlan plan, Pupil? pupil) => PupilSection.ReadCells(
        table, DesignSection.ReadPhase(table, plan, nominal.Setting, remarks), pupil, nominal.Setting, remarks);

    private PolarizationPair ReadPair(Problem intended)
    {
        var wave = intended.Source.Central!;
        if (section.Find("polarization") is not { } entry)
        {
            return PolarizationPair.Of(wave.Jones, wave.Azimuth);
        }

        var field = PolarizationKey.Field(entry, wave.Azimuth, wave.From, intended.Convention);
        return double.IsNormal(field.Intensity)
            ? PolarizationPair.Of(field, wave.Azimuth)
            : throw entry.Error("The pair [p, s] must be finite, and not both 0.");
    }

    private Design? ReadOrthogonal(Design design) =>
        section.Find(FinDesign.OrthogonalKey)?.Section()
            .Allow("focus", "angle", "azimuth", "phase", "phase_map", Binary2.Key) is { } table
            ? design with
            {
                Aim = PupilSection.Read(table, ofRings: false).Aim with
                {
                    Sensor = table.Has("focus") ? design.Aim.Sensor : null,
                    Outside = design.Aim.Outside,
                },
                Cells = Target(table, design.Cells!, design.Pupil) with { Hexagonal = design.Cells!.Hexagonal },
            }
            : null;

    /// <summary>One size or a range, under its own key or under that of both.</summary>
    private (double Least, double Most)? ReadRange(string key)
    {
        section.Refuse(section.Has("widths") && section.Has("lengths") ? ["sizes"] : [], "The 'widths' and the "
            + "'lengths' are both given, so this has nothing to set.");
        if ((section.Find(key) ?? section.Find("sizes")) is not { } entry)
        {
            return null;
        }

        var (least, most) = entry.IsList ? entry.Interval() : (entry.Number(), entry.Number());
        return least > 0 ? (least, most) : throw entry.Error($"A fin's sizes are positive, and {least:G8} is not.");
    }

    private List<T> Fitting<T>(List<T> all, Func<T, (double Width, double Length)> size, double pitch, Section owner)
    {
        var kept = all.FindAll(own => FinLibrary.Fits(Form, size(own).Width, size(own).Length, pitch));
        if (kept.Count == 0)
        {
            throw owner.Error($"No fin can turn without meeting its neighbours: the circle round it must be within "
                + $"the pitch of {pitch:G8}. The first is {size(all[0]).Width:G6} by {size(all[0]).Length:G6}.");
        }

        if (kept.Count < all.Count)
        {
            remarks.Notes.Add($"{all.Count - kept.Count:N0} of the library's {all.Count:N0} fins are left out, since "
                + "the circles round them would meet at this pitch.");
        }

        return kept;
    }

    private JonesLibrary ReadLibrary(
        Section file, (double Least, double Most)? widths, (double Least, double Most)? lengths, double pitch)
    {
        section.Refuse(["samples"], "This is for a library that is computed, and the case has a [library].");
        static bool Within(double size, (double Least, double Most)? range) =>
            range is not var (least, most) || (size >= least * (1 - 1e-9) && size <= most * (1 + 1e-9));
        var rows = JonesTable.Read(file, nominal.Setting, remarks)
            .FindAll(row => Within(row.Width, widths) && Within(row.Length, lengths));
        return rows.Count > 0
            ? new(Fitting(rows, row => (row.Width, row.Length), pitch, file))
            : throw file.Error("No row has a width and a length that [design] allows. "
                + "Name their unit in the header, as in \"width (nm)\".");
    }

    /// <summary>Once for all the points of a sweep that have the same cells.</summary>
    private JonesLibrary Compute(UnitCell cell, (double, double)? widths, (double, double)? lengths)
    {
        if ((widths, lengths) is not ({ } across, { } along))
        {
            throw section.Error("Give the fins their 'widths' and 'lengths', each as one number or as [least, most]; "
                + "or 'sizes' for both; or a [library].");
        }

        int samples = section.Find("samples")?.Integer(2, MostSamples) ?? UsualSamples;
        var all = from width in FinLibrary.Spread(across, samples)
                  from length in FinLibrary.Spread(along, samples)
                  select (width, length);
        var sizes = Fitting([.. all.Distinct()], own => own, cell.Plan.Pitch, section);
        var (library, said) = section.Files.Cached($"fins {cell.Identity} {Form} {across} {along} {samples}", () =>
        {
            var own = new Remarks();
            try
            {
                return (FinLibrary.Of(cell, sizes, own), own);
            }
            catch (ProblemException e) when (e.Key is "structure.period" && section.Has("pitch"))
            {
                throw section["pitch"].Error(e.Message);
            }
        });
        remarks.Add(said);
        remarks.Notes.AddRange(
            from layer in written.Structure.Layers.Index()
            where layer.Item.PillarCount > 0
            select $"The library's cells leave out the pillars of layer {layer.Index + 1}.");
        return library;
    }
}
