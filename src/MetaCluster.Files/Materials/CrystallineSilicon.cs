namespace MetaCluster.Files.Materials;

/// <summary>Undoped silicon at 300 K. No one formula reaches from the visible across its band edge.</summary>
internal static class CrystallineSilicon
{
    private const string DeinegaSource = "Deinega et al., J. Opt. Soc. Am. A 28, 770 (2011)";
    private const string TimansSource = "Timans, J. Appl. Phys. (1993), doi:10.1063/1.355159";

    private const double Kelvin = 300, Boltzmann = 8.617333e-5;

    /// <summary>The indirect gap in eV, after Alex et al. (1996).</summary>
    private const double Gap = 1.1692 - 4.9e-4 * Kelvin * Kelvin / (Kelvin + 655);

    /// <summary>Beyond Handover, Deinega's k is too high: by 20% at 0.85 µm, and twofold at his end.</summary>
    private const double Handover = 0.75, DeinegaEnd = 1;

    /// <summary>Frequencies are in 1/µm.</summary>
    private static readonly (double Strength, double Resonance, double Damping)[] Oscillators =
        [(8, 3.64, 0), (2.85, 2.76, 0.063), (-0.107, 1.73, 2.5)];

    private static readonly PublishedFormula Li = PublishedFormula.Numbered(
        "Li, J. Phys. Chem. Ref. Data 9, 561 (1980)", 1.2, 14, 4,
        [11.6858, 8.10461e-3 * 1.1071 * 1.1071, 0, 1.1071, 2, 0, 0, 0, 0, 0.939816, -2]);

    public static PublishedFormula[] Formulas =>
    [
        new(DeinegaSource, 0.4, Handover, Deinega) { Poles = [1 / Oscillators[0].Resonance] },
        new($"n of {DeinegaSource}; k of {TimansSource}", Handover, DeinegaEnd, λ => new(Deinega(λ).Real, Timans(λ))),
        new($"n between those of {DeinegaSource} and {Li.Source}; k of {TimansSource}", DeinegaEnd, Li.Least, Bridge)
        {
            Doubt = "No formula gives n at the band edge, so it is interpolated: it may be 0.6% high, and its slope "
                + "is too steep. k may be low by half or more.",
        },
        Li,
    ];

    private static Complex Deinega(double λ) => Complex.Sqrt(Oscillators.Aggregate(Complex.One, (ε, term) =>
        ε + term.Strength * term.Resonance * term.Resonance
        / new Complex(term.Resonance * term.Resonance - 1 / (λ * λ), -2 * term.Damping / λ)));

    /// <summary>A straight line keeps n continuous, where Li's formula has a pole.</summary>
    private static Complex Bridge(double λ) => new(
        double.Lerp(Deinega(DeinegaEnd).Real, Li.Index(Li.Least).Real, (λ - DeinegaEnd) / (Li.Least - DeinegaEnd)),
        Timans(λ));

    /// <summary>
    /// k = αλ/4π of the transitions that absorb or emit a phonon. Phonons are given by their temperatures, and α·E is
    /// in eV/cm.
    /// </summary>
    private static double Timans(double λ)
    {
        double energy = SpectralUnit.ElectronVolt / λ;
        double Excess(double phonon) => Math.Max(0, energy - Gap + Boltzmann * phonon);
        static double Occupation(double phonon) => 1 / (Math.Exp(phonon / Kelvin) - 1);
        double Absorbed(double phonon, double square) => square * Math.Pow(Excess(phonon), 2) * Occupation(phonon);
        double Either(double phonon, double root, double square)
        {
            double Edge(double x) => root * Math.Sqrt(x) + square * Math.Pow(Math.Max(0, x - 0.0055), 2);
            return Edge(Excess(phonon)) * Occupation(phonon) + Edge(Excess(-phonon)) * (1 + Occupation(phonon));
        }

        double sum = Either(212, 0.504, 392) + Either(670, 18.08, 5760) + Absorbed(1050, 536) + Absorbed(1420, 988);
        return sum / energy * λ * 1e-4 / (4 * Math.PI);
    }
}
