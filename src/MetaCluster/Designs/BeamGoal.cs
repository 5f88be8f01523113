using static MetaCluster.Numerics.Special.Modulus;

namespace MetaCluster.Designs;

/// <summary>A finite device that sends a beam off at an angle, given by its sine.</summary>
internal sealed class BeamGoal(Aperture aperture, double sine, bool reflected) : Goal
{
    /// <summary>Angles to the narrowest beam width, and the most angles on each side of the middle one.</summary>
    private const int Density = 6, MostAngles = 30_000;

    private const double Grazing = 89.9;

    private readonly HalfSpace _outlet = aperture.Light.Outlet(reflected);

    public override IReadOnlyList<Merit> Merits { get; } =
        [Merit.DeflectionAngle, Merit.DeflectionEfficiency, Merit.SideLobe];

    public override string Definition =>
        "The efficiency is the power in a span of three beam widths, over the power that falls on the aperture.";

    /// <summary>Of the beam's angle from the normal.</summary>
    public double Sine => sine;

    /// <summary>The spacing of angles, in degrees, that resolves every lobe.</summary>
    public double Spacing => Math.Min(
        0.25,
        double.RadiansToDegrees(FocusGoal.SincWidth * _outlet.Wavelength / (aperture.End - aperture.Start)) / Density);

    /// <summary>Whether a pattern that the user chose is fine enough to measure on.</summary>
    public bool Resolves(Axis angles) => angles.Count > 4 && Math.Abs(angles[1] - angles[0]) <= 2 * Spacing;

    public override Objective Pursue(Remarks remarks) =>
        new BeamObjective(double.RadiansToDegrees(Math.Asin(sine)), reflected, aperture.Start, aperture.End);

    public override double Phase(Location at) => _outlet.K * sine * at.X;

    public override Problem Observe(Problem problem)
    {
        double reach = Math.Min(Grazing, MostAngles * Spacing);
        double middle = Math.Clamp(double.RadiansToDegrees(Math.Asin(sine)), reach - Grazing, Grazing - reach);
        return problem with
        {
            Pattern = problem.Pattern
                ?? new(middle - reach, middle + reach, 2 * (int)Math.Ceiling(reach / Spacing) + 1),
        };
    }

    public override Figures Measure(Problem problem, Result result)
    {
        var figures = new Figures(result.Order, result.Model);
        if (result.Pattern is not { } pattern || !Resolves(pattern.Angles))
        {
            return figures;
        }

        double[] angles = Values(pattern.Angles), intensity = Intensities(problem, pattern);
        Array.Sort(angles, intensity);
        double margin = 2 * _outlet.Wavelength / (aperture.Lit.End - aperture.Lit.Start);
        double Degrees(double s) => double.RadiansToDegrees(Math.Asin(Math.Clamp(s, -1, 1)));
        var found = Lobe.Find(angles, intensity, Degrees(sine - margin), Degrees(sine + margin));
        return found is not { } lobe ? figures : figures with
        {
            DeflectionAngle = lobe.Centre,
            DeflectionEfficiency =
                aperture.Share(double.DegreesToRadians(lobe.Enclosed(angles, intensity)) / _outlet.K, _outlet),
            SideLobeDb = lobe.SideLobeDb,
        };
    }

    /// <summary>The square of the pattern of all that leaves the aperture.</summary>
    public double[] Intensities(Problem problem, FarFieldPattern pattern)
    {
        Complex background = Background(problem);
        return [.. (reflected ? pattern.Reflected : pattern.Transmitted)
            .Select((p, i) => Square(problem.InPhysics(p) + background * Shadow(pattern.Angles[i])))];
    }

    /// <summary>The plane wave that the bare surround sends to the beam's side, at x = 0 on that side's face.</summary>
    private Complex Background(Problem problem)
    {
        if (problem.Source is not PlaneWave wave)
        {
            return 0;
        }

        var (back, through) = problem.Scatterer.Background(problem, wave);
        double specular = aperture.Light.OutgoingSine(0, 0, reflected);
        var normal = _outlet.K * Complex.Sqrt(1 - specular * specular);
        return (reflected ? back : through) * Complex.Exp(Complex.ImaginaryOne * normal * _outlet.Face);
    }

    /// <summary>
    /// A pattern leaves out the background's plane wave, and so holds the device's shadow as a lobe as high as the
    /// beam. This is the pattern of a unit plane wave over the aperture, which cancels the shadow.
    /// </summary>
    private Complex Shadow(double degrees)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(degrees));
        double k = _outlet.K, q = aperture.Light.K * aperture.Light.Ray(0).Sine - k * sin;
        double width = aperture.End - aperture.Start;
        double integral = q == 0 ? width : 2 * Math.Sin(q * width / 2) / q;

        // A pattern's phase is taken at the origin, and only the upper face lies off y = 0.
        double phase = q * (aperture.Start + aperture.End) / 2 - k * cos * _outlet.Face - Math.PI / 4;
        return Complex.FromPolarCoordinates(k * cos * integral / Math.Sqrt(Math.Tau), phase);
    }
}
