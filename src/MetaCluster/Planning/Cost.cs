using MetaCluster.Lattices;

namespace MetaCluster.Planning;

/// <summary>What a level is expected to take on one core. It is a fixed model, never a measurement, so that it decides alike everywhere.</summary>
internal readonly record struct Cost(double Bytes, double Seconds)
{
    private const double VectorBytes = 16, Nanosecond = 1e-9;

    public static Cost Of(Plan plan, Discretisation level, IReadOnlyCollection<Wanted> active)
    {
        var (problem, nodes) = (plan.Problem, (double)level.Lattice.Count);
        int[] series = [.. active.Select(w => w.Order.Corrections).OfType<int>().Distinct()];
        bool exact = active.Any(w => w.Order == Order.Exact && w.Model != Model.Ray), limit = active.Any(plan.NeedsLimit);
        int rays = active.Count(w => w.Model == Model.Ray);

        // Two reflections and two windings, the results kept, and the working vectors of the dearest solve.
        double kept = 2 * (series.Length * (1 + (rays > 0 || problem.Densities is not null ? 1 : 0) + (problem.Pattern is null ? 0 : 2)) + (exact ? 1 : 0) + (limit ? 2 : 0));
        double working = Math.Max(exact ? 12 : 0, limit || problem.SpectralRadius ? 36 : series.Length == 0 ? 0 : level.Guard == Guard.None ? 14 : 24);
        double points = plan.Layout.Points;
        double samples = (double)(problem.Densities?.Count ?? 0) + (problem.Pattern?.Count ?? 0);
        double bytes = VectorBytes * (nodes * (3 + kept + working) + (points * (problem.Components ? 9 : 3) + samples * 6) * active.Count + samples * 2 * level.Lattice.Blocks);

        double local = 2 * ((series.Length > 0 ? series.Max() + 1 : 0) + (limit ? 30 : 0) + (problem.SpectralRadius ? 100 : 0));

        // Only the nodes on and beside the extent are sources of the series.
        double sources = plan.Closure == Closure.Background && plan.Sheet.Extent is var (start, end) ? Math.Min(1, (end - start + 8 * level.Depth) / level.Lattice.Length) : 1;
        bool direct = problem.Operator == OperatorKind.Direct;
        double perNode = 100 + (exact ? 8 * (direct ? 0.5 * nodes : 70) : 0)
            + local * (direct ? 12 * nodes : level.Depth * (40 + sources * (level.Guard == Guard.None ? 40 : 400)));
        return new(bytes, (nodes * perNode + Observation(plan, level, active, points)) * Nanosecond);
    }

    private static double Observation(Plan plan, Discretisation level, IReadOnlyCollection<Wanted> active, double points)
    {
        double nodes = level.Lattice.Count, laps = level.Closure == Closure.Ring ? Math.Max(20, 8 * level.Depth / Math.Max(level.WoodGap, 1e-3) / level.Lattice.Length) : 1;
        double rows = level.Closure == Closure.Ring ? 100 * (nodes * plan.Layout.Rows.Count + points) : plan.Layout.Rows.Sum(row => 12 * nodes * Math.Min(row.Count, 10));
        return (active.Any(w => w.Model == Model.Full) ? rows * (plan.Problem.Components ? 3 : 1) : 0)
            + (active.Any(w => w.Model == Model.Ray) ? 15 * nodes * laps * points : 0)
            + (active.Any(w => w.Model == Model.Asymptotic) && level.Closure != Closure.Ring ? 200 * Math.Min(nodes, (plan.Sheet.Extent!.Value.End - plan.Sheet.Extent.Value.Start) / level.Lattice.Step) * points : 0)
            + (plan.Problem.Pattern?.Count ?? 0) * nodes * 6 * active.Count(w => w.Order.Corrections is not null);
    }
}
