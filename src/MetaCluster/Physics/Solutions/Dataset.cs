namespace MetaCluster;

/// <summary>How the samples of a dataset lie, which decides where it is written.</summary>
internal enum Sampling
{
    /// <summary>One sample: numbers that describe the whole result, such as its power balance.</summary>
    Single,

    /// <summary>Things that the solve found, such as diffraction orders.</summary>
    Listed,

    /// <summary>Points that the problem names one by one.</summary>
    Scattered,

    /// <summary>Every combination of the values on some axes.</summary>
    Gridded,
}

/// <summary>What a column says of its samples.</summary>
internal enum Role
{
    /// <summary>Where the sample is, or which.</summary>
    Coordinate,

    /// <summary>What was sought there: u, a component of E, an efficiency.</summary>
    Primary,

    /// <summary>What follows from that, such as H. It has a table of its own, and a sweep does not keep it.</summary>
    Secondary,
}

/// <summary>An axis of a grid.</summary>
internal sealed record Dimension(string Name, Axis Axis)
{
    public double[] Values() => [.. Enumerable.Range(0, Axis.Count).Select(i => Axis[i])];
}

/// <summary>A value for each sample, in an array of int, double, Complex or string.</summary>
internal sealed record DataColumn(string Name, Array Values, Role Role = Role.Primary)
{
    /// <summary>The name of a scalar field, which tables and files leave out where they can.</summary>
    public const string Scalar = "u";

    /// <summary>"reflected" or "transmitted", if the samples stand on both sides and this has one of them.</summary>
    public string? Side { get; init; }

    /// <summary>The values of some samples.</summary>
    public Array Take(int[] samples)
    {
        var some = Array.CreateInstanceFromArrayType(Values.GetType(), samples.Length);
        Array.ForEach([.. samples.Index()], own => Array.Copy(Values, own.Item, some, own.Index, 1));
        return some;
    }

    public static DataColumn Of<TSample, TValue>(
        string name, IEnumerable<TSample> samples, Func<TSample, TValue> value, Role role = Role.Primary) =>
        new(name, samples.Select(value).ToArray(), role);
}

/// <summary>
/// Named columns on a set of samples. A result is a list of these, and its files, plots and messages are made from
/// them without knowing the columns.
/// </summary>
internal sealed record Dataset(string Name, Sampling Sampling, IReadOnlyList<DataColumn> Columns)
{
    /// <summary>Those of a grid, the slowest first. Other samples have their coordinates among the columns.</summary>
    public IReadOnlyList<Dimension> Axes { get; init; } = [];

    /// <summary>On an advisory grid, the change at the last refinement, on the scale of the estimate.</summary>
    public double? AdvisoryError { get; init; }

    /// <summary>The number of samples.</summary>
    public int Count => Columns.Count == 0 ? 0 : Columns[0].Values.Length;

    /// <summary>Whether it is the field on one of the problem's grids.</summary>
    public bool IsGrid => Name.StartsWith(Datasets.Grids, StringComparison.Ordinal);

    public IEnumerable<DataColumn> With(Role role) => Columns.Where(column => column.Role == role);

    /// <summary>The complex columns of a role: the components of a field.</summary>
    public Complex[][] Components(Role role = Role.Primary) =>
        [.. With(role).Select(column => column.Values).OfType<Complex[]>()];

    /// <summary>Null if there is no such column.</summary>
    public T[]? Find<T>(string name, string? side = null) =>
        Columns.FirstOrDefault(column => column.Name == name && column.Side == side)?.Values as T[];

    public T[] Get<T>(string name, string? side = null) =>
        Find<T>(name, side) ?? throw new KeyNotFoundException($"{Name} has no column {name} of {typeof(T).Name}.");
}
