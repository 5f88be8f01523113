using MetaCluster.Distributed.Wire;

namespace MetaCluster.Cluster.Wire;

/// <summary>The solution of a problem that a node solved whole.</summary>
internal static class SolutionWire
{
    public static WireWriter Solution(this WireWriter w, Solution solution) =>
        w.Single(solution).List(solution.Companions, own => w.Single(own));

    public static Solution Solution(this WireReader r) => r.Single().With(r.List(r.Single));

    private static WireWriter Single(this WireWriter w, Solution solution) => w
        .List(solution.Results, result => w.Result(result))
        .Integer(solution.Nodes)
        .Flag(solution.ToleranceReached)
        .List(solution.Warnings, warning => w.Text(warning))
        .Number(solution.NodesPerWavelength)
        .Integer(solution.Iterations)
        .Optional(solution.Sensitivity, s => w.Number(s.Value).Array<double>(s.Gradient).Array(s.Hint.Span))
        .Optional(solution.SpectralRadii, radii => w.Number(radii.Even).Number(radii.Odd).Text(radii.Discretisation));

    private static Solution Single(this WireReader r) => new(r.List(r.Result), r.Long(), r.Flag(), r.List(r.Text))
    {
        NodesPerWavelength = r.Number(),
        Iterations = r.Integer(),
        Sensitivity = r.Flag() ? new(r.Number(), r.Array<double>()) { Hint = r.Array<byte>() } : null,
        SpectralRadii = r.Flag() ? new(r.Number(), r.Number(), r.Text()) : null,
    };

    private static WireWriter Result(this WireWriter w, Result result) => w
        .Integer(result.Order.Code)
        .Integer((int)result.Model)
        .Number(result.ErrorEstimate)
        .List(result.Data, set => w.Dataset(set))
        .Flag(result.OutsideTheory);

    private static Result Result(this WireReader r) =>
        new(r.Order(), r.Choice<Model>(), r.Number(), r.List(r.Dataset)) { OutsideTheory = r.Flag() };

    private static WireWriter Dataset(this WireWriter w, Dataset set) => w
        .Text(set.Name)
        .Integer((int)set.Sampling)
        .List(set.Columns, column => w.Text(column.Name).Values(column.Values).Integer((int)column.Role)
            .Optional(column.Side, side => w.Text(side)))
        .List(set.Axes, dimension => w.Text(dimension.Name).Axis(dimension.Axis))
        .Optional(set.AdvisoryError, error => w.Number(error));

    private static Dataset Dataset(this WireReader r) => new(
        r.Text(),
        r.Choice<Sampling>(),
        r.List(() => new DataColumn(r.Text(), r.Values(), r.Choice<Role>()) { Side = r.Flag() ? r.Text() : null }))
    {
        Axes = r.List(() => new Dimension(r.Text(), r.Axis())),
        AdvisoryError = r.Flag() ? r.Number() : null,
    };

    private static WireWriter Values(this WireWriter w, Array values) => values switch
    {
        int[] integers => w.Integer(0).Array<int>(integers),
        double[] reals => w.Integer(1).Array<double>(reals),
        Complex[] numbers => w.Integer(2).Array<Complex>(numbers),
        _ => w.Integer(3).List((string[])values, text => w.Text(text)),
    };

    private static Array Values(this WireReader r) => r.Integer() switch
    {
        0 => r.Array<int>(),
        1 => r.Array<double>(),
        2 => r.Array<Complex>(),
        3 => r.List(r.Text),
        _ => throw new InvalidDataException("A column is of an unknown type."),
    };
}
