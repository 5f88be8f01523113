namespace MetaCluster.Files.Materials;

/// <summary>
/// A formula for n + ik, with its citation and its range. Wavelengths are in vacuum, in micrometres.
/// </summary>
internal sealed record PublishedFormula(string Source, double Least, double Most, Func<double, Complex> Index)
{
    /// <summary>Within this share of an undamped resonance's wavelength, a formula shows only its pole.</summary>
    private const double PoleWidth = 1e-3;

    public double[] Poles { get; init; } = [];

    /// <summary>Why the values are in doubt even inside the range, if they are.</summary>
    public string? Doubt { get; init; }

    /// <summary>A lossless one of the numbered formulas of <see cref="DispersionFormula"/>.</summary>
    public static PublishedFormula Numbered(
        string source, double least, double most, int number, double[] coefficients)
    {
        var formula = new DispersionFormula(number, coefficients, least, most, new(source));
        return new(source, least, most, λ => formula.At(λ).Value) { Poles = [.. formula.SellmeierPoles] };
    }

    public bool Covers(double wavelength) => Dispersion.Within(wavelength, Least, Most);

    public bool IsAtPole(double wavelength) => Poles.Any(pole => Math.Abs(wavelength / pole - 1) < PoleWidth);
}
