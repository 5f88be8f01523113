namespace MetaCluster.Designs;

/// <summary>
/// A lens or a focusing mirror, in any number of dimensions. On the lit side it measures the reflected field alone.
/// Places have z for the height, so in two dimensions their y is 0.
/// </summary>
internal abstract class LensGoal : Goal
{
    public const string Moved =
        "Away from the design's wavelength or angle, the figures are measured where diffraction moves the focus to, "
        + "at the height that focal_plane gives. Set design.sensor to keep to one plane.";

    /// <summary>A peak with this share of the ideal one is a side lobe of no other.</summary>
    private const double Strong = 0.15;

    /// <summary>Where the focus is expected, or where the chief ray meets the sensor.</summary>
    public abstract Location Target { get; }

    /// <summary>The middle of the light on the device.</summary>
    public abstract Vertex Centre { get; }

    /// <summary>Those of an ideal spot, at half its peak. In two dimensions both are that along x.</summary>
    public abstract Vertex Widths { get; }

    /// <summary>The wavenumber along the surface of the middle ray, about which the spot's spectrum lies.</summary>
    public abstract Vertex Carrier { get; }

    /// <summary>The media on both sides.</summary>
    public abstract IncidentLight Sides { get; }

    /// <summary>What efficiencies are shares of, in the unit of <see cref="Flux"/>.</summary>
    public abstract double Power { get; }

    /// <summary>The intensity at the target of a lossless aperture that sends all its light there in phase.</summary>
    public abstract double IdealPeak { get; }

    /// <summary>The focal line or plane.</summary>
    public abstract Grid Plane { get; }

    public Sensor? Sensor { get; private set; }

    public HalfSpace Outlet => Sides.Around(new(Target.X, Target.Z));

    /// <summary>The index times the sine of half the angle that the device takes up at the target.</summary>
    public double NumericalAperture => (Plane.Z is null ? FocusGoal.SincWidth : SpotGoal.AiryWidth)
        * Sides.Wavelength / (2 * Math.Min(Widths.X, Widths.Y));

    /// <summary>The second axis along the surface of a grid at one height.</summary>
    public static Axis Across(Grid plane) => plane.Z is null ? new(0, 0, 1) : plane.Y;

    /// <summary>The mean of something that adds like power, or null if a light lacks it.</summary>
    public static double[]? Mean<TGoal>(IReadOnlyList<Exposure> lights, Func<TGoal, Exposure, double[]?> read)
        where TGoal : LensGoal
    {
        double[]?[] parts = [.. lights.Select(light => read((TGoal)light.Goal!, light))];
        return parts.Contains(null) ? null : [.. parts[0]!.Select((_, i) =>
            parts.Select((part, j) => lights[j].Passed * part![i]).Average())];
    }

    /// <summary>Where the ray through the middle of the device is at a height.</summary>
    public Location ChiefRay(double height) => Outlet.Distance(height) / Outlet.Distance(Target.Z) is var share
        ? new(Centre.X + share * (Target.X - Centre.X), Centre.Y + share * (Target.Y - Centre.Y), height)
        : default;

    /// <summary>This goal, which has followed the focus of an aim; or that on the aim's sensor.</summary>
    /// <param name="aim">It has a focus.</param>
    /// <param name="tilts">The wavenumber along the surface of the design's light, and of this.</param>
    /// <param name="remarks">Takes what is assumed.</param>
    /// <exception cref="ProblemException">The sensor does not suit the lens.</exception>
    public LensGoal For(Aim aim, (Vertex Meant, Vertex Actual) tilts, Remarks remarks)
    {
        var meant = new Location(aim.Focus!.Value.X, aim.Across, aim.Focus.Value.Y);
        if (aim.Sensor is not { } plan)
        {
            remarks.Notes.AddRange(meant == Target ? [] : [Moved]);
            return this;
        }

        double height = plan.Plane ?? meant.Z;
        Validation.Require(
            Sides.Surroundings.Clearance(height) > 0 && height > 0 == meant.Z > 0,
            "design.sensor.plane",
            "The sensor must lie off the device, on the side of the focus.");
        var goal = At(ChiefRay(height));

        // A camera with no distortion images the angle θ at the height f·tan θ.
        double k = aim.Outside * Math.Tau / Sides.Wavelength ?? Sides.K;
        double tilt = double.Hypot(tilts.Actual.X, tilts.Actual.Y);
        bool isAxial = tilts.Meant == default && double.Hypot(meant.X - Centre.X, meant.Y - Centre.Y) < 0.01 * Widths.X;
        double? image = isAxial ? Outlet.Distance(height) * k / Outlet.K * Math.Tan(Math.Asin(tilt / k)) : null;
        goal.Sensor = new(plan, goal, Math.Abs(Target.Z - height), image);
        return goal;
    }

