using System.Collections.Concurrent;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Kinds.Structures;
using MetaCluster.Physics.Waves;
using MetaCluster.Solvers;

namespace MetaCluster.Designs.Structures;

/// <summary>
/// What cells of some sizes do to the light when each is repeated without end, on a stack without its other patterns.
/// The coefficients run from face to face, and are scaled so that their squares are shares of the power.
/// </summary>
/// <param name="Problem">It gives the stack, the media, the light and the time convention.</param>
/// <param name="Pattern">Where the cells lie.</param>
/// <param name="Kind">Their shape.</param>
/// <param name="Plan">Their lattice.</param>
internal sealed record UnitCell(Problem Problem, Pattern Pattern, ShapeKind Kind, CellPlan Plan)
{
    /// <summary>It is not the case's, so that a tighter solve is of the same device.</summary>
    private const double RidgeTolerance = 1e-4, PillarTolerance = 2e-3, FinTolerance = 5e-3;

    /// <summary>What a cell of pillars may take. It is fixed, so that every machine has the same library.</summary>
    private const long Memory = 1L << 30;

    /// <summary>Tells these cells from others, to keep their library.</summary>
    public string Identity
    {
        get
        {
            var (structure, axis) = ((Structure)Problem.Scatterer, Problem.Source.Central);
            var layers = structure.Layers.Select(layer =>
                $"{layer.Thickness} {layer.Index} {layer.RidgeIndex} {layer.Slant} {layer.Sidewall}");
            var films = structure.Films.Select(film => $"{film.Face} {film.Impedance} {film.StripImpedance}");
            return $"{string.Join(' ', layers.Concat(films))} {Problem.Media} {Plan.Pitch} {Problem.Wavelength} "
                + $"{Problem.Source.From}{(Kind is FinShape ? "" : $" {axis?.Jones} {axis?.Angle} {axis?.Azimuth}")}";
        }
    }

    private Structure Stack => Pattern.All((Structure)Problem.Scatterer).Aggregate(
        (Structure)Problem.Scatterer with { Stop = null, Period = null, Pitch = null, Concentric = false },
        (bare, other) => other.Fill(
            other.Fill(other.Fill(bare, Array.Empty<Ridge>()), Array.Empty<Pillar>()), Array.Empty<Fin>()));

    private Structure Lattice
    {
        get
        {
            var (a, b) = LatticeSites.Vectors(Plan.Pitch, Plan.Hexagonal);
            return Stack with { Lattice = new(a, b) };
        }
    }

    /// <summary>
    /// One set for each wave that the light is made of, in equal parts. A ring is a ridge to the light that falls on
    /// it, which has E along it (TE) and across it (TM) equally often.
    /// </summary>
    /// <exception cref="ProblemException">The structure is not valid.</exception>
    public CellCoefficients[] Solve(double[] sizes)
    {
        if (Kind != RingShape.Kind)
        {
            return [Kind == RidgeShape.Kind ? Ridges(Problem, sizes) : Pillars(sizes)];
        }

        var flat = Problem with { Dimensions = 2, Source = new PlaneWave(0, Problem.Source.From) };
        var across = Ridges(flat with { Polarization = Polarization.Hz }, sizes);
        return [Ridges(flat, sizes), across with { Reflection = Array.ConvertAll(across.Reflection, Complex.Negate) }];
    }

    /// <summary>
    /// Fins at the angle 0 under light along the normal, for E along x and along y. Their mirror planes keep the two
    /// apart, so one solve gives both.
    /// </summary>
    /// <exception cref="ProblemException">The structure is not valid.</exception>
    public (CellCoefficients X, CellCoefficients Y) Fins((double Width, double Length)[] sizes)
    {
        var wave = new PlaneWave(0, Problem.Source.From) { Jones = new(1, 1) };
        Problem[] cells = Array.ConvertAll(
            sizes, own => Cell(Pattern.Fill(Lattice, [new Fin(0, 0, own.Width, own.Length, 0)]), wave, FinTolerance));
        Array.ForEach(cells, cell => Engine.Check(cell, Memory));
        var results = Solved(cells);
        return (Coefficients(results, wave, new(2, 0)), Coefficients(results, wave, new(0, 2)));
    }

