using MetaCluster.Files.Toml;
using MetaCluster.Kinds.Pillars.Radiating;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Files.Structures;

/// <summary>Reads what makes a layer's ridges other than upright rectangles.</summary>
internal static class WallKeys
{
    public const string Slant = "slant", Sidewall = "sidewall", Polygons = "polygons", Coating = "coating";

    public static IReadOnlyList<string> All { get; } = [Slant, Sidewall, Polygons, Coating];

    /// <param name="layer">As it is without them.</param>
    /// <param name="shape">Its table, for lengths.</param>
    /// <param name="index">Reads the coating's.</param>
    public static Layer Read(Layer layer, Section shape, Func<Complex> index)
    {
        shape.Refuse(shape.Has("ridge_index") ? [] : [Polygons], "Polygons need a 'ridge_index' in the same layer.");
        shape.Refuse(
            shape.Has(Polygons) && !shape.Has("ridges") ? [Slant, Sidewall] : [],
            "This leans the walls of 'ridges'. A polygon has its own corners.");
        var polygons = shape.Find(Polygons)?.List() ?? [];
        if (polygons.Sum(own => own.IsList ? own.List().Count : 1) > WallChecks.MostCorners)
        {
            throw shape[Polygons].Error($"The limit is {WallChecks.MostCorners:N0} corners.");
        }

        double thickness = shape.Find(Coating)?.Section().Allow("thickness", "index")["thickness"].Number() ?? 0;
        return layer with
        {
            Slant = shape.Find(Slant)?.Number() ?? 0,
            Sidewall = shape.Find(Sidewall)?.Number() ?? 0,
            Polygons = [.. polygons.Select(Corners)],
            Coating = thickness == 0 ? null : new(thickness, index()),
        };
    }

    private static Vertex[] Corners(Entry polygon) => polygon.IsList && polygon.List().All(own => own.IsList)
        ? [.. polygon.List().Select(own => own.Point()).Select(own => new Vertex(own.X, own.Y))]
        : throw polygon.Error("Expected a list of polygons, each a list of corners: [[[0, 0], [0.5, 0], [0.5, 0.3]]].");
}
