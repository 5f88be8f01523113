using MetaCluster.Lattices;

namespace MetaCluster.Fields;

/// <summary>A Gaussian beam, as an exact integral over plane waves at φ from its axis.</summary>
internal sealed class BeamIllumination : PlaneWaveSum
{
    private readonly double _waist, _total;
    private readonly int _heading;

    public BeamIllumination(GaussianBeam beam, double k)
    {
        (_waist, Angle, Focus, _heading) = (beam.Waist * k, beam.Angle * Math.PI / 180, new(beam.Focus.X * k, beam.Focus.Y * k), beam.From == Side.Above ? -1 : 1);

        // Beyond this the weight is below exp(−38).
        Spread = Math.Asin(Math.Min(1, 2 * Math.Sqrt(38) / _waist));
        var (nodes, weights) = Rule(0);
        _total = nodes.Select((phi, i) => weights[i] * Weight(phi)).Sum();
        Power = 2 * Math.PI * nodes.Select((phi, i) => weights[i] * Math.Pow(Weight(phi) / _total, 2)).Sum();
    }

    /// <summary>The axis, in radians from the normal.</summary>
    public double Angle { get; }

    /// <summary>The largest |φ| that carries any field.</summary>
    public double Spread { get; }

    public Point Focus { get; }

    /// <summary>∫|pattern|² over all directions.</summary>
    public double Power { get; }

    /// <summary>The stretch of the sheet on which the beam is stronger than exp(−depth), not counting its grazing skirts.</summary>
    public (double Start, double End) Footprint(double depth)
    {
        double cosine = Math.Cos(Angle), run = -_heading * Focus.Y / cosine, centre = Focus.X + run * Math.Sin(Angle);
        double width = Math.Sqrt(depth * (_waist * _waist + 4 * run * run / (_waist * _waist + 4))) / cosine;
        return (centre - width, centre + width);
    }

    public override Complex Pattern(Discretisation level, double xi, double c, int sign)
    {
        Complex pattern = Outgoing(xi, sign * c);
        return level.Closure != Closure.Background
            ? pattern
            : pattern + Outgoing(xi, c) * Scattered(level, c, sign) + Outgoing(xi, -c) * Scattered(level, -c, sign);
    }

    protected override IEnumerable<(double Kx, double Ky, Complex Amplitude)> Waves(Row row)
    {
        var (nodes, weights) = Rule(Math.Max(row.Right - Focus.X, Focus.X - row.Left) + row.Height + Math.Abs(Focus.Y));
        return nodes.Select((phi, i) =>
        {
            double kx = Math.Sin(Angle + phi), ky = _heading * Math.Cos(Angle + phi);
            return (kx, ky, Complex.FromPolarCoordinates(weights[i] * Weight(phi) / _total, -kx * Focus.X - ky * Focus.Y));
        });
    }

    private Complex Outgoing(double kx, double ky)
    {
        double phi = Math.IEEERemainder(Math.Atan2(kx, _heading * ky) - Angle, 2 * Math.PI);
        return Math.Abs(phi) > Spread ? 0 : StationaryPhase * Complex.FromPolarCoordinates(2 * Math.PI * Weight(phi) / _total, -kx * Focus.X - ky * Focus.Y);
    }

    private double Weight(double phi) => Math.Cos(phi) * Math.Exp(-Math.Pow(_waist * Math.Sin(phi) / 2, 2));

    /// <summary>A rule for points within `distance` of the focus. At grazing a background's coefficients have a kink, and can be sharply peaked.</summary>
    private (double[] Nodes, double[] Weights) Rule(double distance) => GaussPanels.On(
        GaussPanels.Cuts(-Spread, Spread, Math.Min(Spread / 5, GaussPanels.Phase / (distance + 1)), 1e-9, Math.PI / 2 - Angle, -Math.PI / 2 - Angle));
}
