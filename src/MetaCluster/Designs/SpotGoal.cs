using static MetaCluster.Numerics.Special.Modulus;

namespace MetaCluster.Designs;

/// <summary>A lens or a focusing mirror in three dimensions.</summary>
internal sealed class SpotGoal : LensGoal
{
    public const string PlaneName = "focal-plane", CutName = "axial-cut";

    /// <summary>The full width at half maximum of an Airy spot, in units of λ/(2·NA).</summary>
    public const double AiryWidth = 1.02899;

    /// <summary>The focal plane reaches this many ideal spot widths each way, with so many points to a width.</summary>
    private const int Reach = 6, Density = 4;

    /// <summary>The axial cut reaches at most this many widths each way, and has so many rows.</summary>
    private const int CutReach = 24, CutRows = 81;

    /// <summary>What is near the focus is within this share of its height, unless it is in the plane.</summary>
    private const double NearShare = 0.3;

    private readonly Pupil _pupil;
    private readonly PupilLight _light;
    private readonly HalfSpace _outlet;
    private readonly Grid _plane, _cut;
    private readonly PolarizationSplit? _split;

    /// <summary>The depth of focus.</summary>
    private readonly double _depth;

    /// <summary>How far along x, y and z the points near the focus reach.</summary>
    private readonly Location _near;

    /// <summary>A close goal keeps its cut to what is <see cref="IsNear"/> the focus.</summary>
    public SpotGoal(Pupil pupil, PupilLight light, Location focus, bool isClose = false)
    {
        (_pupil, _light, Focus, _outlet) = (pupil, light, focus, light.Sides.Around(new(focus.X, focus.Z)));
        _split = light.IsSplit ? new(pupil, light, _outlet, isClose) : null;
        double height = _outlet.Distance(focus.Z), wavelength = _outlet.Wavelength;
        double dx = focus.X - pupil.Centre.X, dy = focus.Y - pupil.Centre.Y;

        // The spot is as wide as the part of the pupil that is well lit allows.
        var nodes = pupil.Quadrature().Select(at => (at.X, at.Y, Flux: light.Flux(at.X, at.Y))).ToList();
        double dim = 0.04 * nodes.Max(node => node.Flux);
        double lit = nodes.Where(node => node.Flux >= dim).Select(node =>
            double.Hypot(node.X - pupil.Centre.X, node.Y - pupil.Centre.Y)).DefaultIfEmpty(pupil.Reach).Max();
        (double Middle, double Spread) Sines(double offset, double other, double size)
        {
            double half = Math.Min(size / 2, 1.01 * lit), distance = double.Hypot(other, height);
            double Sine(double along) => along / double.Hypot(along, distance);
            return ((Sine(offset + half) + Sine(offset - half)) / 2, Sine(offset + half) - Sine(offset - half));
        }

        var (x, y) = (Sines(dx, dy, pupil.Width), Sines(dy, dx, pupil.Length));
        double wide = AiryWidth * wavelength / x.Spread, high = AiryWidth * wavelength / y.Spread;
        static Axis Round(double middle, double width) =>
            new(middle - Reach * width, middle + Reach * width, 2 * Reach * Density + 1);
        (Carrier, Widths) = (new(_outlet.K * x.Middle, _outlet.K * y.Middle), new(wide, high));
        _plane = new(PlaneName, Round(focus.X, wide), Round(focus.Y, high)) { Z = new(focus.Z, focus.Z, 1) };

        // On the axis the focus has a full width of about 0.89 λ/(1 − cos θ).
        double sine = Math.Max(x.Spread, y.Spread) / 2;
        _depth = 0.89 * wavelength * (1 + Math.Sqrt(1 - sine * sine)) / (sine * sine);
        double nearest = Math.Max(wavelength / 2, height - 6 * _depth);
        double farthest = Math.Max(nearest + wavelength, height + Math.Min(3 * _depth, 0.6 * height));
        double reach = Math.Clamp(0.55 * pupil.Width + Math.Abs(dx), Reach * wide, CutReach * wide);
        double Aside(double width) => Math.Clamp(NearShare * height, Reach * width, CutReach * width);
        double walk = CutReach * Math.Min(wide / Math.Abs(dx), high / Math.Abs(dy));
        _near = new(Aside(wide), Aside(high), Math.Min(3 * _depth, Math.Min(NearShare, walk) * height));
        if (isClose)
        {
            (nearest, farthest) = (height - _near.Z, Math.Min(farthest, height + _near.Z));
            reach = Math.Min(_near.X, CutReach / 3 * wide);
        }

        var (first, last) = (_outlet.At(nearest), _outlet.At(farthest));
        _cut = new(
            CutName,
            new(focus.X - reach, focus.X + reach, 2 * (int)Math.Ceiling(Density * reach / wide) + 1),
            new(focus.Y, focus.Y, 1))
        {
            Z = new(Math.Min(first, last), Math.Max(first, last), CutRows),
            Advisory = true,
        };
    }

