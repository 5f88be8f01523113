using MetaCluster.Files.Tables;

namespace MetaCluster.Files.Materials;

/// <summary>
/// A unit of wavelength, frequency, photon energy or wavenumber. One of it stands for a vacuum wavelength of Microns,
/// which shortens as the number grows unless it is a length.
/// </summary>
internal readonly record struct SpectralUnit(double Microns, bool IsLength)
{
    public const string Examples = "nm, um, mm, angstrom, eV, THz, GHz and 1/cm";

    /// <summary>hc/e in µm, exact in the SI.</summary>
    public const double ElectronVolt = 6.62607015e-34 * Units.LightSpeed / 1.602176634e-19 * 1e6;

    public static SpectralUnit? Parse(string name) => name.Trim().ToLowerInvariant() switch
    {
        "ev" => new(ElectronVolt, false),
        "mev" => new(1000 * ElectronVolt, false),
        "1/cm" or "cm-1" or "cm^-1" or "cm⁻¹" => new(1e4, false),
        var other => Units.Metres(other) is { } metres ? new(metres / 1e-6, true)
            : Units.Hertz(other) is { } hertz ? new(Units.LightSpeed / hertz * 1e6, false)
            : null,
    };

    public double ToMicrons(double value) => IsLength ? value * Microns : Microns / value;
}
