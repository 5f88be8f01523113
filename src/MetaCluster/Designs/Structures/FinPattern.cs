using MetaCluster.Designs.Optimising;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Designs.Structures;

/// <summary>The fins of one layer, as shapes. They cannot leave their places.</summary>
internal sealed class FinPattern(Structure structure, int layer) : IPattern
{
    public const int Width = 2, Length = 3, Angle = 4;

    private readonly int _first = structure.FirstSlope(layer);

    public ShapeSet Shapes { get; } =
        new FinShape(structure.Layers[layer].FinForm!.Value).Of(structure.Layers[layer].Fins);

    public IScatterer Fill(IScatterer scatterer, ShapeSet shapes) =>
        new Pattern(layer, OfFilm: false).Fill((Structure)scatterer, FinShape.FinsOf(shapes));

    public ShapeSet Slopes(double[] gradient) => ShapeSet.Of(Shapes.Kind, Shapes.Count, (fin, parameter) =>
        parameter < Width ? double.NaN : gradient[_first + 3 * fin + parameter - Width]);
}
