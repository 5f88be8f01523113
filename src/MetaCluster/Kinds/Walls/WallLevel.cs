using MetaCluster.Distributed.Blocks;
using MetaCluster.Layered;
using MetaCluster.Refining;
using static System.FormattableString;

namespace MetaCluster.Kinds.Walls;

/// <summary>
/// One level of a grating's triangles. The next has a higher degree in each, and more rings at corners.
/// </summary>
internal sealed class WallLevel(WallPlan plan, int degree, IReadOnlyList<Wanted> wanted) : ILevel
{
    /// <summary>The least degree, and the error that it usually leaves; by trial.</summary>
    private const int LeastDegree = 3;
    private const double LeastAccuracy = 2e-3;

    /// <summary>A further ring would be lost in the rounding of its coordinates.</summary>
    private const int MostRings = 17;

    /// <summary>The triangles that a ring adds at a corner.</summary>
    private const int RingTriangles = 14;

    public int Degree => degree;

    public double Accuracy => LeastAccuracy / Math.Pow(MeshLevel.Gain, degree - LeastDegree);

    /// <summary>ln(1/accuracy) of the orders that are left out.</summary>
    public double Depth => Math.Min(32, -Math.Log(Accuracy / 30));

    /// <summary>The corners of a metal are the more singular.</summary>
    public int Rings => !plan.IsSingular ? (degree - 3) / 2
        : plan.Permittivities.Any(own => own.Real < 0) ? 2 * degree - 5
        : degree - 2 + (degree - 2) / 4;

    public long Nodes => (long)Triangles * Components * degree * degree / 2;

    public int Blocks => 1;

    public string Words => Invariant($"{Triangles:N0} triangles of degree {degree}");

    private int Triangles => plan.Mesher.Triangles.Length + RingTriangles * Rings * plan.Mesher.Corners.Length;

    private int Components => plan.Stack.IsVector ? 2 : 1;

    /// <summary>The one that should just meet the tolerance, so that the next only confirms it.</summary>
    public static WallLevel First(WallPlan plan, IReadOnlyList<Wanted> wanted)
    {
        var level = new WallLevel(plan, LeastDegree, wanted);
        while (level.Accuracy > plan.Problem.Tolerance && level.Next(wanted) is { } next
            && next.Next(wanted) is not null)
        {
            level = next;
        }

        return level;
    }

    /// <summary>The wavenumber of the last order that crosses a pad.</summary>
    public double Reach(Side side) =>
        double.Hypot(Math.Sqrt(plan.Stack.Permittivity(side).Magnitude), Depth / plan.Slabs.Pads[side]);

    public Cost CostOf(IReadOnlyList<Wanted> wanted)
    {
        double element = Components * (degree + 1) * (degree + 2) / 2.0;
        double cut = Components * degree * Math.Sqrt(Triangles);
        double orders = Reach(Side.Above) * plan.Slabs.Period / Math.PI, ports = Components * degree * orders / 3;
        double Observing(int[] rows) => 1e-7 * (element + orders) * plan.Rows[rows].Sum(row => (double)row.Count);
        double entries = Triangles * element * element + 30 * cut * cut + 6 * ports * (ports + orders);
        var (probes, others) = (Observing(plan.Rows.Probes), Observing(plan.Rows.Others));
        return new(
            16 * (entries + 12.0 * plan.Rows.Points),
            5e-8 * entries + 1e-9 * (20 * Math.Pow(cut, 3) + 4 * ports * ports * (ports + orders)) + probes + others)
        {
            ProbeSeconds = probes,
            LastSeconds = others,
        };
    }

    public ILevel? Finer(IReadOnlyList<Wanted> wanted, ErrorHistory worst) => Next(wanted);

    public (string Key, string Cause) TooLarge() => plan.Rows.Points > 10 * Nodes
        ? ("observe", "Too many points are observed: they")
        : ("structure.period", $"The period is too long, or has too many corners: {Words}");

    public IOpenLevel Open(IBlockExchange exchange, Action<string, double> report, CancellationToken cancellation) =>
        new OpenWallLevel(plan, this, wanted, cancellation);

    private WallLevel? Next(IReadOnlyList<Wanted> still) =>
        degree < TriangleBasis.HighestDegree && new WallLevel(plan, degree + 1, still) is { Rings: <= MostRings } next
            ? next
            : null;
}
