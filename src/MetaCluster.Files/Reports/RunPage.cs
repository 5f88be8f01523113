using MetaCluster.Designs;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Plots;

namespace MetaCluster.Files.Reports;

/// <summary>
/// The page of a run, in a designer's order: what the device does, the verdict, its cells, and numerics last.
/// </summary>
internal sealed class RunPage(
    LoadedCase solved, Solution solution, Assessment assessment, PlottedRun run, RunPlots plots)
{
    private readonly Page _page = new(solved.Title);

    /// <summary>A sheet's profile only repeats its cells, so it stands with them.</summary>
    private bool PortraitLeads => run.Silhouette is not null || run.Device?.Layout is null;

    /// <summary>A grating's or a deflector's work is where its power goes.</summary>
    private bool PowerLeads => run.Device?.Goal is not LensGoal;

    public string Compose(Chapter? optimisation)
    {
        var words = new CaseWords(run, solved);
        string[] warnings = [.. solved.Warnings.Concat(solution.Warnings).Concat(plots.Faults).Distinct()];
        _page.Title("MetaCluster report", words.Subtitle);
        if (assessment.Verdict is { Patches: not null } judged)
        {
            _page.Banner(
                Tone.Caution,
                "Not solved whole: judged from sample patches",
                ["The figures and pictures here are of the locally periodic approximation.", judged.Sentences[^1]]);
            Report.PointTo(_page, warnings);
        }
        else if (!solution.ToleranceReached)
        {
            _page.Banner(Tone.Bad, "The tolerance was not reached", ["The warnings below say by how much, and why."]);
        }
        else
        {
            Report.PointTo(_page, warnings);
        }

        Lead();
        if (optimisation is not null)
        {
            Add(optimisation);
        }

        Verdict();
        _page.Warnings(warnings);
        Section("The cells", [.. About(Topic.Cells), .. PortraitLeads ? [] : About(Topic.Device)]);
        Power(figures: !PowerLeads);
        Field();
        Numerics(words);
        return _page.Finish(solved, solved.Notes);
    }

    private Figure[] About(Topic topic) => [.. plots.Figures.Where(figure => figure.Topic == topic)];

    private void Section(string heading, Figure[] figures)
    {
        if (figures.Length > 0)
        {
            _page.Heading(heading);
            _page.Figures(figures);
        }
    }

    private void Lead()
    {
        var (first, others) = Headlines.OfRun(run, assessment);
        _page.Tiles([.. Headlines.Aperture(solved), .. first, .. Headlines.OfDevice(solved), .. others]);
        if (first.Length > 0)
        {
            string shares = ImageText.Budget(run.Reference, run.Problem, run.Device)?.Whole
                ?? "Efficiencies are shares of the power that falls on the device.";
            _page.Note(
                $"Of “{run.Name(run.Reference)}”. {assessment.Definition ?? shares} {AssessmentText.Gaps(assessment)}");
        }

        _page.Figures(About(Topic.Beam).Reverse().Take(1));
        _page.Figures(PortraitLeads ? About(Topic.Device) : []);
        _page.Figures(About(Topic.Focus));
        _page.Figures(PowerLeads ? About(Topic.Power) : []);
        if (ImageText.Table(solution, run.Name) is var (header, rows) && run.Device?.Goal is LensGoal lens)
        {
            _page.Heading("On the sensor");
            _page.Table(new(["", .. header[1..]], rows, Labels: 1));
            _page.Note(lens.Sensor!.Definition + run.Lengths.Note);
            _page.Figures(About(Topic.Image));
        }
    }

    private void Add(Chapter chapter)
    {
        _page.Heading(chapter.Heading);
        if (chapter.Table is { } table)
        {
            _page.Table(table);
        }

        _page.Note(chapter.Note);
        _page.Figures(About(Topic.Optimisation));
    }

    /// <summary>
    /// It is green only when the numbers are sound, and the lowest order is shown to be enough or is not in question.
    /// </summary>
    private void Verdict()
    {
        var (verdict, reference, wording) = (assessment.Verdict, run.Reference, run.Wording);
        string? cells = wording.OnlyApproximation is { } name ? VerdictWords.Capital(name) : null;
        string scope = wording.Caveat is null ? "" : ", for a thin sheet";
        (Tone tone, string headline) = verdict switch
        {
            { Patches: not null } =>
                (Tone.Caution, $"By patches, order 0 is about {ReportTables.Error(verdict.Baseline.Distance)} off"),
            _ when !solution.ToleranceReached => (Tone.Bad, "The tolerance was not reached"),
            _ when reference.Order.Corrections is not null || reference.Model != Model.Full =>
                (Tone.Caution, "Not checked against the exact field"),
            _ when !solution.Results.Any(r => r.Model == Model.Full && r.Order.Corrections is not null) =>
                (Tone.Good, $"Solved to the tolerance{scope}"),
            null or { Decided: false } => (Tone.Caution, "Which order suffices is not decided"),
            { Sufficient.Corrections: 0 } => (Tone.Good, $"{cells ?? "Order 0"} suffices{scope}"),
            { Sufficient.Corrections: { } order } =>
                (Tone.Caution, $"Corrections are needed: order {order} suffices{scope}"),
            _ when cells is not null =>
                (Tone.Caution, $"{cells} is {ReportTables.Error(verdict.Baseline.Distance)} off"),
            { Stray: not null } => (Tone.Caution, "Use the exact field: the series does not settle"),
            _ => (Tone.Caution, "Use the exact field: no order computed suffices"),
        };
        _page.Heading("The verdict");
        _page.Banner(tone, headline, verdict?.Sentences ?? (wording.Caveat is { } caveat ? [caveat] : []));
        if (assessment.Figures.Count > 1 || verdict?.Patches is not null)
        {
            _page.Table(ReportTables.Merits(run.Lengths, assessment));
        }

        _page.Figures(About(Topic.Accuracy));
    }

    private void Power(bool figures)
    {
        bool balance = solution.Results.Any(r => r.Power is not null);
        bool guided = solution.Results.Any(r => r.GuidedWaves.Count > 0);
        int harmonics = run.Results.Select(r => r.Find(Datasets.Diffraction)?.Count ?? 0).LastOrDefault(n => n > 0);
        Figure[] pictures = figures ? About(Topic.Power) : [];
        if (!balance && !guided && harmonics == 0 && pictures.Length == 0)
        {
            return;
        }

        _page.Heading("Where the power goes");
        if (harmonics > 0)
        {
            const int Most = ReportTables.MostHarmonics;
            string some = harmonics > Most ? $" These are the strongest {Most} of {harmonics}." : "";
            _page.Table(ReportTables.Diffraction(run));
            string vector = run.Problem.Dimensions == 3 ? " p and s are the amplitudes of E at the origin." : "";
            _page.Note($"Diffraction efficiencies.{vector}{some}{run.Omission}");
        }

        if (balance)
        {
            var (table, whole) = ReportTables.Power(solution, run);
            _page.Table(table);
            _page.Note(whole);
        }

        if (ReportTables.Absorption(solution) is { Rows.Count: > 0 } absorption)
        {
            _page.Table(absorption);
        }

        if (guided)
        {
            _page.Table(ReportTables.GuidedWaves(solution));
        }

        _page.Figures(pictures);
    }

    private void Field()
    {
        const int Most = ReportTables.MostPoints;
        int points = run.Reference.Find(Datasets.Points)?.Count ?? 0;
        Figure[] figures = [.. About(Topic.Beam).SkipLast(1), .. About(Topic.Field)];
        if (points > 0 || figures.Length > 0)
        {
            _page.Heading("The field");
            _page.Figures(figures);
        }

        if (points > 0)
        {
            _page.Subheading($"{run.Field} at the observation points");
            _page.Table(ReportTables.Points(run));
            string some = points > Most ? $" These are the first {Most} of {points}." : "";
            _page.Note($"The total field, as magnitude ∠ phase.{some}{run.Omission}");
        }
    }

    private void Numerics(CaseWords words)
    {
        _page.Heading("What was solved, and how well");
        _page.Facts([.. words.Facts(solution, !solved.IsSolved), .. solved.Presenter.Facts(solution)]);
        _page.Table(ReportTables.Accuracy(solution, assessment.Verdict));
        _page.Note((assessment.Verdict is null ? "" : "A distance is the error of the approximation itself. ")
            + "The numerical error is the solver’s measure of its own. "
            + "All are relative to the largest field observed.");
    }
}
