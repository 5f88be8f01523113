using MetaCluster.Designs;
using MetaCluster.Designs.Structures;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Masks;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Files.Structures;

/// <summary>
/// Reads how a [design] fills a structure's blank: from a layout, a [library], or one that is computed.
/// </summary>
internal sealed class StructureCells(Section section, StructureSection written, Conditions nominal, Remarks remarks)
{
    public const string NothingBlank = "This is for laying out cells, but the structure leaves no place for them: "
        + "a layer with a 'ridge_index' and no 'ridges', or the like for rings or pillars, or a film with no 'strips'.";

    private readonly Pattern _pattern = written.Blanks is [var only]
        ? only.Pattern
        : throw written.Blanks[1].Section.Error(
            $"A design lays out one layer or film, but {written.Blanks[0].Pattern.Owner} is blank too. "
            + "Give one of them its ridges or strips.");

    private readonly double _pitch = written.Structure.Pitch ?? section["pitch"].Positive();

    /// <summary>The keys of [design] that only a structure has.</summary>
    public static IReadOnlyList<string> Keys { get; } =
        ["sizes", "surround", "resonances", DesignSection.KeepLayout, .. FinCells.Keys];

    private string Noun => _pattern.OfFilm && written.Kind == RidgeShape.Kind ? _pattern.Noun : written.Kind.Noun;

    private SizeName Measure => written.Kind == PillarShape.Kind ? SizeName.PillarDiameter : SizeName.RidgeWidth;

    /// <summary>The intended problem is the blank structure at the design's own wavelength and angle.</summary>
    public (Problem Problem, Device Device) Build(Design design, Intent intent, Problem intended)
    {
        if (written.Blanks[0].Form.Kind is FinShape)
        {
            var cells = new CellPlan(_pitch) { Grid = ReadGrid(design, nominal.Root.Has("library")) };
            _ = ReadSurround(cells);
            var (whole, fins) = new FinCells(section, written, nominal, remarks).Build(design, cells, intent, intended);
            return (whole, fins with { Effort = ReadEffort(fins) });
        }

        section.Refuse(
            FinCells.Keys, $"This is for a layer whose {StructureForm.ShapeKey} is an ellipse or a rectangle.");
        var (sizes, unit) = (ReadSizes(), nominal.Setting.Unit);
        var given = nominal.Root.Find("library")?.Section() is { } file ? ReadLibrary(file, sizes, intent) : null;
        double? grid = ReadGrid(design, given is not null);
        var range = given is not null ? new(given.Sizes[0], given.Sizes[^1], unit)
            : sizes is var (least, most) ? new(least, most, unit)
            : section.Has("layout") ? new SizeRange(0, _pitch, unit) { Name = "the range that the pitch allows" }
            : throw section.Error($"Give the least and the most {Measure.Stem} of a {Noun}, "
                + $"as sizes = [least, most]; or a [library]{(intended.Dimensions == 2 ? ", or a 'layout'" : "")}.");
        var plan = new CellPlan(_pitch)
        {
            Period = written.Structure.Period ?? section.Find("period")?.Positive(),
            Grid = grid,
            MayResonate = section.Find("resonances")?.Choice(("avoid", false), ("allow", true)) ?? false,
        };
        plan = DesignSection.ReadCells(section, plan, range, nominal.Setting, remarks);
        plan = PupilSection.ReadCells(section, plan, design.Pupil, nominal.Setting, remarks);
        design = design with { Cells = plan };
        bool stopped = ReadSurround(plan);
        var round = intended.Dimensions == 3 ? new RoundDesign(design, _pattern, intended, stopped) : null;
        _ = round is null ? Tiler.Check(design, intent) : (object)round.Places(new());

        var library = given ?? (sizes is { } span ? Compute(new(intended, _pattern, written.Kind, plan), span) : null);
        var (problem, device) = round?.Build(intent, library!, written.Problem, remarks)
            ?? new StructureDesign(design, _pattern, stopped).Build(
                intent,
                library is not null
                    ? StructureDesign.LayOut(design, intent, library, intended, remarks)
                    : new(plan.Given!, intent.Reflected ?? Transmits(), plan.Period is not null, null),
                written.Problem,
                remarks);
        if (!stopped && plan.Period is null && written.Structure.Stop is null && !section.Has("surround"))
        {
            remarks.Notes.Add("Beyond the cells the layers go on bare."
                + (written.Kind == PillarShape.Kind ? "" : " Set design.surround = \"stop\" for an opaque stop."));
        }

        return (problem, device with
        {
            SizeUnit = unit,
            Library = library,
            LibraryIsComputed = given is null && library is not null,
            Resonant = library is null ? [] : Resonances.Of(library, device.Reflected, intended.Wavelength),
            Effort = ReadEffort(device),
        });
    }

    /// <summary>The step of the mask, if sizes are to keep to it.</summary>
    private double? ReadGrid(Design design, bool isListed)
    {
        if (section.Find("snap") is not { IsText: true } entry)
        {
            section.Refuse(isListed ? [] : ["snap"], "This keeps to the sizes that a [library] lists, and there is "
                + "none. For sizes on the mask's grid, write snap = \"grid\".");
            return null;
        }

        entry.Choice(("grid", true));
        double span = design.Pupil is { } pupil ? Math.Max(pupil.Width, pupil.Length) : design.Width ?? _pitch;
        return nominal.Root.OrEmpty("mask").Find("grid")?.Positive()
            ?? Mask.DefaultGrid(nominal.Setting.Wavelength, span, nominal.Setting.Unit);
    }

