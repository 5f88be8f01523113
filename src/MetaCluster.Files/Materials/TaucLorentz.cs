namespace MetaCluster.Files.Materials;

/// <summary>
/// The oscillator of Jellison and Modine for an amorphous solid, with energies in eV. Above the gap,
/// ε2 = A·E₀·C·(E − Eg)²/(E·D(E)) with D = (E² − E₀²)² + C²E², and below it 0. The width C is less than 2E₀.
/// </summary>
internal sealed class TaucLorentz(double amplitude, double resonance, double width, double gap, double background)
{
    /// <summary>n + ik at a vacuum wavelength in micrometres.</summary>
    public Complex Index(double wavelength)
    {
        double energy = SpectralUnit.ElectronVolt / wavelength, strength = amplitude * resonance * width;
        double d = Math.Pow(energy * energy - resonance * resonance, 2) + Math.Pow(width * energy, 2);
        double loss = energy > gap ? strength * Math.Pow(energy - gap, 2) / (energy * d) : 0;
        return Complex.Sqrt(new(background + 2 / Math.PI * strength * KramersKronig(energy), loss));
    }

    /// <summary>
    /// The principal value of ∫ (ξ − Eg)²/(D(ξ)·(ξ² − E²)) dξ above the gap. In partial fractions, it is
    /// −Re Σ residue·ln(Eg − pole).
    /// </summary>
    private double KramersKronig(double energy)
    {
        var root = new Complex(Math.Sqrt(resonance * resonance - width * width / 4), width / 2);
        Complex[] poles = [root, -root, Complex.Conjugate(root), -Complex.Conjugate(root), energy, -energy];
        Complex Residue(Complex pole) => poles.Where(other => other != pole)
            .Aggregate((pole - gap) * (pole - gap), (residue, other) => residue / (pole - other));
        return -poles.Where(pole => pole != gap).Sum(pole => (Residue(pole) * Complex.Log(gap - pole)).Real);
    }
}
