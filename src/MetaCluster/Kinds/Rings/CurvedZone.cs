using MetaCluster.Cascades;
using MetaCluster.Layered;
using MetaCluster.Leaning;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Kinds.Rings;

/// <summary>The zone of a ring's leaning wall at one curvature, in one harmonic.</summary>
internal sealed class CurvedZone
{
    private static readonly FieldComponent[] Along = [FieldComponent.Ex, FieldComponent.Ey];

    private readonly Dictionary<Side, ComplexMatrix[]> _loadings;
    private readonly Dictionary<Side, FaceReading[]> _readings;
    private readonly double _curvature;

    /// <summary>It lets go of the zone's inside, unless that `isRead`.</summary>
    public CurvedZone(CondensedZone zone, bool isRead)
    {
        var sides = zone.Form.Bands.Stack.OpenSides;
        _loadings = sides.ToDictionary(side => side, side => Array.ConvertAll(Along, own => zone.Loading(side, own)));
        _readings = sides.ToDictionary(side => side, side => Array.ConvertAll(Along, own => zone.Read(new(own, side))));
        (Stiffness, Inside, _curvature) = (zone.Stiffness, isRead ? zone : null, zone.Form.Stretch(1) - 1);
    }

    /// <summary>See <see cref="CondensedZone.Stiffness"/>.</summary>
    public ComplexMatrix Stiffness { get; }

    public CondensedZone? Inside { get; }

    /// <summary>The radii of a face's quadrature, where the zone ends at r.</summary>
    public double[] Radii(Side side, double r) => Array.ConvertAll(_readings[side][0].X, x => r + x);

    /// <summary>Its weights, for ∫ … dr.</summary>
    public double[] Weights(Side side) =>
        [.. _readings[side][0].Weights.Zip(_readings[side][0].X, (weight, x) => weight / (1 + _curvature * x))];

    /// <summary>The loads of a density that multiplies Er and Eθ, at those radii.</summary>
    public ComplexMatrix Loads(Side side, (Complex Radial, Complex Azimuthal)[] density)
    {
        var loads =
            MatrixProduct.Of(ComplexMatrix.Of(1, density.Length, (_, i) => density[i].Radial), _loadings[side][0]);
        MatrixProduct.Add(
            ComplexMatrix.Of(1, density.Length, (_, i) => density[i].Azimuthal), _loadings[side][1], loads);
        return loads;
    }

    /// <summary>Er and Eθ at those radii.</summary>
    public (ComplexMatrix Radial, ComplexMatrix Azimuthal) OnFace(Side side, ComplexMatrix inputs) =>
        (MatrixProduct.Of(inputs, _readings[side][0].Values), MatrixProduct.Of(inputs, _readings[side][1].Values));
}
