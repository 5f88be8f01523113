using System.Globalization;
using MetaCluster.Designs;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Output;
using MetaCluster.Files.Plots;
using MetaCluster.Files.Plots.Drawing;

namespace MetaCluster.Files.Reports;

/// <summary>The numbers of a run, rounded for reading.</summary>
internal static class ReportTables
{
    public const int MostPoints = 12, MostHarmonics = 12;

    /// <summary>A smaller share would be shown as 0.00%.</summary>
    public const double LeastShare = 5e-5;

    public static string Percent(double? share) => share is { } value
        ? Numerals.Fixed(100 * value, Math.Abs(value) < 0.1 ? 2 : 1) + "%"
        : "";

    /// <summary>Large errors read best as percentages, and small ones as powers of ten.</summary>
    public static string Error(double? error) => error is not { } value
        ? ""
        : value is >= 1e-3 and < 100 ? Numerals.Plain(100 * value, 2) + "%" : Numerals.Scientific(value, 2);

    public static Table Accuracy(Solution solution, Verdict? verdict) => new(
        [
            "Order", "Model", verdict is null ? "" : VerdictWords.Capital(AssessmentText.DistanceHeading(verdict)),
            "Distance from the corrected field", "Numerical error",
        ],
        [.. solution.Results.Select(string[] (r) =>
        {
            Departure? departure = verdict?.Departures.FirstOrDefault(d => d.Order == r.Order && d.Model == r.Model);
            return
            [
                r.Order.ToString(), Names.Of(r.Model), Error(departure?.Distance), Error(departure?.FromCorrected),
                Numerals.Scientific(r.ErrorEstimate, 2),
            ];
        })]);

    /// <summary>The terminal's table, with units.</summary>
    public static Table Merits(Lengths lengths, Assessment assessment)
    {
        (string[] header, string[][] rows) = AssessmentText.Table(assessment);
        string Cell(string text, int column) => column < 2 ? text : text == "-" ? "–"
            : assessment.Merits[column - 2].IsLength ? lengths.WithUnit(text.Replace('-', '−'))
            : text.Replace('-', '−');
        return new([.. header.Select(VerdictWords.Capital)], [.. rows.Select(string[] (row) => [.. row.Select(Cell)])]);
    }

    /// <summary>
    /// The strongest harmonics, a column for each result, and the sum of all. A vector's amplitudes are the best's.
    /// </summary>
    public static Table Diffraction(PlottedRun run)
    {
        Result[] results = [.. run.Results.Where(r => r.Find(Datasets.Diffraction)?.Count > 0)];
        OrderShare[][] orders = Array.ConvertAll(results, OrderShare.Of);
        DataColumn[] amplitudes = [.. results[^1].Find(Datasets.Diffraction)!.Columns
            .Where(column => column is { Values: Complex[], Name: not DataColumn.Scalar })];
        static string Degrees(double? angle) => angle is { } value ? Numerals.Fixed(value, 2) + "°" : "";
        var rows = OrderShare.Strongest(orders[^1], MostHarmonics).Select(string[] (d) =>
        [
            d.Side, d.Number.Replace('-', '−'), Degrees(d.Angle), Degrees(d.Azimuth),
            .. amplitudes.Select(column => Polar(((Complex[])column.Values)[d.Row])),
            .. orders.Select(all => Percent(d.Among(all)?.Efficiency)),
        ]);
        var sums = orders.Select(all => Percent(all.Sum(d => d.Efficiency)));
        return new(
            ["Side", "Harmonic", "Angle", "Azimuth", .. amplitudes.Select(c => c.Name), .. results.Select(run.Name)],
            [.. rows, ["all", "", "", "", .. amplitudes.Select(_ => ""), .. sums]],
            Labels: 1);
    }

    public static Table Absorption(Solution solution) => new(
        ["Order", "Model", "Absorbed in", "Power"],
        [
            .. from r in solution.Results
               from row in Names.Absorbers(r.Find(Datasets.Absorption))
               select (string[])[r.Order.ToString(), Names.Of(r.Model), row.Part, Percent(row.Power)],
        ],
        Labels: 3);

    /// <summary>Of the results that have a balance, and what its shares are of.</summary>
    public static (Table Table, string Whole) Power(Solution solution, PlottedRun run)
    {
        Result[] results = [.. solution.Results.Where(r => r.Power is not null)];
        var budgets = Array.ConvertAll(results, own => ImageText.Budget(own, run.Problem, run.Device)!.Value);
        return (
            new(
                ["Order", "Model", .. budgets[0].Shares.Select(own => VerdictWords.Capital(own.Name)), "Imbalance"],
                [.. results.Zip(budgets, string[] (r, budget) =>
                [
                    r.Order.ToString(), Names.Of(r.Model), .. budget.Shares.Select(own => Percent(own.Share)),
                    r.Power!.Imbalance is { } imbalance ? Numerals.Scientific(imbalance, 2) : "",
                ])]),
            budgets[^1].Whole);
    }

    public static Table GuidedWaves(Solution solution) => new(
        ["Order", "Model", "Guided wave", "Wavenumber / k", "Amplitude", "Power"],
        [.. solution.Results.SelectMany(r => r.GuidedWaves.Select(string[] (wave) =>
        [
            r.Order.ToString(), Names.Of(r.Model), Names.Of(wave).Replace('-', '−'),
            Numerals.Fixed(wave.Wavenumber.Real, 5) + (Math.Abs(wave.Wavenumber.Imaginary) < 1e-12 ? ""
                : $" {(wave.Wavenumber.Imaginary < 0 ? '−' : '+')} "
                    + $"{Numerals.Format(Math.Abs(wave.Wavenumber.Imaginary))} i"),
            Polar(wave.Amplitude), Percent(wave.Power),
        ]))],
        Labels: 3);

    public static Table Points(PlottedRun run)
    {
        var points = run.Reference.Find(Datasets.Points)!;
        DataColumn[] place = [.. points.With(Role.Coordinate)];
        var fields = run.Results.SelectMany(result => result.Find(Datasets.Points)!.Components()).ToList();
        var headings = run.Results.SelectMany(
            _ => run.Components, (r, name) => run.Components.Length == 1 ? run.Name(r) : $"{name}, {run.Name(r)}");
        return new(
            [.. place.Select(column => run.Lengths.Label(column.Name)), .. headings],
            [.. Enumerable.Range(0, Math.Min(points.Count, MostPoints)).Select(string[] (i) =>
            [
                .. place.Select(column => Numerals.Format(((double[])column.Values)[i], 8)),
                .. fields.Select(values => Polar(values[i])),
            ])],
            Labels: 0);
    }

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    private static string Polar(Complex value)
    {
        double size = value.Magnitude;
        string magnitude = size is >= 0.01 and < 1e4 ? Numerals.Fixed(size, 4) : Numerals.Scientific(size, 3);
        return Complex.IsFinite(value)
            ? $"{magnitude} ∠ {Numerals.Fixed(double.RadiansToDegrees(value.Phase), 1)}°"
            : "not finite";
    }
}
