namespace MetaCluster.Files.Tables;

/// <summary>What a case says that bears on how its tables are read. Unit names the case's length unit, if it does.</summary>
internal sealed record Setting(double Wavelength, TimeConvention Convention, Polarization Polarization, string? Unit);

/// <summary>What was assumed while reading, and what the user must know before trusting the results.</summary>
internal sealed class Remarks
{
    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Takes over the remarks that are new.</summary>
    public void Add(Remarks other)
    {
        Notes.AddRange([.. other.Notes.Except(Notes)]);
        Warnings.AddRange([.. other.Warnings.Except(Warnings)]);
    }
}
