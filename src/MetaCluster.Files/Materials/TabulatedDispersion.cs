using MetaCluster.Files.Input;

namespace MetaCluster.Files.Materials;

/// <summary>A measured n or k, at a wavelength in micrometres.</summary>
internal readonly record struct Measurement(Place Place, double Wavelength, double Value);

/// <summary>Measurements joined by straight lines, which cannot overshoot into gain as a spline would.</summary>
internal sealed class TabulatedDispersion : Dispersion
{
    private readonly double[] _wavelengths;
    private readonly Measurement[][] _rows;

    /// <summary>Takes one row or more, in any order. Published tables repeat rounded wavelengths.</summary>
    public TabulatedDispersion(IReadOnlyList<Measurement> rows)
        : base(rows.Min(row => row.Wavelength), rows.Max(row => row.Wavelength))
    {
        _rows = [.. rows.GroupBy(row => row.Wavelength).OrderBy(same => same.Key).Select(same => same.ToArray())];
        _wavelengths = Array.ConvertAll(_rows, same => same[0].Wavelength);
        if (!(Least > 0 && double.IsFinite(Most)))
        {
            throw new InputException(_rows[Least > 0 ? ^1 : 0][0].Place, "The wavelength must be above 0, and finite.");
        }
    }

    public override (double Value, Place Place) At(double wavelength)
    {
        var (below, above) = Around(wavelength);
        double span = above[0].Wavelength - below[0].Wavelength;
        double share = span > 0 ? (wavelength - below[0].Wavelength) / span : 0;
        double value = (1 - share) * below.Average(row => row.Value) + share * above.Average(row => row.Value);
        return (value, below.Concat(above).MinBy(row => row.Value).Place);
    }

    public override string? Doubt(double wavelength)
    {
        var (below, above) = Around(wavelength);
        return Array.Find([below, above], same => same.Any(row => row.Value != same[0].Value)) is { } clash
            ? $"{Path.GetFileName(clash[0].Place.File)}: lines {clash[0].Place.Line} and {clash[^1].Place.Line} "
                + "have the same wavelength but other values. Their mean is used."
            : null;
    }

    private (Measurement[] Below, Measurement[] Above) Around(double wavelength)
    {
        int at = Array.BinarySearch(_wavelengths, Math.Clamp(wavelength, Least, Most));
        return at >= 0 ? (_rows[at], _rows[at]) : (_rows[~at - 1], _rows[~at]);
    }
}
