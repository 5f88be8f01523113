using MetaCluster.Files.Input;

namespace MetaCluster.Files.Materials;

/// <summary>n or k against the vacuum wavelength, in micrometres, from Least to Most.</summary>
internal abstract class Dispersion(double least, double most)
{
    /// <summary>The ends of a range stretch by this share, since a change of units rounds.</summary>
    private const double Rounding = 1e-9;

    public double Least => least;

    public double Most => most;

    public static bool Within(double wavelength, double least, double most) =>
        wavelength >= least * (1 - Rounding) && wavelength <= most * (1 + Rounding);

    public bool Covers(double wavelength) => Within(wavelength, least, most);

    /// <summary>The value at a wavelength in the range, and where the file gives it.</summary>
    public abstract (double Value, Place Place) At(double wavelength);

    /// <summary>Why the value at a wavelength is in doubt, if it is.</summary>
    public virtual string? Doubt(double wavelength) => null;
}

/// <summary>
/// What a file says of a material. Without K it is lossless. Remarks say what was assumed in reading it.
/// </summary>
internal sealed record Material(Dispersion N, Dispersion? K, Remarks Remarks)
{
    /// <summary>Whether n and k are the root of a permittivity, in which gain may show as a negative n.</summary>
    public bool FromPermittivity { get; init; }
}
