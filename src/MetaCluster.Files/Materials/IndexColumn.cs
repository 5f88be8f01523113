using System.Text.RegularExpressions;

namespace MetaCluster.Files.Materials;

internal enum Optical
{
    /// <summary>The wavelength, or a frequency, an energy or a wavenumber that stands for it.</summary>
    Wavelength,
    N,
    K,
}

/// <summary>
/// The meaning of a column of optical constants, from its name: wl, "Wavelength (nm)", "E [eV]", Im(n).
/// </summary>
internal sealed partial record IndexColumn(Optical Holds, SpectralUnit? Unit = null)
{
    /// <summary>
    /// Null for a name that is not understood in full, so that "n^2" or "-k" does not pass for n or k.
    /// </summary>
    public static IndexColumn? Parse(string name)
    {
        string[] words = [.. Word().Matches(name.ToLowerInvariant()).Select(match => match.Value)];
        var unit = words.Where(word => word != "in").Select(SpectralUnit.Parse).LastOrDefault(u => u is not null);
        string rest = string.Concat(words.Where(word => SpectralUnit.Parse(word) is null && word is not ("/" or "-")));
        bool signed = words is ["-", ..];
        return signed ? null
            : Abscissa().IsMatch(rest) && (unit is not null || rest.Length > 0) ? new(Optical.Wavelength, unit)
            : unit is not null || words.Contains("/") ? null
            : Real().IsMatch(rest) ? new(Optical.N)
            : Imaginary().IsMatch(rest) ? new(Optical.K)
            : null;
    }

    [GeneratedRegex(@"1/cm|cm(\^?-1|⁻¹)|\p{L}+|[^\s\p{L}()\[\]{},_.:]")]
    private static partial Regex Word();

    [GeneratedRegex("^(vacuum|photon)?(wavelengths?|wl|wvl|lambda0?|lam|λ0?|frequency|freq|f|energy|e|wavenumber)?$")]
    private static partial Regex Abscissa();

    [GeneratedRegex("^(re|real)?(n|n['′]|ri|(refractive)?indexn?|indexofrefractionn?)(re|real)?$")]
    private static partial Regex Real();

    [GeneratedRegex("^(k|κ|kappa|n(''|″)|extinction(coefficient|coeff|coef)?[kκ]?"
        + "|(im|imag|imaginary)(n|(refractive)?index)|(n|(refractive)?index)(im|imag|imaginary))$")]
    private static partial Regex Imaginary();
}
