using static MetaCluster.Numerics.Special.Modulus;

namespace MetaCluster.Designs;

/// <summary>
/// A finite device in three dimensions that sends a beam off in a direction, given by its sines along x and y. The
/// beam is found from the plane waves that cross the plane next to the device.
/// </summary>
internal sealed class DeflectorGoal(Pupil pupil, PupilLight light, Vertex sines, bool reflected) : Goal
{
    /// <summary>The directions reach this many ideal beam widths each way, with so many to a width.</summary>
    private const int Reach = 6, Density = 4;

    private const int MostColumns = 401;

    private readonly HalfSpace _outlet = light.Sides.Outlet(reflected);

    private readonly PolarizationSplit? _split =
        light.IsSplit ? new(pupil, light, light.Sides.Outlet(reflected)) : null;

    public override IReadOnlyList<Merit> Merits =>
    [
        Merit.DeflectionAngle, Merit.DeflectionAzimuth, Merit.DeflectionEfficiency, .. _split?.Merits ?? [],
        Merit.SideLobe,
    ];

    public override string Definition =>
        $"The efficiency is the power in a cone three mean beam widths across, over {light.Denominator}."
        + _split?.Definition;

    private Grid Plane => Assessor.Plane(pupil, _outlet, MostColumns);

    public override Objective Pursue(Remarks remarks) => new PupilBeamObjective(
        180 * double.AsinPi(double.Hypot(sines.X, sines.Y)), 180 * double.Atan2Pi(sines.Y, sines.X), reflected,
        pupil.Centre, pupil.Width, pupil.IsRound ? null : pupil.Length, light.Power(pupil));

    public override double Phase(Location at) => _outlet.K * (sines.X * at.X + sines.Y * at.Y);

    public override Problem Observe(Problem problem) =>
        problem with { Grids = [.. problem.Grids.Where(grid => grid.Name != Assessor.RowName), Plane] };

    public override Figures Measure(Problem problem, Result result)
    {
        var (figures, plane) = (new Figures(result.Order, result.Model), Plane);
        double dx = plane.X[1] - plane.X[0], dy = plane.Y[1] - plane.Y[0], wavelength = _outlet.Wavelength;
        if (!Assessor.Resolves(plane, _outlet) || Leaving(problem, result, plane) is not { } field)
        {
            return figures;
        }

        Axis Round(double sine, double size) => new(
            sine - Reach * wavelength / size, sine + Reach * wavelength / size, 2 * Reach * Density + 1);
        var (u, v) = (Round(sines.X, pupil.Width), Round(sines.Y, pupil.Length));
        var waves = Array.ConvertAll(field, component => Turned(Turned(component, plane.X, u), plane.Y, v));
        double[] intensity = Intensities(waves);
        figures = figures with { ConversionEfficiency = _split?.Conversion(field, plane) };
        LeaveOutUndeflected(intensity, u, v);
        if (PlaneSpectrum.Spot(u, v, intensity) is not var (x, y) || double.Hypot(x.Centre, y.Centre) >= 1)
        {
            return figures;
        }

        // By Parseval's theorem, over the sines.
        double Share(Func<int, double> part) => new PlaneSpectrum(u, v, i => part(i)
                * Math.Sqrt(Math.Max(0, 1 - Math.Pow(u[i % u.Count], 2) - Math.Pow(v[i / u.Count], 2))))
            .Within(new(x.Centre, y.Centre))(0.75 * (x.Width + y.Width))
            * _outlet.Admittance * Math.Pow(dx * dy / wavelength, 2) / light.Power(pupil);
        double whole = Share(i => intensity[i]);
        double? cross = _split is null ? null : Share(i => intensity[i] == 0 ? 0
            : Square(_split.Cross(waves[0][i], waves[1][i], waves[2][i], u[i % u.Count], v[i / u.Count])));
        return figures with
        {
            DeflectionAngle = double.RadiansToDegrees(Math.Asin(double.Hypot(x.Centre, y.Centre))),
            DeflectionAzimuth = double.RadiansToDegrees(Math.Atan2(y.Centre, x.Centre)),
            DeflectionEfficiency = whole,
            CoEfficiency = whole - cross,
            CrossEfficiency = cross,
            SideLobeDb = new[] { x.SideLobeDb, y.SideLobeDb }.Max(),
        };
    }

    /// <summary>
    /// The directions of a small device reach the light that goes straight on, which may outshine the beam. Where the
    /// two are clear of each other, the beam is sought only on its own side.
    /// </summary>
    private void LeaveOutUndeflected(double[] intensity, Axis u, Axis v)
    {
        var (aim, straight) = (new Complex(sines.X, sines.Y), new Complex(light.Tilt.X, light.Tilt.Y) / _outlet.K);
        bool clear = (aim - straight).Magnitude > 3 * _outlet.Wavelength / Math.Min(pupil.Width, pupil.Length);
        for (int i = 0; i < intensity.Length && clear; i++)
        {
            var direction = new Complex(u[i % u.Count], v[i / u.Count]);
            intensity[i] = (direction - straight).Magnitude < (direction - aim).Magnitude ? 0 : intensity[i];
        }
    }

    /// <summary>
    /// The power of the plane waves that leave, in rows, on a square of sines from −1 to 1 and on any scale. It is NaN
    /// where they do not travel, and null if the plane is too coarse.
    /// </summary>
    public (Axis Sines, double[] Power)? Sky(Problem problem, Result result)
    {
        var plane = Plane;
        if (!Assessor.Resolves(plane, _outlet) || Leaving(problem, result, plane) is not { } field)
        {
            return null;
        }

        var all = new Axis(-1, 1, Math.Clamp(3 * Math.Max(plane.X.Count, plane.Y.Count), 161, MostColumns) | 1);
        double Cosine(int i) => Math.Sqrt(1 - Math.Pow(all[i % all.Count], 2) - Math.Pow(all[i / all.Count], 2));
        double[] intensity =
            Intensities(Array.ConvertAll(field, component => Turned(Turned(component, plane.X, all), plane.Y, all)));
        return (all, [.. intensity.Select((value, i) => value * Cosine(i))]);
    }

    /// <summary>The Fourier sums along each row at some sines, with the rows turned into columns.</summary>
    private Complex[] Turned(Complex[] values, Axis along, Axis directions)
    {
        int rows = values.Length / along.Count;
        var sums = new Complex[directions.Count * rows];
        for (int m = 0; m < directions.Count; m++)
        {
            double k = _outlet.K * directions[m];
            Complex[] wave = Array.ConvertAll(Values(along), at => Complex.FromPolarCoordinates(1, -k * at));
            for (int i = 0; i < values.Length; i++)
            {
                sums[m * rows + i / wave.Length] += values[i] * wave[i % wave.Length];
            }
        }

        return sums;
    }
}
