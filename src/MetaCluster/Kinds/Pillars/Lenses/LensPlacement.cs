using MetaCluster.Kinds.Pillars.Radiating;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>
/// How a layout is solved: on its grid or pair by pair, with which mirror planes, and on which blocks.
/// </summary>
internal sealed class LensPlacement
{
    /// <summary>Off any lattice, each is coupled to every other.</summary>
    public const int MostScattered = 5000;

    /// <summary>Up to this many pillars, pair by pair is quick enough to spare any rounding onto a grid.</summary>
    public const int Few = 200;

    /// <summary>A Fourier point costs about as much as this many pairs, and its memory is kept.</summary>
    private const double PairsPerSite = 2;

    private const int FewestPillars = 128, AmplePillars = 1 << 14;

    private readonly PillarLayout _layout;

    /// <summary>The bodies in each row of the grid, from left to right.</summary>
    private readonly int[][] _rows = [];

    public LensPlacement(Problem problem, PillarLayout layout)
    {
        int count = (_layout = layout).Count;
        if (layout.Fit is var (grid, sites, deviation)
            && (count > Few || deviation <= ErrorBudget.Negligible(problem.Tolerance))
            && (PairsPerSite * grid.Columns * grid.Rows <= (double)count * count || count > MostScattered))
        {
            (_rows, Grid, Deviation) = (RowsOf(grid, sites), grid, deviation);
            var (lines, most) = ((grid.Rows + 1) / 2, (int)problem.BlocksFor(count, FewestPillars, AmplePillars));

            // A stated number may be a multiple of the nodes, which then get equally many bands to within one.
            Blocks = problem.Blocks is null ? RowBands.Blocks(lines, most) : Math.Min(most, RowBands.Count(lines));
            Mirrors = layout.Table?.Mirrors
                ?? Enumerable.Range(0, Blocks)
                    .Aggregate(3, (all, block) => all == 0 ? 0 : all & Share(block).Mirrors(grid));
        }
        else
        {
            Blocks = Math.Min(count, (int)problem.BlocksFor(count, 16, AmplePillars));
        }

        Bounds = layout.Bounds();
    }

    public SiteGrid? Grid { get; }

    /// <summary>The farthest that a pillar is moved to its site.</summary>
    public double Deviation { get; }

    /// <summary>The mirrors that leave the lens as it is: bit 0 for x, and bit 1 for y.</summary>
    public int Mirrors { get; }

    public int Blocks { get; }

    public (Complex Centre, double Radius) Bounds { get; }

    /// <summary>The longest offset between two sites.</summary>
    public double Farthest =>
        Grid is { } grid ? double.Hypot(grid.Columns * grid.StepX, grid.Rows * grid.StepY) : 2 * Bounds.Radius;

    /// <summary>The classes that the lens couples to some of which the source lights.</summary>
    public int[] Closure(IEnumerable<int> lit) => Grid is null
        ? [0]
        : [.. Enumerable.Range(0, 4).Where(own => lit.Any(other => ((own ^ other) & Mirrors) == 0))];

    /// <summary>The bodies of a block, in its own order.</summary>
    public int[] Members(int block) => Grid is { Rows: var rows }
        ? [.. _rows.Where((_, j) => RowBands.Owner(RowBands.Folded(j, rows), Blocks) == block).SelectMany(row => row)]
        : [.. Enumerable.Range(0, _layout.Centres.Length).Where(p => p * Blocks / _layout.Centres.Length == block)];

    public PillarShare Share(int block)
    {
        var (sites, own) = (Grid is null ? null : _layout.Fit!.Sites, Members(block));
        return new(
            sites is null ? [] : Array.ConvertAll(own, p => sites[p].I),
            sites is null ? [] : Array.ConvertAll(own, p => sites[p].J),
            sites is null ? Array.ConvertAll(own, p => _layout.Centres[p]) : [],
            Array.ConvertAll(own, p => _layout.Families[p]),
            Array.ConvertAll(own, p => _layout.Sizes[p]))
        {
            Poses = _layout.Poses is [] ? [] : Array.ConvertAll(own, p => _layout.Poses[p]),
        };
    }

    private static int[][] RowsOf(SiteGrid grid, (int I, int J)[] sites)
    {
        int[] counts = new int[grid.Rows];
        Array.ForEach(sites, site => counts[site.J]++);
        int[][] rows = Array.ConvertAll(counts, count => new int[count]);
        for (int p = 0; p < sites.Length; p++)
        {
            rows[sites[p].J][^counts[sites[p].J]--] = p;
        }

        Array.ForEach(rows, row => Array.Sort(Array.ConvertAll(row, p => sites[p].I), row));
        return rows;
    }
}
