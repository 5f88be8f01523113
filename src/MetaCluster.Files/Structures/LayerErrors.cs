using MetaCluster.Files.Kinds;
using MetaCluster.Files.Toml;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Files.Structures;

/// <summary>The errors of fabrication that fall on the layers with ridges, rings or pillars.</summary>
internal static class LayerErrors
{
    public static IReadOnlyList<ProcessError> All { get; } =
    [
        Of("height", "the height", (own, by, height) => Stretched(own, 1 + by / height)),
        Of("sidewall", "the wall angle", (own, by, _) => own with { Sidewall = own.Sidewall + by }, ofWalls: true)
            with { IsAngle = true },
    ];

    /// <summary>An error that passed a polygon by would go unnoticed.</summary>
    public static void RefusePolygons(Structure structure)
    {
        int layer = Array.FindIndex(structure.Layers, own => own.Polygons.Length > 0);
        Validation.Require(
            layer < 0,
            $"structure.layer.{layer + 1}.polygons",
            "A polygon takes an error of height alone. For any other, write its corners with a swept parameter.");
    }

    private static Layer Stretched(Layer layer, double by) => layer with
    {
        Thickness = layer.Thickness * by,
        Polygons = [.. layer.Polygons.Select(corners => Array.ConvertAll(corners, at => at with { Y = at.Y * by }))],
    };

    /// <summary>`change` takes a patterned layer, the error, and the thickness of all such layers together.</summary>
    private static ProcessError Of(
        string name, string words, Func<Layer, double, double, Layer> change, bool ofWalls = false)
    {
        static bool IsPatterned(Layer layer) => layer.Ridges.Length + layer.PillarCount + layer.Polygons.Length > 0;
        IScatterer Apply(IScatterer meant, double by, Entry entry)
        {
            if (meant is not Structure structure || !structure.Layers.Any(IsPatterned))
            {
                throw entry.Error($"An error in {words} needs a [structure] with a layer of ridges, rings or pillars.");
            }

            if (ofWalls)
            {
                RefusePolygons(structure);
            }

            double height = structure.Layers.Where(IsPatterned).Sum(layer => layer.Thickness);
            Layer[] made = [.. structure.Layers.Select(own => IsPatterned(own) ? change(own, by, height) : own)];
            return made.Zip(structure.Layers).Any(pair => pair.First.Thickness <= 0 && pair.Second.Thickness > 0)
                ? throw entry.Error($"An error of {by:G6} leaves nothing of a height of {height:G6}.")
                : structure with { Layers = made };
        }

        return new(name, words, Apply);
    }
}
