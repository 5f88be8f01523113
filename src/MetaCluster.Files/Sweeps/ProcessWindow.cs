using MetaCluster.Files.Input;

namespace MetaCluster.Files.Sweeps;

/// <summary>Which points of a sweep keep its limits, and so its yields.</summary>
internal sealed class ProcessWindow
{
    private readonly Sweep _sweep;
    private readonly Dictionary<(string Name, (Order, Model) Series), double[]> _figures = [];

    public ProcessWindow(Sweep sweep, SweepFindings findings)
    {
        var grid = (_sweep = sweep).Grid;
        foreach (var (name, series, values) in sweep.Limits.Count > 0 ? findings.Figures() : [])
        {
            // An order that does not travel has no row, and none of the power.
            bool isShare = name.Split('_')[0] is Datasets.Reflected or Datasets.Transmitted;
            _figures[(name, series)] = !isShare ? values
                : [.. values.Select((share, point) => double.IsNaN(share) && findings.Diffracts(point) ? 0 : share)];
        }

        bool stepsErrors = grid.Axes.Any(axis => axis.Process is not null);
        Apart = [.. Enumerable.Range(0, grid.Axes.Count)
            .Where(a => grid.Errors is not null ? a != grid.Abscissa : stepsErrors && grid.Axes[a].Process is null)];
        Series = [.. sweep.Series.Where(own => _figures.Count > 0 && sweep.Limits.All(limit => Has(limit, own)))];
        int[] strides = Array.ConvertAll(Apart, grid.Stride);
        var groups = Enumerable.Range(0, Series.Length > 0 ? grid.Count : 0)
            .GroupBy(point => Apart.Zip(strides, (a, step) => point / step % grid.Axes[a].Values.Count * step).Sum());
        Limit?[] limits = sweep.Limits.Count > 1 ? [.. sweep.Limits, null] : [.. sweep.Limits];
        Yields =
        [
            .. from points in groups
               from series in Series
               from limit in limits
               let marks = points.Skip(grid.Errors is null ? 0 : 1).Select(p => Keeps(p, series, limit)).ToArray()
               select new Yield(
                   points.Key, series, limit, marks.Length, marks.Count(m => m == true), marks.Count(m => m is null)),
        ];
    }

    /// <summary>
    /// The axes at each of whose values there is a yield. It is over the random samples; else over the swept errors;
    /// else over all points.
    /// </summary>
    public int[] Apart { get; }

    /// <summary>The results that have every figure with a limit.</summary>
    public (Order Order, Model Model)[] Series { get; }

    public IReadOnlyList<Yield> Yields { get; }

    /// <summary>Whether a point keeps a limit, or by default all. Null if that could not be measured.</summary>
    public bool? Keeps(int point, (Order Order, Model Model) series, Limit? only = null)
    {
        bool? keeps = true;
        foreach (var limit in only is null ? _sweep.Limits : [only])
        {
            double value = _figures.GetValueOrDefault((limit.Figure, series))?[point] ?? double.NaN;
            keeps &= double.IsFinite(value) ? !(value < limit.Least || value > limit.Most) : null;
        }

        return keeps;
    }

    /// <summary>Which figures a case has is known only once it is solved.</summary>
    /// <exception cref="InputException">A limit is on none of them.</exception>
    public void CheckNames()
    {
        if (_sweep.Limits.FirstOrDefault(limit => !Has(limit, _sweep.Best)) is { Figure: var name })
        {
            var known = _figures.Keys.Where(key => key.Series == _sweep.Best).Select(key => key.Name).ToList();
            string hint = known is [] ? " Observe the power or a point." : Spelling.Hint(name, known);
            throw _sweep.File.Root()[Limit.Section].Section()[name].Error($"No point has this figure.{hint} "
                + "The other results are written. With the limit corrected, the same command solves nothing again.");
        }
    }

    private bool Has(Limit limit, (Order, Model) series) => _figures.ContainsKey((limit.Figure, series));
}
