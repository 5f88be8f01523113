using MetaCluster.Files.Input;

namespace MetaCluster.Files.Materials;

/// <summary>
/// The nine formulas for n of refractiveindex.info, with λ in micrometres. Coefficients count from 1, as there,
/// and those left out are 0.
/// </summary>
internal sealed class DispersionFormula(int number, double[] coefficients, double least, double most, Place place)
    : Dispersion(least, most)
{
    /// <summary>The pole of Herzberger's formula, in µm², which is the same for every material.</summary>
    private const double HerzbergerPole = 0.028;

    /// <summary>The wavelengths of the resonances of formulas 1 and 2.</summary>
    public IEnumerable<double> SellmeierPoles => number > 2
        ? []
        : coefficients.Where((_, i) => i > 0 && i % 2 == 0).Select(c => number == 1 ? c : Math.Sqrt(c));

    /// <summary>How many coefficients a formula can use. The others are sums of any length.</summary>
    public static int MostCoefficients(int number) => number switch { 7 or 9 => 6, 8 => 4, _ => int.MaxValue };

    public override (double Value, Place Place) At(double wavelength) => (Index(wavelength), place);

    /// <summary>The coefficients that pad an unused term can put its pole at the wavelength.</summary>
    private static double Term(double weight, double factor) => weight == 0 ? 0 : weight * factor;

    private double Index(double λ)
    {
        double square = λ * λ, herzberger = 1 / (square - HerzbergerPole);
        double Power(double exponent) => Math.Pow(λ, exponent);
        double Pole(int i) => Term(C(i), Power(C(i + 1)) / (square - Math.Pow(C(i + 2), C(i + 3))));
        return number switch
        {
            1 => Math.Sqrt(1 + C(1) + Pairs(2, c => square / (square - c * c))),
            2 => Math.Sqrt(1 + C(1) + Pairs(2, c => square / (square - c))),
            3 => Math.Sqrt(C(1) + Pairs(2, Power)),
            4 => Math.Sqrt(C(1) + Pole(2) + Pole(6) + Pairs(10, Power)),
            5 => C(1) + Pairs(2, Power),
            6 => 1 + C(1) + Pairs(2, c => 1 / (c - 1 / square)),
            7 => C(1) + herzberger * (C(2) + herzberger * C(3)) + square * (C(4) + square * (C(5) + square * C(6))),
            8 => LorentzLorenz(C(1) + Term(C(2), square / (square - C(3))) + C(4) * square),
            _ => Math.Sqrt(
                C(1) + Term(C(2), 1 / (square - C(3))) + Term(C(4), (λ - C(5)) / (Math.Pow(λ - C(5), 2) + C(6)))),
        };
    }

    /// <summary>Solves (n² − 1)/(n² + 2) = ratio.</summary>
    private static double LorentzLorenz(double ratio) => Math.Sqrt((1 + 2 * ratio) / (1 - ratio));

    private double C(int i) => coefficients.ElementAtOrDefault(i - 1);

    /// <summary>Σ C(i)·shape(C(i + 1)), over i = first, first + 2, and so on.</summary>
    private double Pairs(int first, Func<double, double> shape)
    {
        double sum = 0;
        for (int i = first; i <= coefficients.Length; i += 2)
        {
            sum += Term(C(i), shape(C(i + 1)));
        }

        return sum;
    }
}
