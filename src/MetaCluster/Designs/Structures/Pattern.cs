using MetaCluster.Kinds.Structures;

namespace MetaCluster.Designs.Structures;

/// <summary>One place in a structure that can be patterned: the ridges of a layer, or the strips of a film.</summary>
/// <param name="Index">Of the layer or the film, from 0.</param>
/// <param name="OfFilm">Whether it is a film's.</param>
internal readonly record struct Pattern(int Index, bool OfFilm)
{
    public string Noun => OfFilm ? "strip" : "ridge";

    /// <summary>Such as "layer 2".</summary>
    public string Owner => FormattableString.Invariant($"{(OfFilm ? "film" : "layer")} {Index + 1}");

    /// <summary>Such as "structure.layer.2".</summary>
    public string Table => $"{Structure.Section}.{Owner.Replace(' ', '.')}";

    /// <summary>Under which its faults are reported.</summary>
    public string Key => $"{Table}.{Noun}s";

    /// <summary>Of the layers from the bottom up, and then of the films.</summary>
    public static IEnumerable<Pattern> All(Structure structure) =>
        structure.Layers.Select((_, i) => new Pattern(i, false))
            .Concat(structure.Films.Select((_, i) => new Pattern(i, true)));

    /// <summary>A stop lies at the foot of a pattern, or on its top where the foot is a mirror.</summary>
    public static int StopFace(Pattern? pattern, Structure structure, Media media) =>
        Math.Max(pattern?.Foot(structure) ?? 0, media.Below is null ? Math.Min(1, structure.Layers.Length) : 0);

    /// <summary>The face on which it stands.</summary>
    public int Foot(Structure structure) => OfFilm ? structure.Films[Index].Face : Index;

    public Ridge[] In(Structure structure) => OfFilm ? structure.Films[Index].Strips : structure.Layers[Index].Ridges;

    /// <summary>The structure with these pillars here. A film has none.</summary>
    public Structure Fill(Structure structure, Pillar[] pillars)
    {
        int at = OfFilm ? -1 : Index;
        var layers = structure.Layers.Select((layer, i) => i == at ? layer with { Pillars = pillars } : layer);
        return structure with { Layers = [.. layers] };
    }

    /// <summary>The same for fins.</summary>
    public Structure Fill(Structure structure, Fin[] fins)
    {
        int at = OfFilm ? -1 : Index;
        var layers = structure.Layers.Select((layer, i) => i == at ? layer with { Fins = fins } : layer);
        return structure with { Layers = [.. layers] };
    }

    /// <summary>The same for pillars of either kind.</summary>
    public Structure Fill(Structure structure, ShapeSet pillars) => pillars.Kind is FinShape
        ? Fill(structure, FinShape.FinsOf(pillars))
        : Fill(structure, RoundShapes.PillarsOf(pillars));

    /// <summary>The structure with these ridges or strips here.</summary>
    public Structure Fill(Structure structure, Ridge[] ridges)
    {
        int at = Index;
        return OfFilm
            ? structure with { Films = [.. structure.Films.Select((f, i) => i == at ? f with { Strips = ridges } : f)] }
            : structure with
            {
                Layers = [.. structure.Layers.Select((l, i) => i == at ? l with { Ridges = ridges } : l)],
            };
    }
}
