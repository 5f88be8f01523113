using System.Globalization;
using MetaCluster.Designs;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Input;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Masks;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;
using MetaCluster.Solvers;

namespace MetaCluster.Files.Cases;

/// <summary>
/// Reads the top of a case file, and has each section read in turn. Ranges that depend on the physics are the solver's
/// to check.
/// </summary>
internal static class CaseReader
{
    private const double Format = 1;

    private const string MaskFormat = "A mask's format belongs in [mask].";

    private static readonly string[] Values =
        ["format", "dimensions", "title", "unit", "wavelength", "polarization", "convention"];

    private static readonly string[] Kinds = [.. KnownKinds.All.Select(kind => kind.Section)];
    private static readonly string[] Sections =
    [
        "parameters", .. Kinds, "library", "design", "source", "solver", "observe", "mask", "output",
        "sweep", "limits", "optimize", "resonances", WaferSection.Name,
    ];

    /// <summary>
    /// Checks what needs no formula: the version, and that each key at the top is known and in its place.
    /// </summary>
    public static void CheckTop(TomlNode root)
    {
        var top = (TomlTable)root.Value!;
        if (top.Count == 0)
        {
            throw new InputException(root.Place, "The case is empty. 'metacluster init' writes one to start from.");
        }

        if (top.TryGetValue("format", out var format) && format.Value is not Format)
        {
            throw new InputException(format.Place, IsOfMask(format)
                ? $"format: {MaskFormat}"
                : $"format: This version of the program reads format {Format} only.");
        }

        new Section(root, "", null!).Allow([.. Values, .. Sections]);
        foreach (string name in (string[])["parameters", .. Kinds, "source", "solver", "observe", "mask", "output"])
        {
            // A line added at the end of a file lands in its last table.
            string[] strays = name == "parameters" ? ["wavelength"]
                : Kinds.Contains(name) ? ["wavelength", "polarization", "dimensions"]
                : name == "mask" ? Values[1..] : Values;
            if (top.GetValueOrDefault(name)?.Value is TomlTable table
                && strays.FirstOrDefault(table.ContainsKey) is { } key)
            {
                throw new InputException(table[key].Place, $"Unknown key '{key}' in [{name}]. " + (
                    key == "format" && IsOfMask(table[key]) ? MaskFormat
                    : "It belongs at the top of the file, above every [table]."));
            }
        }
    }

    /// <summary>A plain number, since what the other keys mean cannot change with a parameter.</summary>
    public static int Dimensions(TomlNode root) => ((TomlTable)root.Value!).GetValueOrDefault("dimensions") switch
    {
        null or { Value: 2.0 } => 2,
        { Value: 3.0 } => 3,
        var other => throw new InputException(other.Place, "dimensions: Expected 2 or 3, without quotes."),
    };

    public static LoadedCase Read(
        CaseFile file, IReadOnlyDictionary<string, double> overrides, Employer? employer = null)
    {
        var remarks = new Remarks();
        var run = Lit(file, overrides, remarks) with { Employer = employer };
        var (root, unit) = (run.Root, run.Setting.Unit);
        if (file.Dimensions == 3)
        {
            RequireKind(root);
        }

        var kind = KindOf(root);
        RefuseOthers(root, kind);
        var (problem, device) =
            kind.Read(run, () => Nominal(file, overrides, remarks) with { Employer = employer }, remarks);
        WaferSection.Check(run, problem, device, remarks);
        remarks.Notes.AddRange(SourceSection.Notes(run.Source));
        problem = SolverSection.Read(root.Find("solver")?.Section(), problem);
        var (observe, lens) = (root.OrEmpty("observe"), device?.Goal as LensGoal);
        problem = ObserveSection.Read(observe, problem with { Power = lens?.Sensor is not null }, kind.ObserveKeys);
        observe.Refuse(root.OrEmpty("design").Has("focus") ? [] : ["spots"], "This needs a [design] with a 'focus'.");
        (problem, var presenter) = kind.Complete(root, device?.Observe(problem, remarks) ?? problem, device);

        var output = root.Find("output")?.Section().Allow("plots", "report", "mask", RayTracerFiles.Key);
        var mask = root.Find("mask") is { } entry ? MaskSection.Read(entry.Section()) : null;
        if (mask is not null)
        {
            // What the section asks for is refused now, and not after the solve.
            _ = new Mask(mask, presenter.Masked(problem), problem, unit);
        }

        bool isMixed = PolarizationOf(root, overrides)?.Is(PolarizationKey.Unpolarized) == true;
        var (first, second) = PolarizationKey.Halves(file.Dimensions);
        if (isMixed)
        {
            remarks.Notes.Add($"Efficiencies, powers and figures of merit are the mean of \"{first}\" and "
                + $"\"{second}\". Fields, their pictures and any layout are for \"{first}\".");
        }

        var loaded = new LoadedCase(file, problem, presenter)
        {
            Title = Label(root.Find("title")) ?? Spelling.Printable(Path.GetFileNameWithoutExtension(file.Path)),
            Unit = unit,
            Device = device,
            Wafer = run.Wafer,
            Other = !isMixed ? null : Read(
                file,
                new Dictionary<string, double>(overrides)
                {
                    [PolarizationKey.Override] = Array.IndexOf(PolarizationKey.Words, second),
                },
                employer),
            Spots = observe.Find("spots")?.Boolean() ?? false,
            ForRayTracers = RayTracerFiles.IsAsked(output, device, unit),
            MaskSection = output?.Find("mask")?.Boolean() ?? true ? mask ?? new() : null,
            Notes = [.. remarks.Notes.Distinct()],
            Warnings = [.. remarks.Warnings.Distinct()],
            Plots = output?.Find("plots")?.Boolean() ?? true,
            Report = output?.Find("report")?.Boolean() ?? true,
        };
        _ = loaded.Whole;
        return device is { Effort: not Effort.Whole } or { Map.IsHeld: false }
            ? loaded.Reduced($"{device.Map!.Sites.Count:N0} cells are too many to solve.")
            : loaded;
    }

