namespace MetaCluster.Files.Materials;

/// <summary>
/// A metal's free electrons, and Lorentz oscillators whose resonances are spread as Gaussians. Energies are in eV.
/// </summary>
internal sealed class BrendelBormann(
    double plasma,
    (double Strength, double Damping) free,
    params (double Strength, double Damping, double Resonance, double Spread)[] bound)
{
    /// <summary>n + ik at a vacuum wavelength in micrometres.</summary>
    public Complex Index(double wavelength)
    {
        double energy = SpectralUnit.ElectronVolt / wavelength;
        var sum = -free.Strength / (energy * new Complex(energy, free.Damping));
        foreach (var (strength, damping, resonance, spread) in bound)
        {
            var a = Complex.Sqrt(energy * new Complex(energy, damping));
            double scale = Math.Sqrt(2) * spread;
            sum += new Complex(0, Math.Sqrt(Math.PI) * strength) / (2 * a * scale)
                * (Faddeeva((a - resonance) / scale) + Faddeeva((a + resonance) / scale));
        }

        return Complex.Sqrt(1 + plasma * plasma * sum);
    }

    /// <summary>
    /// w(z) = (i/π)·∫ exp(−t²)/(z − t) dt for Im z > 0, by the trapezoid rule with Re z midway between two nodes, and
    /// the correction for the pole. By way of erf it would overflow.
    /// </summary>
    private static Complex Faddeeva(Complex z)
    {
        const double Step = 0.5;
        const int Nodes = 14;
        Complex sum = 0;
        for (int n = -Nodes; n < Nodes; n++)
        {
            double t = z.Real % Step + (n + 0.5) * Step;
            sum += Math.Exp(-t * t) / (z - t);
        }

        var pole = z.Imaginary < Math.PI / Step
            ? 2 * Complex.Exp(-z * z) / (1 + Math.Exp(2 * Math.PI / Step * z.Imaginary))
            : 0;
        return new Complex(0, Step / Math.PI) * sum + pole;
    }
}
