using MetaCluster.Designs;
using MetaCluster.Designs.Sheets;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Input;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;
using MetaCluster.Kinds.Sheets.GeneralisedLaws;
using MetaCluster.Kinds.Sheets.Planning;

namespace MetaCluster.Files.Sheets;

/// <summary>Reads a sheet: a [surface], or a [design] of cells from a [library].</summary>
internal sealed class SheetReader : IKindReader
{
    private const int DefaultDensities = 1001;

    private static readonly string[] DesignKeys = ["surround", "interpolation"];

    public string Section => "surface";

    public IReadOnlyList<string> ObserveKeys { get; } = ["first_order_pattern", "densities", "spectral_radius"];

    public (Problem Problem, Device? Device) Read(Conditions run, Func<Conditions> nominal, Remarks remarks)
    {
        var root = run.Root;
        if (run.Dimensions == 3)
        {
            throw root[Section].Error(SheetValidation.TwoDimensionsOnly);
        }

        if (root.Find("design")?.Section().Find("sizes") is { } sizes)
        {
            throw sizes.Error("A library is computed from a [structure], and the case has none.");
        }

        if (root.Has("library"))
        {
            return root.Has(Section)
                ? throw root["library"].Error("A case has a [surface] or a [library], not both.")
                : Build(run, nominal(), remarks);
        }

        if (root.Has("design") && !root.Has(Section))
        {
            throw root["design"].Error(
                "A design needs a [library] of cells, or a [surface] to judge, or a [structure] to lay out or judge.");
        }

        var surface = SurfaceSection.Read(root[Section].Section(), run.Setting, remarks);
        var problem = SheetDesign.State(surface, run.Lighting);
        if (root.Find("design")?.Section() is not { } section)
        {
            return (problem, null);
        }

        var design = DesignSection.Read(section, run, DesignKeys);
        section.Refuse([.. DesignSection.CellKeys, .. DesignKeys],
            "This builds a device from a [library], but the case gives its own [surface].");
        var intent = new Intent(design.Aim, IncidentLight.Of(problem));
        return (problem, Device.Of(design, intent, problem, surface.Extent, remarks));
    }

    public (Problem Problem, Presenter Presenter) Complete(Section root, Problem problem, Device? device)
    {
        var observe = root.Find("observe")?.Section();
        problem = problem with
        {
            Densities = observe?.Find("densities") is { } entry
                ? entry.AxisOrSwitch(Limits.Samples, () => WholeSpan(problem.Surface, entry))
                : null,
            SpectralRadius = observe?.Find("spectral_radius")?.Boolean() ?? false,
        };
        if (device?.Row is not null && root.Find("solver")?.Section().Has("models") != true)
        {
            problem = SheetDesign.WithRayOptics(problem);
        }

        bool firstOrder = observe?.Find("first_order_pattern")?.Boolean() ?? false;
        if (firstOrder)
        {
            FirstOrderPattern.Check(problem);
        }

        return (problem, new SheetPresenter(firstOrder) { Ridges = root.Has("mask") ? RidgesOf(root, device) : null });
    }

    /// <summary>A [mask] says that the sizes of the cells are the widths of ridges.</summary>
    private static ShapeSet RidgesOf(Section root, Device? device)
    {
        var layout = device?.Layout
            ?? throw root["mask"].Error("A mask needs a [structure], or cells from a [library].");
        double factor = Units.Convert(device.SizeUnit, root.Find("unit")?.Text(), "", new());
        return layout.PresentSizes().All(size => size >= 0 && factor * size <= layout.Pitch * (1 + 1e-9))
            ? layout.Cells().Resized(size => factor * size)
            : throw root["mask"].Error("The cells' sizes are not widths from 0 to the pitch. If their unit is not the "
                + "case's, name it in the library's header, and set 'unit' in the case.");
    }

    private static (Problem Problem, Device Device) Build(Conditions run, Conditions nominal, Remarks remarks)
    {
        var section = nominal.Root["design"].Section();
        var design = DesignSection.Read(section, nominal, DesignKeys);
        var intent = new Intent(design.Aim, new(nominal.Source, nominal.Setting.Wavelength));
        var (library, sizeUnit, size) =
            LibrarySection.Read(nominal.Root["library"].Section(), nominal.Setting, intent.Reflected, remarks);
        var sizes = new SizeRange(library.Sizes[0], library.Sizes[^1], sizeUnit)
        {
            Measure = size?.Meaning ?? SizeName.Of("size"),
        };
        var plan = new CellPlan(section["pitch"].Positive()) { Period = section.Find("period")?.Positive() };
        design = design with { Cells = DesignSection.ReadCells(section, plan, sizes, nominal.Setting, remarks) };
        var sheet = new SheetDesign(
            design,
            section.Find("surround")
                ?.Choice(("empty", Surround.Empty), ("absorber", Surround.Absorber), ("mirror", Surround.Mirror)),
            section.Has("interpolation") ? TableSection.ReadInterpolation(section) : null);

        var tiling = Tiler.LayOut(design, intent, library, nominal.Setting.Convention, remarks);
        var designed = library;
        if (run.Setting != nominal.Setting)
        {
            library = AtAnotherWavelength(run, intent, library, tiling.Layout.PresentSizes(), remarks);
        }

        var (problem, device) = sheet.Build(intent, tiling, library, run.Lighting, remarks);
        return (problem, device with { SizeUnit = sizeUnit, Library = designed });
    }

    private static CellLibrary AtAnotherWavelength(
        Conditions run, Intent intent, CellLibrary designed, double[] sizes, Remarks remarks)
    {
        var section = run.Root["library"].Section();
        var (library, _, _) = LibrarySection.Read(section, run.Setting, intent.Reflected, remarks);
        bool Same(bool reflected) => library.Listed(reflected).SequenceEqual(designed.Listed(reflected));
        if (Same(true) && Same(false))
        {
            remarks.Warnings.Add("The library's values do not change with the wavelength, "
                + "so this sweep leaves out the dispersion of the cells.");
        }

        return sizes.Min() >= library.Sizes[0] && sizes.Max() <= library.Sizes[^1] ? library
            : throw section.Error("At this wavelength the library does not cover the sizes of the device.");
    }

    private static Axis WholeSpan(Surface surface, Entry entry) => surface switch
    {
        { Period: { } period } => new(0, period, DefaultDensities),
        { Extent: var (start, end) } => new(start, end, DefaultDensities),
        _ => throw entry.Error("This surface has no period or extent, so say where: { from = …, to = …, count = … }."),
    };
}
