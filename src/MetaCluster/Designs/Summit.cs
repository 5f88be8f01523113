namespace MetaCluster.Designs;

/// <summary>Finds the highest point of a smooth map between its samples.</summary>
internal static class Summit
{
    /// <summary>The polynomial reaches this many samples each way.</summary>
    private const int Reach = 3;

    /// <summary>Null where the highest sample is on the map's edge, so that the summit may lie beyond it.</summary>
    public static Point? Find(Grid grid, double[] values)
    {
        int columns = grid.X.Count, rows = grid.Y.Count;
        var (row, column) = Math.DivRem(Array.IndexOf(values, values.Max()), columns);
        if (!values.All(double.IsFinite) || row == 0 || row == rows - 1 || column == 0 || column == columns - 1)
        {
            return null;
        }

        int left = Math.Clamp(column - Reach, 0, columns - 1 - 2 * Reach), bottom = Math.Clamp(row - Reach, 0, rows - 1 - 2 * Reach);
        double Height((double X, double Y) at)
        {
            double sum = 0;
            for (int j = 0; j <= 2 * Reach; j++)
            {
                for (int i = 0; i <= 2 * Reach; i++)
                {
                    sum += Lagrange(i, at.X - left) * Lagrange(j, at.Y - bottom) * values[(bottom + j) * columns + left + i];
                }
            }

            return sum;
        }

        // A pattern search, which follows the slanted ridge of an oblique focus.
        (double X, double Y) best = (column, row);
        for (double step = 0.5, moves = 0; step > 1e-4 && moves < 400; moves++)
        {
            var next = new (int X, int Y)[] { (0, 0), (1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, -1), (1, -1), (-1, 1) }
                .Select(d => (X: Math.Clamp(best.X + d.X * step, left, left + 2 * Reach), Y: Math.Clamp(best.Y + d.Y * step, bottom, bottom + 2 * Reach)))
                .MaxBy(Height);
            (best, step) = (next, next == best ? step / 2 : step);
        }

        return new(grid.X.From + best.X * (grid.X[1] - grid.X[0]), grid.Y.From + best.Y * (grid.Y[1] - grid.Y[0]));
    }

    private static double Lagrange(int node, double at)
    {
        double weight = 1;
        for (int other = 0; other <= 2 * Reach; other++)
        {
            weight *= other == node ? 1 : (at - other) / (node - other);
        }

        return weight;
    }
}
