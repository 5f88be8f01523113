using System.Security.Cryptography;
using MetaCluster.Formulas;
using MetaCluster.Surfaces;

namespace MetaCluster.Cluster.Wire;

/// <summary>A problem as plain data: it names no file and no type, and its formulas are arithmetic that is checked on arrival.</summary>
internal static class ProblemWire
{
    public static bool CanTravel(Problem problem) => problem.Surface.Profile is FormulaProfile or TableProfile;

    public static ProblemException CannotTravel() =>
        new("surface", "A surface given by C# functions cannot be sent to other nodes. Give it by formulas or as a table, or solve it on this machine.");

    /// <summary>The same only for the same problem under the same build of the numerics, whose saved states are its own affair.</summary>
    public static string Fingerprint(Problem problem)
    {
        var writer = new WireWriter().Text(typeof(Problem).Module.ModuleVersionId.ToString()).Integer(Vector<double>.Count);
        return Convert.ToHexString(SHA256.HashData(writer.Problem(problem).Written.Span));
    }

    public static WireWriter Problem(this WireWriter w, Problem problem) => w
        .Number(problem.Wavelength)
        .Surface(problem.Surface)
        .Source(problem.Source)
        .Integer((int)problem.Polarization)
        .Integer((int)problem.Convention)
        .List(problem.Orders, order => w.Integer(order.Code))
        .List(problem.Models, model => w.Integer((int)model))
        .Number(problem.Tolerance)
        .Array<Point>([.. problem.Points])
        .List(problem.Grids, grid => w.Grid(grid))
        .List(problem.Omitted, pair => w.Integer(pair.Order.Code).Integer((int)pair.Model))
        .Optional(problem.Pattern, axis => w.Axis(axis))
        .Optional(problem.Densities, axis => w.Axis(axis))
        .Flag(problem.Components)
        .Flag(problem.Power)
        .Flag(problem.SpectralRadius)
        .Integer((int)problem.Operator)
        .Optional(problem.Blocks, blocks => w.Integer(blocks));

    public static Problem Problem(this WireReader r) => new(r.Number(), r.Surface(), r.Source())
    {
        Polarization = r.Choice<Polarization>(),
        Convention = r.Choice<TimeConvention>(),
        Orders = r.List(r.Order),
        Models = r.List(r.Choice<Model>),
        Tolerance = r.Number(),
        Points = r.Array<Point>(),
        Grids = r.List(r.Grid),
        Omitted = r.List(() => (r.Order(), r.Choice<Model>())),
        Pattern = r.Flag() ? r.Axis() : null,
        Densities = r.Flag() ? r.Axis() : null,
        Components = r.Flag(),
        Power = r.Flag(),
        SpectralRadius = r.Flag(),
        Operator = r.Choice<OperatorKind>(),
        Blocks = r.Flag() ? r.Integer() : null,
    };

    public static Order Order(this WireReader r) =>
        r.Integer() is var code && code >= MetaCluster.Order.Limit.Code ? new(code) : throw new InvalidDataException($"{code} is no order.");

    public static WireWriter Axis(this WireWriter w, Axis axis) => w.Number(axis.From).Number(axis.To).Integer(axis.Count);

    public static Axis Axis(this WireReader r) => new(r.Number(), r.Number(), r.Integer());

    public static WireWriter Grid(this WireWriter w, Grid grid) => w.Text(grid.Name).Axis(grid.X).Axis(grid.Y).Flag(grid.Advisory);

    public static Grid Grid(this WireReader r) => new(r.Text(), r.Axis(), r.Axis()) { Advisory = r.Flag() };

    private static WireWriter Surface(this WireWriter w, Surface surface) => w
        .Profile(surface.Profile)
        .Optional(surface.Period, period => w.Number(period))
        .Optional(surface.Extent, extent => w.Number(extent.Start).Number(extent.End));

    private static Surface Surface(this WireReader r) => new(r.Profile(), r.Flag() ? r.Number() : null, r.Flag() ? (r.Number(), r.Number()) : null);

    private static WireWriter Profile(this WireWriter w, Profile profile) => profile switch
    {
        FormulaProfile formulas => w.Text("formulas").Integer((int)formulas.Quantities).Array<double>(formulas.First.ToArray()).Array<double>(formulas.Second.ToArray()),
        TableProfile table => w.Text("table").Integer((int)table.Quantities).Array<double>(table.X).Array<Complex>(table.First).Array<Complex>(table.Second)
            .Integer((int)table.Interpolation).Optional(table.Period, period => w.Number(period)),
        _ => throw CannotTravel(),
    };

    private static Profile Profile(this WireReader r) => r.Text() switch
    {
        "formulas" => new FormulaProfile(r.Choice<Quantities>(), Formula.FromArray(r.Array<double>()), Formula.FromArray(r.Array<double>())),
        "table" => new TableProfile(r.Choice<Quantities>(), r.Array<double>(), r.Array<Complex>(), r.Array<Complex>(), r.Choice<Interpolation>(), r.Flag() ? r.Number() : null),
        _ => throw new InvalidDataException("The profile is of an unknown kind."),
    };

    private static WireWriter Source(this WireWriter w, Source source) => source switch
    {
        PlaneWave wave => w.Text("plane-wave").Number(wave.Angle).Integer((int)wave.From),
        GaussianBeam beam => w.Text("gaussian-beam").Number(beam.Waist).Number(beam.Angle).Number(beam.Focus.X).Number(beam.Focus.Y).Integer((int)beam.From),
        LineSource line => w.Text("line").Number(line.Position.X).Number(line.Position.Y),
        _ => throw new ProblemException("source", $"A {source.GetType().Name} cannot be sent to other nodes."),
    };

    private static Source Source(this WireReader r) => r.Text() switch
    {
        "plane-wave" => new PlaneWave(r.Number(), r.Choice<Side>()),
        "gaussian-beam" => new GaussianBeam(r.Number(), r.Number(), new(r.Number(), r.Number()), r.Choice<Side>()),
        "line" => new LineSource(new(r.Number(), r.Number())),
        _ => throw new InvalidDataException("The source is of an unknown kind."),
    };
}
