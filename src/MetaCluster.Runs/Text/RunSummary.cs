using MetaCluster.Designs;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Optimising;
using MetaCluster.Files.Output;
using MetaCluster.Files.Plots;

namespace MetaCluster.Runs.Text;

/// <summary>What a run says when it is done.</summary>
internal static class RunSummary
{
    private const int MostHarmonics = 8, MostColumns = 7;

    public static void Print(WrittenRun written, Printer printer)
    {
        var run = written.Run;
        var (@case, solution, _, elapsed) = run;
        printer.Line($"{@case.Title}: " + (@case.IsSolved
            ? $"{solution.Nodes:N0} {@case.Presenter.Unknowns}, tolerance "
                + Readable.Small(@case.Problem.Tolerance, digits: "0.##")
            : $"{@case.Device!.Map!.Sites.Count:N0} cells, {Unsolved(@case)}")
            + (@case.HasFields ? $", {Readable.Time(elapsed.TotalSeconds)}" : ""));
        printer.Out.WriteLine();
        if (@case.HasFields)
        {
            Errors(run, printer);
        }

        Efficiencies(solution, printer);
        Power(run, printer);
        foreach (var (name, value) in @case.Presenter.Facts(solution))
        {
            printer.Paragraph($"{name}: {value}");
        }

        Figures(run, printer);
        if (run.Improvement is { } found)
        {
            var (header, rows, labels) = ImprovementText.Table(found, run.Assessment);
            printer.Table(header, rows, labels);
            printer.Out.WriteLine();
            printer.Paragraph(ImprovementText.Note(found));
        }

        var names = written.Files.Select(name => name.Split('/') is [var folder, _, ..] ? folder + "/" : name);
        if (written.Directory is { } directory)
        {
            string replaced = written.Replaced ? ", in place of an earlier run's results" : "";
            printer.Line($"Wrote {directory}{replaced}: {string.Join(", ", names.Distinct())}");
        }
    }

    /// <summary>What becomes of a case that is not solved whole.</summary>
    public static string Unsolved(LoadedCase @case) =>
        @case.HasFields ? "in order 0, and judged from sample patches" : "laid out and not solved";

    private static void Figures(FinishedRun run, Printer printer)
    {
        var assessment = run.Assessment;
        if (assessment.Figures.Count > 0)
        {
            var (header, rows) = AssessmentText.Table(assessment);
            printer.Table(header, rows, leftColumns: 2);
            printer.Out.WriteLine();
        }

        if (assessment is { Definition: { } definition, Figures.Count: > 0 })
        {
            printer.Paragraph(definition);
        }

        if (AssessmentText.Gaps(assessment) is { } gaps)
        {
            printer.Paragraph(gaps);
        }

        if (ImageText.Table(run.Solution, own => PlottedRun.Label(own.Order, own.Model)) is var (headings, figures))
        {
            printer.Table(headings, figures, leftColumns: 1);
            printer.Out.WriteLine();
            printer.Paragraph(((LensGoal)run.Case.Device!.Goal!).Sensor!.Definition);
        }

        if (assessment.Verdict is { } verdict)
        {
            printer.Paragraph($"Verdict: {string.Join(' ', verdict.Sentences)}");
        }
    }

    private static void Errors(FinishedRun run, Printer printer)
    {
        var verdict = run.Assessment.Verdict;
        string[] Distance(Result result) => verdict is null ? []
            : verdict.Departures.FirstOrDefault(d => d.Order == result.Order && d.Model == result.Model) is { } d
                ? [Readable.Small(d.Distance)]
                : ["-"];

        string[] heading = verdict is null ? [] : [AssessmentText.DistanceHeading(verdict)];
        printer.Table(
            ["order", "model", .. heading, "error estimate"],
            run.Solution.Results.Select(r => (string[])
                [
                    $"{r.Order}{(r.OutsideTheory ? "*" : "")}", Names.Of(r.Model), .. Distance(r),
                    Readable.Small(r.ErrorEstimate),
                ]),
            leftColumns: 2);
        if (run.Solution.Results.Any(r => r.OutsideTheory))
        {
            printer.Paragraph("* Outside the theory of the series, which assumes a sheet without steps.");
        }

        printer.Out.WriteLine();
    }

    /// <summary>The strongest harmonics, in the first model that has any.</summary>
    private static void Efficiencies(Solution solution, Printer printer)
    {
        var results = solution.Results.Where(r => r.Find(Datasets.Diffraction)?.Count > 0)
            .GroupBy(r => r.Model).MinBy(g => g.Key)?.ToList();
        if (results is null)
        {
            return;
        }

        results = [.. results.Where((_, index) => index < MostColumns - 1 || index == results.Count - 1)];
        var columns = results.ConvertAll(OrderShare.Of);
        var all = OrderShare.Of(results.Find(r => r.Order == Order.Exact) ?? results[^1]);
        string[] directions = all[0].Azimuth is null ? ["angle"] : ["angle", "azimuth"];
        var rows = OrderShare.Strongest(all, MostHarmonics).Select(string[] (wave) =>
        [
            wave.Side, wave.Number, .. new[] { wave.Angle, wave.Azimuth }.OfType<double>().Select(a => $"{a + 0:0.0}°"),
            .. columns.Select(orders => Readable.Share(wave.Among(orders)?.Efficiency ?? 0)),
        ]);
        string[] sums =
        [
            all.Length > MostHarmonics ? $"sum of {all.Length}" : "sum", "", .. directions.Select(_ => ""),
            .. columns.Select(orders => Readable.Share(orders.Sum(wave => wave.Efficiency))),
        ];
        printer.Table(
            ["efficiency", "harmonic", .. directions, .. results.Select(r => PlottedRun.Name(r.Order))],
            [.. rows, sums],
            leftColumns: 1,
            keyColumns: 2);
        printer.Out.WriteLine();
    }

    private static void Power(FinishedRun run, Printer printer)
    {
        foreach (var result in run.Solution.Results.Where(r => r.Power is not null))
        {
            var (shares, whole) = ImageText.Budget(result, run.Case.Problem, run.Case.Device)!.Value;
            printer.Line($"Power, {result.Order}: "
                + string.Join(", ", shares.Select(own => $"{own.Name} {Readable.Share(own.Share)}"))
                + (result.Power!.Imbalance is { } rest ? $", imbalance {Readable.Small(rest)}" : ""));
            printer.Line($"  {whole}");
            foreach (var (part, share) in Names.Absorbers(result.Find(Datasets.Absorption)).Where(p => p.Power > 0))
            {
                printer.Line($"  absorbed in {part}: {Readable.Share(share)}");
            }

            foreach (var wave in result.GuidedWaves)
            {
                printer.Line(
                    $"  guided wave, {Names.Of(wave)}: wavenumber {wave.Wavenumber.Real:0.0000} k, "
                        + $"power {Readable.Share(wave.Power)}");
            }

            printer.Out.WriteLine();
        }
    }
}
