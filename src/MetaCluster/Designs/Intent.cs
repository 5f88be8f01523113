namespace MetaCluster.Designs;

/// <summary>An aim in the light that it is designed for. It gives the goal under that light or any other.</summary>
internal sealed class Intent
{
    public const string Evanescent =
        "At this wavelength and angle the intended beam does not propagate, so there are no figures of merit.";

    /// <summary>A diffraction order within this many degrees of the angle asked for is as good as meant.</summary>
    private const double NearAngle = 1;

    /// <summary>A beam that brings less than this to a unit of length has missed the device.</summary>
    private const double Dark = 1e-12;

    private readonly Aim _aim;

    /// <exception cref="ProblemException">The aim contradicts itself.</exception>
    public Intent(Aim aim, IncidentLight light)
    {
        (_aim, Focus, Reflected, Light) = (aim, aim.Focus, aim.Reflected, light);
        Validation.Require(aim.Sensor is null || aim.Focus is not null, "design.sensor", "A sensor needs a 'focus'.");
        if (Math.Abs(aim.Angle ?? 0) >= 90)
        {
            throw new ProblemException("design.angle", "The angle is in degrees from the normal, between -90 and 90.");
        }

        Sine = aim.Angle is { } degrees ? Math.Sin(double.DegreesToRadians(degrees)) : null;
        if (aim.Focus is { } focus)
        {
            bool lit = focus.Y > 0 == (light.Source.From == Side.Above);
            string side = lit ? "reflected" : "transmitted";
            string? fault = aim.Angle is not null ? "A device has a focus or an angle, not both."
                : light.Surroundings.Clearance(focus.Y) == 0 ? "The focus must lie above or below the device."
                : aim.Reflected == !lit ? $"This point lies on the {side} side, but design.side names the other."
                : null;
            Reflected = fault is null ? lit : throw new ProblemException("design.focus", fault);
        }
    }

    public Point? Focus { get; }

    /// <summary>Of the beam's angle.</summary>
    public double? Sine { get; }

    /// <summary>Null where neither a focus nor the designer says.</summary>
    public bool? Reflected { get; }

    public IncidentLight Light { get; }

    /// <summary>The diffraction order of a periodic device that comes nearest the angle.</summary>
    public int Harmonic(double period, bool reflected) =>
        (int)Math.Clamp(Math.Round(period * Kick(0, reflected) / Math.Tau), -1e9, 1e9);

    /// <summary>
    /// Whether the order nearest the angle is a reflected one. Null without an angle, and where both sides have it.
    /// </summary>
    public bool? SideOfOrder(double period)
    {
        double Miss(bool reflected) =>
            Math.Abs(Degrees(Leaving(period, reflected), reflected) - Degrees(Sine!.Value, reflected)) is var miss
            && miss >= 0 ? Math.Max(NearAngle, miss) : double.MaxValue;
        return Sine is null || Miss(true) == Miss(false) ? null : Miss(true) < Miss(false);
    }

    /// <summary>The goal of a periodic device.</summary>
    public Goal? Goal(double period, bool reflected, Remarks remarks)
    {
        if (Focus is not null)
        {
            throw new ProblemException("design.focus", "A periodic device has no focus.");
        }

        if (Sine is not { } sine)
        {
            return null;
        }

        int harmonic = Harmonic(period, reflected);
        double degrees = Degrees(Leaving(period, reflected), reflected);
        if (Light.Source is not PlaneWave || !(Math.Abs(degrees) < 90))
        {
            throw new ProblemException("design.angle", Light.Source is PlaneWave
                ? "No diffraction order of the period leaves near this angle. "
                    + $"It needs a period of {Math.Tau / Math.Abs(Kick(0, reflected)):G6}."
                : "A periodic deflector is measured under a plane wave. Give it a width in place of a period.");
        }

        bool near = Math.Abs(degrees - Degrees(sine, reflected)) < NearAngle;
        (near ? remarks.Notes : remarks.Warnings).Add(
            $"With this period, the diffraction order nearest design.angle is harmonic {harmonic}, "
            + $"at {degrees:0.00}°, which is taken as the target.");
        return new HarmonicGoal(harmonic, reflected);
    }

    /// <summary>The goal of a finite device in the aperture's light, which a sweep moves from the design's.</summary>
    public Goal? Goal(Aperture aperture, bool reflected, Remarks remarks)
    {
        if (Focus is null && Sine is null)
        {
            return null;
        }

        if (!(aperture.Power > Dark * (aperture.End - aperture.Start)) && aperture.Light.Source is GaussianBeam)
        {
            remarks.Warnings.Add("The beam misses the device, so there are no figures of merit.");
            return null;
        }

        double centre = aperture.Centre;
        if (Focus is { } focus && FocusGoal.Follow(focus, centre, Light, aperture.Light) is { } moved)
        {
            Vertex Tilt(IncidentLight light) => new(light.K * light.Ray(centre).Sine, 0);
            return new FocusGoal(aperture, moved).For(_aim, (Tilt(Light), Tilt(aperture.Light)), remarks);
        }

        if (Sine is not null
            && aperture.Light.OutgoingSine(centre, Kick(centre, reflected), reflected) is > -1 and < 1 and var sine)
        {
            return new BeamGoal(aperture, sine, reflected);
        }

        remarks.Warnings.Add(Evanescent);
        return null;
    }

    /// <summary>The phases that a finite device must add, with time as exp(−iωt). Null without an aim.</summary>
    public RowPhases? Target(bool reflected) =>
        Focus is { } focus ? (x, _) => TargetPhase.Lens(x, focus, Light, reflected)
        : Sine is { } sine ? (x, _) => TargetPhase.Deflector(x, sine, Light, reflected)
        : null;

    /// <summary>The sine of the diffraction order that comes nearest the angle.</summary>
    private double Leaving(double period, bool reflected) =>
        Light.OutgoingSine(0, Math.Tau * Harmonic(period, reflected) / period, reflected);

    /// <summary>The angle of a wave that leaves, beyond any wafer. It is NaN if the wave does not.</summary>
    private double Degrees(double sine, bool reflected) => Light.Outlet(reflected) is var outlet
        && outlet.Side == Side.Below && _aim.Outside is { } index
            ? double.RadiansToDegrees(Math.Asin(sine * Light.Wavelength / outlet.Wavelength / index))
            : double.RadiansToDegrees(Math.Asin(sine));

    /// <summary>The wavenumber along x that the device must add at x, to send the light off at the angle.</summary>
    private double Kick(double x, bool reflected) =>
        Light.Outlet(reflected).K * Sine!.Value - Light.K * Light.Ray(x).Sine;
}
