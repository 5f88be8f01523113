using MetaCluster.Designs;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Output;

namespace MetaCluster.Files.Sweeps;

/// <summary>The CSV files of a sweep. They hold no times or hosts, so their bytes depend on the case alone.</summary>
internal sealed class SweepTables(Sweep sweep, SweepFindings findings)
{
    /// <summary>A row for each point, order and model.</summary>
    public void WriteMain(Stream stream, IEnumerable<PointRecord> records)
    {
        // Columns that a case gets without asking come last, so that the released ones keep their places.
        var names = findings.Quantities.Keys.Select(key => key.Name).Distinct()
            .ToLookup(name => name == "focal_plane" || name.StartsWith(LossBudget.Name, StringComparison.Ordinal));
        string[] radii = findings.Radii is null
            ? []
            : ["spectral_radius_even", "spectral_radius_odd", "discretisation"];
        var (random, judged) = (sweep.Grid.Errors, findings.Window.Series.Length > 0);
        ProcessError[] shared = [.. random?.Shared.Keys.AsEnumerable() ?? []];
        string[] process =
            [.. shared.Select(error => $"drawn_{error.Name}"), .. judged ? ["within_limits"] : (string[])[]];
        using var csv = Open(
            stream,
            [
                "error", "error_floor", "error_estimate", "nodes", .. radii, .. names[false], "status", "message",
                .. names[true], .. process,
            ]);
        foreach (var record in records)
        {
            var swept = Swept(record.Point);
            CsvCell[] radiusCells =
                radii.Length == 0 ? [] : [record.Radii?.Even, record.Radii?.Odd, record.Radii?.Discretisation];
            int sample = (int)sweep.Grid[record.Point][sweep.Grid.Abscissa];
            var drawn = Array.ConvertAll(shared, error => (CsvCell)random!.Drawn(error, sample));
            CsvCell nodes = record.Failure is null ? record.Nodes : default(CsvCell);
            CsvCell message = record.Failure ?? string.Join(' ', record.Warnings);
            var solved = record.Results.Select(r => (new Order(r.Order), r.Model));
            foreach (var (order, model) in record.Failure is null ? solved : sweep.Series)
            {
                var result = record.Find(order, model);
                var distance = record.Distance(result);
                IEnumerable<CsvCell> Figures(bool last) => names[last].Select(name =>
                    (CsvCell)result?.Quantities.FirstOrDefault(q => q.Name == name && !double.IsNaN(q.Value))?.Value);
                CsvCell[] within = !judged ? []
                    : [findings.Window.Keeps(record.Point, (order, model)) is { } keeps ? keeps ? "1" : "0" : null];
                csv.Row(
                [
                    .. swept, order, model, distance?.Error, distance?.Floor, result?.ErrorEstimate, nodes,
                    .. radiusCells, .. Figures(false), record.Status, message, .. Figures(true), .. drawn, .. within,
                ]);
            }
        }
    }

    /// <summary>The rows of every dataset that has the name and the columns of the given one.</summary>
    public void Write(Dataset like, Stream stream, IEnumerable<PointRecord> records)
    {
        // The plain names are those of the source's direction, where that is swept.
        using var csv = Open(stream, Array.ConvertAll(
            new ResultTable(like).Header,
            name => name is SourceSection.Angle or SourceSection.Azimuth ? $"outgoing_{name}" : name));
        foreach (var record in records)
        {
            foreach (var result in record.Results)
            {
                if (result.Find(like.Name) is { } set)
                {
                    new ResultTable(set).Write(csv, [.. Swept(record.Point), new Order(result.Order), result.Model]);
                }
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
            csv.Row(
            [
                .. Swept(first, abscissa), order, model, sweep.Grid.Axes[abscissa].Name,
                fit?.Slope, coefficient, (double?)fit?.Points, fit?.From, fit?.To, fit?.Misfit,
            ]);
        }
    }

    /// <summary>A parameter that has the name of another column, such as y, goes by its full key.</summary>
    private CsvFile Open(Stream stream, string[] columns, int without = -1)
    {
        columns = ["order", "model", .. columns];
        var swept = sweep.Grid.Axes.Where((_, a) => a != without)
            .Select(axis => columns.Contains(axis.Name) ? $"parameters.{axis.Name}" : axis.Name);
        return new(stream, [.. swept, .. columns]);
    }

    private CsvCell[] Swept(int point, int without = -1) =>
    [
        .. sweep.Grid.Axes.Zip(sweep.Grid[point], (axis, value) => axis.Cell(value)).Where((_, a) => a != without),
    ];
}
