using MetaCluster.Kinds.Ridges;
using MetaCluster.Kinds.Ridges.Runs;
using MetaCluster.Layered;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Structures;

/// <summary>Cuts a structure at the edges of all its ridges and strips, into cross-sections with k = 1.</summary>
internal sealed class Slicer(Problem problem, Structure structure)
{
    /// <summary>
    /// Edges this close, as a share of the wavelength and of their distance from 0, differ only by rounding.
    /// </summary>
    private const double Touching = 1e-11, Rounding = 1e-15;

    private double? _margin;

    private bool Hz => problem is { Dimensions: 2, Polarization: Polarization.Hz };

    public LayerStack Stack => new(
        Hz,
        [.. structure.Layers.Select(layer => problem.K * layer.Thickness)],
        problem.K * structure.Thickness,
        Permittivity(problem.Media.Above),
        problem.Media.Below is { } below ? Permittivity(below) : null)
    {
        Transverse = new Projection(problem).Vector(problem.Source)?.Ky,
        Leans =
            structure.Layers.Any(layer => layer.Lean != default) ? [.. structure.Layers.Select(own => own.Lean)] : [],
        Margin = structure.IsShaped && structure.IsOfPillars ? _margin ??= WallRoom.Margin(problem, structure) : 0,
    };

    public CrossSection Background => Section(new bool[Patterns.Length]);

    private Ridge[][] Patterns => structure.Patterns;

    /// <summary>The distance within which two edges near x are one.</summary>
    public static double Slack(double wavelength, double x) => Touching * wavelength + Rounding * Math.Abs(x);

    public Geometry Geometry()
    {
        var (edges, changes, covers) = Edges();
        char[] covered = [.. covers.Select(count => count > 0 ? '1' : '0')];
        var numbers = new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();
        var (sections, steps) = (new List<CrossSection> { Background }, 0);
        for (int i = 0; i < edges.Length; steps++)
        {
            double x = edges[i];
            for (; i < edges.Length && edges[i] - x <= Slack(problem.Wavelength, x); i++)
            {
                int pattern = Math.Abs(changes[i]) - 1;
                covered[pattern] = (covers[pattern] += Math.Sign(changes[i])) > 0 ? '1' : '0';
            }

            if (!numbers.TryGetValue(covered, out int number))
            {
                numbers[covered] = number = sections.Count;
                sections.Add(Section(Array.ConvertAll(covered, letter => letter == '1')));
            }

            // The steps take the place of the edges that have been read.
            (edges[steps], changes[steps]) = (problem.K * x, number);
        }

        Array.Resize(ref edges, steps);
        Array.Resize(ref changes, steps);
        return Layered.Geometry.Of(Stack, [.. sections], edges, changes, problem.K * structure.Period);
    }

    /// <summary>The cells of the locally periodic approximation, if the structure has a pitch.</summary>
    public CellGrid? Grid() => structure.Pitch is { } pitch
        ? new(problem.K * (structure.CellStart ?? structure.FirstCentre - pitch / 2), problem.K * pitch)
        : null;

    /// <summary>
    /// The geometry's edge at the start and the end of each ridge and strip; −1 where it touches another, and is none.
    /// </summary>
    public IEnumerable<int> EdgeNumbers(Geometry geometry)
    {
        int Find(double x)
        {
            double slack = 2 * problem.K * Slack(problem.Wavelength, x), home = geometry.Home(problem.K * x + slack);
            int found = Array.BinarySearch(geometry.Edges, home), edge = found >= 0 ? found : ~found - 1;
            return edge >= 0 && home - geometry.Edges[edge] <= 2 * slack ? edge : -1;
        }

        return
            from pattern in Patterns[..^1].Index()
            let shift = Apart(pattern.Index) - Sheared(pattern.Index)
            from ridge in pattern.Item
            from x in new[] { ridge.Start, ridge.End }
            select Find(x + shift);
    }