    private static IKindReader KindOf(Section root) => KnownKinds.All.Where(k => root.Has(k.Section)).ToList() switch
    {
        [] => KnownKinds.All[0],
        [var only] => only,
        [var first, var second, ..] =>
            throw root[second.Section].Error($"A case has a [{first.Section}] or a [{second.Section}], not both."),
    };

    private static void RequireKind(Section root)
    {
        if (!Kinds.Any(root.Has))
        {
            throw root["dimensions"].Error("A case in three dimensions needs a [structure].");
        }
    }

    private static void RefuseOthers(Section root, IKindReader kind)
    {
        foreach (var entry in root.Find("observe")?.Section().Entries ?? [])
        {
            if (!kind.ObserveKeys.Contains(entry.Key)
                && KnownKinds.All.FirstOrDefault(other => other.ObserveKeys.Contains(entry.Key)) is { } owner)
            {
                throw entry.Error($"Only a [{owner.Section}] has this, and the case has a [{kind.Section}].");
            }
        }
    }

    private static bool IsOfMask(TomlNode format) => format.Value is List<TomlNode>
        || (format.Value is string text && !double.TryParse(text, CultureInfo.InvariantCulture, out _));

    private static Entry? PolarizationOf(Section root, IReadOnlyDictionary<string, double> overrides) =>
        overrides.TryGetValue(PolarizationKey.Override, out double word)
            ? root.Word(PolarizationKey.Name, PolarizationKey.Words[(int)word])
            : root.Find(PolarizationKey.Name);

    /// <summary>The case in its light, or in the first half of that if it is unpolarized.</summary>
    private static Conditions Lit(CaseFile file, IReadOnlyDictionary<string, double> overrides, Remarks remarks)
    {
        var root = file.Root(overrides);
        double? Given(string key) => overrides.TryGetValue(key, out double value) ? value : null;
        double? Swept(string key) =>
            Given($"{SourceSection.Name}.{key}") ?? (file.ParameterNames.Contains(key) ? null : Given(key));

        double wavelength = Given("wavelength") ?? root["wavelength"].Positive();
        var light = PolarizationOf(root, overrides) is var own && own?.Is(PolarizationKey.Unpolarized) == true
            ? root.Word(PolarizationKey.Name, PolarizationKey.Halves(file.Dimensions).First)
            : own;
        var component = file.Dimensions == 2 && light is not null ? PolarizationKey.Component(light) : default;
        var convention = root.Find("convention")?.Choice(
            ("physics", TimeConvention.Physics), ("engineering", TimeConvention.Engineering)) ?? default;
        var setting = new Setting(wavelength, convention, component, Label(root.Find("unit")));
        var source = SourceSection.Read(root, file.Dimensions, light, convention, Swept);
        return WaferSection.Read(new(root, setting, source) { Dimensions = file.Dimensions }, remarks);
    }

    /// <summary>
    /// A swept wavelength, direction or polarization lights the same device differently. A parameter designs it anew,
    /// unless the design keeps its layout.
    /// </summary>
    private static Conditions Nominal(CaseFile file, IReadOnlyDictionary<string, double> overrides, Remarks remarks)
    {
        var parameters = overrides.Where(entry => file.ParameterNames.Contains(entry.Key)).ToDictionary();
        var (nominal, plain) = (Lit(file, parameters, new()), new Dictionary<string, double>());
        var design = nominal.Root.OrEmpty("design");
        if (parameters.Count > 0 && design.Find(DesignSection.KeepLayout)?.Boolean() == true)
        {
            return nominal with { Planned = Lit(file, plain, new()) };
        }

        if ((nominal.Root.Has("library") || design.Has("sizes")) && parameters.Count > 0
            && nominal.Setting.Wavelength != file.Root()["wavelength"].Positive())
        {
            remarks.Warnings.Add("A swept parameter changes the wavelength, so the device is designed anew for each. "
                + "To keep one device, sweep wavelength itself.");
        }

        return nominal;
    }

    private static string? Label(Entry? entry) => entry is null ? null
        : entry.Text().Length <= Limits.Label ? Spelling.Printable(entry.Text())
        : throw entry.Error($"This is longer than the limit of {Limits.Label} characters.");
}
