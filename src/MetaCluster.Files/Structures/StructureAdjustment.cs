using MetaCluster.Designs.Optimising;
using MetaCluster.Designs.Structures;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Masks;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;
using MetaCluster.Kinds.Structures;
using MetaCluster.Physics.Waves;
using MetaCluster.Solvers;

namespace MetaCluster.Files.Structures;

/// <summary>One pattern of a structure, and perhaps the height of its layer, as [optimize] frees them.</summary>
internal abstract class StructureAdjustment(Brief brief) : Adjustment
{
    protected Brief Brief => brief;

    protected Structure Structure { get; } = StructureOf(brief);

    protected Pattern Pattern { get; } = Choose(brief);

    protected string Noun => NounOf(Structure, Pattern);

    /// <summary>Null unless [optimize] has a height.</summary>
    public static Height? HeightOf(Brief brief)
    {
        if (brief.Section.Find("height") is not { } entry)
        {
            return null;
        }

        int layer = Choose(brief) is { OfFilm: false } own ? own.Index : throw entry.Error("A film has no height.");
        return new(
            scatterer => ((Structure)scatterer).Layers[layer].Thickness,
            (scatterer, height) => (Structure)scatterer with
            {
                Layers = [.. ((Structure)scatterer).Layers
                    .Select((l, i) => i == layer ? l with { Thickness = height } : l)],
            },
            IsRough: StructureOf(brief).IsLensOfPillars);
    }

    /// <summary>The structure is given whole, and its design only judges it.</summary>
    public override void Restate(TomlDraft root, double[] variables, string table, Remarks remarks)
    {
        var (place, design) = (Pattern.OfFilm ? "film" : "layer", root.Find("design"));
        var owner = root.Find(Structure.Section)!.Find(place, Pattern.Index)!;
        owner.Set($"{Noun}s", table);
        owner.Remove("columns", MaskPillars.LayerKey, MaskPillars.CellKey);
        if (Variables.Height is not null)
        {
            owner.Set("thickness", variables[^1]);
        }

        root.Remove("library");
        design?.Remove([.. DesignSection.CellKeys, .. StructureCells.Keys, .. PupilSection.CellKeys]);
        if (brief.Device is { Row: not null } device)
        {
            design!.Set("side", device.Reflected ? "reflected" : "transmitted");
        }

        if (Filled(Structure).Length > 1)
        {
            root.Find("optimize")!.Set(place, Pattern.Index + 1.0);
        }
    }

    /// <summary>`how` says more of the limits, and starts with a comma.</summary>
    protected static void WarnOfMoved(int moved, int given, string noun, Remarks remarks, string how = "")
    {
        if (moved > 0)
        {
            remarks.Warnings.Add($"{moved:N0} of the {given:N0} {noun}s that were given break the limits of "
                + $"[optimize]{how}. The start, and the figures before, are of the nearest layout that keeps them.");
        }
    }

    /// <summary>The start's least size or gap; but near half duty that would leave the search no room.</summary>
    protected double DefaultFeature(double least, double pitch, Remarks remarks)
    {
        remarks.Notes.Add($"optimize.min_feature is not set, so no {Noun} or gap will be below "
            + (least > pitch / 4 ? $"{pitch / 4:G4}, a quarter of the pitch."
                : $"{least:G4}, as in the given layout."));
        return least > 0
            ? Math.Min(least, pitch / 4)
            : throw brief.Section.Error("Give a 'min_feature': the least size and gap.");
    }

    /// <summary>For pillars: writes out the pitch and the limits, which the design may have held.</summary>
    protected void RestateLimits(TomlDraft root, IEnumerable<(string Key, object? Value)> limits)
    {
        foreach (var (key, value) in limits.Where(limit => limit.Value is not null))
        {
            root.Find("optimize")!.Set(key, value!);
        }

        if (Structure.Pitch is { } pitch)
        {
            root.Find(Structure.Section)!.Set("pitch", pitch);
        }
    }

