using MetaCluster.Designs;
using MetaCluster.Files.Output;
using MetaCluster.Files.Plots;

namespace MetaCluster.Files.Sweeps;

/// <summary>
/// The fit of one order and model along the line of the grid that starts at the point First. Fit is null at the
/// numerical floor.
/// </summary>
internal sealed record OrderSlope(int First, Order Order, Model Model, SlopeFit? Fit);

/// <summary>The light that one result sends to a side: into a harmonic, or with null into all.</summary>
internal readonly record struct OrderSeries(bool Reflected, int? Harmonic, Order Order, Model Model);

/// <summary>
/// What the points of a sweep show together: counts, messages, and a few numbers a point for slopes and plots.
/// </summary>
internal sealed class SweepFindings
{
    public const string Intensity = "intensity";

    private readonly Sweep _sweep;

    public SweepFindings(Sweep sweep, IEnumerable<PointRecord> records)
    {
        _sweep = sweep;
        Tally warnings = new(sweep.Grid), failures = new(sweep.Grid);
        foreach (var record in records)
        {
            if (record.Failure is not null)
            {
                Failed++;
                failures.Add(record.Point, record.Failure);
                continue;
            }

            Solved++;
            ToleranceMissed += record.ToleranceReached ? 0 : 1;
            Array.ForEach(record.Warnings, warning => warnings.Add(record.Point, warning));
            Gather(record);
        }

        (Warnings, Failures, Slopes) = ([.. warnings.Lines()], [.. failures.Lines()], [.. FitSlopes()]);
        (Spreads, Window) = (Spread.All(sweep.Grid, this), new(sweep, this));
    }

    public int Solved { get; }

    public int Failed { get; }

    /// <summary>How many of the solved points missed the tolerance.</summary>
    public int ToleranceMissed { get; }

    /// <summary>The first dataset of each name.</summary>
    public OrderedDictionary<string, Dataset> Tables { get; } = [];

    public IReadOnlyList<string> Warnings { get; }

    public IReadOnlyList<string> Failures { get; }

    /// <summary>
    /// Empty unless the abscissa is a parameter, or logarithmic, with two values above 0, and there are errors.
    /// </summary>
    public IReadOnlyList<OrderSlope> Slopes { get; }

    /// <summary>Empty unless the sweep is over random errors.</summary>
    public IReadOnlyList<Spread> Spreads { get; }

    public ProcessWindow Window { get; }

    /// <summary>
    /// This and the other arrays have a value for every point, which is NaN where the point has none.
    /// </summary>
    public OrderedDictionary<(Order Order, Model Model), (double[] Error, double[] Floor)> Errors { get; } = [];

    /// <summary>Figures of merit and shares of the power.</summary>
    public OrderedDictionary<(string Name, Order Order, Model Model), double[]> Quantities { get; } = [];

    /// <summary>A grating's shares of the power: in all, and in the harmonics −1, 0 and 1.</summary>
    public OrderedDictionary<OrderSeries, double[]> Efficiencies { get; } = [];

    /// <summary>The power that each part of the scatterer absorbs.</summary>
    public OrderedDictionary<(string Part, Order Order, Model Model), double[]> Absorption { get; } = [];

    /// <summary>|u|² or |E|² at the first observation point.</summary>
    public OrderedDictionary<(Order Order, Model Model), double[]> Intensities { get; } = [];

    /// <summary>The best result's spot and curves, at a few points that are spread over the sweep.</summary>
    public List<(int Point, ResultRecord Result)> Images { get; } = [];

    /// <summary>With the discretisation of the first point that has radii.</summary>
    public (double[] Even, double[] Odd, int First, string Discretisation)? Radii { get; private set; }

