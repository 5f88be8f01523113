namespace MetaCluster.Designs;

/// <summary>Reaches the verdict on a solution.</summary>
internal static class Judge
{
    /// <summary>The best result there is.</summary>
    public static Result Reference(Solution solution) =>
        solution.Results.OrderBy(r => r.Model).ThenByDescending(r => Rank(r.Order)).First();

    /// <summary>
    /// Null where there are not two results to compare, or nothing was observed. A phase that the whole field shares
    /// changes no figure of a device, and is left out, unless the series of a sheet is itself the subject.
    /// </summary>
    public static Verdict? Decide(
        Problem problem, Solution solution, double tolerance, Wording? wording = null, Device? device = null)
    {
        Verdict? Reach(bool butForPhase) => Decide(problem, solution, tolerance, wording, device?.Pupil, butForPhase);
        return problem.Dimensions == 3 || device is null ? Reach(problem.Dimensions == 3)
            : Reach(butForPhase: true) is { } verdict ? verdict with { WithPhase = Reach(butForPhase: false) }
            : null;
    }

    private static Verdict? Decide(
        Problem problem, Solution solution, double tolerance, Wording? wording, Pupil? pupil, bool butForPhase)
    {
        if (solution.Results.Count < 2)
        {
            return null;
        }

        var reference = Reference(solution);
        var comparison = new Comparison(problem, reference);
        if (comparison.Scale is not (> 0 and < double.PositiveInfinity))
        {
            return null;
        }

        var corrected = solution.Results.Where(r => r.Model == reference.Model && r.Order.Corrections > 0)
            .MinBy(r => Rank(r.Order));

        Complex? Turn(Result a, Result b) => butForPhase ? Comparison.Turn(a, b) : null;
        double Distance(Result a, Result b) =>
            butForPhase ? comparison.DistanceButForPhase(a, b) : comparison.Distance(a, b);
        var departures = solution.Results.Where(r => !ReferenceEquals(r, reference))
            .Select(r => new Departure(
                r.Order, r.Model, Distance(r, reference), comparison.Uncertainty(r),
                r.Order.Corrections == 0 && corrected is not null ? Distance(r, corrected) : null)
            {
                CommonPhase = Turn(r, reference) is { } turn
                    ? (-double.RadiansToDegrees(turn.Phase), comparison.Distance(r, reference))
                    : null,
            })
            .Where(d => !double.IsNaN(d.Distance))
            .ToList();
        if (departures.Count == 0)
        {
            return null;
        }

        // Walk down from the highest order for as long as each is surely within the tolerance.
        var series = departures.Where(d => d.Model == reference.Model && d.Order.Corrections is not null)
            .OrderBy(d => Rank(d.Order)).ToList();
        int sure = series.FindLastIndex(d => !d.IsWithin(tolerance)) + 1;
        int possible = series.FindLastIndex(d => d.IsBeyond(tolerance)) + 1;
        Departure? sufficient = series.ElementAtOrDefault(sure), doubtful = possible < sure ? series[possible] : null;
        Departure? stray = series.Take(possible).Where(d => !d.IsBeyond(tolerance)).MinBy(d => d.Distance);

        var baseline =
            departures.OrderBy(d => Rank(d.Order)).ThenBy(d => d.Model != Model.Ray).ThenBy(d => d.Model).First();
        var approximate = solution.Get(baseline.Order, baseline.Model);
        var local = pupil is null
            ? comparison.Along(approximate, butForPhase)
            : PupilError.Of(problem, pupil, approximate, reference);
        wording ??= Wording.Series;
        var words = new VerdictWords(reference, tolerance, wording) { SeriesHolds = !approximate.OutsideTheory };
        return new(reference.Order, tolerance, departures, sufficient?.Order, doubtful is null, baseline, local,
        [
            words.Distance(baseline, corrected?.Order, comparison.Basis),
            .. wording.Caveat is { } caveat ? [caveat] : Array.Empty<string>(),
            .. words.Sufficiency(series, sufficient, doubtful, stray),
            .. words.Place(baseline, local, comparison.WorstPoint(approximate, Turn(approximate, reference) ?? 1)),
        ])
        {
            Stray = stray?.Order,
        };
    }

    private static long Rank(Order order) =>
        order.Corrections ?? (order == Order.Exact ? long.MaxValue : long.MaxValue - 1);
}
