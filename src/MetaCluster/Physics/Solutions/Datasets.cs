namespace MetaCluster;

/// <summary>The datasets that kinds of scatterer share, and the one place that names their columns.</summary>
internal static class Datasets
{
    public const string Points = "points", Grids = "grids/", Diffraction = "diffraction", Pattern = "pattern";
    public const string Densities = "densities", GuidedWaves = "guided-waves", Absorption = "absorption";
    public const string Power = "power";

    public const string Reflected = "reflected", Transmitted = "transmitted";

    private const string Scalar = DataColumn.Scalar;

    public static string Side(bool reflected) => reflected ? Reflected : Transmitted;

    /// <summary>The components of the field that is solved for.</summary>
    public static string[] PrimaryNames(Problem problem) => problem.Dimensions == 3 ? ["Ex", "Ey", "Ez"] : [Scalar];

    /// <summary>Those that follow from it, where the problem asks for components.</summary>
    public static string[] SecondaryNames(Problem problem) =>
        problem.Dimensions == 3 ? ["Hx", "Hy", "Hz"]
        : problem.Polarization == Polarization.Ez ? ["Hx", "Hy"] : ["Ex", "Ey"];

    public static Dataset AtPoints(Problem problem, IEnumerable<DataColumn> field) =>
        problem.Dimensions == 3 ? At(problem.Locations, field) : At(problem.Points, field);

    public static Dataset At(IReadOnlyList<Point> points, IEnumerable<DataColumn> field) => new(
        Points, Sampling.Scattered, [Coordinate("x", points, p => p.X), Coordinate("y", points, p => p.Y), .. field]);

    public static Dataset At(IReadOnlyList<Location> points, IEnumerable<DataColumn> field) => new(
        Points,
        Sampling.Scattered,
        [
            Coordinate("x", points, p => p.X), Coordinate("y", points, p => p.Y), Coordinate("z", points, p => p.Z),
            .. field,
        ]);

    public static Dimension[] AxesOf(Grid grid) => grid.Z is { } z
        ? [new("z", z), new("y", grid.Y), new("x", grid.X)]
        : [new("y", grid.Y), new("x", grid.X)];

    public static Dataset On(Grid grid, IEnumerable<DataColumn> field, double advisoryError) =>
        new(Grids + grid.Name, Sampling.Gridded, [.. field])
        {
            Axes = AxesOf(grid),
            AdvisoryError = grid.Advisory ? advisoryError : null,
        };

    public static Dataset Of(IReadOnlyList<DiffractionOrder> orders) => new(Diffraction, Sampling.Listed,
    [
        Coordinate("side", orders, order => Side(order.Reflected)),
        Coordinate("harmonic", orders, order => order.Harmonic),
        DataColumn.Of("angle", orders, order => order.Angle),
        DataColumn.Of(Scalar, orders, order => order.Amplitude),
        DataColumn.Of("efficiency", orders, order => order.Efficiency),
    ]);

    public static Dataset Of(IReadOnlyList<VectorOrder> orders) => new(Diffraction, Sampling.Listed,
    [
        Coordinate("side", orders, order => Side(order.Reflected)),
        Coordinate("harmonic", orders, order => order.Harmonic.M),
        Coordinate("harmonic_2", orders, order => order.Harmonic.N),
        DataColumn.Of("angle", orders, order => order.Angle),
        DataColumn.Of("azimuth", orders, order => order.Azimuth),
        DataColumn.Of("p", orders, order => order.Amplitude.P),
        DataColumn.Of("s", orders, order => order.Amplitude.S),
        DataColumn.Of("efficiency", orders, order => order.Efficiency),
    ]);

    public static Dataset Of(FarFieldPattern pattern) => Of([pattern], [Scalar]);

    /// <summary>The patterns of a field's components, which have the same angles.</summary>
    public static Dataset Of(FarFieldPattern[] patterns, string[] names) => new(Pattern, Sampling.Gridded,
    [
        .. patterns.Zip(names, (pattern, name) => new DataColumn(name, pattern.Reflected) { Side = Reflected }),
        .. patterns.Zip(names, (pattern, name) => new DataColumn(name, pattern.Transmitted) { Side = Transmitted }),
    ])
    {
        Axes = [new("angle", patterns[0].Angles)],
    };

    public static Dataset Of(SurfaceDensities densities) =>
        new(Densities, Sampling.Gridded, [new("even", densities.Even), new("odd", densities.Odd)])
        {
            Axes = [new("x", densities.X)],
        };

    public static Dataset Of(IReadOnlyList<GuidedWave> waves) => new(GuidedWaves, Sampling.Listed,
    [
        Coordinate("parity", waves, wave => wave.Parity),
        Coordinate("direction", waves, wave => wave.Direction),
        DataColumn.Of("wavenumber", waves, wave => wave.Wavenumber),
        DataColumn.Of(Scalar, waves, wave => wave.Amplitude),
        DataColumn.Of("power", waves, wave => wave.Power),
    ]);

    public static Dataset Of(IReadOnlyList<Absorbed> parts) => new(Absorption, Sampling.Listed,
    [
        Coordinate("part", parts, part => part.Part),
        Coordinate("number", parts, part => part.Number),
        DataColumn.Of("power", parts, part => part.Share),
    ]);

    /// <summary>An imbalance that is not known is not a number.</summary>
    public static Dataset Of(PowerBalance power) => new(Power, Sampling.Single,
    [
        new(Reflected, new[] { power.Reflected }),
        new(Transmitted, new[] { power.Transmitted }),
        new("guided", new[] { power.Guided }),
        .. power.Back is { } back
            ? [new("guided_back", new[] { back }), new("guided_onward", new[] { power.Guided - back })]
            : Array.Empty<DataColumn>(),
        new("absorbed", new[] { power.Absorbed }),
        new("imbalance", new[] { power.Imbalance ?? double.NaN }, Role.Secondary),
        .. power.Area is { } area ? [new("k2_area", new[] { area }, Role.Secondary)] : Array.Empty<DataColumn>(),
    ]);

    private static DataColumn Coordinate<TSample, TValue>(
        string name, IEnumerable<TSample> samples, Func<TSample, TValue> value) =>
        DataColumn.Of(name, samples, value, Role.Coordinate);
}
