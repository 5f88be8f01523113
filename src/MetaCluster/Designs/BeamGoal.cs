using MetaCluster.Sheets;

namespace MetaCluster.Designs;

/// <summary>A finite device that sends a beam off at an angle, given by its sine.</summary>
internal sealed class BeamGoal(Aperture aperture, double sine, bool reflected) : Goal
{
    /// <summary>Angles to the narrowest beam width, and the most angles on each side of the middle one.</summary>
    private const int Density = 6, MostAngles = 30_000;

    private const double Grazing = 89.9;

    public override IReadOnlyList<Merit> Merits { get; } = [Merit.DeflectionAngle, Merit.DeflectionEfficiency, Merit.SideLobe];

    /// <summary>The spacing of angles, in degrees, that resolves every lobe.</summary>
    public double Spacing => Math.Min(0.25, double.RadiansToDegrees(FocusGoal.SincWidth * aperture.Light.Wavelength / (aperture.End - aperture.Start)) / Density);

    /// <summary>Whether a pattern that the user chose is fine enough to measure on.</summary>
    public bool Resolves(Axis angles) => angles.Count > 4 && Math.Abs(angles[1] - angles[0]) <= 2 * Spacing;

    public override Problem Observe(Problem problem)
    {
        double reach = Math.Min(Grazing, MostAngles * Spacing), middle = Math.Clamp(double.RadiansToDegrees(Math.Asin(sine)), reach - Grazing, Grazing - reach);
        return problem with { Pattern = problem.Pattern ?? new(middle - reach, middle + reach, 2 * (int)Math.Ceiling(reach / Spacing) + 1) };
    }

    public override Figures Measure(Problem problem, Result result)
    {
        var figures = new Figures(result.Order, result.Model);
        if (result.Pattern is not { } pattern || !Resolves(pattern.Angles))
        {
            return figures;
        }

        Complex background = Background(problem);
        double[] angles = Values(pattern.Angles);
        double[] intensity = [.. (reflected ? pattern.Reflected : pattern.Transmitted).Select((p, i) => Intensity(InPhysics(problem, p) + background * Shadow(angles[i])))];
        Array.Sort(angles, intensity);
        double margin = 2 * aperture.Light.Wavelength / (aperture.Lit.End - aperture.Lit.Start);
        double Degrees(double s) => double.RadiansToDegrees(Math.Asin(Math.Clamp(s, -1, 1)));
        return Lobe.Find(angles, intensity, Degrees(sine - margin), Degrees(sine + margin)) is not { } lobe ? figures : figures with
        {
            DeflectionAngle = lobe.Centre,
            DeflectionEfficiency = double.DegreesToRadians(lobe.Enclosed(angles, intensity)) / aperture.Light.K / aperture.Power,
            SideLobeDb = lobe.SideLobeDb,
        };
    }

    /// <summary>The plane wave that the bare surround sends to the beam's side.</summary>
    private Complex Background(Problem problem)
    {
        if (problem.Source is not PlaneWave wave)
        {
            return 0;
        }

        var sheet = new Sheet(problem);
        var (even, odd) = sheet.At(sheet.Extent!.Value.Start);
        double s = -Math.Pow(Math.Tan(double.DegreesToRadians(wave.Angle) / 2), 2);
        Complex Oblique(Complex r) => (s + r) / (1 + r * s);
        return (Oblique(even) + (reflected ? 1 : -1) * Oblique(odd)) / 2;
    }

    /// <summary>
    /// A pattern leaves out the background's plane wave, and so holds the device's shadow as a lobe as high as the beam.
    /// This is the pattern of a unit plane wave over the aperture, which cancels the shadow.
    /// </summary>
    private Complex Shadow(double degrees)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(degrees));
        double k = aperture.Light.K, q = k * (aperture.Light.Ray(0).Sine - sin), width = aperture.End - aperture.Start;
        double integral = q == 0 ? width : 2 * Math.Sin(q * width / 2) / q;
        return Complex.FromPolarCoordinates(k * cos * integral / Math.Sqrt(Math.Tau), q * (aperture.Start + aperture.End) / 2 - Math.PI / 4);
    }
}
