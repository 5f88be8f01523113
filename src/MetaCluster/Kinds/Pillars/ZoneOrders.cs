using MetaCluster.Leaning;
using MetaCluster.Numerics.Special;

namespace MetaCluster.Kinds.Pillars;

/// <summary>What the zone of a leaning wall adds to <see cref="FaceOrders"/>, by quadrature along the radius.</summary>
internal static class ZoneOrders
{
    /// <summary>For each wave vector: E along it, across it, and up.</summary>
    public static (Complex Along, Complex Across, Complex Up)[] Of(
        CellField field, int body, int wall, Side side, Complex[] orders)
    {
        var (most, radius, i) = (field.Scattering.Most, field.Shape(body).Radii[wall], Complex.ImaginaryOne);
        var (sums, j) = (new (Complex Along, Complex Across, Complex Up)[orders.Length], new double[2 * most + 3]);
        var zones = Enumerable.Range(-most, 2 * most + 1).Select(n => field.InZone(body, n, wall)).ToArray();
        var band = zones[0].Zone.Form.Bands.Beside(side);
        var length = band.Samples[0].Weight;
        foreach (var element in zones[0].Zone.Form.Elements)
        {
            var sampled = Array.ConvertAll(zones, own => own.Zone.Form.Sample(element, band));
            var values = sampled.Zip(zones, (own, zone) => own.In(zone.Solution, 1)).ToArray();

            // Each point is sampled on the face and then in the first link, from which Ez is taken back by ∇·E = 0.
            for (int entry = 0; entry < element.Samples.Length * orders.Length; entry++)
            {
                var (point, order) = (2 * (entry / orders.Length), entry % orders.Length);
                var (k, row) = (orders[order].Magnitude, Sampled.Parts * point);
                var turn = k == 0 ? -i : -i * orders[order] / k;
                var factor = Math.Tau * radius * sampled[0].Weights[point] / length / field.Cell.Lattice.Area
                    * Complex.FromPolarCoordinates(
                    1, -most * turn.Phase - BravaisLattice.Dot(orders[order], field.Cell.Bodies[body].Centre));
                Bessel.J(-most - 1, k * (radius + sampled[0].X[point]), j);
                for (int at = 0; at <= 2 * most; at++, factor *= turn)
                {
                    var (own, sign, turned) = (values[at], at < most ? -1 : 1, (j[at] + j[at + 2]) / 2);
                    var slope = new Complex(0, (j[at] - j[at + 2]) / 2);
                    Complex Along(int first) => slope * own[first, 0] + sign * turned * own[first + 1, 0];
                    ref var sum = ref sums[order];
                    sum.Along += factor * Along(row);
                    sum.Across += factor * (sign * slope * own[row + 1, 0] - turned * own[row, 0]);
                    sum.Up += factor * (j[at + 1] * own[row + Sampled.Parts + 2, 0]
                        + i * k * length / (side == Side.Above ? 2 : -2) * Along(row + Sampled.Parts));
                }
            }
        }

        return sums;
    }
}
