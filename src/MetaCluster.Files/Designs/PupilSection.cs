using MetaCluster.Designs;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Designs;

/// <summary>Reads what [design] has in three dimensions, or has in another form.</summary>
internal static class PupilSection
{
    /// <summary>The keys that say how a device is made of cells.</summary>
    public static IReadOnlyList<string> CellKeys { get; } = ["lattice", "phase_map", "solve"];

    public static IReadOnlyList<string> Keys { get; } = ["diameter", "length", "azimuth", .. CellKeys];

    /// <summary>All but the cells.</summary>
    public static Design Read(Section design, bool ofRings)
    {
        design.Refuse(["period"], "In three dimensions a design is finite: give it a 'diameter'.");
        design.Refuse(
            ["layout", "columns"],
            $"In three dimensions a given layout goes in its layer, as {(ofRings ? "rings" : "pillars")} = "
                + "\"layout.csv\". The design then judges it.");
        design.Refuse(ofRings ? ["width", "length", "lattice"] : [], "This is for pillars. Rings have a 'diameter'.");
        design.Refuse(design.Has("diameter") ? ["width", "length"] : [], "A device is round or rectangular, not both.");
        design.Refuse(design.Has("width") ? [] : ["length"], "This goes with a 'width'.");
        design.Refuse(design.Has("angle") ? [] : ["azimuth"], "This goes with an 'angle'.");

        var focus = design.Find("focus")?.Location();
        return new(
            new(focus is var (x, _, z) ? new(x, z) : null, design.Find("angle")?.Number(), DesignSection.Side(design))
            {
                Across = focus?.Y ?? 0,
                Azimuth = design.Find("azimuth")?.Number() ?? 0,
            })
        {
            Pupil = design.Find("diameter") is { } diameter ? Pupil.Disc(diameter.Positive())
                : design.Find("width")?.Positive() is { } width
                    ? new(width, design.Find("length")?.Positive() ?? width, IsRound: false)
                : null,
            Tolerance = design.Find("tolerance")?.Positive(),
        };
    }

    /// <summary>Adds the lattice and a map of phases.</summary>
    public static CellPlan ReadCells(Section design, CellPlan plan, Pupil? pupil, Setting setting, Remarks remarks)
    {
        return plan with
        {
            Hexagonal = design.Find("lattice")?.Choice(("square", false), ("hexagonal", true)) ?? false,
            Map = design.Find("phase_map") is { } file && pupil is not null
                ? new PhaseMapFile(file, design, setting, remarks).Read(pupil).At
                : plan.Map,
        };
    }
}