    /// <summary>Where the focus is expected.</summary>
    public Location Focus { get; }

    public override Location Target => Focus;

    public override Vertex Centre => _pupil.Centre;

    public override Vertex Widths { get; }

    public override Vertex Carrier { get; }

    public override IncidentLight Sides => _light.Sides;

    public override double Power => _light.Power(_pupil);

    /// <summary>The Rayleigh–Sommerfeld integral of the waves' magnitudes.</summary>
    public override double IdealPeak => field > 0 ? field : field = _pupil.Quadrature()
        .Select(at => Wave(at.X, at.Y, at.Area, near: true).Field)
        .Aggregate((sum, own) => [.. sum.Zip(own, Complex.Add)]).Sum(Square);

    public override Grid Plane => _plane;

    public override IReadOnlyList<Merit> Merits =>
    [
        Merit.FocusX, Merit.FocusY, Merit.FocusZ, Merit.Peak, Merit.SpotWidthX, Merit.SpotWidthY,
        Merit.FocusingEfficiency, .. _split?.Merits ?? [], Merit.Strehl, Merit.SideLobe,
    ];

    public override string Definition =>
        $"The widths are full widths at half the peak of |E|² in the plane z = {Focus.Z:G6}. The efficiency is the "
        + $"flux through a disc there, three mean widths across, over {_light.Denominator}. The Strehl ratio counts "
        + $"losses.{_split?.Definition}"
        + (_light.IsEndless && !_pupil.IsStopped
            ? " A plane wave also lights what lies beside the aperture, and all figures count that light: a "
                + (_light.FallsOnRings ? "stop" : "flat beam that fills the aperture")
                + " leaves it out."
            : "");

    public SpotGoal Close() => new(_pupil, _light, Focus, isClose: true);

    /// <summary>Whether all parts of the lens see a point about where they see the focus.</summary>
    public bool IsNear(Location at) => Math.Abs(at.X - Focus.X) <= _near.X && Math.Abs(at.Y - Focus.Y) <= _near.Y
        && Math.Abs(at.Z - Focus.Z) <= _near.Z;

    public override Objective Pursue(Remarks remarks) => FocusObjective.Of(Focus);

    public override Problem Observe(Problem problem) => problem with
    {
        Grids =
        [
            .. _split?.Plane is { } near
                ? problem.Grids.Where(grid => grid.Name != near.Name).Append(near with { Advisory = true })
                : problem.Grids,
            _plane, _cut, .. Sensor?.Grids ?? [],
        ],
        Locations = problem.Locations.Count > 0 ? problem.Locations : [Focus],
    };

