using MetaCluster.Designs;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Designs;

/// <summary>What [design] says the device is for: a focus, a beam at an angle with the given sine, or neither. Light is what it is designed for.</summary>
internal sealed record Intent(Point? Focus, double? Sine, bool? Reflected, IncidentLight Light)
{
    public static Intent Read(Section design, IncidentLight light)
    {
        Point? focus = design.Find("focus")?.Point();
        double? angle = design.Find("angle")?.Number();
        bool? reflected = design.Find("side")?.Choice(("reflected", true), ("transmitted", false));
        if (Math.Abs(angle ?? 0) >= 90)
        {
            throw design["angle"].Error("The angle is in degrees from the normal, between -90 and 90.");
        }

        if (focus is not { } point)
        {
            return new(null, angle is { } degrees ? Math.Sin(double.DegreesToRadians(degrees)) : null, reflected, light);
        }

        bool lit = point.Y > 0 == (light.Source.From == Side.Above);
        string? fault = angle is not null ? "A device has a focus or an angle, not both."
            : point.Y == 0 ? "The focus must lie off the sheet."
            : design.Has("period") ? "A periodic device has no focus. Give it a width."
            : reflected == !lit ? $"This point lies on the {(lit ? "reflected" : "transmitted")} side, but design.side names the other."
            : null;
        return fault is null ? new(point, null, lit, light) : throw design["focus"].Error(fault);
    }

    /// <summary>The diffraction order of a periodic device that comes nearest the angle.</summary>
    public int Harmonic(double period) => (int)Math.Clamp(Math.Round((Sine!.Value - Light.Ray(0).Sine) * period / Light.Wavelength), -1e9, 1e9);

    /// <summary>The goal of a periodic device.</summary>
    public Goal? Goal(Section design, double period, bool reflected, Remarks remarks)
    {
        if (Focus is not null)
        {
            throw design["focus"].Error("A periodic surface has no focus.");
        }

        if (Sine is not { } sine)
        {
            return null;
        }

        int harmonic = Harmonic(period);
        double actual = Light.Ray(0).Sine + harmonic * Light.Wavelength / period, degrees = double.RadiansToDegrees(Math.Asin(actual));
        if (Light.Source is not PlaneWave || !(Math.Abs(actual) < 1))
        {
            throw design["angle"].Error(Light.Source is PlaneWave
                ? $"No diffraction order of the period leaves near this angle. It needs a period of {Light.Wavelength / Math.Abs(sine - Light.Ray(0).Sine):G6}."
                : "A periodic deflector is measured under a plane wave. Give it a width in place of a period.");
        }

        bool near = Math.Abs(degrees - double.RadiansToDegrees(Math.Asin(sine))) < 1;
        (near ? remarks.Notes : remarks.Warnings).Add($"With this period, the diffraction order nearest design.angle is harmonic {harmonic}, at {degrees:0.00}°, which is taken as the target.");
        return new HarmonicGoal(harmonic, reflected);
    }

    /// <summary>The goal of a finite device under the light of this run, which in a sweep is not the light it was designed for.</summary>
    public Goal? Goal(Aperture aperture, bool reflected, Remarks remarks)
    {
        if (Focus is null && Sine is null)
        {
            return null;
        }

        if (!(aperture.Power > 1e-12 * (aperture.End - aperture.Start)) && aperture.Light.Source is GaussianBeam)
        {
            remarks.Warnings.Add("The beam misses the device, so there are no figures of merit.");
            return null;
        }

        double centre = aperture.Centre;
        if (Focus is { } focus && FocusGoal.Follow(focus, centre, Light, aperture.Light) is { } moved)
        {
            remarks.Notes.AddRange(moved == focus ? [] : ["Away from the design's wavelength or angle, the figures are measured where diffraction moves the focus to."]);
            return new FocusGoal(aperture, moved);
        }

        if (aperture.Light.Ray(centre).Sine + aperture.Light.Wavelength / Light.Wavelength * (Sine - Light.Ray(centre).Sine) is > -1 and < 1 and double sine)
        {
            return new BeamGoal(aperture, sine, reflected);
        }

        remarks.Warnings.Add("At this wavelength and angle the intended beam does not propagate, so there are no figures of merit.");
        return null;
    }
}
