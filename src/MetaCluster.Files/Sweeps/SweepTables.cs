using MetaCluster.Files.Output;

namespace MetaCluster.Files.Sweeps;

/// <summary>The CSV files of a sweep. They hold no times or hosts, so their bytes depend on the case alone.</summary>
internal sealed class SweepTables(Sweep sweep, SweepFindings findings)
{
    /// <summary>A row for each point, order and model.</summary>
    public void WriteMain(Stream stream, IEnumerable<PointRecord> records)
    {
        string[] quantities = [.. findings.Quantities.Keys.Select(key => key.Name).Distinct()];
        string[] radii = findings.Radii is null ? [] : ["spectral_radius_even", "spectral_radius_odd", "discretisation"];
        using var csv = Open(stream, ["error", "error_floor", "error_estimate", "nodes", .. radii, .. quantities, "status", "message"]);
        foreach (var record in records)
        {
            var swept = Swept(record.Point);
            CsvCell[] radiusCells = radii.Length == 0 ? [] : [record.Radii?.Even, record.Radii?.Odd, record.Radii?.Discretisation];
            CsvCell nodes = record.Failure is null ? record.Nodes : default(CsvCell), message = record.Failure ?? string.Join(' ', record.Warnings);
            foreach (var (order, model) in record.Failure is null ? record.Results.Select(r => (new Order(r.Order), r.Model)) : sweep.Series)
            {
                var result = record.Find(order, model);
                var distance = record.Distance(result);
                var figures = quantities.Select(name => (CsvCell)result?.Quantities.FirstOrDefault(q => q.Name == name && !double.IsNaN(q.Value))?.Value);
                csv.Row([.. swept, order, model, distance?.Error, distance?.Floor, result?.ErrorEstimate, nodes, .. radiusCells, .. figures, record.Status, message]);
            }
        }
    }

    public void WritePoints(Stream stream, IEnumerable<PointRecord> records)
    {
        using var csv = Open(stream, ["x", "y", "re", "im"]);
        foreach (var (record, result, key) in Keyed(records))
        {
            foreach (var (i, point) in record.Observed.Index())
            {
                csv.Row([.. key, point.X, point.Y, result.Re[i], result.Im[i]]);
            }
        }
    }

    public void WriteDiffraction(Stream stream, IEnumerable<PointRecord> records)
    {
        // "angle" is the angle of incidence, where that is swept.
        using var csv = Open(stream, ["side", "harmonic", "outgoing_angle", "re", "im", "efficiency"]);
        foreach (var (_, result, key) in Keyed(records))
        {
            foreach (var wave in result.Diffraction)
            {
                csv.Row([.. key, Names.Side(wave.Reflected), (long)wave.Harmonic, wave.Angle, wave.Re, wave.Im, wave.Efficiency]);
            }
        }
    }

    public void WriteSlopes(Stream stream)
    {
        int abscissa = sweep.Grid.Abscissa;
        using var csv = Open(stream, ["against", "slope", "coefficient", "points", "from", "to", "misfit"], abscissa);
        foreach (var (first, order, model, fit) in findings.Slopes)
        {
            double? coefficient = fit is null ? null : Math.Exp(fit.Intercept);
            csv.Row([.. Swept(first, abscissa), order, model, sweep.Grid.Axes[abscissa].Name, fit?.Slope, coefficient, (double?)fit?.Points, fit?.From, fit?.To, fit?.Misfit]);
        }
    }

    /// <summary>A parameter that has the name of another column, such as y, goes by its full key.</summary>
    private CsvFile Open(Stream stream, string[] columns, int without = -1)
    {
        columns = ["order", "model", .. columns];
        var swept = sweep.Grid.Axes.Where((_, a) => a != without).Select(axis => columns.Contains(axis.Name) ? $"parameters.{axis.Name}" : axis.Name);
        return new(stream, [.. swept, .. columns]);
    }

    private CsvCell[] Swept(int point, int without = -1) => [.. sweep.Grid[point].Where((_, a) => a != without).Select(value => (CsvCell)value)];

    private IEnumerable<(PointRecord Record, ResultRecord Result, CsvCell[] Key)> Keyed(IEnumerable<PointRecord> records) =>
        records.SelectMany(record => record.Results, (record, result) => (record, result, (CsvCell[])[.. Swept(record.Point), new Order(result.Order), result.Model]));
}
