using MetaCluster.Kinds.Pillars.Radiating;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>A grid, the site of each pillar on it, and the farthest that any stands from its site.</summary>
internal sealed record GridFit(SiteGrid Grid, (int I, int J)[] Sites, double Deviation);

/// <summary>Finds the square, rectangular or hexagonal lattice on which pillars stand, at any angle.</summary>
internal static class GridFinder
{
    /// <summary>
    /// In radians: coordinates this close are one line of the grid, as a mask's rounding leaves them.
    /// </summary>
    private const double Loosest = 0.03;

    /// <summary>No side has more sites.</summary>
    private const int MostSites = 1 << 16;

    /// <summary>A turned lattice may fit a fine upright one by chance, so the one with fewer sites is taken.</summary>
    public static GridFit? Of(Complex[] centres)
    {
        static double Sites(GridFit? fit) => fit is null ? double.MaxValue : (double)fit.Grid.Columns * fit.Grid.Rows;
        var upright = centres.Length < 2 ? null : At(centres, 0);
        return centres.Length < 2 || Sites(upright) <= 3 * centres.Length
            ? upright
            : new[] { upright, At(centres, Direction(centres)) }.MinBy(Sites);
    }

    private static GridFit? At(Complex[] centres, double angle)
    {
        var turn = Complex.FromPolarCoordinates(1, -angle);
        double[] xs = Array.ConvertAll(centres, at => (at * turn).Real);
        double[] ys = Array.ConvertAll(centres, at => (at * turn).Imaginary);
        if (Lines(xs) is not var (x, stepX, columns) || Lines(ys) is not var (y, stepY, rows))
        {
            return null;
        }

        (stepX, stepY) = (columns > 1 ? stepX : stepY, rows > 1 ? stepY : stepX);
        var (sites, deviation, parities) = (new (int, int)[centres.Length], 0.0, 0);
        for (int p = 0; p < sites.Length; p++)
        {
            var (i, j) = sites[p] = ((int)Math.Round((xs[p] - x) / stepX), (int)Math.Round((ys[p] - y) / stepY));
            deviation = Math.Max(deviation, double.Hypot(xs[p] - x - i * stepX, ys[p] - y - j * stepY));
            parities |= 1 << (i + j) % 2;
        }

        return deviation < Loosest && stepX > 0
            ? new(new(new Complex(x, y) / turn, angle, stepX, stepY, columns, rows, parities != 3), sites, deviation)
            : null;
    }

    /// <summary>The first of some evenly spaced lines that hold all the values, their step and their number.</summary>
    private static (double First, double Step, int Count)? Lines(double[] values)
    {
        double[] sorted = [.. new HashSet<double>(values)];
        Array.Sort(sorted);
        var lines = new List<double>();
        for (int i = 0, start = 0; i < sorted.Length; i++)
        {
            if (i + 1 == sorted.Length || sorted[i + 1] - sorted[i] > Loosest)
            {
                lines.Add((sorted[start] + sorted[i]) / 2);
                start = i + 1;
            }
        }

        double least = lines.Skip(1).Zip(lines, (b, a) => b - a).DefaultIfEmpty().Min();
        for (int parts = 1; parts <= 3 && lines.Count > 1; parts++)
        {
            // Each line that fits makes the step more exact for the next.
            var (step, number, fits) = (least / parts, 0.0, true);
            for (int i = 1; i < lines.Count && fits; i++)
            {
                number += Math.Round((lines[i] - lines[i - 1]) / step);
                fits = Math.Abs(lines[i] - lines[0] - number * step) < Loosest * (1 + number / i) && number < MostSites;
                step = (lines[i] - lines[0]) / number;
            }

            if (fits && step > 4 * Loosest)
            {
                return (lines[0], step, (int)number + 1);
            }
        }

        return lines.Count == 1 ? (lines[0], 0, 1) : null;
    }

    /// <summary>That from a central pillar to its nearest neighbour, made exact by ever farther ones in line.</summary>
    private static double Direction(Complex[] centres)
    {
        var middle = centres.Aggregate(Complex.Add) / centres.Length;
        var first = centres.MinBy(at => (at - middle).Magnitude);
        var step = centres.Select(at => at - first).Where(d => d != 0).DefaultIfEmpty(1).MinBy(Complex.Abs);
        for (double width = step.Magnitude / 4, reach = 0; step.Magnitude > reach;)
        {
            var along = step / (reach = step.Magnitude);
            step = along * centres.Select(at => (at - first) / along)
                .Where(d => Math.Abs(d.Imaginary) < width && d.Magnitude < 4.5 * reach).MaxBy(Complex.Abs);
        }

        return Math.IEEERemainder(step.Phase, Math.PI / 2);
    }
}
