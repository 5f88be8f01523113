using MetaCluster.Designs;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Output;
using MetaCluster.Files.Plots;
using MetaCluster.Files.Plots.Drawing;

namespace MetaCluster.Files.Reports;

/// <summary>The pictures of a run, and the one page that holds them with its verdict and tables. Made before the solve, it draws what it can meanwhile.</summary>
internal sealed class Report(Case solved)
{
    public const string FileName = "report.html";
    private const int LongestListing = 20_000;
    private readonly Sketch? _portrait = solved.Plots || solved.Report ? RunPlots.Begin(Portrait(solved)) : null;

    /// <summary>Writes what the case asks for, and returns a warning for each picture that could not be drawn.</summary>
    public IReadOnlyList<string> Write(ResultFolder folder, Solution solution, Assessment assessment)
    {
        if (_portrait is null)
        {
            return [];
        }

        var run = new PlottedRun(solved.Problem, solution, solved.Unit)
        {
            Goal = solved.Device?.Goal,
            Prediction = solved.Presenter.Prediction,
        };
        var plots = RunPlots.Draw(run, assessment.Verdict, [.. solved.Presenter.Plots(run), _portrait]);
        foreach (Figure figure in solved.Plots ? plots.Figures : [])
        {
            folder.WriteText($"plots/{figure.Name}.svg", figure.Svg);
        }

        if (solved.Report)
        {
            folder.WriteText(FileName, Compose(solution, assessment, run, plots));
        }

        return plots.Faults;
    }

    private static Sketch Portrait(Case solved) => new(
        solved.Presenter.Noun,
        () => solved.Presenter.Portrait(solved.Problem, new(solved.Problem.Wavelength, solved.Unit)));

    private string Compose(Solution solution, Assessment assessment, PlottedRun run, RunPlots plots)
    {
        var page = new Page(solved.Title);
        var words = new CaseWords(run, solved.Presenter.Noun);
        Figure[] About(Topic topic) => [.. plots.Figures.Where(f => f.Topic == topic)];
        page.Title("MetaCluster report", words.Subtitle);
        Conclude(page, solution, run.Reference, assessment.Verdict);
        string[] warnings = [.. solved.Warnings.Concat(solution.Warnings).Concat(plots.Faults).Distinct()];
        if (warnings.Length > 0)
        {
            page.Banner(Tone.Caution, warnings.Length == 1 ? "Warning" : "Warnings", warnings);
        }

        Merits(page, run, assessment);
        Accuracy(page, solution, assessment.Verdict);
        page.Figures(About(Topic.Accuracy));
        Power(page, solution, run, About(Topic.Power));
        if (run.Problem.Points.Count > 0 || run.Problem.Grids.Count > 0)
        {
            page.Heading("The field");
            page.Figures(About(Topic.Field));
        }

        if (run.Problem.Points.Count > 0)
        {
            page.Subheading($"{run.Field} at the observation points");
            page.Table(ReportTables.Points(run));
            page.Note("The total field, as magnitude ∠ phase."
                + (run.Problem.Points.Count > ReportTables.MostPoints ? $" These are the first {ReportTables.MostPoints} of {run.Problem.Points.Count}." : "") + run.Omission);
        }

        page.Heading("What was solved");
        page.Facts(words.Facts(solution));
        page.Figures(About(Topic.Scatterer));
        if (solved.Notes.Count > 0)
        {
            page.Heading("Assumptions");
            page.List(solved.Notes);
        }

        string text = solved.File.ResolvedText();
        page.Listing(
            $"The case file, {Path.GetFileName(solved.File.Path)}",
            text.Length > LongestListing ? $"{text[..LongestListing]}\n… The rest is in {ResolvedCase.FileName}." : text);
        return page.ToHtml($"MetaCluster {typeof(Report).Assembly.GetName().Version!.ToString(3)}. {solved.Presenter.Caveat}");
    }

    /// <summary>The first thing read. It is green only when the numbers are sound, and the lowest order is shown to be enough or is not in question.</summary>
    private static void Conclude(Page page, Solution solution, Result reference, Verdict? verdict)
    {
        (Tone tone, string headline) = verdict switch
        {
            _ when !solution.ToleranceReached => (Tone.Bad, "The tolerance was not reached"),
            _ when reference.Order.Corrections is not null || reference.Model != Model.Full => (Tone.Caution, "Not checked against the exact field"),
            _ when !solution.Results.Any(r => r.Model == Model.Full && r.Order.Corrections is not null) => (Tone.Good, "Solved to the tolerance"),
            null or { Decided: false } => (Tone.Caution, "Which order suffices is not decided"),
            { Sufficient.Corrections: 0 } => (Tone.Good, "Order 0 suffices"),
            { Sufficient.Corrections: { } order } => (Tone.Caution, $"Corrections are needed: order {order} suffices"),
            { Stray: not null } => (Tone.Caution, "Use the exact field: the series does not settle"),
            _ => (Tone.Caution, "Use the exact field: no order computed suffices"),
        };
        page.Banner(tone, headline, verdict?.Sentences ?? []);
    }

    private static void Merits(Page page, PlottedRun run, Assessment assessment)
    {
        if (assessment.Figures.Count == 0)
        {
            return;
        }

        Table table = ReportTables.Merits(run.Lengths, assessment);
        string[]? best = table.Rows.FirstOrDefault(row => row[0] == run.Reference.Order.ToString() && row[1] == Names.Of(run.Reference.Model));
        page.Heading("Figures of merit");
        page.Tiles(table.Header.Zip(best ?? []).Skip(table.Labels));
        page.Table(table);
        page.Note((best is null ? "" : $"The large figures are those of “{run.Name(run.Reference)}”. ")
            + "Efficiencies are shares of the power that falls on the device. "
            + (assessment.Merits.Contains(Merit.SpotWidth)
                ? "The spot width is the full width at half the peak intensity, and the focusing efficiency counts the power within three of them. "
                : "")
            + AssessmentText.Gaps(assessment));
    }

    private void Accuracy(Page page, Solution solution, Verdict? verdict)
    {
        page.Heading("Accuracy");
        page.Table(ReportTables.Accuracy(solution, verdict));
        page.Note((verdict is null ? "" : "A distance is the error of the approximation itself. ")
            + "The numerical error is the solver’s measure of its own. All are relative to the largest field observed.");
        if (solved.Presenter.Facts(solution).ToList() is [_, ..] facts)
        {
            page.Facts(facts);
        }
    }

    private static void Power(Page page, Solution solution, PlottedRun run, Figure[] figures)
    {
        bool balance = solution.Results.Any(r => r.Power is not null), guided = solution.Results.Any(r => r.GuidedWaves.Count > 0);
        if (!balance && !guided && figures.Length == 0)
        {
            return;
        }

        page.Heading("Where the power goes");
        if (run.Results.LastOrDefault(r => r.Diffraction.Count > 0) is { Diffraction.Count: var harmonics })
        {
            page.Table(ReportTables.Diffraction(run));
            page.Note("Diffraction efficiencies." + (harmonics > ReportTables.MostHarmonics ? $" These are the strongest {ReportTables.MostHarmonics} of {harmonics}." : "") + run.Omission);
        }

        if (balance)
        {
            page.Table(ReportTables.Power(solution));
            page.Note(run.Problem.Source is PlaneWave
                ? "Changes from the bare background, as shares of the power that falls on the extent. They sum to 0."
                : "Shares of the source’s power.");
        }

        if (guided)
        {
            page.Table(ReportTables.GuidedWaves(solution));
        }

        page.Figures(figures);
    }
}
