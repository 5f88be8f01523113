namespace MetaCluster.Solvers.Spectra;

/// <summary>The shares of the incident power that leave on one side: in all orders, and in order 0.</summary>
internal readonly record struct SideShares(double All, double Specular);

/// <summary>One solve. The probes are in units of the incident wave, with time as exp(−iωt).</summary>
internal sealed record SpectrumPoint(
    double Wavelength, Complex[] Probes, SideShares Reflected, SideShares Transmitted, Solution Solution)
{
    /// <summary>What the solver's estimate is relative to.</summary>
    public double Scale => Probes.Select(probe => probe.Magnitude).Append(1).Max();

    public double RelativeError => Solution.Results[0].ErrorEstimate;

    public bool IsUsable => RelativeError < 0.1 && Probes.All(Complex.IsFinite);
}

/// <summary>
/// Points in and near the layers of one cell. A resonance's residue falls as 1/Q in the far field, but only as 1/√Q
/// there, so a sharp one shows many linewidths away.
/// </summary>
internal sealed class CellProbes
{
    private const int Count = 12;

    private readonly Location[] _points;

    /// <summary>The wavelength is the middle of the band.</summary>
    public CellProbes(Problem problem)
    {
        var (repeats, thickness) = (problem.Scatterer.Repeats, problem.Scatterer.Thickness);
        var (a, b) = (repeats.Count > 0 ? repeats[0] : new(problem.Wavelength, 0), repeats.ElementAtOrDefault(1));
        double near = Math.Min(problem.Wavelength, double.Hypot(a.X, a.Y));
        bool onMirror = problem.Media.Below is null;

        // Irrational steps keep the points off the planes of symmetry, where modes have their nodes.
        Location Point(int i)
        {
            double Spread(double step) => (0.31 + i * step) % 1;
            double u = Spread(0.7548776662) - 0.5, v = Spread(0.5698402910) - 0.5, w = Spread(0.6180339887);
            double gap = near * (0.05 + 0.1 * w);
            double height = i >= 2 && thickness > 0 ? thickness * (i - 1.8 + 0.6 * w) / (Count - 2)
                : i % 2 == 0 || onMirror ? thickness + gap : -gap;
            return new(u * a.X + v * b.X, u * a.Y + v * b.Y, height);
        }

        _points = [.. Enumerable.Range(0, Count).Select(Point)];

        // A point costs more in three dimensions, and most among pillars.
        int pixels = problem.Dimensions == 2 ? 48 : repeats.Count < 2 ? 32 : 24;
        Axis Over(double size) => new(-size / 2, size / 2, pixels);

        // Many modes have a node halfway up.
        var (x, level) = (Over(Math.Abs(a.X) + Math.Abs(b.X)), new Axis(0.7 * thickness, 0.7 * thickness, 1));
        var up = new Axis(onMirror ? 0 : -0.4 * near, thickness + 0.4 * near, 2 * pixels);
        Planes = problem.Dimensions == 2 ? [new("side", x, up)]
            : repeats.Count < 2 ? [new("side", x, new(0, 0, 1)) { Z = up }]
            :
            [
                new("side", x, new(0, 0, 1)) { Z = up },
                new("top", x, Over(Math.Abs(a.Y) + Math.Abs(b.Y))) { Z = level },
            ];
    }

    /// <summary>Where a mode is drawn: across the layers, and for a lattice also along them.</summary>
    public IReadOnlyList<Grid> Planes { get; }

    /// <summary>The problem whose solution <see cref="Read"/> takes.</summary>
    public Problem Pose(Problem problem) => problem.Bare() with
    {
        Operator = problem.Operator,
        Points = problem.Dimensions == 2 ? [.. _points.Select(point => new Point(point.X, point.Z))] : [],
        Locations = problem.Dimensions == 3 ? _points : [],
    };

    public static SpectrumPoint Read(Problem problem, Solution solution)
    {
        var result = solution.Results[0];
        SideShares On(string side)
        {
            var orders = result.Find(Datasets.Diffraction)!;
            var (shares, m, n) =
                (orders.Get<double>("efficiency"), orders.Get<int>("harmonic"), orders.Find<int>("harmonic_2"));
            int[] rows = [.. Enumerable.Range(0, orders.Count).Where(i => orders.Get<string>("side")[i] == side)];
            return new(rows.Sum(i => shares[i]), rows.Where(i => m[i] == 0 && (n?[i] ?? 0) == 0).Sum(i => shares[i]));
        }

        double incident = problem.Dimensions == 3 ? Math.Sqrt(problem.Source.Field.Intensity) : 1;
        var probes = result.Find(Datasets.Points)!.Components().SelectMany(component => component);
        return new(
            problem.Wavelength,
            [.. probes.Select(probe => problem.InPhysics(probe) / incident)],
            On(Datasets.Reflected),
            On(Datasets.Transmitted),
            solution);
    }
}
