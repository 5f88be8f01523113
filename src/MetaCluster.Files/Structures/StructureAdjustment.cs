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

/// <summary>
/// One pattern of a structure, and perhaps the height or the walls of its layer, as [optimize] frees them.
/// </summary>
internal abstract class StructureAdjustment(Brief brief) : Adjustment
{
    private const string Height = ProcessParameter.Height;

    private static readonly string[] ProcessKeys = [Height, WallKeys.Slant, WallKeys.Sidewall, WallKeys.Coating];

    protected Brief Brief => brief;

    protected Structure Structure { get; } = StructureOf(brief);

    protected Pattern Pattern { get; } = Choose(brief);

    protected string Noun => NounOf(Structure, Pattern);

    /// <summary>Those for which [optimize] has a range.</summary>
    public static ProcessParameter[] ProcessOf(Brief brief)
    {
        if (Array.FindAll(ProcessKeys, brief.Section.Has) is not [var first, ..] keys)
        {
            return [];
        }

        int number = Choose(brief) is { OfFilm: false } own
            ? own.Index
            : throw brief.Section[first].Error($"A film has no {first}.");
        var (structure, layer) = (StructureOf(brief), StructureOf(brief).Layers[number]);
        brief.Section.Refuse(
            layer.Coating is null ? [WallKeys.Coating] : [], "Give the layer a 'coating' to start from.");
        brief.Section.Refuse(layer.Polygons is [] ? [] : [Height], "The polygons of this layer fix its height.");
        ProcessParameter Made(string name, Func<Layer, double> of, Func<Layer, double, Layer> set) => new(
            name,
            scatterer => of(((Structure)scatterer).Layers[number]),
            (scatterer, value) => (Structure)scatterer with
            {
                Layers = [.. ((Structure)scatterer).Layers.Select((l, i) => i == number ? set(l, value) : l)],
            })
        {
            Lever = name is Height or WallKeys.Coating ? null : double.DegreesToRadians(layer.Thickness / 2),
            IsRough = structure.IsLensOfPillars,
            IsRemeshed = structure.IsShaped || keys is not [Height],
        };
        return Array.ConvertAll(keys, key => key switch
        {
            Height => Made(key, l => l.Thickness, (l, value) => l with { Thickness = value }),
            WallKeys.Slant => Made(key, l => l.Slant, (l, value) => l with { Slant = value }),
            WallKeys.Sidewall => Made(key, l => l.Sidewall, (l, value) => l with { Sidewall = value }),
            _ => Made(key, l => l.Coating!.Value.Thickness, (l, value) =>
                l with { Coating = new(value, l.Coating!.Value.Index) }),
        });
    }

    /// <summary>The structure is given whole, and its design only judges it.</summary>
    public override void Restate(TomlDraft root, double[] variables, string table, Remarks remarks)
    {
        var (place, design) = (Pattern.OfFilm ? "film" : "layer", root.Find("design"));
        var owner = root.Find(Structure.Section)!.Find(place, Pattern.Index)!;
        owner.Set($"{Noun}s", table);
        owner.Remove("columns", MaskPillars.LayerKey, MaskPillars.CellKey);
        foreach (var ((name, _, _), value) in Variables.Settings(variables))
        {
            (name == WallKeys.Coating ? owner.Find(name)! : owner)
                .Set(name is Height or WallKeys.Coating ? "thickness" : name, value);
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

    /// <summary>Leaning walls must not meet at the least size or gap, whatever else the search does.</summary>
    protected void RequireRoom(double least)
    {
        if (Pattern.OfFilm || (Structure.Period is not null && Structure.Films is []))
        {
            return;
        }

        var layer = Structure.Layers[Pattern.Index];
        double[] Ends(string key, double own) =>
            brief.Section.Find(key)?.Interval() is var (low, high) ? [low, high] : [own];
        double needed = (
            from height in Ends(Height, layer.Thickness)
            from slant in Ends(WallKeys.Slant, layer.Slant)
            from sidewall in Ends(WallKeys.Sidewall, layer.Sidewall)
            select WallRoom.Needed(layer with { Thickness = height, Slant = slant, Sidewall = sidewall },
                brief.Conditions[0].Problem, Structure.IsOfPillars)).Max();
        if (needed > 0 && least < (needed += brief.Conditions.Max(own => Math.Abs(own.Bias))))
        {
            throw brief.Section.Error(
                $"The search may make a {Noun} or a gap as narrow as {least:G4}, where the leaning "
                + $"walls meet. Give a 'min_feature' above {needed:G4}.");
        }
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

    /// <summary>The shapes' variables and what they are called, with those of the process that vary too.</summary>
    protected (ShapeVariables Variables, string Subject) Complete(
        ShapeVariables shapes, string subject, Remarks remarks)
    {
        if (ProcessOf(brief) is not [_, ..] process)
        {
            return (shapes, subject);
        }

        var ranges = Array.ConvertAll(process, own => Range(own, remarks));
        var variables = new ProcessVariables(
            shapes,
            [.. process.Select(own => own.Of(Structure) * (own.Lever ?? 1))],
            new([.. ranges.Select(own => own.Least)], [.. ranges.Select(own => own.Most)]))
        {
            Process = process,
            Sizes = shapes.Sizes,
            Fins = shapes.Fins,
            Hop = shapes.Hop,
        };
        return (variables, $"{string.Concat(process.Select(own => $"the {own.Name}, "))}and {subject}");
    }

    /// <summary>That of its variable. The device must be one that can be solved at the ends.</summary>
    private (double Least, double Most) Range(ProcessParameter parameter, Remarks remarks)
    {
        var (name, entry, given) = (parameter.Name, brief.Section[parameter.Name], parameter.Of(Structure));
        var ((problem, objective, _), (least, most)) = (brief.Conditions[0], entry.Interval());
        if (parameter.Lever is null && !(least >= (name == Height ? 1e-2 : 1e-3) * problem.Wavelength))
        {
            string share = name == Height ? "hundredth" : "thousandth";
            throw entry.Error($"The least {name} must be at least a {share} of the wavelength.");
        }

        double hair = 2e-3 * problem.Wavelength / (parameter.Lever ?? 1);
        foreach (var (end, beyond) in parameter.Lever is null ? [(most, hair)] : new[] { (least, -hair), (most, hair) })
        {
            try
            {
                var extreme = problem with { Scatterer = parameter.Set(Structure, end + beyond), Tolerance = 1e-2 };
                Engine.Check(objective.Pose(extreme), long.MaxValue);
            }
            catch (ProblemException e)
            {
                throw entry.Error($"At a {name} of {end:G6}: {e.Message}");
            }
        }

        if (given < least || given > most)
        {
            remarks.Warnings.Add($"The {(name == Height ? "thickness" : name)} of {Pattern.Owner} is outside "
                + $"optimize.{name}. The start, and the figures before, are of the nearest {name} within it.");
        }

        return (least * (parameter.Lever ?? 1), most * (parameter.Lever ?? 1));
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

        PixelLayers.RefuseToVary(brief.Root[Structure.Section].Section());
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