    /// <summary>All that has a spread, and can have a limit.</summary>
    public IEnumerable<(string Name, (Order Order, Model Model) Series, double[] Values)> Figures() =>
    [
        .. Intensities.Select(s => (Intensity, s.Key, s.Value)),
        .. Quantities.Select(s => (s.Key.Name, (s.Key.Order, s.Key.Model), s.Value)),
        .. Efficiencies.Select(s => (
            $"{Datasets.Side(s.Key.Reflected)}{s.Key.Harmonic:_plus0;_minus0;_0}",
            (s.Key.Order, s.Key.Model), s.Value)),
    ];

    /// <summary>Whether a point was solved, and has diffraction orders.</summary>
    public bool Diffracts(int point) => Efficiencies.Values.Any(shares => !double.IsNaN(shares[point]));

    private double[] Blank()
    {
        double[] values = new double[_sweep.Grid.Count];
        Array.Fill(values, double.NaN);
        return values;
    }

    private double[] Series<TKey>(OrderedDictionary<TKey, double[]> all, TKey key)
        where TKey : notnull => all.TryGetValue(key, out double[]? known) ? known : all[key] = Blank();

    private void Gather(PointRecord record)
    {
        int point = record.Point;
        if (record.Radii is { } radii)
        {
            var (even, odd, _, _) = Radii ??= (Blank(), Blank(), point, radii.Discretisation);
            (even[point], odd[point]) = (radii.Even, radii.Odd);
        }

        foreach (var result in record.Results)
        {
            var (order, model) = (new Order(result.Order), result.Model);
            if ((order, model) != (Order.Exact, Model.Full) && record.Distance(result) is { } distance)
            {
                var (errors, floors) = Errors.TryGetValue((order, model), out var known)
                    ? known
                    : Errors[(order, model)] = (Blank(), Blank());
                (errors[point], floors[point]) = distance;
            }

            foreach (var (name, value) in result.Quantities)
            {
                Series(Quantities, (name, order, model))[point] = value;
            }

            if ((order, model) == _sweep.Best && result.Find(Findings.Spot) is not null
                && point % ((_sweep.Grid.Count - 1) / ImagePlots.Most + 1) == 0)
            {
                Images.Add((point, result));
            }

            Array.ForEach(result.Data, set => Tables.TryAdd(set.Name, set));
            foreach (var side in OrderShare.Of(result.Find(Datasets.Diffraction)).GroupBy(wave => wave.Reflected))
            {
                var whole = new OrderSeries(side.Key, null, order, model);
                Series(Efficiencies, whole)[point] = side.Sum(wave => wave.Efficiency);
                foreach (var wave in side.Where(wave => wave.Harmonic is (-1 or 0 or 1, 0)))
                {
                    Series(Efficiencies, whole with { Harmonic = wave.Harmonic.M })[point] = wave.Efficiency;
                }
            }

            foreach (var (part, power) in Names.Absorbers(result.Find(Datasets.Absorption)))
            {
                Series(Absorption, (part, order, model))[point] = power;
            }

            if (result.AtPoints() is [_, ..] field)
            {
                Series(Intensities, (order, model))[point] =
                    field.Sum(u => u[0].Real * u[0].Real + u[0].Imaginary * u[0].Imaginary);
            }
        }
    }

    private IEnumerable<OrderSlope> FitSlopes()
    {
        var axis = _sweep.Grid.Axes[_sweep.Grid.Abscissa];

        // Without a series, the error has no reason to be a power of a parameter.
        bool hasSeries = _sweep.Sample.Presenter.Wording.OnlyApproximation is null;
        return ((axis.IsParameter && hasSeries) || axis.Logarithmic) && axis.Values.Count(x => x > 0) >= 2
            ? from line in _sweep.Grid.Lines()
              from series in Errors
              where series.Key.Order.Corrections is not null || series.Key.Model != Model.Full
              let fit = SlopeFit.Of(
                  line.Select((point, i) => (axis.Values[i], series.Value.Error[point], series.Value.Floor[point])))
              select new OrderSlope(line[0], series.Key.Order, series.Key.Model, fit)
            : [];
    }
}
