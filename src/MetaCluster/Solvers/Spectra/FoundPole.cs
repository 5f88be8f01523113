using MetaCluster.Numerics.Simd;

namespace MetaCluster.Solvers.Spectra;

/// <summary>A pole of the field at a complex frequency 1/λ, and the radius of its error.</summary>
internal sealed record FoundPole(Complex Frequency, double Error)
{
    /// <summary>The mode at the probes, up to a factor.</summary>
    public required Complex[] Shape { get; init; }

    /// <summary>The sum of the fields at these wavelengths, with these factors, is the mode.</summary>
    public required (double Wavelength, Complex Factor)[] Recipe { get; init; }

    /// <summary>The derivative of the wavelength by a parameter, where that was asked for and found.</summary>
    public (double Value, double Error)? Shift { get; init; }

    public double Wavelength => 1 / Frequency.Real;

    public double WavelengthError => Error * Wavelength * Wavelength;

    public double Q => Frequency.Real / (-2 * Frequency.Imaginary);

    public double QError => Q * (Error / Frequency.Real + Error / (-Frequency.Imaginary - Error));

    /// <summary>The full width at half maximum.</summary>
    public double Linewidth => Wavelength / Q;

    /// <summary>With its shift, from the poles a step to each side. It stays without one if it is lost there.</summary>
    public FoundPole Followed(IEnumerable<FoundPole> before, IEnumerable<FoundPole> after, double step)
    {
        if ((Among(before), Among(after)) is not ({ } less, { } more))
        {
            return this;
        }

        // The bend is of lower order than the central difference's own error, and so covers it.
        double bend = Math.Abs(more.Wavelength - 2 * Wavelength + less.Wavelength);
        double error = bend + less.WavelengthError + more.WavelengthError;
        return this with { Shift = ((more.Wavelength - less.Wavelength) / (2 * step), error / (2 * step)) };
    }

    /// <summary>A sharp pole moves by many linewidths and may pass another, so it is known by its shape.</summary>
    private FoundPole? Among(IEnumerable<FoundPole> others)
    {
        static double Dot(Complex[] a, Complex[] b) => ComplexVector.Dot(a, b).Magnitude;
        bool IsAlike(Complex[] other) => Dot(Shape, other) > 0.95 * Math.Sqrt(Dot(Shape, Shape) * Dot(other, other));
        return others.Where(other => IsAlike(other.Shape)).MinBy(other => (other.Frequency - Frequency).Magnitude);
    }
}
