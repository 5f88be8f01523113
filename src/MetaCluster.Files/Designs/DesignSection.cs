using MetaCluster.Designs;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Designs;

/// <summary>The sizes that cells can have, and their unit if that is known.</summary>
internal sealed record SizeRange(double Least, double Most, string? Unit)
{
    /// <summary>Whose range it is, for messages.</summary>
    public string Name { get; init; } = "the library's range";

    /// <summary>What the sizes measure: a structure's widths, or whatever a sheet's library calls them.</summary>
    public SizeName Measure { get; init; } = SizeName.RidgeWidth;
}

/// <summary>Reads the keys of [design] that every kind of scatterer has.</summary>
internal static class DesignSection
{
    public const string KeepLayout = "keep_layout";

    private const int MostFrequencies = 16;

    /// <summary>The keys that say how a device is made of cells.</summary>
    public static IReadOnlyList<string> CellKeys { get; } =
        ["pitch", "period", "layout", "columns", "phase", "snap", Binary2.Key];

    /// <summary>All but the cells. The kind's own keys are allowed, and left to it.</summary>
    public static Design Read(Section design, Conditions nominal, IEnumerable<string> ownKeys, ShapeKind? kind = null)
    {
        bool inSpace = kind is not null && kind != RidgeShape.Kind;
        design.Refuse(inSpace ? [] : PupilSection.Keys, $"This is for rings or pillars: {DimensionChecks.NeedsThree}.");
        var further = inSpace ? ownKeys.Concat(PupilSection.Keys) : ownKeys;
        design.Allow(["focus", "angle", "side", "width", "tolerance", "sensor", .. CellKeys, .. further]);
        var read = inSpace
            ? PupilSection.Read(design, kind == RingShape.Kind)
            : new(new(design.Find("focus")?.Point(), design.Find("angle")?.Number(), Side(design)))
            {
                Width = design.Find("width")?.Positive(),
                Tolerance = design.Find("tolerance")?.Positive(),
            };
        var aim = read.Aim with { Sensor = ReadSensor(design, nominal.Setting.Unit) };
        return read with { Aim = Through(aim, nominal) };
    }

    /// <summary>Whether the device works in reflection, if the case says.</summary>
    public static bool? Side(Section design) =>
        design.Find("side")?.Choice(("reflected", true), ("transmitted", false));

    /// <summary>Completes a plan's pitch and period. A given layout must keep to the sizes.</summary>
    public static CellPlan ReadCells(Section design, CellPlan plan, SizeRange sizes, Setting setting, Remarks remarks)
    {
        if (plan.Period is not null)
        {
            design.Refuse(["width"], "A device has a width or a period, not both.");
        }

        if (design.Has("layout"))
        {
            design.Refuse(
                ["width", "phase", "snap", Binary2.Key], "This is for choosing cells, but design.layout gives them.");
            return plan with { Given = LayoutTable.Read(design, plan, sizes, setting.Unit, remarks) };
        }

        design.Refuse(["columns"], "This names the columns of design.layout. Those of the library go in [library].");
        bool listed = plan.Grid is null && (design.Find("snap")?.Boolean() ?? false);
        return ReadPhase(design, plan with { Snap = listed }, setting, remarks);
    }

    /// <summary>Adds a phase that is stated by a formula or by coefficients.</summary>
    public static CellPlan ReadPhase(Section design, CellPlan plan, Setting setting, Remarks remarks)
    {
        string[] stated = Array.FindAll(["phase", "phase_map", Binary2.Key], design.Has);
        design.Refuse(stated.Skip(1), $"Give a '{stated.FirstOrDefault()}' or a '{stated.LastOrDefault()}', not both.");
        return plan with
        {
            Phase = design.Find("phase")?.Formula(),
            Map = design.Find(Binary2.Key) is { } own ? Binary2.Read(own, design, setting, remarks).In(setting) : null,
        };
    }

    private static SensorPlan? ReadSensor(Section design, string? unit)
    {
        double? span = 1e-3 / Units.Metres(unit);
        if (design.Find("sensor") is not { } entry || entry.IsBoolean)
        {
            return design.Find("sensor")?.Boolean() == true ? new(null, null, [], span) : null;
        }

        var sensor = entry.Section().Allow("plane", "window", "frequencies");
        var listed = sensor.Find("frequencies")?.OneOrMany() ?? [];
        return listed.Count > MostFrequencies
            ? throw sensor["frequencies"].Error($"The limit is {MostFrequencies}. mtf.csv has the whole curve.")
            : new(
                sensor.Find("plane")?.Number(),
                sensor.Find("window")?.Positive(),
                [.. listed.Select(own => own.Positive()).Distinct()],
                span);
    }

    /// <summary>With a wafer a beam is transmitted by default, and its angle on that side is the one outside.</summary>
    private static Aim Through(Aim aim, Conditions nominal)
    {
        if (nominal.Wafer is not { } wafer || aim is { Focus: null, Angle: null })
        {
            return aim;
        }

        bool reflected = aim.Reflected ?? false, isBelow = reflected == (nominal.Source.From == MetaCluster.Side.Below);
        aim = aim with { Outside = wafer.Outside };
        return aim.Angle is not ({ } angle and > -90 and < 90)
            ? aim
            : aim with { Reflected = reflected, Angle = isBelow ? wafer.Inside(angle) : angle };
    }
}
