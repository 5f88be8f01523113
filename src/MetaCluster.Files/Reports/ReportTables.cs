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
    private const double LeastShare = 5e-5;

    public static string Percent(double? share) => share is { } value ? Numerals.Fixed(100 * value, Math.Abs(value) < 0.1 ? 2 : 1) + "%" : "";

    /// <summary>Large errors read best as percentages, and small ones as powers of ten.</summary>
    public static string Error(double? error) => error is not { } value ? "" : value is >= 1e-3 and < 100 ? Numerals.Plain(100 * value, 2) + "%" : Numerals.Scientific(value, 2);

    public static Table Accuracy(Solution solution, Verdict? verdict) => new(
        ["Order", "Model", verdict is null ? "" : $"Distance from {PlottedRun.Name(verdict.Reference)}", "Distance from the corrected field", "Numerical error"],
        [.. solution.Results.Select(string[] (r) =>
        {
            Departure? departure = verdict?.Departures.FirstOrDefault(d => d.Order == r.Order && d.Model == r.Model);
            return [r.Order.ToString(), Names.Of(r.Model), Error(departure?.Distance), Error(departure?.FromCorrected), Numerals.Scientific(r.ErrorEstimate, 2)];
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
    /// The large figures of the reference: its merits with the efficiency first, or else where its power goes.
    /// </summary>
    public static IEnumerable<(string Name, string Value)> Tiles(PlottedRun run, Assessment assessment)
    {
        var best = run.Reference;
        int row = assessment.Figures.ToList().FindIndex(f => (f.Order, f.Model) == (best.Order, best.Model));
        if (row >= 0)
        {
            var table = Merits(run.Lengths, assessment);
            string Value(Merit merit, string text) =>
                merit.IsShare && merit.Of(assessment.Figures[row]) is { } share ? Percent(share) : text;
            return assessment.Merits.Zip(table.Header.Skip(table.Labels), table.Rows[row].Skip(table.Labels))
                .OrderBy(tile => !tile.First.IsShare)
                .Select(tile => (tile.Second, Value(tile.First, tile.Third)));
        }

        double Sum(bool reflected) => best.Diffraction.Where(d => d.Reflected == reflected).Sum(d => d.Efficiency);
        (string Name, double Share)[] shares = best switch
        {
            { Diffraction.Count: > 0 } =>
                [("Reflected", Sum(true)), ("Transmitted", Sum(false)), ("Absorbed", 1 - Sum(true) - Sum(false))],
            { Power: { } p } when run.Problem.Source is not PlaneWave =>
                [("Reflected", p.Reflected), ("Transmitted", p.Transmitted),
                    ("Guided", p.Guided), ("Absorbed", p.Absorbed)],
            _ => [],
        };
        return shares.Where(tile => Math.Abs(tile.Share) >= Math.Max(LeastShare, run.Problem.Tolerance))
            .Select(tile => (tile.Name, Percent(tile.Share)));
    }

    /// <summary>The strongest harmonics, a column for each result, and the sum of all.</summary>
    public static Table Diffraction(PlottedRun run)
    {
        Result[] results = [.. run.Results.Where(r => r.Diffraction.Count > 0)];
        IEnumerable<string[]> rows = results[^1].Diffraction.OrderByDescending(d => d.Efficiency).Take(MostHarmonics)
            .OrderBy(d => !d.Reflected).ThenBy(d => d.Harmonic).Select(string[] (d) =>
            [
                Names.Side(d.Reflected), Numerals.Fixed(d.Harmonic, 0), Numerals.Fixed(d.Angle, 2) + "°",
                .. results.Select(r => Percent(r.Diffraction.FirstOrDefault(o => o.Reflected == d.Reflected && o.Harmonic == d.Harmonic)?.Efficiency)),
            ]);
        return new(
            ["Side", "Harmonic", "Angle", .. results.Select(run.Name)],
            [.. rows, ["all", "", "", .. results.Select(r => Percent(r.Diffraction.Sum(d => d.Efficiency)))]],
            Labels: 1);
    }

    public static Table Power(Solution solution) => new(
        ["Order", "Model", "Reflected", "Transmitted", "Guided", "Absorbed", "Imbalance"],
        [.. solution.Results.Where(r => r.Power is not null).Select(string[] (r) =>
        [
            r.Order.ToString(), Names.Of(r.Model), Percent(r.Power!.Reflected), Percent(r.Power.Transmitted), Percent(r.Power.Guided), Percent(r.Power.Absorbed),
            r.Power.Imbalance is { } imbalance ? Numerals.Scientific(imbalance, 2) : "",
        ])]);

    public static Table GuidedWaves(Solution solution) => new(
        ["Order", "Model", "Guided wave", "Wavenumber / k", "Amplitude", "Power"],
        [.. solution.Results.SelectMany(r => r.GuidedWaves.Select(string[] (wave) =>
        [
            r.Order.ToString(), Names.Of(r.Model), Names.Of(wave).Replace('-', '−'),
            Numerals.Fixed(wave.Wavenumber.Real, 5) + (Math.Abs(wave.Wavenumber.Imaginary) < 1e-12 ? ""
                : $" {(wave.Wavenumber.Imaginary < 0 ? '−' : '+')} {Numerals.Format(Math.Abs(wave.Wavenumber.Imaginary))} i"),
            Polar(wave.Amplitude), Percent(wave.Power),
        ]))],
        Labels: 3);

    public static Table Points(PlottedRun run) => new(
        [run.Lengths.Label("x"), run.Lengths.Label("y"), .. run.Results.Select(run.Name)],
        [.. Enumerable.Range(0, Math.Min(run.Problem.Points.Count, MostPoints)).Select(string[] (i) =>
            [Numerals.Format(run.Problem.Points[i].X, 8), Numerals.Format(run.Problem.Points[i].Y, 8), .. run.Results.Select(r => Polar(r.Points[i]))])],
        Labels: 0);

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    private static string Polar(Complex value) => !Complex.IsFinite(value) ? "not finite"
        : $"{(value.Magnitude is >= 0.01 and < 1e4 ? Numerals.Fixed(value.Magnitude, 4) : Numerals.Scientific(value.Magnitude, 3))} ∠ {Numerals.Fixed(double.RadiansToDegrees(value.Phase), 1)}°";
}
