using MetaCluster.Designs;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;
using MetaCluster.Surfaces;

namespace MetaCluster.Files.Designs;

/// <summary>A case at one wavelength and angle: its sections, its setting and its source.</summary>
internal sealed record Conditions(Section Root, Setting Setting, Source Source)
{
    public IncidentLight Light => new(Source, Setting.Wavelength);
}

/// <summary>Reads [design]: with [library] it builds the surface, and beside [surface] it only says what to measure.</summary>
internal static class DesignSection
{
    private static readonly string[] JudgingKeys = ["focus", "angle", "side", "width", "tolerance"];

    private static readonly string[] BuildingKeys = ["pitch", "period", "layout", "columns", "phase", "snap", "surround", "interpolation"];

    /// <summary>Judges a surface that the case gives itself.</summary>
    public static Design Judge(Conditions run, Surface surface, Remarks remarks)
    {
        var design = run.Root["design"].Section().Allow([.. JudgingKeys, .. BuildingKeys]);
        Forbid(design, BuildingKeys, "This builds a device from a [library], but the case gives its own [surface].");
        var intent = Intent.Read(design, run.Light);
        var result = new Design(surface) { Tolerance = design.Find("tolerance")?.Positive() };
        if (design.Entries.All(entry => entry.Key == "tolerance"))
        {
            return result;
        }

        bool reflected = intent.Reflected ?? throw design.Error("Say which side the device works on: side = \"reflected\" or \"transmitted\".");
        if (surface.Period is { } period)
        {
            Forbid(design, ["width"], "A periodic surface has no width.");
            return result with { Goal = intent.Goal(design, period, reflected, remarks), Row = Row(0, period, reflected, run) };
        }

        var extent = surface.Extent ?? throw design.Error("Figures of merit need a surface with an extent or a period.");
        double half = (design.Find("width")?.Positive() ?? extent.End - extent.Start) / 2, middle = (extent.Start + extent.End) / 2;
        if (!design.Has("width"))
        {
            remarks.Notes.Add("The device is assumed to fill the surface's extent, and efficiencies are shares of the power on that. Set design.width if it is narrower.");
        }

        return result with
        {
            Goal = intent.Goal(new Aperture(middle - half, middle + half, run.Light), reflected, remarks),
            Row = Row(middle - half, middle + half, reflected, run),
        };
    }

    /// <summary>Builds the device for the nominal conditions, so that a sweep does not design it anew, and lights it as in this run.</summary>
    public static Design Build(Conditions run, Conditions nominal, Remarks remarks)
    {
        var design = nominal.Root["design"].Section().Allow([.. JudgingKeys, .. BuildingKeys]);
        var intent = Intent.Read(design, nominal.Light);
        var (library, sizeUnit) = LibrarySection.Read(nominal.Root["library"].Section(), nominal.Setting, intent.Reflected, remarks);
        bool reflected = intent.Reflected ?? library.MostlyReflects, periodic = design.Has("period");
        if (intent.Reflected is null)
        {
            remarks.Notes.Add($"The device is assumed to work in {(reflected ? "reflection" : "transmission")}, the stronger in the library. Set design.side if it does not.");
        }
        else if (library.Listed(reflected).All(z => z == Complex.Zero))
        {
            throw (design.Find("focus") ?? design["side"]).Error($"This is on the {(reflected ? "reflected" : "transmitted")} side, to which the library's cells send nothing. "
                + $"The light comes from {(run.Source.From == Side.Above ? "above, y > 0" : "below, y < 0")}.");
        }

        var (layout, chosen) = Cells(design, intent, library, reflected, nominal.Setting, sizeUnit, remarks);
        double[] sizes = Array.FindAll(layout.Sizes, double.IsFinite);
        if (library.CoarsestStep(sizes, reflected) is ( > Math.PI / 2, _) coarse)
        {
            remarks.Warnings.Add($"Cells such as size {coarse.Size:G6} lie between rows of the library whose phases are {double.RadiansToDegrees(coarse.Step):0}° apart, "
                + "so their values are a guess. Add rows there, or use only listed sizes (design.snap).");
        }

        if (run.Setting != nominal.Setting)
        {
            library = AtAnotherWavelength(run, intent, library, sizes, remarks);
        }

        var surround = design.Find("surround")?.Choice(("empty", Surround.Empty), ("absorber", Surround.Absorber), ("mirror", Surround.Mirror));
        if (surround is null && !periodic)
        {
            remarks.Notes.Add("The device is assumed to stand in empty space. Set design.surround for an absorbing stop or a mirror.");
        }

        var outside = Layout.Coefficients(surround ?? Surround.Empty, run.Setting.Polarization);
        var interpolation = TableSection.ReadInterpolation(design);
        var surface = layout.Build(library, outside, interpolation, periodic);
        if (interpolation == Interpolation.Smooth && layout.LargestStep(library, reflected, periodic) is ( > 0.8 * Math.PI, _) leap)
        {
            remarks.Warnings.Add($"Neighbouring cells differ in phase by {double.RadiansToDegrees(leap.Step):0}° at x = {leap.At:G6}, and a smooth join may turn the wrong way. "
                + "Use a smaller pitch, or interpolation = \"nearest\".");
        }
        else if (!design.Has("interpolation"))
        {
            remarks.Notes.Add("The cells are assumed to join smoothly. Set design.interpolation = \"nearest\" for steps.");
        }

        return new(surface)
        {
            Chosen = chosen,
            Tolerance = design.Find("tolerance")?.Positive(),
            Row = Row(layout.Start, layout.End, reflected, run),
            Goal = surface.Period is { } period
                ? intent.Goal(design, period, reflected, remarks)
                : intent.Goal(new Aperture(layout.Start, layout.End, run.Light), reflected, remarks),
        };
    }

