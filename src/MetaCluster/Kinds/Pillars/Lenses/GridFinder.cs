using MetaCluster.Kinds.Pillars.Radiating;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>A grid, the site of each pillar on it, and the farthest that any stands from its site.</summary>
internal sealed record GridFit(SiteGrid Grid, (int I, int J)[] Sites, double Deviation);

/// <summary>The coordinates of pillars that stand in one line.</summary>
internal readonly record struct GridLine(double Low, double High);

/// <summary>
/// How pillars sit on an upright grid: the farthest from its site, and a bit for each parity of i + j.
/// </summary>
internal readonly record struct Seating(double Deviation, long Parities)
{
    public const int Both = 3;

    public static Seating Of(SiteGrid grid, Complex[] centres)
    {
        var (deviation, parities, (x, y)) = (0.0, 0, (grid.Origin.Real, grid.Origin.Imaginary));
        foreach (var at in centres)
        {
            var (i, j) = GridFinder.SiteOf(grid, at);
            double off = double.Hypot(at.Real - x - i * grid.StepX, at.Imaginary - y - j * grid.StepY);
            (deviation, parities) = (Math.Max(deviation, off), parities | 1 << (i + j) % 2);
        }

        return new(deviation, parities);
    }
}

/// <summary>Finds the square, rectangular or hexagonal lattice on which pillars stand, at any angle.</summary>
internal static class GridFinder
{
    /// <summary>
    /// In radians: coordinates this close are one line of the grid, as a mask's rounding leaves them.
    /// </summary>
    public const double Loosest = 0.03;

    /// <summary>No side has more sites.</summary>
    private const int MostSites = 1 << 16;

    /// <summary>A turned lattice may fit a fine upright one by chance, so the one with fewer sites is taken.</summary>
    public static GridFit? Of(Complex[] centres)
    {
        static double Sites(GridFit? fit) => fit is null ? double.MaxValue : (double)fit.Grid.Columns * fit.Grid.Rows;
        var upright = centres.Length < 2 ? null : At(centres, 0);
        return centres.Length < 2 || (upright is not null && IsFull(upright.Grid, centres.Length))
            ? upright
            : new[] { upright, At(centres, Direction(centres)) }.MinBy(Sites);
    }

    /// <summary>The spans of coordinates that are each one line of a grid, in order, from any smaller ones.</summary>
    public static GridLine[] Merged(GridLine[] spans)
    {
        Array.Sort(Array.ConvertAll(spans, own => own.Low), spans);
        var lines = new List<GridLine>();
        foreach (var own in spans)
        {
            if (lines is [.., var last] && own.Low - last.High <= Loosest)
            {
                lines[^1] = new(last.Low, Math.Max(last.High, own.High));
            }
            else
            {
                lines.Add(own);
            }
        }

        return [.. lines];
    }

    public static GridLine[] LinesOf(IEnumerable<double> values) =>
        Merged([.. new HashSet<double>(values).Select(value => new GridLine(value, value))]);

    /// <summary>The upright grid that has such lines, or null if they are not evenly spaced.</summary>
    public static SiteGrid? Through(GridLine[] xs, GridLine[] ys) =>
        Spacing(xs) is var (x, stepX, columns) && Spacing(ys) is var (y, stepY, rows) && columns + rows > 2
            ? new(new(x, y), 0, columns > 1 ? stepX : stepY, rows > 1 ? stepY : stepX, columns, rows, false)
            : null;

    /// <summary>The nearest site of an upright grid.</summary>
    public static (int I, int J) SiteOf(SiteGrid grid, Complex at) => (
        (int)Math.Round((at.Real - grid.Origin.Real) / grid.StepX),
        (int)Math.Round((at.Imaginary - grid.Origin.Imaginary) / grid.StepY));

    /// <summary>Whether a grid has so few sites for its pillars that no other need be tried.</summary>
    public static bool IsFull(SiteGrid grid, double pillars) => (double)grid.Columns * grid.Rows <= 3 * pillars;

    private static GridFit? At(Complex[] centres, double angle)
    {
        var turn = Complex.FromPolarCoordinates(1, -angle);
        Complex[] turned = Array.ConvertAll(centres, at => at * turn);
        if (Through(LinesOf(turned.Select(at => at.Real)), LinesOf(turned.Select(at => at.Imaginary))) is not { } grid)
        {
            return null;
        }

        var (deviation, parities) = Seating.Of(grid, turned);
        return deviation < Loosest
            ? new(
                grid with { Origin = grid.Origin / turn, Angle = angle, Centred = parities != Seating.Both },
                Array.ConvertAll(turned, at => SiteOf(grid, at)),
                deviation)
            : null;
    }

    /// <summary>The first of some evenly spaced lines that hold all those, their step and their number.</summary>
    private static (double First, double Step, int Count)? Spacing(GridLine[] spans)
    {
        List<double> lines = [.. spans.Select(own => (own.Low + own.High) / 2)];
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
