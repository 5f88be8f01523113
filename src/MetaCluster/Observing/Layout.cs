using MetaCluster.Fields;

namespace MetaCluster.Observing;

/// <summary>The problem's points and then its grids, as rows with k = 1, and which of them are watched for convergence.</summary>
internal sealed class Layout
{
    private const int SmallGrid = 4096, ProbeRows = 16;

    public Layout(Problem problem, double k)
    {
        var rows = problem.Points.Select(point => Row.At(k * point.X, k * point.Y)).ToList();
        var probes = Enumerable.Range(0, rows.Count).ToList();
        var advisory = new List<int>();
        foreach (var grid in problem.Grids)
        {
            int first = rows.Count;
            double step = grid.X.Count > 1 ? k * (grid.X.To - grid.X.From) / (grid.X.Count - 1) : 0;

            // A row meant for y = 0 must not fall below the sheet by rounding.
            double zero = 1e-14 * Math.Max(Math.Abs(grid.Y.From), Math.Abs(grid.Y.To));
            rows.AddRange(Enumerable.Range(0, grid.Y.Count).Select(i => new Row(k * grid.X.From, step, grid.X.Count, Math.Abs(grid.Y[i]) < zero ? 0 : k * grid.Y[i])));

            // A large grid is watched on evenly spread rows, and on the nearest to each face of the sheet, where errors are largest.
            var all = Enumerable.Range(first, grid.Y.Count);
            advisory.AddRange(grid.Advisory ? all : []);
            probes.AddRange((long)grid.X.Count * grid.Y.Count <= SmallGrid || grid.Y.Count <= ProbeRows
                ? all
                : Enumerable.Range(0, ProbeRows + 1).Select(i => first + (grid.Y.Count - 1) * i / ProbeRows)
                    .Union(all.GroupBy(i => rows[i].Sign, (_, side) => side.MinBy(i => rows[i].Height))).Order());
        }

        (Rows, Probes, Others) = (rows, [.. probes], [.. Enumerable.Range(0, rows.Count).Except(probes)]);
        (Decisive, Advisory) = ([.. probes.Except(advisory)], [.. probes.Intersect(advisory)]);
    }

    public IReadOnlyList<Row> Rows { get; }

    /// <summary>The points on all rows.</summary>
    public long Points => Rows.Sum(row => (long)row.Count);

    /// <summary>The rows that every level observes.</summary>
    public int[] Probes { get; }

    /// <summary>The probes that must meet the tolerance.</summary>
    public int[] Decisive { get; }

    /// <summary>The other probes.</summary>
    public int[] Advisory { get; }

    /// <summary>The rows that only the last level observes.</summary>
    public int[] Others { get; }
}