    /// <summary>They are checked first, so that a fault is not thrown from among the threads.</summary>
    private static Result[] Solved(Problem[] cells) =>
    [
        .. Partitioner.Create(cells, loadBalance: true).AsParallel().AsOrdered().Select(cell =>
            Engine.Solve(cell, new SerialExchange(all => Engine.CreateBranch(cell, all)), Memory, null, default)
                .Results[0]),
    ];

    private static double PowerScale(Problem problem)
    {
        var spaces = HalfSpaces.Of(problem);
        var lit = spaces[problem.Source.From]!.Value;
        double angle = problem.Source.Central?.Angle ?? 0;
        double xi = lit.Index.Real * Math.Sin(double.DegreesToRadians(angle));
        return Math.Sqrt(Math.Max(0, spaces[HalfSpaces.Opposite(problem.Source.From)]?.Flux(xi) ?? 0) / lit.Flux(xi));
    }

    private CellCoefficients Ridges(Problem problem, double[] sizes)
    {
        var cells = Pattern.Fill(
            Stack with { Pitch = Plan.Pitch, CellStart = 0 },
            sizes.Select((size, i) => new Ridge((i + 0.5) * Plan.Pitch, size)).ToArray());
        var found = CellCoefficients.Of(problem with { Scatterer = cells, Tolerance = RidgeTolerance }, sizes.Length);
        double scale = PowerScale(problem);
        return found with { Transmission = Array.ConvertAll(found.Transmission, t => scale * t) };
    }

    /// <summary>The part of each zeroth order that keeps the polarization. A beam counts as its axis.</summary>
    private CellCoefficients Pillars(double[] sizes)
    {
        var wave = Problem.Source.Central!;
        Problem Of(double size) => Cell(Pattern.Fill(Lattice, [new Pillar(0, 0, size)]), wave, PillarTolerance);
        Engine.Check(Of(sizes.Max()), Memory);
        return Coefficients(Solved(Array.ConvertAll(sizes, Of)), wave, wave.Jones);
    }

    private Problem Cell(Structure cell, PlaneWave wave, double tolerance) =>
        Problem.Bare() with { Source = wave, Scatterer = cell, Tolerance = tolerance };

    /// <summary>Each is the field that leaves, projected on a vector, over the wave's intensity.</summary>
    private CellCoefficients Coefficients(Result[] results, PlaneWave wave, Jones along)
    {
        Complex[] On(bool reflected) => Array.ConvertAll(results, result => Zeroth(result, wave, along, reflected));
        return new(On(reflected: true), On(reflected: false), results.Max(result => result.ErrorEstimate));
    }

    private Complex Zeroth(Result result, PlaneWave wave, Jones along, bool reflected)
    {
        var set = result.Find(Datasets.Diffraction)!;
        int row = Enumerable.Range(0, set.Count).FirstOrDefault(
            i => (set.Get<string>("side")[i], set.Get<int>("harmonic")[i], set.Get<int>("harmonic_2")[i])
                == (Datasets.Side(reflected), 0, 0),
            -1);
        if (row < 0 || set.Get<double>("efficiency")[row] <= 0)
        {
            return 0;
        }

        var leaving = new Jones(set.Get<Complex>("p")[row], set.Get<Complex>("s")[row]);
        var kept = Complex.Conjugate(along.P) * leaving.P + Complex.Conjugate(along.S) * leaving.S;

        // The amplitudes are those at the origin, and the upper face lies above it.
        var spaces = HalfSpaces.Of(Problem);
        double xi = spaces[wave.From]!.Value.Index.Real * double.SinPi(wave.Angle / 180);
        int crossings = !reflected ? 1 : wave.From == Side.Above ? 2 : 0;
        double lag = crossings * Problem.K * Problem.Scatterer.Thickness * spaces[Side.Above]!.Value.Vertical(xi).Real;
        return kept * Math.Sqrt(set.Get<double>("efficiency")[row] / (leaving.Intensity * wave.Jones.Intensity))
            * Problem.InPhysics(Complex.FromPolarCoordinates(1, lag));
    }
}
