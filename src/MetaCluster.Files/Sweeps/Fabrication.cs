using MetaCluster.Files.Cases;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Sweeps;

/// <summary>Puts the errors of a point, swept and drawn, on a device that is already laid out.</summary>
internal sealed class Fabrication(SweepGrid grid, Section section)
{
    /// <summary>It joins the errors of each shape, since only their sum says which shapes meet or vanish.</summary>
    public static ProcessError Bias { get; } = new("bias", "all widths together", (meant, _, _) => meant);

    public static IReadOnlyList<ProcessError> Errors { get; } =
        [Bias, .. KnownKinds.All.SelectMany(kind => kind.ProcessErrors)];

    /// <exception cref="Input.InputException">The errors do not suit the device.</exception>
    public Problem Make(Problem problem, Presenter presenter, int point)
    {
        var (values, random) = (grid[point], grid.Errors);
        int sample = random is null ? 0 : (int)values[grid.Abscissa];
        double Amount(ProcessError error) => (random?.Drawn(error, sample) ?? 0)
            + grid.Axes.Zip(values).Where(own => own.First.Process == error).Sum(own => own.Second);
        Entry? Asker(ProcessError error) => grid.Axes.Any(axis => axis.Process == error) ? section[error.Key]
            : random?.Shared.ContainsKey(error) == true ? section[RandomErrors.Key].Section()[error.Name]
            : null;

        foreach (var error in Errors)
        {
            problem = Asker(error) is { } entry
                ? problem with { Scatterer = error.Apply(problem.Scatterer, Amount(error), entry) }
                : problem;
        }

        if ((random?.Size + random?.Position > 0 ? section[RandomErrors.Key] : Asker(Bias)) is not { } asker)
        {
            return problem;
        }

        double bias = Amount(Bias);
        var next = random?.Draw(sample, bias) ?? (() => (bias, 0));
        var made = (problem.Scatterer.IsPlain ? null : presenter.Disturb(problem, next))
            ?? throw asker.Error("Errors of size and position need the ridges or strips of a [structure].");

        // The balance of plain layers is no change from the background, as that of the other points is.
        return made.IsPlain && problem is { Power: true, Source: PlaneWave }
            ? throw asker.Error("The errors leave nothing of the device.")
            : problem with { Scatterer = made };
    }
}
