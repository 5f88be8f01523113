using MetaCluster.Layered;
using MetaCluster.Leaning;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Kinds.Rings;

/// <summary>A curvature's share in a zone, and the waves that each of its loads sends outwards and inwards.</summary>
internal sealed record ZoneShare(double Share, CurvedZone Zone, ComplexMatrix Outward, ComplexMatrix Inward);

/// <summary>
/// The zone that ends at a radius, as a blend of one or two curvatures. Its fields and densities have the factor √r of
/// that radius.
/// </summary>
internal sealed record RingZone(double Radius, ZoneShare[] Shares)
{
    public double[] Radii(Side side) => Shares[0].Zone.Radii(side, Radius);

    /// <summary>Adds the waves that a load sends out.</summary>
    public void Launch(ZoneLoad load, ComplexMatrix outward, ComplexMatrix inward)
    {
        foreach (var own in Shares)
        {
            var loads = Loads(own.Zone, load);
            Entrywise.Set(own.Share, loads, loads);
            MatrixProduct.Add(loads, own.Outward, outward);
            MatrixProduct.Add(loads, own.Inward, inward);
        }
    }

    /// <summary>E along a face, at its <see cref="Radii"/>.</summary>
    public Cylindrical[] OnFace(Side side, ZoneState state)
    {
        var sums = new Cylindrical[Radii(side).Length];
        foreach (var (share, zone, _, _) in Shares)
        {
            var (radial, azimuthal) = zone.OnFace(side, Inputs(zone, state));
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] += share / Math.Sqrt(Radius) * Cylindrical.Planar(radial[0, i], azimuthal[0, i], 0);
            }
        }

        return sums;
    }

    /// <summary>E or H at a radius and a spot in the layers.</summary>
    public Func<double, Spot, Cylindrical> Inside(ZoneState state)
    {
        var solved = Array.ConvertAll(Shares, own => own.Zone.Inside!.Solve(Inputs(own.Zone, state)));
        return (r, spot) => Shares.Zip(solved, (own, solution) =>
        {
            var parts = own.Zone.Inside!.At(r - Radius, spot.Height).Field.In(solution, 1);
            Complex Of(int axis) => Sampled.Of(spot.Component + axis, parts, 0);
            return own.Share / Math.Sqrt(Radius) * Cylindrical.Planar(Of(0), Of(1), Of(2));
        }).Aggregate((a, b) => a + b);
    }

    public void AddHeat(ZoneState state, double[] heat) => Array.ForEach(Shares, own =>
        own.Zone.Inside!.Form.AddHeat(own.Zone.Inside.Solve(Inputs(own.Zone, state)), [Math.Tau * own.Share], heat));

    /// <summary>The weak form between two fields: all of it, and its parts on the two cuts of the first.</summary>
    public (Complex Whole, Complex Inner, Complex Outer) Form(ZoneState first, ZoneState second)
    {
        var (sums, cut) = (new Complex[3], first.Inner.Columns);
        foreach (var (share, zone, _, _) in Shares)
        {
            ComplexMatrix own = Inputs(zone, first), image = MatrixProduct.Of(Inputs(zone, second), zone.Stiffness);
            for (int i = 0; i < own.Columns; i++)
            {
                sums[Math.Min(2, i / cut)] += share * own[0, i] * image[0, i];
            }
        }

        return (sums[0] + sums[1] + sums[2], sums[0], sums[1]);
    }

    private ComplexMatrix Loads(CurvedZone zone, ZoneLoad load) =>
        zone.Loads(load.Side, Array.ConvertAll(load.Density(Radii(load.Side)), own =>
            (Math.Sqrt(Radius) * own.Radial, Math.Sqrt(Radius) * own.Azimuthal)));

    private ComplexMatrix Inputs(CurvedZone zone, ZoneState state) =>
        ComplexMatrix.Beside(state.Inner, state.Outer, Loads(zone, state.Load));
}

/// <summary>A load on a face: what multiplies Er and Eθ at some radii.</summary>
internal sealed record ZoneLoad(Side Side, Func<double[], (Complex Radial, Complex Azimuthal)[]> Density);

/// <summary>All that the field in a zone follows from: the shapes on its two cuts, and its load.</summary>
internal sealed record ZoneState(ComplexMatrix Inner, ComplexMatrix Outer, ZoneLoad Load);

/// <summary>A zone with its state under each load.</summary>
internal sealed record SolvedZone(RingZone Zone, ZoneState[] States);
