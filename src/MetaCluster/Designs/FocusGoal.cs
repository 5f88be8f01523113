using MetaCluster.Numerics.Quadrature;

namespace MetaCluster.Designs;

/// <summary>A lens or a focusing mirror in two dimensions.</summary>
internal sealed class FocusGoal : LensGoal
{
    public const string LineName = "focal-line", RegionName = "focal-region";

    /// <summary>The full width at half maximum of sinc², in units of the distance to its first zero.</summary>
    public const double SincWidth = 0.885893;

    /// <summary>
    /// The focal line reaches this many ideal spot widths each way, with this many points to a width.
    /// </summary>
    private const int Reach = 16, Density = 8;

    private const int RegionRows = 25;

    /// <summary>A lens that cannot double the intensity of a plane wave has no focus to speak of.</summary>
    private const double LeastGain = 2;

    private readonly Aperture _aperture;
    private readonly Grid _region;

    public FocusGoal(Aperture aperture, Point focus)
    {
        (_aperture, Focus) = (aperture, focus);
        double height = Outlet.Distance(focus.Y), wavelength = Outlet.Wavelength;
        double first = Math.Atan2(focus.X - aperture.Lit.Start, height);
        double last = Math.Atan2(focus.X - aperture.Lit.End, height), middle = (first + last) / 2;
        double width = SincWidth * wavelength / (Math.Sin(first) - Math.Sin(last));
        (Carrier, Widths) = (new(Outlet.K * (Math.Sin(first) + Math.Sin(last)) / 2, 0), new(width, width));
        Plane = new(
            LineName,
            new(focus.X - Reach * width, focus.X + Reach * width, 2 * Reach * Density + 1),
            new(focus.Y, focus.Y, 1));

        // Along the middle ray the focus has a full width of about 1.74 λ/NA².
        double depth = Math.Min(
            0.8 * height, 1.74 * wavelength / Math.Pow(Math.Sin((first - last) / 2), 2) * Math.Cos(middle) + width);
        double drift = depth * Math.Abs(Math.Tan(middle)) / width;
        int columns = (int)Math.Min(200, Math.Round(4 * (4 + drift)));
        _region = new(
            RegionName,
            new(focus.X - (4 + drift) * width, focus.X + (4 + drift) * width, 2 * columns + 1),
            new(focus.Y - depth, focus.Y + depth, RegionRows));
    }

    /// <summary>Where the focus is expected.</summary>
    public Point Focus { get; }

    public override Location Target => new(Focus.X, 0, Focus.Y);

    public override Vertex Centre => new(_aperture.Centre, 0);

    public override Vertex Widths { get; }

    public override Vertex Carrier { get; }

    public override IncidentLight Sides => _aperture.Light;

    public override double Power => _aperture.Power * Sides.Inlet.Admittance;

    public override double IdealPeak => _aperture.IdealIntensity(Focus);

    public override Grid Plane { get; }

    public override string Definition =>
        $"The spot is measured on the line y = {Focus.Y:G6}, and its width is that at half the peak of |u|². The "
        + "efficiency is the flux through three such widths, over the power that falls on the aperture. The Strehl "
        + "ratio counts losses.";

    public override IReadOnlyList<Merit> Merits { get; } =
        [Merit.FocusX, Merit.FocusY, Merit.SpotWidth, Merit.FocusingEfficiency, Merit.Strehl, Merit.SideLobe];

    /// <summary>
    /// Where a device that focuses one illumination to a point focuses another, by the grating equation and
    /// Coddington's. Null if nowhere.
    /// </summary>
    public static Point? Follow(Point focus, double centre, IncidentLight designed, IncidentLight actual)
    {
        var (before, now) = (designed.Ray(centre), actual.Ray(centre));
        HalfSpace was = designed.Around(focus), medium = actual.Around(focus);
        if (was == medium && designed.Inlet == actual.Inlet && before == now)
        {
            return focus;
        }

        // The device adds the same slope and curvature of phase to any light.
        double distance = double.Hypot(focus.X - centre, was.Distance(focus.Y)), sine = (focus.X - centre) / distance;
        double slope = was.K * sine - designed.K * before.Sine;
        double curvature = was.K * (1 - sine * sine) / distance + designed.K * before.Curvature;
        double newSine = (slope + actual.K * now.Sine) / medium.K, square = 1 - newSine * newSine;
        double power = (curvature - actual.K * now.Curvature) / medium.K, reach = square / power;
        return square > 0 && power > 0 ? new(centre + reach * newSine, medium.At(reach * Math.Sqrt(square))) : null;
    }