    public override Figures Measure(IReadOnlyList<Exposure> lights)
    {
        var figures = new Figures(lights[0].Result.Order, lights[0].Result.Model)
        {
            Plane = Focus.Z,
            ConversionEfficiency = Mean<SpotGoal>(lights, (goal, own) =>
                goal._split?.Plane is { } near && Leaving(own.Problem, own.Result, near) is { } all
                    ? [goal._split.Conversion(all, near)]
                    : null)?[0],
        };
        if (Strehls(lights, _plane) is not { } plane)
        {
            return figures;
        }

        double[] cut = Strehls(lights, _cut) ?? [];
        var spot = PlaneSpectrum.Spot(_plane.X, _plane.Y, plane);
        bool isAstray = Sensor is null && !IsFocus(cut.Append(spot?.Y.Peak ?? 0).Max(), plane);
        if (isAstray || spot is not var (x, y))
        {
            return figures with { IsAstray = isAstray };
        }

        double radius = 0.75 * (x.Width + y.Width);
        bool Holds(Axis axis, Lobe lobe) => Math.Abs(lobe.Centre - (axis.From + axis.To) / 2) + radius
            < PlaneSpectrum.Clear * (axis.To - axis.From) / 2;
        double[]? shares = Holds(_plane.X, x) && Holds(_plane.Y, y)
            ? Mean<SpotGoal>(lights, (goal, own) =>
                goal.Shares(Leaving(own.Problem, own.Result, _plane)!, new(x.Centre, y.Centre), radius))
            : null;
        return figures with
        {
            Focus = new(x.Centre, y.Centre),
            FocusZ = Height(cut, plane),
            Peak = y.Peak * IdealPeak / _light.Intensity,
            SpotWidth = x.Width,
            SpotWidthY = y.Width,
            FocusingEfficiency = shares?[0],
            CoEfficiency = _split is null ? null : shares?[1],
            CrossEfficiency = _split is null ? null : shares?[2],
            Strehl = y.Peak,
            SideLobeDb = new[] { x.SideLobeDb, y.SideLobeDb }.Max(),
        };
    }

    public override Complex[][]? Reflected(Problem problem, Result result, string grid) =>
        Reflected(problem, result, Array.Find([_plane, _cut], own => own.Name == grid));

    public override IEnumerable<(Vertex Sines, Complex[] Field, double Power)> IdealWaves(double phase) =>
        _pupil.Gauss(phase).Select(at => Wave(at.X, at.Y, at.Area, near: false));

    protected override LensGoal At(Location target) => new SpotGoal(_pupil, _light, target);

    /// <summary>
    /// What a piece of a lossless pupil sends to the focus, with its polarization turned with the ray. To carry the
    /// flux off at θ, |E|² = flux/(n·cos θ).
    /// </summary>
    private (Vertex Sines, Complex[] Field, double Power) Wave(double x, double y, double area, bool near)
    {
        var (e, height, flux) = (_light.Transverse, _outlet.Distance(Focus.Z), _light.Flux(x, y));
        double rho = Math.Sqrt(Math.Pow(Focus.X - x, 2) + Math.Pow(Focus.Y - y, 2) + height * height);
        double u = (Focus.X - x) / rho, v = (Focus.Y - y) / rho, cos = height / rho;
        double weight = area * Math.Sqrt(flux * cos / (_outlet.Admittance * _light.Intensity))
            * double.Hypot(_outlet.K, near ? 1 / rho : 0) / (Math.Tau * rho);
        var (radial, up) = (weight * (e.X * u + e.Y * v), _outlet.Side == Side.Above ? 1 : -1);
        return (
            new(u, v),
            [weight * e.X - radial * u / (1 + cos), weight * e.Y - radial * v / (1 + cos), -up * radial],
            area * flux);
    }

    /// <summary>The share of the power through a disc: in all, and then in any co and cross part.</summary>
    private double[] Shares(Complex[][] field, Vertex centre, double radius)
    {
        Complex[][][] parts = _split?.CrossPart(field, _plane.X, _plane.Y, Carrier) is { } cross
            ? [field, [.. field.Zip(cross, (whole, part) => whole.Zip(part, Complex.Subtract).ToArray())], cross]
            : [field];
        return Array.ConvertAll(parts, part => Flux(part, _plane) is var flux
            ? new PlaneSpectrum(_plane.X, _plane.Y, i => flux[i]).Within(centre)(radius) / Power
            : 0);
    }

    /// <summary>The z of the peak within a depth of focus of the nominal one, unless the focus lies beyond.</summary>
    private double? Height(double[] cut, double[] plane)
    {
        var z = _cut.Z!.Value;
        int[] rows = [.. Enumerable.Range(0, z.Count).Where(row => Math.Abs(z[row] - Focus.Z) <= _depth)];
        double[] near =
            cut is [] || rows.Length < 7 ? [] : cut[(rows[0] * _cut.X.Count)..((rows[^1] + 1) * _cut.X.Count)];
        return near is [] || !IsFocus(near.Max(), plane) || near.Max() < 0.5 * cut.Max()
            ? null
            : PeakFinder.Find(new(CutName, _cut.X, new(z[rows[0]], z[rows[^1]], rows.Length)), near)?.Y;
    }
}