    private static CellLibrary AtAnotherWavelength(Conditions run, Intent intent, CellLibrary designed, double[] sizes, Remarks remarks)
    {
        var section = run.Root["library"].Section();
        var (library, _) = LibrarySection.Read(section, run.Setting, intent.Reflected, remarks);
        if (library.Listed(true).SequenceEqual(designed.Listed(true)) && library.Listed(false).SequenceEqual(designed.Listed(false)))
        {
            remarks.Warnings.Add("The library's values do not change with the wavelength, so this sweep leaves out the dispersion of the cells.");
        }

        return sizes.Min() >= library.Sizes[0] && sizes.Max() <= library.Sizes[^1] ? library
            : throw section.Error("At this wavelength the library does not cover the sizes of the device.");
    }

    private static (Layout Layout, ChosenCells? Chosen) Cells(
        Section design, Intent intent, CellLibrary library, bool reflected, Setting setting, string? sizeUnit, Remarks remarks)
    {
        double pitch = design["pitch"].Positive();
        int? perPeriod = null;
        if (design.Find("period") is { } period)
        {
            Forbid(design, ["width"], "A device has a width or a period, not both.");
            perPeriod = Count(period, pitch);
            if (Math.Abs(perPeriod.Value * pitch / period.Positive() - 1) > 1e-6)
            {
                throw period.Error($"The period must be a whole number of pitches, such as {perPeriod * pitch:G8}.");
            }
        }

        if (design.Has("layout"))
        {
            Forbid(design, ["width", "phase", "snap"], "This is for choosing cells, but design.layout gives them.");
            return (LayoutTable.Read(design, pitch, perPeriod, library, (setting.Unit, sizeUnit), remarks), null);
        }

        Forbid(design, ["columns"], "This names the columns of design.layout. Those of the library go in [library].");
        if (intent is { Focus: null, Sine: null } && !design.Has("phase"))
        {
            throw design.Error("Give the cells as a 'layout', or a target: 'focus' for a lens, 'angle' for a deflector, or a 'phase' formula.");
        }

        int count = perPeriod ?? Count(design.Find("width") ?? throw design.Error("Give the device a 'width', or a 'period'."), pitch);
        if (perPeriod is null && Math.Abs(count * pitch / design["width"].Positive() - 1) > 1e-6)
        {
            remarks.Notes.Add($"The width is rounded to a whole number of cells: {count * pitch:G8}.");
        }

        var chosen = TargetCells.Choose(design, intent, new(perPeriod is null ? -count * pitch / 2 : 0, pitch, new double[count]), library, reflected, setting.Convention, remarks);
        return (chosen.Layout, chosen);
    }

    private static int Count(Entry length, double pitch) => Math.Round(length.Positive() / pitch) is >= 1 and <= TableLimits.Rows and double count
        ? (int)count
        : throw length.Error($"This is {length.Positive() / pitch:G4} pitches. A device has from 1 to {TableLimits.Rows:N0} cells.");

    private static Grid Row(double start, double end, bool reflected, Conditions run) =>
        Assessor.Row(start, end, reflected == (run.Source.From == Side.Above) ? Side.Above : Side.Below, run.Setting.Wavelength);

    private static void Forbid(Section design, string[] keys, string cause)
    {
        if (design.Entries.FirstOrDefault(entry => keys.Contains(entry.Key)) is { } entry)
        {
            throw entry.Error(cause);
        }
    }
}
