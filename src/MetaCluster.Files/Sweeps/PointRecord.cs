using System.Text.Json.Serialization;
using MetaCluster.Designs;
using MetaCluster.Files.Cases;

namespace MetaCluster.Files.Sweeps;

/// <summary>
/// What a sweep keeps of one point. This is the stored format: a change needs a new <see cref="SweepStore.Format"/>.
/// </summary>
/// <param name="Point">The number in the grid.</param>
/// <param name="Failure">Why the point has no results; null if it has them.</param>
/// <param name="ToleranceReached">Whether every error estimate is within the tolerance.</param>
/// <param name="Nodes">Of the finest discretisation.</param>
/// <param name="Warnings">Of the case and of the solve.</param>
/// <param name="Scale">The largest component of the field observed, to which error estimates are relative.</param>
/// <param name="Radii">The spectral radii, if they were asked for.</param>
/// <param name="Results">One for each order and model.</param>
internal sealed record PointRecord(
    int Point, string? Failure, bool ToleranceReached, long Nodes, string[] Warnings, double Scale,
    SpectralRadii? Radii, ResultRecord[] Results)
{
    /// <summary>The relative error that rounding alone leaves, whatever an estimate says.</summary>
    private const double Rounding = 1e-15;

    [JsonIgnore]
    public string Status => Failure is not null ? "failed" : ToleranceReached ? "ok" : "tolerance-missed";

    public static PointRecord Failed(int point, string why) => new(point, why, false, 0, [], 0, null, []);

    public static PointRecord Of(int point, LoadedCase solved, Solution whole)
    {
        var (solution, assessment) = solved.Conclude(whole, judges: false);
        return new(
            point,
            null,
            solution.ToleranceReached,
            solution.Nodes,
            [.. solved.Warnings.Union(solution.Warnings)],
            solution.Results.SelectMany(r => r.Data).Where(set => set.IsGrid || set.Name == Datasets.Points)
                .SelectMany(set => set.Components()).SelectMany(values => values).Select(u => u.Magnitude)
                .DefaultIfEmpty().Max(),
            solution.SpectralRadii,
            [.. solution.Results.Select((result, i) => new ResultRecord(
                result.Order.Code,
                result.Model,
                result.ErrorEstimate,
                Tables(result.Data),
                Quantities(result, assessment.Figures.ElementAtOrDefault(i), assessment.Columns)))]);
    }

    /// <summary>The datasets that a sweep keeps. Guided waves count by their power alone.</summary>
    public static Dataset[] Tables(IEnumerable<Dataset> data) =>
    [
        .. from set in data
           where set is { Sampling: Sampling.Scattered or Sampling.Listed, Count: > 0, Name: not Datasets.GuidedWaves }
           select set with { Columns = [.. set.Columns.Where(column => column.Role != Role.Secondary)] },
    ];

    public ResultRecord? Find(Order order, Model model) =>
        Array.Find(Results, r => r.Order == order.Code && r.Model == model);

    /// <summary>
    /// The largest distance of a component from the exact field's at the observation points, and how much of that the
    /// numerical errors of both could make. Null without an exact field or without points.
    /// </summary>
    public (double Error, double Floor)? Distance(ResultRecord? result)
    {
        if (result?.AtPoints() is not [_, ..] field || Find(Order.Exact, Model.Full) is not { } exact)
        {
            return null;
        }

        double error = field.Zip(exact.AtPoints()).SelectMany(pair => pair.First.Zip(pair.Second, Complex.Subtract))
            .Aggregate(0.0, (largest, miss) => Math.Max(largest, double.Hypot(miss.Real, miss.Imaginary)));
        return (error, Scale * Math.Max(Rounding, result.ErrorEstimate + exact.ErrorEstimate));
    }

    private static Quantity[] Quantities(Result result, Figures? figures, IEnumerable<Merit> merits) =>
    [
        .. Numbers(result, set => set.Name == Datasets.Power),
        .. figures is null ? [] : merits.Select(merit => new Quantity(merit.Name, merit.Of(figures) ?? double.NaN)),
        .. Numbers(result, set => set.Name != Datasets.Power),
    ];

    private static IEnumerable<Quantity> Numbers(Result result, Func<Dataset, bool> counts) =>
        from set in result.Data
        where set.Sampling == Sampling.Single && counts(set)
        from column in set.With(Role.Primary)
        select new Quantity($"{set.Name}_{column.Name}", ((double[])column.Values)[0]);
}

/// <summary>One order, by its code, in one model.</summary>
internal sealed record ResultRecord(int Order, Model Model, double ErrorEstimate, Dataset[] Data, Quantity[] Quantities)
{
    public Dataset? Find(string name) => Array.Find(Data, set => set.Name == name);

    /// <summary>The field's components at the observation points; none without points.</summary>
    public Complex[][] AtPoints() => Find(Datasets.Points)?.Components() ?? [];
}

/// <summary>
/// A figure of merit or a share of the power, by the name of its column. NaN stands for one that was not found.
/// </summary>
internal sealed record Quantity(string Name, double Value);

/// <summary>
/// All that the digits of a sweep depend on: the case's fingerprint, the operator and the program's version.
/// </summary>
internal sealed record SweepIdentity(string Case, string Operator, string Version)
{
    /// <summary>Another version changes digits within the tolerance, which is no reason to lose a point.</summary>
    public bool IsOfSameSweep(SweepIdentity? other) => other?.Case == Case && other.Operator == Operator;
}

/// <summary>The first record of a store.</summary>
internal sealed record StoreHeader(int Format, SweepIdentity? Identity);