    private Effort ReadEffort(Device device) => section.Find("solve") switch
    {
        null => Effort.Whole,
        { IsBoolean: true } entry => entry.Boolean() ? Effort.Whole : Effort.None,
        var entry when !entry.Is("patches") => throw entry.Error("Expected true, false or \"patches\"."),
        var entry when device.Surveyor is null => throw entry.Error(
            "Patches judge a lens of pillars with a 'focus', at a numerical aperture up to 0.995, and with no "
            + "pillars but those that the design lays out."),
        _ => Effort.Patches,
    };

    private bool Transmits()
    {
        remarks.Notes.Add("The device is assumed to work in transmission. Set design.side if it does not.");
        return false;
    }

    private (double Least, double Most)? ReadSizes()
    {
        if (section.Find("sizes") is not { } entry)
        {
            return null;
        }

        var (least, most) = entry.Interval();
        double room = _pattern.OfFilm ? 0
            : WallRoom.Needed(
                written.Structure.Layers[_pattern.Index], written.Problem, written.Kind == PillarShape.Kind);
        if (room > 0 && Math.Min(least, _pitch - most) < room)
        {
            throw entry.Error($"With this sidewall the walls of a {Noun}, or those of its neighbours, would meet. "
                + $"Keep the sizes between {room:G4} and {_pitch - room:G4}.");
        }

        return least < 0 ? throw entry.Error($"A size cannot be negative, but the least is {least:G8}.")
            : most > _pitch * (1 + 1e-12) ? throw entry.Error(
                $"A {Noun} of {Measure.Stem} {most:G8} would overlap its neighbour at the pitch of {_pitch:G8}.")
            : (least, Math.Min(most, _pitch));
    }

    private bool ReadSurround(CellPlan plan)
    {
        if (section.Find("surround") is not { } entry)
        {
            return false;
        }

        var (stopped, absorbs) = entry.Choice(
            ("empty", (false, false)), ("stop", (true, false)), ("mirror", (true, false)), ("absorber", (true, true)));
        if (absorbs)
        {
            remarks.Warnings.Add("A structure's stop is a perfect conductor: it is as opaque as an absorber, "
                + "but it reflects. Write design.surround = \"stop\" for it.");
        }

        return stopped && plan.Period is not null ? throw entry.Error("A periodic device has no surround.")
            : stopped && written.Kind == PillarShape.Kind ? throw entry.Error(
                "Pillars have no stop. To light only the lens, use a beam that fills its aperture.")
            : written.Structure.Stop is not null ? throw entry.Error("The structure has its own 'stop' already.")
            : stopped;
    }

    /// <summary>The library's rows within the design's sizes, with theirs in the case's unit.</summary>
    private CellLibrary ReadLibrary(Section file, (double Least, double Most)? sizes, Intent intent)
    {
        var (whole, unit, size) =
            LibrarySection.Read(file, nominal.Setting, intent.Reflected, remarks, ofSheet: false);
        if (written.Kind == PillarShape.Kind && size?.Meaning.Measure == SizeMeasure.DutyCycle)
        {
            throw file.Error("A pillar's fill factor may be of its width or of its area. Give its diameter or radius.");
        }

        double factor = Units.Convert(unit, nominal.Setting.Unit, "The library's size", remarks)
            * (size?.Factor(Measure, _pitch, remarks) ?? 1);
        var (least, most) = sizes ?? (0, _pitch);
        var library = whole.Within(factor, least, most);
        return library.Sizes.Length >= (sizes is null ? whole.Sizes.Length : 1) ? library : throw file.Error(
            $"The sizes run from {factor * whole.Sizes[0]:G8} to {factor * whole.Sizes[^1]:G8}, but as "
            + $"{Measure.Stem}s of {Noun}s they must lie between {least:G8} and {most:G8}. "
            + "Name their unit in the header, as in \"size (nm)\", or keep to a part of them with design.sizes.");
    }

    /// <summary>Once for all the points of a sweep that have the same cells.</summary>
    private CellLibrary Compute(UnitCell cell, (double Least, double Most) sizes)
    {
        var structure = (Structure)cell.Problem.Scatterer;
        var (library, said) = section.Files.Cached($"library {cell.Identity} {sizes}", () =>
        {
            var own = new Remarks();
            try
            {
                return (ComputedLibrary.Of(cell, sizes, own), own);
            }
            catch (ProblemException e) when (
                e.Key is "structure.pitch" or "structure.extent" or "structure.period" && section.Has("pitch"))
            {
                throw section["pitch"].Error(e.Message);
            }
        });
        remarks.Add(said);
        remarks.Notes.AddRange(
            from other in Pattern.All(structure)
            where other.In(structure).Length + (other.OfFilm ? 0 : structure.Layers[other.Index].PillarCount) > 0
            let noun = written.Kind == RidgeShape.Kind ? other.Noun : Noun
            select $"The library's cells leave out the {noun}s of {other.Owner}.");
        return library;
    }
}
