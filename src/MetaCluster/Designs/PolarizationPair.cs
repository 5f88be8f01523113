namespace MetaCluster.Designs;

/// <summary>
/// Two orthogonal polarizations, (cos χ, i·sin χ) and (i·sin χ, cos χ) in axes that are turned by Tilt. A cell with two
/// mirror planes can give each a phase of its own, and then turns each into its complex conjugate.
/// </summary>
/// <param name="Tilt">Of the first one's long axis, in radians from x towards y.</param>
/// <param name="Roundness">sin 2χ: 0 for linear light, and ±1 for circular.</param>
internal readonly record struct PolarizationPair(double Tilt, double Roundness)
{
    /// <summary>Light that was typed to three digits is as linear, or as circular, as it was meant to be.</summary>
    private const double Typed = 2e-3;

    public bool IsLinear => Roundness == 0;

    public bool IsCircular => Math.Abs(Roundness) == 1;

    /// <summary>The pair whose first is that of a wave, once it is turned to the normal.</summary>
    public static PolarizationPair Of(Jones field, double azimuth)
    {
        var mixed = 2 * Complex.Conjugate(field.P) * field.S / field.Intensity;
        var linear = new Complex(2 * Math.Pow(field.P.Magnitude, 2) / field.Intensity - 1, mixed.Real);
        return linear.Magnitude < Typed ? new(0, Math.Sign(mixed.Imaginary)) : new(
            linear.Phase / 2 + double.DegreesToRadians(azimuth),
            Math.Abs(mixed.Imaginary) < Typed ? 0 : mixed.Imaginary);
    }

    /// <summary>Both, as the p and s of a wave with an azimuth.</summary>
    public (Jones First, Jones Second) Fields(double azimuth)
    {
        var (sin, cos) = Math.SinCos(Tilt - double.DegreesToRadians(azimuth));
        var (b, a) = Math.SinCos(Math.Asin(Roundness) / 2);
        Jones Turned(Complex x, Complex y) => new(x * cos - y * sin, x * sin + y * cos);
        return (Turned(a, new(0, b)), Turned(new(0, b), a));
    }

    /// <summary>The share of another pair's first polarization that lies in this one's.</summary>
    public double Share(PolarizationPair light) => (1 + Roundness * light.Roundness
        + Math.Sqrt((1 - Roundness * Roundness) * (1 - light.Roundness * light.Roundness))
            * Math.Cos(2 * (Tilt - light.Tilt))) / 2;

    /// <summary>The angle of the lossless cell that gives two phases, and its phases along its own axes.</summary>
    public (double Angle, double AlongWidth, double AlongLength) Retarder(double first, double second)
    {
        if (IsLinear)
        {
            // Of the two cells that serve, this one lies nearer the lattice's axes, as the library's do.
            double angle = Math.IEEERemainder(Tilt, Math.PI / 2);
            return Math.Abs(Math.Cos(Tilt - angle)) > 0.5 ? (angle, first, second) : (angle, second, first);
        }

        var (mean, (sin, cos)) = ((first + second) / 2, Math.SinCos((first - second) / 2));
        var axis = new Complex(sin, -Roundness * cos);
        double half = Math.Atan2(axis.Magnitude, Math.Sqrt(1 - Roundness * Roundness) * cos);
        return (Tilt + axis.Phase / 2, mean + half, mean - half);
    }

    /// <summary>What a cell at an angle passes from each polarization e into its conjugate: eᵀ·J·e.</summary>
    public (Complex First, Complex Second) Passed(AxialJones cell, double angle)
    {
        var (sin, cos) = Math.SinCos(2 * (angle - Tilt));
        var even = (cell.X + cell.Y) / 2 * Math.Sqrt(1 - Roundness * Roundness);
        var odd = (cell.X - cell.Y) / 2;
        return (even + odd * new Complex(cos, Roundness * sin), even - odd * new Complex(cos, -Roundness * sin));
    }
}
