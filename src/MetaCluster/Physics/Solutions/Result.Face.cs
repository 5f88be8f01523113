namespace MetaCluster;

// The datasets as typed values. What holds a scalar field is empty in three dimensions.
public sealed partial record Result
{
    private const string Scalar = DataColumn.Scalar;

    /// <summary>A result of a scalar field at points that it does not name.</summary>
    internal Result(Order order, Model model, IReadOnlyList<Complex> points, double errorEstimate)
        : this(order, model, errorEstimate, [new(Datasets.Points, Sampling.Scattered, [new(Scalar, points.ToArray())])])
    {
    }

    /// <summary>The total field at the problem's points. Empty in three dimensions, where it is a vector.</summary>
    public IReadOnlyList<Complex> Points => Find(Datasets.Points)?.Find<Complex>(Scalar) ?? [];

    /// <summary>
    /// The propagating harmonics of a periodic surface under a plane wave, in two dimensions; otherwise empty.
    /// </summary>
    public IReadOnlyList<DiffractionOrder> Diffraction => _diffraction.Value;

    internal InPlaneField? PointComponents => InPlane(Find(Datasets.Points));

    /// <summary>One for each of the problem's grids.</summary>
    internal IReadOnlyList<GridField> Grids
    {
        get => [.. Data.Where(set => set.IsGrid && set.Axes.Count == 2).Select(OnGrid)];
        init => Data =
        [
            .. Data.Where(set => !set.IsGrid),
            .. value.Select(on => Datasets.On(on.Grid, [new(Scalar, on.Values)], on.AdvisoryError)),
        ];
    }

    internal FarFieldPattern? Pattern
    {
        get => Find(Datasets.Pattern) is { } set && set.Find<Complex>(Scalar, Datasets.Reflected) is { } reflected
            ? new(set.Axes[0].Axis, reflected, set.Get<Complex>(Scalar, Datasets.Transmitted))
            : null;
        init => Data = Replacing(Datasets.Pattern, value is null ? null : Datasets.Of(value));
    }

    internal SurfaceDensities? Densities
    {
        get => Find(Datasets.Densities) is { } set
            ? new(set.Axes[0].Axis, set.Get<Complex>("even"), set.Get<Complex>("odd"))
            : null;
        init => Data = Replacing(Datasets.Densities, value is null ? null : Datasets.Of(value));
    }

    internal IReadOnlyList<GuidedWave> GuidedWaves => Rows(Find(Datasets.GuidedWaves), (set, i) => new GuidedWave(
        set.Get<string>("parity")[i],
        set.Get<int>("direction")[i],
        set.Get<Complex>("wavenumber")[i],
        set.Get<Complex>(Scalar)[i],
        set.Get<double>("power")[i]));

    internal PowerBalance? Power => Rows(Find(Datasets.Power), (set, i) => new PowerBalance(
        set.Get<double>(Datasets.Reflected)[i],
        set.Get<double>(Datasets.Transmitted)[i],
        set.Get<double>("guided")[i],
        set.Get<double>("absorbed")[i],
        set.Get<double>("imbalance")[i] is var rest && !double.IsNaN(rest) ? rest : null)
    {
        Area = set.Find<double>("k2_area")?[i],
        Back = set.Find<double>("guided_back")?[i],
    }).FirstOrDefault();

    private static DiffractionOrder[] ScalarOrders(Dataset? orders) =>
        orders?.Find<Complex>(Scalar) is not { } amplitudes ? [] : Rows(orders, (set, i) => new DiffractionOrder(
            set.Get<string>("side")[i] == Datasets.Reflected,
            set.Get<int>("harmonic")[i],
            set.Get<double>("angle")[i],
            amplitudes[i],
            set.Get<double>("efficiency")[i]));

    private static GridField OnGrid(Dataset set)
    {
        var grid = new Grid(set.Name[Datasets.Grids.Length..], set.Axes[1].Axis, set.Axes[0].Axis);
        return new(grid with { Advisory = set.AdvisoryError is not null }, set.Get<Complex>(Scalar), InPlane(set))
        {
            AdvisoryError = set.AdvisoryError ?? 0,
        };
    }

    private static InPlaneField? InPlane(Dataset? set) =>
        set?.Components(Role.Secondary) is [var x, var y] ? new(x, y) : null;

    private static T[] Rows<T>(Dataset? set, Func<Dataset, int, T> row) =>
        set is null ? [] : [.. Enumerable.Range(0, set.Count).Select(i => row(set, i))];

    private Dataset[] Replacing(string name, Dataset? set) =>
        [.. Data.Where(old => old.Name != name).Append(set).OfType<Dataset>()];
}