    /// <summary>The shapes' variables and what they are called, with the height if that varies too.</summary>
    protected (ShapeVariables Variables, string Subject) Complete(
        ShapeVariables shapes, string subject, Remarks remarks)
    {
        if (HeightOf(brief) is not { } height)
        {
            return (shapes, subject);
        }

        var (entry, given) = (brief.Section["height"], height.Of(Structure));
        var (problem, objective, _) = brief.Conditions[0];
        var (least, most) = entry.Interval();
        if (!(least >= 1e-2 * problem.Wavelength))
        {
            throw entry.Error("The least height must be at least a hundredth of the wavelength.");
        }

        try
        {
            var tallest = height.Set(Structure, most + 2e-3 * problem.Wavelength);
            Engine.Check(objective.Pose(problem with { Scatterer = tallest, Tolerance = 1e-2 }), long.MaxValue);
        }
        catch (ProblemException e)
        {
            throw entry.Error($"At a height of {most:G6}: {e.Message}");
        }

        if (given < least || given > most)
        {
            remarks.Warnings.Add($"The thickness of {Pattern.Owner} is outside optimize.height. "
                + "The start, and the figures before, are of the nearest height within it.");
        }

        var variables = new HeightVariables(shapes, given, least, most)
        {
            Height = height,
            Sizes = shapes.Sizes,
            Fins = shapes.Fins,
            Hop = shapes.Hop,
        };
        return (variables, $"the height, and {subject}");
    }

    private static Structure StructureOf(Brief brief) => (Structure)brief.Conditions[0].Problem.Scatterer;

    private static string NounOf(Structure structure, Pattern pattern) =>
        structure.IsOfPillars ? "pillar" : structure.Concentric ? "ring" : pattern.Noun;

    private static Pattern[] Filled(Structure structure) =>
    [
        .. Pattern.All(structure).Where(own => own.In(structure).Any(ridge => ridge.Width > 0)
            || (!own.OfFilm && structure.Layers[own.Index].Footprints.Any(shape => !shape.IsEmpty))),
    ];

    /// <summary>The one that is named, or else the one that was laid out, or else the only one.</summary>
    private static Pattern Choose(Brief brief)
    {
        var (section, structure) = (brief.Section, StructureOf(brief));
        var filled = Filled(structure);
        string owners = string.Join(" and ", filled.Select(pattern => pattern.Owner));
        if (filled.Length == 0)
        {
            throw section.Error(
                brief.Device?.Map?.IsHeld == false ? "The cells are too many to solve, and so to optimise."
                : brief.Conditions[0].Problem.Dimensions == 2 ? "The structure has no ridges or strips to vary."
                : "The structure has no ridges, rings or pillars to vary.");
        }

        Pattern[] laidOut = [.. filled.Where(pattern => !brief.Root[Structure.Section].Section()
            [pattern.OfFilm ? "film" : "layer"].OneOrMany()[pattern.Index].Section()
            .Has($"{NounOf(structure, pattern)}s"))];
        if ((section.Find("layer") ?? section.Find("film")) is not { } entry)
        {
            return (laidOut.Length > 0 ? laidOut : filled) is [var only] ? only : throw section.Error(
                $"There are patterns in {owners}. Say which to vary, as {filled[0].Owner.Replace(" ", " = ")}.");
        }

        var named = new Pattern(entry.Integer(1, StructureChecks.MostLayers) - 1, entry.Key == "film");
        return section.Has("layer") && section.Has("film") ? throw entry.Error("Name a layer or a film, not both.")
            : !filled.Contains(named) ? throw entry.Error($"There is nothing to vary in {named.Owner}. Try {owners}.")
            : laidOut is [var other] && other != named ? throw entry.Error(
                $"The design lays out {other.Owner}. To vary another, first give it its layout.csv from a run.")
            : named;
    }
}
