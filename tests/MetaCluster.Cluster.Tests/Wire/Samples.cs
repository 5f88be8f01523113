using MetaCluster.Kinds.Structures;
using MetaCluster.Profiles;
using MetaCluster.Profiles.Formulas;

namespace MetaCluster.Cluster.Tests.Wire;

/// <summary>Problems and solutions with every property set, each to something that depends on n.</summary>
internal static class Samples
{
    public static Problem Problem(int n)
    {
        bool odd = n % 2 == 1;
        Profile profile = n < 3
            ? new FormulaProfile((Quantities)n, Formula(n), Formula(-n))
            : new TableProfile(
                (Quantities)(n % 2), [0, 0.1 * n], [n, new(double.PositiveInfinity, 0)], Values(n),
                (Interpolation)(n % 2), odd ? null : n);
        Source source = (n % 3) switch
        {
            0 => new PlaneWave(n, (Side)(n % 2)) { Azimuth = 10 * n, Jones = new(new(n, 1), new(2, -n)) },
            1 => new GaussianBeam(n, -n, new(n, 2 * n), (Side)(n % 2))
            {
                Jones = new(new(1, n), new(-n, 2)),
                Azimuth = 7 * n,
                Across = 3 * n,
            },
            _ when n > 11 => new GuidedSource(n, odd ? 1 : -1),
            _ when n > 5 => new FlatBeam(new(n, Side.Below) { Azimuth = n, Jones = new(n, 1) }, n, odd ? 2 * n : null),
            _ => new LineSource(new(n, -n)),
        };
        var surface = new Surface(profile, odd ? n : null, odd ? null : (-n, n))
        {
            Slopes = n < 4 ? null : new(0.1 * n, Values(n + 1), Values(n + 2)),
        };
        return new(n + 0.1, surface, source)
        {
            Objective = Objective(n) is { } objective
                ? objective with
                {
                    Sizes = odd ? (n, 2 * n) : null,
                    Hint = new byte[n],
                    Fins = new(n, 3 * n, odd),
                    ValueAlone = odd,
                }
                : null,
            Media = new(new(n, 1), odd ? null : new Complex(2, n)),
            Polarization = (Polarization)(n % 2),
            Convention = (TimeConvention)(1 - n % 2),
            Orders = [Order.Series(n), Order.Exact, Order.Limit],
            Models = [(Model)(n % 3)],
            Tolerance = 1e-3 / (n + 1),
            Points = [new(n, -0.0)],
            Dimensions = 2 + n % 2,
            Locations = [new(n, -n, 0.5 * n)],
            Grids = [Grid(n)],
            Omitted = [(Order.Series(n), Model.Ray)],
            Pattern = odd ? Axis(n) : null,
            Densities = odd ? null : Axis(n),
            Components = odd,
            Power = n < 2,
            SpectralRadius = n < 4,
            Operator = (OperatorKind)(n % 2),
            Blocks = odd ? n : null,
            Companions = n == 3 ? [Problem(1), Problem(2)] : [],
        };
    }

    private static Objective? Objective(int n) => (n / 2, n % 2 == 1) switch
    {
        (0, _) => new FocusObjective(new(n, -n)) { Across = 2 * n },
        (1, var odd) => new OrderObjective(-n, odd) { Second = n },
        (2, var odd) => new BeamObjective(n, odd, -n, 2 * n),
        (3, var odd) => new GuidedObjective(n, odd ? 1 : -1, -n, 2 * n),
        (4, var odd) => new PupilBeamObjective(n, 2 * n, odd, new(n, -n), 3 * n, odd ? n : null, 4 * n),
        _ => null,
    };

    private static Layer Layer(int n) => new(n, new(n, 1), new(2, n), [new(n, 0.1 * n)])
    {
        Pillars = [new(n, -n, 0.2 * n)],
        Fins = [new(-n, n, 0.3 * n, 0.4 * n, 10 * n)],
        FinForm = new(n % 2 == 0, 0.05 * n),
        Slant = 2 * n,
        Sidewall = -n,
        Polygons = [[new(n, 1), new(2, n)]],
        Coating = new(0.01 * n, new(n, 2)),
    };

    public static Structure Stack(int n) =>
        new([Layer(n)])
        {
            Films = [new(n, new(n, 3), new(4, n), [new(-n, 0.3 * n)])],
            Stop = new(n, -n, 2 * n),
            Period = n % 2 == 0 ? null : 3 * n,
            Pitch = 4 * n,
            CellStart = 5 * n,
            Concentric = n % 2 == 0,
            Lattice = new(new(n, 2 * n), new(3 * n, 4 * n)),
        };

    public static Solution Solution(int n) => new Solution(
        [Result(n), new(Order.Exact, Model.Full, [], double.NaN)], n + (1L << 40), n % 2 == 0, [$"warning ε {n}"])
    {
        NodesPerWavelength = n + 0.5,
        Iterations = n,
        Sensitivity = n < 2 ? null : new(0.5 * n, [n, -n]) { Hint = new byte[n] },
        SpectralRadii = n == 0 ? null : new(n, -n, $"{n} nodes"),
    }.With(n == 3 ? [Solution(1), Solution(2)] : []);

    private static Result Result(int n) => new(Order.Series(n), (Model)(n % 3), n * 1e-9,
    [
        Datasets.Of([new GuidedWave(n % 2 == 0 ? "even" : "odd", n % 2 * 2 - 1, new(n, 2), new(3, n), 0.2 * n)]),
        Datasets.Of(new FarFieldPattern(Axis(n), Values(n + 6), Values(n + 7))),
        Datasets.On(Grid(n), [new("Ex", Values(n + 3)), new("Hx", Values(n + 4), Role.Secondary)], 1e-3 * n),
    ])
    {
        OutsideTheory = n % 2 == 0,
    };

    private static Formula Formula(int n) =>
        new([new(Operation.X), new(Operation.Constant, new(n, 1)), new(Operation.Multiply)]);

    private static Axis Axis(int n) => new(-n, 2 * n, n + 1);

    private static Grid Grid(int n) =>
        new($"grid {n}", Axis(n), Axis(n + 1)) { Advisory = n % 2 == 0, Z = n < 3 ? null : Axis(n + 2) };

    private static Complex[] Values(int n) => [new(n, Math.PI), new(double.Epsilon, -n)];
}
