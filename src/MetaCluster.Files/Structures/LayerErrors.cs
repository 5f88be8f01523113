using MetaCluster.Files.Kinds;
using MetaCluster.Files.Toml;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Files.Structures;

/// <summary>The errors of fabrication that fall on the layers with ridges, rings or pillars.</summary>
internal static class LayerErrors
{
    public static IReadOnlyList<ProcessError> All { get; } =
    [
        Of("height", "the height", (own, by, height) => own with { Thickness = own.Thickness * (1 + by / height) }),
    ];

    /// <summary>`change` takes a patterned layer, the error, and the thickness of all such layers together.</summary>
    private static ProcessError Of(string name, string words, Func<Layer, double, double, Layer> change)
    {
        static bool IsPatterned(Layer layer) => layer.Ridges.Length + layer.PillarCount > 0;
        IScatterer Apply(IScatterer meant, double by, Entry entry)
        {
            if (meant is not Structure structure || !structure.Layers.Any(IsPatterned))
            {
                throw entry.Error($"An error in {words} needs a [structure] with a layer of ridges, rings or pillars.");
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
