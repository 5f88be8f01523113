using MetaCluster.Designs;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Output;
using MetaCluster.Files.Plots;
using MetaCluster.Files.Plots.Drawing;

namespace MetaCluster.Files.Reports;

/// <summary>What was solved, in words for a reader who has not seen the case file.</summary>
internal sealed class CaseWords(PlottedRun run, LoadedCase solved)
{
    private readonly Problem _problem = run.Problem;
    private readonly string _noun = solved.Presenter.Wording.Noun;

    public string Subtitle => $"{Scatterer}{Purpose}. {Source}."
        + (solved.Other is null ? "" : " The light is unpolarized, and fields are shown for one half of it.");

    private string Purpose => run.Device?.Goal switch
    {
        FocusGoal lens => $", to focus at {Position(lens.Focus)}",
        SpotGoal { Focus: var (x, y, z) } => ", to focus at "
            + run.Lengths.WithUnit($"({Numerals.Format(x, 6)}, {Numerals.Format(y, 6)}, {Numerals.Format(z, 6)})"),
        _ => "",
    };

    private string Scatterer => _problem.Scatterer switch
    {
        { Period: { } period } => $"A periodic {_noun} of period {Span(period)}",
        { Repeats: [{ Y: 0, X: > 0 } a, { X: 0, Y: > 0 } b] } =>
            $"A periodic {_noun} with a cell of {Span(a.X)} by {Span(b.Y)}",
        { Repeats: [var a, var b] } =>
            $"A periodic {_noun} on the lattice of {Position(new(a.X, a.Y))} and {Position(new(b.X, b.Y))}",
        _ when run.Device?.Pupil is { } pupil => pupil.IsRound
            ? $"A round {_noun} {Span(pupil.Width)} across"
            : $"A rectangular {_noun} of {Span(pupil.Width)} by {Span(pupil.Length)}",
        { IsAxisymmetric: true, Extent: var (start, end) } => $"A round {_noun} {Span(end - start)} across",
        _ when run.Device?.Aperture is { } aperture => $"A finite {_noun} {Span(aperture.End - aperture.Start)} wide",
        { Extent: var (start, end) } => $"A finite {_noun} {Span(end - start)} wide",
        { TakesAnyBeam: true } => $"A finite {_noun}",
        _ => $"An unbounded {_noun}",
    };

    private string Source => _problem.Source switch
    {
        PlaneWave when _problem.Dimensions == 3 => $"A plane wave {InSpace}",
        PlaneWave wave => $"A plane wave {Direction(wave.Angle)}",
        FlatBeam { Width: { } width, Length: { } length } =>
            $"A flat beam of {Length(width)} by {Length(length)}, {InSpace}",
        FlatBeam { Width: { } width } => $"A flat beam {Length(width)} across, {InSpace}",
        FlatBeam => $"A flat beam that fills the aperture, {InSpace}",
        GaussianBeam beam when (beam.Angle, beam.Azimuth, beam.Focus.X, beam.Across) != (0, 0, 0, 0)
            && _problem.Dimensions == 3 =>
            $"A Gaussian beam with a waist of {Length(beam.Waist)} over {Position(new(beam.Focus.X, beam.Across))} at "
            + $"z = {Length(beam.Focus.Y)}, {InSpace}",
        GaussianBeam beam when Names.Jones(_problem) is var (p, s) =>
            $"A Gaussian beam {Direction(beam.Angle)}, with a waist of {Length(beam.Waist)} on the axis at "
            + $"z = {Length(beam.Focus.Y)}, where Ex = {Numerals.Format(p)} and Ey = {Numerals.Format(s)}",
        GaussianBeam beam =>
            $"A Gaussian beam {Direction(beam.Angle)}, with a waist of {Length(beam.Waist)} at {Position(beam.Focus)}",
        LineSource line => $"A line source at {Position(line.Position)}",
        GuidedSource guided => $"Guided wave {guided.Mode} from {guided.Origin}",
        _ => "A source",
    };

    private string InSpace => _problem.Source.Central is { Jones: var (p, s) } wave
        ? $"{Direction(wave.Angle)} and at an azimuth of {Numerals.Format(wave.Azimuth, 5)}°, "
            + $"with p = {Numerals.Format(p)} and s = {Numerals.Format(s)}"
        : "";

    public IEnumerable<(string Name, string Value)> Facts(Solution solution, bool inPatches)
    {
        yield return (
            "Wavelength", run.Lengths.Unit == "λ" ? "1: lengths are in wavelengths" : Length(_problem.Wavelength));
        var span = run.Device?.Aperture is { } opening ? (opening.Start, opening.End) : _problem.Scatterer.Extent;
        string extent = span is var (start, end) && !_problem.Scatterer.IsAxisymmetric
            ? $", from x = {Numerals.Format(start, 6)} to {Length(end)}"
            : "";
        yield return (VerdictWords.Capital(_noun), Scatterer + extent);
        foreach (var fact in solved.Presenter.Describe(_problem, run.Lengths))
        {
            yield return fact;
        }

        yield return ("Source", Source);
        yield return (
            "Field",
            $"{run.Field}, with time as {(_problem.Convention == TimeConvention.Physics ? "exp(−iωt)" : "exp(+jωt)")}");
        yield return (
            "Tolerance",
            $"{Numerals.Scientific(_problem.Tolerance, 3)}, {(solution.ToleranceReached ? "reached" : "not reached")}");
        yield return ("Discretisation", $"{ReportTables.Count(solution.Nodes)} {solved.Presenter.Unknowns}"
            + (inPatches ? " in the largest patch" : "")
            + (solution.NodesPerWavelength is > 0 and var each ? $", {Numerals.Format(each)} to a wavelength" : "")
            + (solution.Iterations > 0 ? $"; {ReportTables.Count(solution.Iterations)} Krylov iterations" : ""));
    }

    private string Direction(double angle) => $"from {(_problem.Source.From == Side.Above ? "above" : "below")}, "
        + (angle == 0 ? "at normal incidence" : $"at {Numerals.Format(solved.Angle ?? angle, 5)}° from the normal");

    private string Length(double value) => run.Lengths.Of(value);

    private string Span(double value) =>
        Length(value) + (run.Lengths.Unit == "λ" ? "" : $" ({Numerals.Format(value / _problem.Wavelength, 4)} λ)");

    private string Position(Point point) =>
        run.Lengths.WithUnit($"({Numerals.Format(point.X, 6)}, {Numerals.Format(point.Y, 6)})");
}
