namespace MetaCluster.Solvers.Spectra;

/// <summary>
/// A range of frequencies 1/λ with no Rayleigh anomaly inside. The field has a square root at the anomalies Before and
/// After it, and none as a function of the angle t in 1/λ = Before + (After − Before)·sin²(t/2).
/// </summary>
internal sealed record BandPiece(double Low, double High, double Before, double After)
{
    /// <summary>No sample is nearer to an anomaly in t, since an order that grazes is hard to solve.</summary>
    private const double Clearance = 2e-3;

    public double First => Math.Max(AngleOf(1 / Low), Clearance);

    public double Last => Math.Min(AngleOf(1 / High), Math.PI - Clearance);

    public double AngleOf(double wavelength) =>
        2 * Math.Atan2(Math.Sqrt(Math.Max(1 / wavelength - Before, 0)), Math.Sqrt(Math.Max(After - 1 / wavelength, 0)));

    public Complex Frequency(Complex angle) =>
        Before + (After - Before) * Complex.Sin(angle / 2) * Complex.Sin(angle / 2);

    public double Wavelength(double angle) => 1 / Math.Clamp(Frequency(angle).Real, Low, High);

    /// <summary>|d(1/λ)/dt|.</summary>
    public double Stretch(Complex angle) => (After - Before) / 2 * Complex.Sin(angle).Magnitude;

    /// <summary>Beyond 0 and π lie the other branches of the roots, whose poles are no resonances.</summary>
    public bool Holds(Complex angle) =>
        angle.Real is > 0 and < Math.PI && Frequency(angle).Real is var real && real >= Low && real <= High;
}
