using MetaCluster.Kernels;

namespace MetaCluster.Designs;

/// <summary>The incident field as a design sees it, with time going as exp(−iωt).</summary>
internal sealed class IncidentLight(Source source, double wavelength)
{
    public Source Source { get; } = source;

    public double Wavelength { get; } = wavelength;

    public double K => Math.Tau / Wavelength;

    /// <summary>The field along a row, and its derivative along y over k.</summary>
    public (Complex[] U, Complex[] Dy) Row(double[] x, double y)
    {
        Complex[] u = new Complex[x.Length], dy = new Complex[x.Length];
        if (Source is LineSource { Position: var p })
        {
            for (int i = 0; i < x.Length; i++)
            {
                double rho = double.Hypot(x[i] - p.X, y - p.Y);
                (u[i], dy[i]) = rho == 0 ? default : (new Complex(0, 0.25) * Hankel.H0(K * rho), new Complex(0, -0.25) * Hankel.H1(K * rho) * ((y - p.Y) / rho));
            }

            return (u, dy);
        }

        Point origin = Source is GaussianBeam beam ? beam.Focus : default;
        double reach = x.Max(at => double.Hypot(at - origin.X, y - origin.Y));
        foreach (var (angle, weight) in Waves(reach))
        {
            double sx = Math.Sin(angle), sy = Source.From == Side.Above ? -Math.Cos(angle) : Math.Cos(angle);
            for (int i = 0; i < x.Length; i++)
            {
                var wave = Complex.FromPolarCoordinates(weight, K * (sx * (x[i] - origin.X) + sy * (y - origin.Y)));
                u[i] += wave;
                dy[i] += wave * new Complex(0, sy);
            }
        }

        return (u, dy);
    }

    /// <summary>The sine of the angle of the ray that meets the sheet at x, and the curvature along the sheet of its wavefront.</summary>
    public (double Sine, double Curvature) Ray(double x)
    {
        switch (Source)
        {
            case LineSource { Position: var p }:
                double rho = double.Hypot(x - p.X, p.Y);
                return ((x - p.X) / rho, p.Y * p.Y / (rho * rho * rho));
            case GaussianBeam beam:
                return (Math.Sin(double.DegreesToRadians(beam.Angle)), 0);
            default:
                return (Math.Sin(double.DegreesToRadians(((PlaneWave)Source).Angle)), 0);
        }
    }

    private (double Angle, double Weight)[] Waves(double reach)
    {
        if (Source is not GaussianBeam beam)
        {
            return [(double.DegreesToRadians(((PlaneWave)Source).Angle), 1)];
        }

        // The midpoint rule, over the angles whose weight exceeds exp(−25), with four points to a turn of the phase at the farthest point.
        double half = Math.Asin(Math.Min(1, 10 / (K * beam.Waist)));
        int count = 128 + (int)Math.Min(1e5, 4 * half * K * reach / Math.PI);
        var waves = Enumerable.Range(0, count).Select(i => half * ((2 * i + 1.0) / count - 1))
            .Select(phi => (Angle: double.DegreesToRadians(beam.Angle) + phi, Weight: Math.Cos(phi) * Math.Exp(-Math.Pow(K * beam.Waist * Math.Sin(phi) / 2, 2))))
            .ToArray();
        double sum = waves.Sum(wave => wave.Weight);
        return Array.ConvertAll(waves, wave => (wave.Angle, wave.Weight / sum));
    }
}
