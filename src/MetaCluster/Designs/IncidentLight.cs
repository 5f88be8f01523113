using MetaCluster.Numerics.Special;

namespace MetaCluster.Designs;

/// <summary>
/// The incident field as a design sees it, with time going as exp(−iωt), and the media that it comes from and leaves
/// into. The wavelength is the problem's, which the indices of the surroundings divide.
/// </summary>
internal sealed class IncidentLight(Source source, double wavelength, Surroundings? surroundings = null)
{
    public Source Source { get; } = source;

    public Surroundings Surroundings { get; } = surroundings ?? Surroundings.Uniform;

    public double Wavelength => wavelength;

    /// <summary>The lit medium.</summary>
    public HalfSpace Inlet => Outlet(reflected: true);

    /// <summary>In the lit medium.</summary>
    public double K => Inlet.K;

    public static IncidentLight Of(Problem problem) =>
        new(problem.Source, problem.Wavelength, Surroundings.Of(problem));

    /// <summary>The medium that the reflected or the transmitted light leaves into.</summary>
    public HalfSpace Outlet(bool reflected) =>
        Surroundings.On(reflected == (Source.From == Side.Above) ? Side.Above : Side.Below, wavelength);

    /// <summary>The medium that holds a point off the device.</summary>
    public HalfSpace Around(Point point) => Surroundings.On(point.Y > 0 ? Side.Above : Side.Below, wavelength);

    /// <summary>
    /// The grating equation: the sine at which the ray at x leaves, once a wavenumber is added along x.
    /// </summary>
    public double OutgoingSine(double x, double added, bool reflected) =>
        (K * Ray(x).Sine + added) / Outlet(reflected).K;

    /// <summary><see cref="Row"/> on the lit face.</summary>
    public (Complex[] U, Complex[] Dy) OnFace(double[] x) => Row(x, Inlet.Face);

    /// <summary>The field along a row, and its derivative along y over k.</summary>
    public (Complex[] U, Complex[] Dy) Row(double[] x, double y)
    {
        Complex[] u = new Complex[x.Length], dy = new Complex[x.Length];
        double k = K;
        if (Source is LineSource { Position: var p })
        {
            for (int i = 0; i < x.Length; i++)
            {
                double rho = double.Hypot(x[i] - p.X, y - p.Y);
                if (rho > 0)
                {
                    u[i] = new Complex(0, 0.25) * Hankel.H0(k * rho);
                    dy[i] = new Complex(0, -0.25) * Hankel.H1(k * rho) * ((y - p.Y) / rho);
                }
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
                var wave = Complex.FromPolarCoordinates(weight, k * (sx * (x[i] - origin.X) + sy * (y - origin.Y)));
                u[i] += wave;
                dy[i] += wave * new Complex(0, sy);
            }
        }

        return (u, dy);
    }

    /// <summary>
    /// The sine of the angle of the ray that meets the lit face at x, and its wavefront's curvature along x.
    /// </summary>
    public (double Sine, double Curvature) Ray(double x)
    {
        switch (Source)
        {
            case LineSource { Position: var p }:
                double height = Inlet.Distance(p.Y), rho = double.Hypot(x - p.X, height);
                return ((x - p.X) / rho, height * height / (rho * rho * rho));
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

        // The midpoint rule, over the angles whose weight exceeds exp(−25), with four points to a turn of the phase at
        // the farthest point.
        double half = Math.Asin(Math.Min(1, 10 / (K * beam.Waist)));
        int count = 128 + (int)Math.Min(1e5, 4 * half * K * reach / Math.PI);
        var waves = Enumerable.Range(0, count).Select(i => half * ((2 * i + 1.0) / count - 1))
            .Select(phi => (
                Angle: double.DegreesToRadians(beam.Angle) + phi,
                Weight: Math.Cos(phi) * Math.Exp(-Math.Pow(K * beam.Waist * Math.Sin(phi) / 2, 2))))
            .ToArray();
        double sum = waves.Sum(wave => wave.Weight);
        return Array.ConvertAll(waves, wave => (wave.Angle, wave.Weight / sum));
    }
}