    public override Figures Measure(Problem problem, Result result) => Measure([new(this, problem, result)]);

    public override double Phase(Location at) => -Outlet.K
        * Math.Sqrt(Math.Pow(at.X - Target.X, 2) + Math.Pow(at.Y - Target.Y, 2) + Math.Pow(at.Z - Target.Z, 2));

    /// <summary>
    /// The plane waves that make the focus of <see cref="IdealPeak"/>: the sines of each, its field at the target, and
    /// its power. They serve up to a phase of so many radians across the spot's spectrum.
    /// </summary>
    public abstract IEnumerable<(Vertex Sines, Complex[] Field, double Power)> IdealWaves(double phase);

    /// <summary>A field on a plane, without the carrier, so that few samples resolve it.</summary>
    public Complex[][] Envelope(Complex[][] field, Grid plane) => (plane.X, Across(plane)) is var (x, y)
        ? Array.ConvertAll(field, own => own.Select((value, i) => value
            * Complex.FromPolarCoordinates(1, -Carrier.X * x[i % x.Count] - Carrier.Y * y[i / x.Count])).ToArray())
        : [];

    /// <summary>
    /// The Poynting flux away from the device, where <see cref="PlaneSpectrum"/> is clear. The derivatives of the field
    /// follow from its plane waves, so that every order and model has one.
    /// </summary>
    public double[] Flux(Complex[][] field, Grid plane)
    {
        var (slow, k, up) = (Envelope(field, plane), Outlet.K, Outlet.Side == Side.Above ? 1 : -1);
        var (carrier, factor) = (Carrier, Outlet.Admittance / k);
        PlaneSpectrum Waves(int component) => new(plane.X, Across(plane), i => slow[component][i]);
        Complex Away(double kx, double ky) =>
            Complex.Sqrt(k * k - Math.Pow(kx + carrier.X, 2) - Math.Pow(ky + carrier.Y, 2));

        // H is the curl of E. A scalar field stands for the first two components.
        Complex[][] curl = [.. slow.Take(2).Select((_, c) => Waves(c).Filtered(Away))];
        if (slow.Length == 3 && Waves(2) is var vertical)
        {
            curl[0] = [.. curl[0].Zip(vertical.Filtered((kx, _) => up * (kx + carrier.X)), Complex.Subtract)];
            curl[1] = [.. curl[1].Zip(vertical.Filtered((_, ky) => up * (ky + carrier.Y)), Complex.Subtract)];
        }

        return [.. slow[0].Select((_, i) =>
            factor * curl.Select((own, c) => (Complex.Conjugate(slow[c][i]) * own[i]).Real).Sum())];
    }

    /// <summary>The intensity on a grid, over <see cref="IdealPeak"/>.</summary>
    public static double[]? Strehls(IReadOnlyList<Exposure> lights, Grid grid) => Mean<LensGoal>(lights, (goal, own) =>
        Leaving(own.Problem, own.Result, grid) is { } field && goal.IdealPeak is var ideal
            ? Array.ConvertAll(Intensities(field), value => value / ideal)
            : null);

    /// <summary>
    /// Whether a peak is a focus, and no ripple in the skirt of one that lies elsewhere. A weak one must stand out of
    /// its plane, where an ideal spot is 28 times the mean on a line and 120 times that on a square.
    /// </summary>
    protected bool IsFocus(double peak, double[] plane) =>
        peak >= Strong || peak >= (Plane.Z is null ? 8 : 16) * plane.Average();

    /// <summary>What leaves on a grid, if the goal lies on the lit side, in the problem's convention.</summary>
    protected Complex[][]? Reflected(Problem problem, Result result, Grid? grid) =>
        grid is not null && Outlet.Side == problem.Source.From
            ? Leaving(problem, result, grid)?.Select(own => Array.ConvertAll(own, problem.InPhysics)).ToArray()
            : null;

    /// <summary>The same lens, measured about another point.</summary>
    protected abstract LensGoal At(Location target);
}
