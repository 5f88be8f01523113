using MetaCluster.Lattices;

namespace MetaCluster.Fields;

/// <summary>A Gaussian beam, as an exact integral over plane waves at φ from its axis.</summary>
internal sealed class BeamIllumination : PlaneWaveSum
{
    /// <summary>What is below exp(−Depth) is left out.</summary>
    private const double Depth = 38;

    private readonly double _waist, _total;
    private readonly int _heading;

    public BeamIllumination(GaussianBeam beam, double k)
    {
        (_waist, Angle, Focus, _heading) = (beam.Waist * k, beam.Angle * Math.PI / 180, new(beam.Focus.X * k, beam.Focus.Y * k), beam.From == Side.Above ? -1 : 1);

        Spread = Math.Asin(Math.Min(1, 2 * Math.Sqrt(Depth) / _waist));
        var (nodes, weights) = Rule(-Spread, Spread, 0);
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
        double farthest = Math.Max(row.Right - Focus.X, Focus.X - row.Left) + row.Height + Math.Abs(Focus.Y);
        var (zones, taper) = Zones(row);
        foreach (var (start, end) in zones)
        {
            var (nodes, weights) = Rule(Math.Max(start - taper, -Spread), Math.Min(end + taper, Spread), farthest);
            for (int i = 0; i < nodes.Length; i++)
            {
                double phi = nodes[i], kx = Math.Sin(Angle + phi), ky = _heading * Math.Cos(Angle + phi);
                double window = Window.Taper(Math.Max(start - phi, phi - end) / taper, Depth);
                yield return (kx, ky, Complex.FromPolarCoordinates(window * weights[i] * Weight(phi) / _total, -kx * Focus.X - ky * Focus.Y));
            }
        }
    }

    /// <summary>
    /// The ranges of φ that reach a row or its mirror image: round the directions from the focus, grazing and the two ends.
    /// Elsewhere the waves cancel, and a taper cuts them off, so that the cost grows only as the root of the distance.
    /// </summary>
    private (List<(double Start, double End)> Zones, double Taper) Zones(Row row)
    {
        double across = Math.Max(0, Math.Max(row.Left - Focus.X, Focus.X - row.Right));
        double nearest = double.Hypot(across, row.Height - Math.Abs(Focus.Y)) + 1e-9, taper = 2 * Math.Sqrt(Depth / nearest) + 7 * _waist / nearest;
        if (taper > Spread / 8)
        {
            return ([(-Spread, Spread)], taper);
        }

        List<(double Start, double End)> critical = [(-Spread, -Spread), (Spread, Spread)];
        foreach (int turn in (ReadOnlySpan<int>)[-1, 0, 1])
        {
            double axis = turn * Math.PI - Angle;
            critical.Add((axis + Math.PI / 2, axis + Math.PI / 2));
            foreach (double rise in (ReadOnlySpan<double>)[row.Height - Focus.Y, -row.Height - Focus.Y])
            {
                double a = Math.Atan((row.Left - Focus.X) / (_heading * rise)), b = Math.Atan((row.Right - Focus.X) / (_heading * rise));
                critical.Add((axis + Math.Min(a, b), axis + Math.Max(a, b)));
            }
        }

        var zones = new List<(double Start, double End)>();
        foreach (var (start, end) in critical.Select(zone => (Start: zone.Start - taper, End: zone.End + taper)).Where(zone => zone.End > -Spread - taper && zone.Start < Spread + taper).Order())
        {
            if (zones is [.., var last] && start < last.End + 2 * taper)
            {
                zones[^1] = (last.Start, Math.Max(last.End, end));
            }
            else
            {
                zones.Add((start, end));
            }
        }

        return (zones, taper);
    }

    private Complex Outgoing(double kx, double ky)
    {
        double phi = Math.IEEERemainder(Math.Atan2(kx, _heading * ky) - Angle, 2 * Math.PI);
        return Math.Abs(phi) > Spread ? 0 : StationaryPhase * Complex.FromPolarCoordinates(2 * Math.PI * Weight(phi) / _total, -kx * Focus.X - ky * Focus.Y);
    }

    private double Weight(double phi) => Math.Cos(phi) * Math.Exp(-Math.Pow(_waist * Math.Sin(phi) / 2, 2));

    /// <summary>A rule for points within `distance` of the focus. At grazing a background's coefficients have a kink, and can be sharply peaked.</summary>
    private (double[] Nodes, double[] Weights) Rule(double start, double end, double distance) => GaussPanels.On(
        GaussPanels.Cuts(start, end, Math.Min(Spread / 5, GaussPanels.Phase / (distance + 1)), 1e-9, Math.PI / 2 - Angle, -Math.PI / 2 - Angle));
}
