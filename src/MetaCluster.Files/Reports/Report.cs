using MetaCluster.Designs;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Output;
using MetaCluster.Files.Plots;
using MetaCluster.Files.Tables;

namespace MetaCluster.Files.Reports;

/// <summary>
/// The pictures of a run, and the one page that holds them. Made before the solve, it draws what it can meanwhile.
/// </summary>
internal sealed class Report(LoadedCase solved)
{
    public const string FileName = "report.html";

    /// <summary>A colour scale shows no finer error than this.</summary>
    private const double PictureTolerance = 0.02;

    private readonly Sketch? _portrait =
        (solved.Plots || solved.Report) && solved.HasFields ? RunPlots.Begin(Portrait(solved)) : null;
    private Task<Solution>? _rough;

    /// <summary>How the device was improved, which stands between its figures of merit and the verdict.</summary>
    public Chapter? Optimisation { get; set; }

    public static Sketch Portrait(LoadedCase solved) => new(
        solved.Presenter.Wording.Noun,
        () => solved.Device is { Map.IsHeld: false }
            ? null
            : solved.Presenter.Portrait(solved.Problem, new(solved.Problem.Wavelength, solved.Unit)));

    /// <summary>Warnings stand below the pictures, so the top of a page says that there are some.</summary>
    public static void PointTo(Page page, IReadOnlyList<string> warnings)
    {
        if (warnings.Count > 0)
        {
            page.Notice(
                warnings.Count == 1 ? "There is a warning below." : $"There are {warnings.Count} warnings below.");
        }
    }

    /// <summary>
    /// The beam is drawn from the row along the device. Where that is too coarse, because ray optics must be found on
    /// it too, this problem gives a finer one roughly; otherwise it is null. The results do not depend on it.
    /// </summary>
    public static Problem? BeamProblem(LoadedCase solved)
    {
        var problem = solved.Problem;
        if (!(solved.Plots || solved.Report) || solved.Device?.ResolvedRow() is not { } row || row == solved.Device.Row
            || !problem.Orders.Contains(Order.Exact) || !problem.Models.Contains(Model.Full))
        {
            return null;
        }

        return new Problem(problem.Wavelength, problem.Scatterer, problem.Source)
        {
            Media = problem.Media,
            Polarization = problem.Polarization,
            Convention = problem.Convention,
            Orders = [Order.Exact],
            Tolerance = PictureTolerance,
            Points = problem.Points,
            Pattern = problem.Pattern,
            Grids = [row with { Advisory = solved.Device.Goal is not null }],
        };
    }

    /// <summary>Solves the <see cref="BeamProblem"/>, if there is one.</summary>
    public async Task ObserveBeamAsync(Func<Problem, Task<Solution>> solve)
    {
        if (BeamProblem(solved) is { } rough)
        {
            // A failure here is that of one picture, and no reason to lose the results.
            _rough = solve(rough);
            await ((Task)_rough).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>
    /// Writes what the case asks for, and returns a warning for each picture that could not be drawn.
    /// </summary>
    public IReadOnlyList<string> Write(ResultFolder folder, Solution solution, Assessment assessment)
    {
        if (_portrait is null)
        {
            return solved.Plots || solved.Report ? WriteLayout(folder) : [];
        }

        var (presenter, device) = (solved.Presenter, solved.Device);
        var run = new PlottedRun(solved.Problem, solution, solved.Unit)
        {
            Device = device,
            Prediction = presenter.Prediction,
            Silhouette = presenter.Silhouette(solved.Problem),
            Wording = presenter.Wording,
        };
        GridField? Row() => _rough?.GetAwaiter().GetResult().Results[0].Grids[0]
            ?? run.Reference.Grids.FirstOrDefault(
                field => field.Grid with { Advisory = false } == device?.ResolvedRow());
        var images = new ImagePlots(
            [.. run.Results.Reverse().Select(result => new ImageTables(run.Name(result), result.Find))],
            run.Lengths,
            Units.Metres(solved.Unit) is not null);
        Sketch[] own =
        [
            new("beam", () => BeamPlot.Draw(run, Row())), .. presenter.Plots(run), _portrait,
            .. device?.Goal is LensGoal { Sensor: not null } ? images.Sketches(Topic.Image, "sensor-") : [],
        ];
        var plots = RunPlots.Draw(run, assessment.Verdict, own.Concat(Optimisation?.Sketches ?? []));
        return Save(plots, () => new RunPage(solved, solution, assessment, run, plots).Compose(Optimisation), folder);
    }

    private IReadOnlyList<string> WriteLayout(ResultFolder folder)
    {
        var plots = RunPlots.Of(
        [
            new("layout", () => CellPlots.Layout(solved.Device, new(solved.Problem.Wavelength, solved.Unit))),
            new("cell library", () => CellPlots.Library(solved.Device)),
        ]);
        return Save(plots, () => LayoutPage.Compose(solved, plots), folder);
    }

    private IReadOnlyList<string> Save(RunPlots plots, Func<string> page, ResultFolder folder)
    {
        foreach (Figure figure in solved.Plots ? plots.Figures : [])
        {
            folder.WriteText($"plots/{figure.Name}.svg", figure.Svg);
        }

        if (solved.Report)
        {
            folder.WriteText(FileName, page());
        }

        return plots.Faults;
    }
}
