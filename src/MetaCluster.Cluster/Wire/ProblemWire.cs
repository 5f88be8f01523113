using System.Security.Cryptography;
using MetaCluster.Distributed.Wire;
using MetaCluster.Solvers;

namespace MetaCluster.Cluster.Wire;

/// <summary>
/// A problem as plain data: it names no file and no type, and its formulas are arithmetic that is checked on arrival.
/// </summary>
internal static class ProblemWire
{
    public static bool CanTravel(Problem problem) => problem.Scatterer.CanTravel;

    public static ProblemException CannotTravel(Problem problem) => new(
        problem.Scatterer.Section,
        $"A {problem.Scatterer.Section} given by C# functions cannot be sent to other nodes. "
        + "Give it by formulas or as a table, or solve it on this machine.");

    /// <summary>
    /// The same only for the same problem under the same build of the numerics, whose saved states are its own affair.
    /// </summary>
    public static string Fingerprint(Problem problem)
    {
        var writer = new WireWriter()
            .Text(typeof(Problem).Module.ModuleVersionId.ToString())
            .Integer(Vector<double>.Count);
        writer.List([problem, .. problem.Companions], own => writer.Single(own, own.Scatterer.Identify));
        return Convert.ToHexString(SHA256.HashData(writer.Written.Span));
    }

    public static WireWriter Problem(this WireWriter w, Problem problem) =>
        w.Single(problem, problem.Scatterer.Write).List(problem.Companions, own => w.Single(own, own.Scatterer.Write));

    public static Problem Problem(this WireReader r) => r.Single() with { Companions = r.List(r.Single) };

    private static WireWriter Single(this WireWriter w, Problem problem, Action<WireWriter> scatterer) => w
        .Number(problem.Wavelength)
        .Scatterer(CanTravel(problem) ? problem.Scatterer.Section : throw CannotTravel(problem), scatterer)
        .Source(problem.Source)
        .Complex(problem.Media.Above)
        .Optional(problem.Media.Below, index => w.Complex(index))
        .Integer((int)problem.Polarization)
        .Integer((int)problem.Convention)
        .List(problem.Orders, order => w.Integer(order.Code))
        .List(problem.Models, model => w.Integer((int)model))
        .Number(problem.Tolerance)
        .Array<Point>([.. problem.Points])
        .Integer(problem.Dimensions)
        .Array<Location>([.. problem.Locations])
        .List(problem.Grids, grid => w.Grid(grid))
        .List(problem.Omitted, pair => w.Integer(pair.Order.Code).Integer((int)pair.Model))
        .Optional(problem.Pattern, axis => w.Axis(axis))
        .Optional(problem.Densities, axis => w.Axis(axis))
        .Flag(problem.Components)
        .Flag(problem.Power)
        .Optional(problem.Objective, objective => objective.Write(w))
        .Flag(problem.SpectralRadius)
        .Integer((int)problem.Operator)
        .Optional(problem.Blocks, blocks => w.Integer(blocks));

    private static Problem Single(this WireReader r) => new(
        r.Number(), Planner.Read(r.Text(), r), MetaCluster.Source.Read(r))
    {
        Media = new(r.Complex(), r.Flag() ? r.Complex() : null),
        Polarization = r.Choice<Polarization>(),
        Convention = r.Choice<TimeConvention>(),
        Orders = r.List(r.Order),
        Models = r.List(r.Choice<Model>),
        Tolerance = r.Number(),
        Points = r.Array<Point>(),
        Dimensions = r.Integer(),
        Locations = r.Array<Location>(),
        Grids = r.List(r.Grid),
        Omitted = r.List(() => (r.Order(), r.Choice<Model>())),
        Pattern = r.Flag() ? r.Axis() : null,
        Densities = r.Flag() ? r.Axis() : null,
        Components = r.Flag(),
        Power = r.Flag(),
        Objective = r.Flag() ? Objective.Read(r) : null,
        SpectralRadius = r.Flag(),
        Operator = r.Choice<OperatorKind>(),
        Blocks = r.Flag() ? r.Integer() : null,
    };

    public static Order Order(this WireReader r) =>
        r.Integer() is var code && code >= MetaCluster.Order.Limit.Code
            ? new(code)
            : throw new InvalidDataException($"{code} is no order.");

    public static WireWriter Axis(this WireWriter w, Axis axis) =>
        w.Number(axis.From).Number(axis.To).Integer(axis.Count);

    public static Axis Axis(this WireReader r) => new(r.Number(), r.Number(), r.Integer());

    public static WireWriter Grid(this WireWriter w, Grid grid) =>
        w.Text(grid.Name).Axis(grid.X).Axis(grid.Y).Flag(grid.Advisory).Optional(grid.Z, z => w.Axis(z));

    public static Grid Grid(this WireReader r) =>
        new(r.Text(), r.Axis(), r.Axis()) { Advisory = r.Flag(), Z = r.Flag() ? r.Axis() : null };

    private static WireWriter Source(this WireWriter w, Source source) => source.Write(w);

    private static WireWriter Scatterer(this WireWriter w, string section, Action<WireWriter> write)
    {
        write(w.Text(section));
        return w;
    }
}
