using MetaCluster.Designs;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Optimising;
using MetaCluster.Files.Output;
using MetaCluster.Runs;

namespace MetaCluster.Cli.Runs;

/// <summary>What a run says on the terminal when it is done.</summary>
internal static class RunSummary
{
    private const int MostHarmonics = 8, MostColumns = 7;

    public static void Print(WrittenRun written, Terminal terminal)
    {
        var run = written.Run;
        var (@case, solution, _, elapsed) = run;
        terminal.Line($"{@case.Title}: {solution.Nodes:N0} {@case.Presenter.Unknowns}, tolerance "
            + $"{Readable.Small(@case.Problem.Tolerance, digits: "0.##")}, {Readable.Time(elapsed.TotalSeconds)}");
        terminal.Out.WriteLine();
        Errors(run, terminal);
        Efficiencies(solution, terminal);
        Power(run, terminal);
        foreach (var (name, value) in @case.Presenter.Facts(solution))
        {
            terminal.Paragraph($"{name}: {value}");
        }

        Verdict(run.Assessment, terminal);
        if (run.Improvement is { } found)
        {
            var (header, rows, labels) = ImprovementText.Table(found, run.Assessment);
            terminal.Table(header, rows, labels);
            terminal.Out.WriteLine();
            terminal.Paragraph(ImprovementText.Note(found));
        }

        var names = written.Files.Select(name => name.Split('/') is [var folder, _, ..] ? folder + "/" : name);
        if (written.Directory is { } directory)
        {
            string replaced = written.Replaced ? ", in place of an earlier run's results" : "";
            terminal.Line($"Wrote {directory}{replaced}: {string.Join(", ", names.Distinct())}");
        }

        written.Warnings.ToList().ForEach(terminal.Warn);
        if (written.Failure is { } failure)
        {
            string kept = written.Directory is null ? "None of this run's files could be saved"
                : written.IsComplete ? $"This run's results are whole in {written.Directory}"
                : $"The files that were finished are in {written.Directory}";
            terminal.Fail($"{Faults.Explain(failure)} {kept}, and any earlier results are as they were.");
        }
    }

    private static void Verdict(Assessment assessment, Terminal terminal)
    {
        if (assessment.Figures.Count > 0)
        {
            var (header, rows) = AssessmentText.Table(assessment);
            terminal.Table(header, rows, leftColumns: 2);
            terminal.Out.WriteLine();
        }

        if (AssessmentText.Gaps(assessment) is { } gaps)
        {
            terminal.Paragraph(gaps);
        }

        if (assessment.Verdict is { } verdict)
        {
            terminal.Paragraph($"Verdict: {string.Join(' ', verdict.Sentences)}");
        }
    }

    private static void Errors(FinishedRun run, Terminal terminal)
    {
        var verdict = run.Assessment.Verdict;
        string[] Distance(Result result) => verdict is null ? []
            : [verdict.Departures.FirstOrDefault(d => d.Order == result.Order && d.Model == result.Model) is { } d ? Readable.Small(d.Distance) : "-"];

        string[] heading = verdict is null ? [] : [$"distance from {(verdict.Reference.Corrections is null ? "" : "order ")}{verdict.Reference}"];
        terminal.Table(
            ["order", "model", .. heading, "error estimate"],
            run.Solution.Results.Select(r => (string[])
                [$"{r.Order}{(r.OutsideTheory ? "*" : "")}", Names.Of(r.Model), .. Distance(r), Readable.Small(r.ErrorEstimate)]),
            leftColumns: 2);
        if (run.Solution.Results.Any(r => r.OutsideTheory))
        {
            terminal.Paragraph("* Outside the theory of the series, which assumes a sheet without steps.");
        }

        terminal.Out.WriteLine();
    }

    /// <summary>The strongest harmonics, in the first model that has any.</summary>
    private static void Efficiencies(Solution solution, Terminal terminal)
    {
        var results = solution.Results.Where(r => r.Diffraction.Count > 0).GroupBy(r => r.Model).OrderBy(g => g.Key).FirstOrDefault()?.ToList();
        if (results is null)
        {
            return;
        }

        results = [.. results.Where((_, index) => index < MostColumns - 1 || index == results.Count - 1)];
        var all = (results.Find(r => r.Order == Order.Exact) ?? results[^1]).Diffraction;
        var shown = all.OrderByDescending(w => w.Efficiency).Take(MostHarmonics).OrderBy(w => !w.Reflected).ThenBy(w => w.Harmonic);
        var rows = shown.Select(wave => (string[])
        [
            Names.Side(wave.Reflected), $"{wave.Harmonic}", $"{wave.Angle + 0.0:0.0}°",
            .. results.Select(r => Readable.Share(r.Diffraction.Where(w => w.Reflected == wave.Reflected && w.Harmonic == wave.Harmonic).Sum(w => w.Efficiency))),
        ]);
        terminal.Table(
            ["efficiency", "harmonic", "angle", .. results.Select(r => r.Order.Corrections is null ? $"{r.Order}" : $"order {r.Order}")],
            [.. rows, [all.Count > MostHarmonics ? $"sum of {all.Count}" : "sum", "", "", .. results.Select(r => Readable.Share(r.Diffraction.Sum(w => w.Efficiency)))]],
            leftColumns: 1,
            keyColumns: 2);
        terminal.Out.WriteLine();
    }

    private static void Power(FinishedRun run, Terminal terminal)
    {
        foreach (var result in run.Solution.Results.Where(r => r.Power is not null))
        {
            var power = result.Power!;
            terminal.Line(
                $"Power, {result.Order}: reflected {Readable.Share(power.Reflected)}, transmitted {Readable.Share(power.Transmitted)}, guided {Readable.Share(power.Guided)}, "
                + $"absorbed {Readable.Share(power.Absorbed)}{(power.Imbalance is { } rest ? $", imbalance {Readable.Small(rest)}" : "")}");
            foreach (var wave in result.GuidedWaves)
            {
                terminal.Line(
                    $"  guided wave, {Names.Of(wave)}: wavenumber {wave.Wavenumber.Real:0.0000} k, "
                        + $"power {Readable.Share(wave.Power)}");
            }

            terminal.Out.WriteLine();
        }
    }
}
