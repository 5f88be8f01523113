using System.Globalization;
using MetaCluster.Files.Output;
using MetaCluster.Files.Sweeps;
using MetaCluster.Runs.Text;
using Microsoft.VisualBasic.FileIO;

namespace MetaCluster.Api;

/// <summary>A sweep in which every point has been tried.</summary>
public sealed class SweepResult
{
    private readonly Sweep _sweep;
    private readonly SweepFindings _findings;
    private readonly string _folder, _fullPath;

    internal SweepResult(Sweep sweep, SweepFindings findings, string folder)
    {
        (_sweep, _findings, _folder, _fullPath) = (sweep, findings, folder, Path.GetFullPath(folder));
        Warnings = [.. sweep.Cautions(), .. SweepText.Warnings(sweep, findings)];
        Failures = [.. SweepText.Failures(sweep, findings)];
    }

    /// <summary>Whether every point that was solved reached the tolerance.</summary>
    public bool ToleranceReached => _findings.ToleranceMissed == 0;

    /// <summary>What to know before trusting the results.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Why points failed; empty if none did.</summary>
    public IReadOnlyList<string> Failures { get; }

    /// <summary>Reads a column of numbers from one of the sweep's tables. An empty cell gives NaN.</summary>
    /// <param name="name">Such as a swept parameter, "error" or "focusing_efficiency".</param>
    /// <param name="order">Only the rows of this order are read.</param>
    /// <param name="model">And of this model.</param>
    /// <param name="table">The file's name.</param>
    /// <exception cref="KeyNotFoundException">The table has no such column, or no such rows.</exception>
    public double[] Column(string name, Order order, Model model = Model.Full, string table = "sweep.csv")
    {
        using var file = new TextFieldParser(Path.Combine(_fullPath, table)) { Delimiters = [","] };
        List<string> header = [.. file.ReadFields() ?? []];
        int Index(string column) => header.IndexOf(column) is >= 0 and var index ? index
            : throw new KeyNotFoundException($"{table} has no column '{column}'. Known: {string.Join(", ", header)}.");

        var (wanted, orders, models) = (Index(name), Index("order"), Index("model"));
        List<double> values = [];
        while (file.ReadFields() is { } row)
        {
            if (row[orders] == order.ToString() && row[models] == Names.Of(model))
            {
                values.Add(row[wanted].ToLowerInvariant() switch
                {
                    "" => double.NaN,
                    "inf" => double.PositiveInfinity,
                    "-inf" => double.NegativeInfinity,
                    var cell => double.Parse(cell, CultureInfo.InvariantCulture),
                });
            }
        }

        return values.Count > 0
            ? [.. values]
            : throw new KeyNotFoundException($"{table} has no rows for order {order} of the {model} model.");
    }

    /// <summary>The text that the command prints, fitted to so many columns.</summary>
    public string Describe(int? width = null) =>
        Boundary.Print(width, printer => SweepText.Print(_sweep, _findings, _folder, printer));
}
