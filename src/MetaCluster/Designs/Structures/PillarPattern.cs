using MetaCluster.Designs.Optimising;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Designs.Structures;

/// <summary>The pillars of one layer, as shapes. They cannot leave their places.</summary>
internal sealed class PillarPattern(Structure structure, int layer) : IPattern
{
    private readonly int _first = structure.FirstSlope(layer);

    public ShapeSet Shapes { get; } = RoundShapes.Of(structure.Layers[layer].Pillars);

    /// <summary>Those of the layers that have any, from the bottom up.</summary>
    public static IReadOnlyList<IPattern> All(Structure structure) =>
    [
        .. structure.Layers.Index().Where(own => own.Item.PillarCount > 0).Select(IPattern (own) =>
            own.Item.Fins is [] ? new PillarPattern(structure, own.Index) : new FinPattern(structure, own.Index)),
    ];

    public IScatterer Fill(IScatterer scatterer, ShapeSet shapes) =>
        new Pattern(layer, OfFilm: false).Fill((Structure)scatterer, RoundShapes.PillarsOf(shapes));

    public ShapeSet Slopes(double[] gradient) => ShapeSet.Of(Shapes.Kind, Shapes.Count, (pillar, parameter) =>
        Shapes.Kind.Parameters[parameter].Role == ParameterRole.Size ? gradient[_first + pillar] : double.NaN);
}
