using MetaCluster.Cascades;
using MetaCluster.Layered;
using MetaCluster.Numerics.Special;

namespace MetaCluster.Kinds.Ridges.Faces;

/// <summary>A block's share of a solved field.</summary>
internal interface IField
{
    Stretches Stretches { get; }

    /// <summary>See <see cref="ResonanceProbe"/>. It is 0 if that was not run.</summary>
    double Gain { get; }

    /// <summary>
    /// The same with its stretches as a level line meets them. Only that may be read at the line's height.
    /// </summary>
    IField At(double y) => this;

    /// <summary>What radiates from an outer face, for each stretch. The function is for one thread.</summary>
    Func<int, Trace> OnFace(Side side, FieldComponent component);

    /// <summary>A component, p·∂u/∂x or p·∂u/∂y at a height in the layers, for a stretch and an x in it.</summary>
    Func<int, double, Complex> Inside(double y, FieldComponent component, Derivative derivative);
}
