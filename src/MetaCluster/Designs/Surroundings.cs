namespace MetaCluster.Designs;

/// <summary>All that a goal knows of a scatterer: it fills 0 ≤ y ≤ Thickness, between media of these indices.</summary>
internal sealed record Surroundings(double Thickness, double Above, double Below, Polarization Polarization)
{
    /// <summary>No thickness, and one medium, in which the wavelength is given.</summary>
    public static Surroundings Uniform { get; } = new(0, 1, 1, Polarization.Ez);

    /// <summary>No goal lies in a mirror or an absorber, so any index will do for one.</summary>
    public static Surroundings Of(Problem problem)
    {
        static double Clear(Complex? index) => index is { Imaginary: 0, Real: var n } ? n : 1;
        return new(
            problem.Scatterer.Thickness, Clear(problem.Media.Above), Clear(problem.Media.Below), problem.Polarization);
    }

    public HalfSpace On(Side side, double wavelength)
    {
        double index = side == Side.Above ? Above : Below;
        double admittance = Polarization == Polarization.Ez ? index : 1 / index;
        return new(side, side == Side.Above ? Thickness : 0, wavelength / index, admittance);
    }

    /// <summary>How far a height lies outside the scatterer; 0 within it.</summary>
    public double Clearance(double y) => Math.Max(0, Math.Max(y - Thickness, -y));
}

/// <summary>The medium on one side of a device.</summary>
/// <param name="Side">The side.</param>
/// <param name="Face">The y at which it meets the device.</param>
/// <param name="Wavelength">In the medium.</param>
/// <param name="Admittance">The power of a unit plane wave, over that in vacuum: n for Ez, and 1/n for Hz.</param>
internal readonly record struct HalfSpace(Side Side, double Face, double Wavelength, double Admittance)
{
    public double K => Math.Tau / Wavelength;

    /// <summary>The y at a distance from the face.</summary>
    public double At(double distance) => Side == Side.Above ? Face + distance : Face - distance;

    /// <summary>The distance of a height from the face.</summary>
    public double Distance(double y) => Math.Abs(y - Face);
}