    public override Objective Pursue(Remarks remarks)
    {
        if (_aperture.Light.Source is PlaneWave && IdealPeak is < LeastGain and var ideal)
        {
            remarks.Warnings.Add("design.focus is out of this device's reach: a perfect lens of its width gives only "
                + $"|u|² = {ideal:G2} there. Bring the focus nearer, or widen the device.");
        }

        return new FocusObjective(Focus);
    }

    public override Problem Observe(Problem problem) =>
        problem with
        {
            Grids = [.. problem.Grids, Plane, _region, .. Sensor?.Grids ?? []],
            Points = problem.Points.Count > 0 ? problem.Points : [Focus],
        };

    public override Figures Measure(IReadOnlyList<Exposure> lights)
    {
        var figures = new Figures(lights[0].Result.Order, lights[0].Result.Model) { Plane = Focus.Y };
        if (Strehls(lights, Plane) is not { } line || Strehls(lights, _region) is not { } map)
        {
            return figures;
        }

        // The ripples beside a focus that lies at the end of the line, or beyond it, must not pass for one.
        double[] x = Values(Plane.X);
        double clear = PlaneSpectrum.Clear * (x[^1] - Focus.X), top = line.Max();
        bool inRegion = map.Max() >= 0.9 * top && IsFocus(map.Max(), line);
        bool onLine = Math.Abs(x[Math.Max(0, Array.IndexOf(line, top))] - Focus.X) <= clear;
        figures = figures with
        {
            Focus = inRegion ? PeakFinder.Find(_region, map) : null,
            IsAstray = Sensor is null && !inRegion && !(onLine && IsFocus(top, line)),
        };
        if (figures.IsAstray || !onLine || Lobe.Find(x, line, x[0], x[^1]) is not { } lobe)
        {
            return figures;
        }

        double[] shares = Mean<FocusGoal>(lights, (goal, own) =>
            [lobe.Enclosed(x, goal.Flux(Leaving(own.Problem, own.Result, Plane)!, Plane)) / goal.Power])!;
        return figures with
        {
            SpotWidth = lobe.Width,
            FocusingEfficiency = Math.Abs(lobe.Centre - Focus.X) + 1.5 * lobe.Width < clear ? shares[0] : null,
            Strehl = lobe.Peak,
            SideLobeDb = lobe.SideLobeDb,
        };
    }

    public override Complex[][]? Reflected(Problem problem, Result result, string grid) =>
        Reflected(problem, result, Array.Find([Plane, _region], own => own.Name == grid));

    /// <summary>The stationary phase of <see cref="Aperture.IdealIntensity"/>.</summary>
    public override IEnumerable<(Vertex Sines, Complex[] Field, double Power)> IdealWaves(double phase)
    {
        var (x, weights) = GaussPanels.On(Values(new(_aperture.Start, _aperture.End, 3 + (int)(phase / 4))));
        var (u, dy) = Sides.OnFace(x);
        double height = Outlet.Distance(Focus.Y);
        return x.Select((at, i) =>
        {
            double flux = Math.Abs((Complex.Conjugate(u[i]) * dy[i]).Imaginary) * Sides.Inlet.Admittance;
            double rho = double.Hypot(Focus.X - at, height);
            double size = weights[i] * Math.Sqrt(flux * height * Outlet.K / (Math.Tau * Outlet.Admittance)) / rho;
            return (new Vertex((Focus.X - at) / rho, 0), new Complex[] { size }, weights[i] * flux);
        });
    }

    protected override LensGoal At(Location target) => new FocusGoal(_aperture, new(target.X, target.Z));
}
