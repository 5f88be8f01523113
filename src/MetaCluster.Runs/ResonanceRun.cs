using System.Runtime.ExceptionServices;
using MetaCluster.Cluster;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Input;
using MetaCluster.Files.Output;
using MetaCluster.Files.Plots;
using MetaCluster.Files.Spectra;
using MetaCluster.Solvers;
using MetaCluster.Solvers.Spectra;

namespace MetaCluster.Runs;

/// <summary>Takes a case from its [resonances] to the result files.</summary>
internal sealed class ResonanceRun
{
    /// <summary>The step of the parameter for a shift, relative to its value.</summary>
    private const double Step = 1e-3;

    private readonly LoadedCase _case;
    private readonly ResonanceSection _section;
    private readonly IListener _listener;
    private readonly CancellationToken _cancellation;
    private readonly CellProbes _probes;
    private readonly BandPiece[] _pieces;
    private readonly double _tolerance;
    private int _solves;

    /// <exception cref="InputException">The case has no valid [resonances].</exception>
    public ResonanceRun(LoadedCase loaded, IListener listener, CancellationToken cancellation)
    {
        (_case, _listener, _cancellation) = (loaded.Solvable(), listener, cancellation);
        _section = ResonanceSection.Read(loaded) ?? throw new InputException(
            new(loaded.File.Path), "The case has no [resonances]. Add one with band = [from, to], in wavelengths.");
        _tolerance = Math.Min(loaded.Problem.Tolerance, PoleSearch.Loosest);
        _probes = new(loaded.Problem with { Wavelength = (_section.From + _section.To) / 2 });
        Engine.Check(At(_section.From), long.MaxValue);
        _pieces = RayleighAnomalies.Cut(_section.From, _section.To, wavelength => At(wavelength));
    }

    public async Task<ResonanceFiles> RunAsync(Runner runner, string directory)
    {
        using var folder = ResultFolder.Stage(directory, _cancellation);
        _case.Notes.ToList().ForEach(_listener.Note);
        if (_tolerance < _case.Problem.Tolerance)
        {
            _listener.Note($"The search solves to {_tolerance:0e0}, so that sharp resonances show.");
        }

        var survey = await SearchAsync(runner, _pieces, null, 0).ConfigureAwait(false);
        if (_section.Shift is { } shift && survey.Poles.Count > 0)
        {
            survey = survey with { Poles = await FollowAsync(runner, survey.Poles, shift.Value).ConfigureAwait(false) };
        }

        var plots = _case.Plots ? await DrawAsync(runner, survey).ConfigureAwait(false) : new([], []);
        string[] shortfalls = [.. SearchShortfalls.Of(survey, _section, _case.Problem.Tolerance)];
        var said = survey.Spectrum.Where(point => point.Solution.ToleranceReached).SelectMany(p => p.Solution.Warnings);
        var files = new ResonanceFiles(_case, _section, survey)
        {
            Anomalies = [.. _pieces.Skip(1).Select(piece => 1 / piece.Low).Order()],
            Tolerance = _tolerance,
            ToleranceReached = shortfalls.Length == 0,
            Warnings = [.. _case.Warnings, .. shortfalls, .. said.Distinct().Take(3), .. plots.Faults],
            Solves = _solves,
        };
        _case.File.WriteResolved(folder);
        plots.Figures.ToList().ForEach(figure => folder.WriteText($"plots/{figure.Name}.svg", figure.Svg));
        files.Write(folder);
        folder.Commit();
        return files;
    }

    private Problem At(double wavelength, double? parameter = null)
    {
        var values = new Dictionary<string, double> { ["wavelength"] = wavelength };
        if (parameter is { } value)
        {
            values[_section.Shift!.Value.Name] = value;
        }

        var problem = _case.File.Load(values).Problem;
        return _probes.Pose(problem with { Tolerance = _tolerance, Operator = _case.Problem.Operator });
    }

    private Task<BandSurvey> SearchAsync(Runner runner, BandPiece[] pieces, double? parameter, double done)
    {
        async Task<SpectrumPoint[]> Solve(double[] wavelengths)
        {
            var problems = Array.ConvertAll(wavelengths, wavelength => At(wavelength, parameter));
            var solutions = await SolveAsync(runner, problems, parameter is null ? "poles" : "shifts", done)
                .ConfigureAwait(false);
            return [.. problems.Zip(solutions, CellProbes.Read)];
        }

        bool draws = _section.Spectrum && parameter is null;
        return new PoleSearch(Solve, _tolerance, _section.MostSolves) { Draws = draws }.RunAsync(pieces);
    }

    /// <summary>Searches again a step to each side, in a band that the poles do not leave.</summary>
    private async Task<FoundPole[]> FollowAsync(Runner runner, IReadOnlyList<FoundPole> poles, double value)
    {
        double from = Math.Min(_section.From, poles[0].Wavelength * (1 - 2 * Step));
        double to = Math.Max(_section.To, poles[^1].Wavelength * (1 + 2 * Step));
        double step = Step * (value == 0 ? 1 : Math.Abs(value));
        Task<BandSurvey> Beside(double parameter, double done) => SearchAsync(
            runner, RayleighAnomalies.Cut(from, to, wavelength => At(wavelength, parameter)), parameter, done);

        var before = await Beside(value - step, 0.5).ConfigureAwait(false);
        var after = await Beside(value + step, 0.7).ConfigureAwait(false);
        return [.. poles.Select(pole => pole.Followed(before.Poles, after.Poles, step))];
    }

    private async Task<RunPlots> DrawAsync(Runner runner, BandSurvey survey)
    {
        var terms = survey.Poles.SelectMany(pole => pole.Recipe);
        double[] wavelengths = [.. terms.Select(term => term.Wavelength).Distinct()];
        Grid[] planes = [.. _probes.Planes.Select(plane => plane with { Advisory = true })];
        var problems = Array.ConvertAll(wavelengths, wavelength => At(wavelength) with { Grids = planes });
        var solutions = await SolveAsync(runner, problems, "modes", 0.9).ConfigureAwait(false);
        var fields = wavelengths.Zip(solutions, (wavelength, own) => (wavelength, own.Results[0])).ToDictionary();
        return RunPlots.Of(new ResonancePlots(_case, survey, fields, _section.Spectrum && survey.IsComplete).Sketches);
    }

    private async Task<Solution[]> SolveAsync(Runner runner, Problem[] problems, string stage, double done)
    {
        void Report(int count) => _listener.Report($"{stage}, {_solves += count} solves", done);
        var outcomes =
            await runner.SolveAllAsync(problems.Length, i => problems[i], Report, _cancellation).ConfigureAwait(false);
        if (Array.Find(outcomes, own => own.Error is not null) is { Error: { } error } failed)
        {
            _listener.Say($"The solve at the wavelength {problems[failed.Point].Wavelength} failed.");
            ExceptionDispatchInfo.Throw(error);
        }

        return Array.ConvertAll(outcomes, own => own.Solution!);
    }
}