    /// <summary>
    /// Edges of two layers that coincide would share one derivative, so for a gradient they are moved apart by a hair.
    /// </summary>
    public double Apart(int pattern) => problem.Objective is null ? 0 : 100 * Touching * problem.Wavelength * pattern;

    /// <summary>
    /// All edges in order, and the pattern that each starts (+) or ends (−), counted from 1. Covers are the ridges of
    /// each pattern that run past the end of the period, and so lie over its start.
    /// </summary>
    private (double[] Edges, int[] Changes, int[] Covers) Edges()
    {
        var (patterns, period) = (Patterns, structure.Period ?? double.PositiveInfinity);
        double origin = patterns[..^1].Select((own, i) => Structure.Span([own])?.Start - Sheared(i)).Min() ?? 0;
        int count = 0, most = 2 * patterns.Sum(ridges => ridges.Length);
        var (edges, changes, covers) = (new double[most], new int[most], new int[patterns.Length]);
        bool ordered = true;
        void Add(double x, int change)
        {
            ordered &= count == 0 || x >= edges[count - 1];
            (edges[count], changes[count++]) = (x, change);
        }

        for (int pattern = 0; pattern < patterns.Length; pattern++)
        {
            double apart = Apart(pattern) - Sheared(pattern);
            foreach (var ridge in patterns[pattern])
            {
                if (ridge.Width > 0)
                {
                    double shift = structure.Period is null ? 0 : period * Math.Floor((ridge.Start - origin) / period);
                    double start = ridge.Start - shift + apart, end = ridge.End - shift + apart;
                    bool wrapsStart = Wraps(start), wrapsEnd = Wraps(end);
                    covers[pattern] += wrapsEnd && !wrapsStart ? 1 : 0;
                    Add(wrapsStart ? origin : start, pattern + 1);
                    Add(wrapsEnd ? Math.Max(origin, end - period) : end, -pattern - 1);
                }
            }
        }

        Array.Resize(ref edges, count);
        Array.Resize(ref changes, count);
        if (!ordered)
        {
            Array.Sort(edges, changes);
        }

        return (edges, changes, covers);

        bool Wraps(double x) => x >= origin + period - Slack(problem.Wavelength, x);
    }

    /// <summary>How far a slant has moved the cuts, at the middle of a pattern's layer or on its face.</summary>
    public double Sheared(int pattern)
    {
        if (Array.TrueForAll(structure.Layers, layer => layer.Slant == 0))
        {
            return 0;
        }

        var (shifts, film) = (Stack.Shifts, pattern - structure.Layers.Length);
        return (film < 0 ? (shifts[pattern] + shifts[pattern + 1]) / 2
            : shifts[film < structure.Films.Length ? structure.Films[film].Face : structure.Stop?.Face
                ?? 0]) / problem.K;
    }

    private CrossSection Section(bool[] covered)
    {
        int layers = structure.Layers.Length;
        Interface[] faces = [.. Enumerable.Repeat(Interface.Bare, layers + 1)];
        foreach (var (i, film) in structure.Films.Index())
        {
            faces[film.Face] = Sheet(covered[layers + i] ? film.StripImpedance : film.Impedance);
        }

        if (structure.Stop is { } stop && !covered[^1])
        {
            faces[stop.Face] = Sheet(0);
        }

        return new(
            [.. structure.Layers.Select((layer, i) => Permittivity(covered[i] ? layer.RidgeIndex : layer.Index))],
            faces);
    }

    /// <summary>
    /// A current J = E/Z makes the flux of Ez jump by −i·(η/Z)·u, and Hz jump by i·(η/Z) times its flux.
    /// </summary>
    private Interface Sheet(Complex impedance)
    {
        var z = problem.InPhysics(impedance) / Medium.Eta;
        return !Complex.IsFinite(impedance) ? Interface.Bare
            : (Hz ? new Interface(0, z) : new(z == 0 ? double.PositiveInfinity : 1 / z, double.PositiveInfinity))
            .Canonical;
    }

    private Complex Permittivity(Complex index) => problem.InPhysics(index * index) + new Complex(0.0, 0.0);
}
