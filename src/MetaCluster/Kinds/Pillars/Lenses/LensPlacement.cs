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
    private const int Few = 200;

    /// <summary>A Fourier point costs about as much as this many pairs, and its memory is kept.</summary>
    private const double PairsPerSite = 2;

    private const int FewestPillars = 128, AmplePillars = 1 << 14;

    private readonly PillarLayout _layout;
    private readonly ILookup<int, int> _members;

    public LensPlacement(Problem problem, PillarLayout layout)
    {
        int count = (_layout = layout).Centres.Length;
        if (layout.Fit is var (grid, sites, deviation)
            && (count > Few || deviation <= ErrorBudget.Negligible(problem.Tolerance))
            && (PairsPerSite * grid.Columns * grid.Rows <= (double)count * count || count > MostScattered))
        {
            (Grid, Deviation, Mirrors) = (grid, deviation, MirrorsOf(grid, sites));
            Blocks = Bands.Blocks((grid.Rows + 1) / 2, (int)problem.BlocksFor(count, FewestPillars, AmplePillars));
            _members =
                Enumerable.Range(0, count).ToLookup(p => Bands.Owner(Bands.Folded(sites[p].J, grid.Rows), Blocks));
        }
        else
        {
            Blocks = Math.Min(count, (int)problem.BlocksFor(count, 16, AmplePillars));
            _members = Enumerable.Range(0, count).ToLookup(p => (int)((long)p * Blocks / count));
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
    public int[] Members(int block) => Grid is not null && _layout.Fit!.Sites is var sites
        ? [.. _members[block].OrderBy(p => (long)sites[p].J << 32 | (uint)sites[p].I)]
        : [.. _members[block]];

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

    /// <summary>Sizes that differ only by rounding are made equal, so that images share their response.</summary>
    private int MirrorsOf(SiteGrid grid, (int I, int J)[] sites)
    {
        long Key(int i, int j) => (long)j * grid.Columns + i;
        long[] keys = Array.ConvertAll(sites, site => Key(site.I, site.J));
        int[] order = [.. Enumerable.Range(0, keys.Length)];
        Array.Sort(keys, order);
        var (sizes, mirrors) = (_layout.Sizes, 0);
        bool Mirrored(int p, int q) => _layout.Poses is [] || ((_layout.Poses[p], _layout.Poses[q]) is var (a, b)
            && Math.Abs(a.Aspect - b.Aspect) + Math.Abs(Math.Sin(a.Angle + b.Angle - 2 * grid.Angle)) < 1e-11);
        for (int bit = 1; bit <= 2; bit++)
        {
            int[] images = Array.ConvertAll(sites, site => Array.BinarySearch(
                keys, bit == 1 ? Key(grid.Columns - 1 - site.I, site.J) : Key(site.I, grid.Rows - 1 - site.J)));
            if (images.Index().All(
                own => own.Item >= 0 && _layout.Families[order[own.Item]] == _layout.Families[own.Index]
                && Math.Abs(sizes[order[own.Item]] - sizes[own.Index]) < 1e-12 && Mirrored(order[own.Item], own.Index)))
            {
                mirrors |= bit;
                for (int p = 0; p < sizes.Length; p++)
                {
                    sizes[p] = Math.Min(sizes[p], sizes[order[images[p]]]);
                }
            }
        }

        return mirrors;
    }
}
