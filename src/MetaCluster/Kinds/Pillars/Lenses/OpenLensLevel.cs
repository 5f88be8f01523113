using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Krylov;
using MetaCluster.Kinds.Pillars.Radiating;
using MetaCluster.Kinds.Pillars.Reducing;
using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Simd;
using MetaCluster.Physics.Observing;
using MetaCluster.Physics.Waves;
using MetaCluster.Refining;
using static System.FormattableString;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>
/// A level of a lens at work: it solves for each order, observes, and says what its changes cannot show.
/// </summary>
internal sealed class OpenLensLevel(
    LensPlan plan,
    PillarBasis basis,
    IBlockTeam<LensBlock> team,
    VectorSpace space,
    IReadOnlyList<Wanted> wanted,
    Action<string, double> report)
    : IOpenLevel
{
    /// <summary>The residual that is left, over the level's accuracy; by trial.</summary>
    private const double ResidualShare = 1;

    /// <summary>The rounding of a product in single precision, with a margin.</summary>
    private const double SingleRounding = 3e-7;

    /// <summary>Ordinary lenses magnify a residual by up to this much.</summary>
    private const double Ordinary = 10;

    private readonly MeshLevel _level = basis.Level.Basis.MeshLevel;
    private readonly Dictionary<Wanted, SpreadVector> _currents = [];
    private LensNearRows _near = null!;
    private Source _source = null!;
    private double _residual, _gain = 1;

    public int Iterations { get; private set; }

    public Dictionary<Wanted, Observation> Solve(Source source)
    {
        plan.Held.ForEach(vector => vector.Dispose());
        plan.Held.Clear();
        report("source", 0.2);
        Radiator.Drive(_source = source);
        int[] classes = plan.Classes(team, _level);
        Wanted[] iterates = [.. wanted.Where(own => own.Order != Order.Exact).OrderBy(own => own.Order.Code)];
        _near = new(plan, basis, team, space, source, classes);
        using var load = space.NewVector();
        var zeroth = space.NewVector();
        team.Queue(new TakeDrive(classes, load.Slot, iterates.Length > 0 ? Periodic() : null, zeroth.Slot));
        var system = plan.SystemOf(team, space, basis, classes);
        Wanted[] corrected = [.. iterates.Where(own => own.Order.Code > 0)];
        SpreadVector[] later =
            corrected is [] ? [] : [.. system.Iterates(load, zeroth, [.. corrected.Select(own => own.Order.Code)])];
        plan.Held.AddRange([zeroth, .. later]);
        foreach (var result in wanted)
        {
            _currents[result] = result.Order == Order.Exact ? Exact(system, load, classes)
                : result.Order.Code == 0 ? zeroth
                : later[Array.IndexOf(corrected, result)];
        }

        Iterations += system.Iterations;
        team.Milestone();
        return wanted.ToDictionary(result => result, Summarise);
    }

    public void Observe(IReadOnlyDictionary<Wanted, Observation> observations, int[] rows)
    {
        if (rows.Length == 0)
        {
            return;
        }

        var (asked, fields) = (plan.Rows[rows], observations.Values.First().Fields.Length);
        int[] far = [.. rows.Where(row => !_near.Holds(row))], near = [.. rows.Where(_near.Holds)];
        var bare = Radiator.Bare(_source, asked, fields);
        foreach (var (number, (result, observation)) in observations.Index())
        {
            report("fields", (double)number / observations.Count);
            Complex[][][] scattered = [];
            Radiate(result, radiator => scattered = radiator.Scattered(plan.Rows[far], fields));
            _near.Scatter(result, observation, near, done => report("fields", (number + done) / observations.Count));
            foreach (var (field, values) in observation.Fields.Index())
            {
                foreach (var (i, row) in far.Index())
                {
                    values[row] = scattered[field][i];
                }

                foreach (var (i, row) in rows.Index())
                {
                    ComplexVector.AddScaled(1, bare[field][i], values[row]);
                }
            }
        }
    }

    /// <summary>
    /// Sums and long phases; rounding and the residual, as a resonance magnifies them; pillars that were moved to their
    /// sites; what is finer than any mesh; and harmonics beyond the limit.
    /// </summary>
    public double Floor(Wanted result, Observation observation, double incident)
    {
        var (mesh, features, excess) =
            (basis.Level.Basis.Mesh, basis.Level.Basis.Features, Math.Max(1, _gain / Ordinary));
        var (centre, radius) = plan.Placement.Bounds;
        double smallest = Math.Min(1, basis.Level.Bare.Beta.Min(Complex.Abs));
        double rounding = mesh.Rounding * Math.Max(_gain * features.HighestIndex, Math.Pow(smallest, -2))
            + (LensBlock.IsSingle(_level.Accuracy) ? SingleRounding * _gain : 0);
        double farthest = Math.Max(plan.Rows.Farthest, centre.Magnitude + radius) * features.HighestIndex;
        return ErrorBudget.Floor(Math.Exp(-_level.Depth), farthest) + rounding + features.Unresolved + basis.Truncation
            + plan.Layout.Contacts(basis.HighestHarmonic)
            + _near.Truncation + excess * (plan.Placement.Deviation + (result.Order == Order.Exact ? _residual : 0));
    }

    /// <summary>A resonance that is not yet placed, or the rounding of packed parcels.</summary>
    public double[] Unseen(Wanted result) =>
    [
        result.Order == Order.Exact && _level.Step > 0 && !basis.Level.Basis.Places(_gain / Ordinary)
            ? double.PositiveInfinity
            : plan.Packs(_level) && result.Order != Order.Series(0) ? PackedBatches.Rounding * Math.Max(1, _gain) : 0,
    ];

    private Radiator Radiator =>
        new(plan.Problem, team, basis, plan.Placement.Grid, plan.Placement.Bounds, _level.Depth);

    /// <summary>That of the plane wave or of the beam's axis.</summary>
    private Complex Bloch =>
        new IncidentVectorWave(plan.Problem, _source.Central!) is var wave ? new Complex(wave.Kx, wave.Ky) : 0;

    /// <summary>Leaves a result's currents in hand. Order 0 radiates as its cells' zeroth orders.</summary>
    private void Radiate(Wanted result, Action<Radiator> observe)
    {
        team.Queue(new ShowCurrents(_currents[result].Slot));
        var (problem, (centre, radius)) = (plan.Problem with { Power = false }, plan.Placement.Bounds);
        if (result.Order != Order.Series(0))
        {
            observe(result.Order == Order.Exact ? Radiator
                : new(problem, team, basis, plan.Placement.Grid, (centre, radius), _level.Depth));
            return;
        }

        var cells = new FaceCells(basis, plan.TurnedCell!.Value, Bloch);
        team.Queue(new ShowCells(plan.TurnedCell, Bloch));
        observe(new(problem, team, cells, plan.Placement.Grid, (centre, radius + cells.Corner), _level.Depth));
        team.Queue(new ShowCells(null, 0));
    }

    private SpreadVector Exact(LensSystem system, SpreadVector load, int[] classes)
    {
        SpreadVector? guess = null;
        if (plan.Solved is var (old, before, theirs))
        {
            guess = before == basis ? null : space.NewVector();
            if (guess is not null)
            {
                team.Queue(new ProlongCurrents(old.Slot, theirs, basis.From(before), guess.Slot));
            }

            old.Dispose();
        }

        double tolerance = Math.Max(ErrorBudget.Finest, ResidualShare * _level.Accuracy), first = 0;
        void Report(double residual)
        {
            first = Math.Max(first, 2 * Math.Max(residual, tolerance));
            double done = Math.Min(1, Math.Log(residual / first) / Math.Log(tolerance / first));
            report(Invariant($"iteration {system.Iterations}, residual {residual:0.0e0}"), 0.25 + 0.7 * done);
        }

        (var currents, _residual, _gain) = system.Solve(load, guess, tolerance, Report);
        plan.Solved = (currents, basis, classes);
        return currents;
    }

    /// <summary>The coupling of an endless lattice, under the plane wave or the beam's axis.</summary>
    private ComplexMatrix Periodic() => CouplingTable.Periodic(
        basis, plan.Cell!.Value, Bloch * Complex.FromPolarCoordinates(1, -(plan.Placement.Grid?.Angle ?? 0)));

    private Observation Summarise(Wanted result)
    {
        var observation = new Observation(plan.Rows.Rows.Count, plan.Problem.Components, 3)
        {
            Incident = Math.Sqrt(_source.Field.Intensity),
            Residual = result.Order == Order.Exact ? _residual : 0,
        };
        if (plan.Problem.Power || plan.Problem.Pattern is not null)
        {
            bool lossless = plan.Layout.Kinds.Geometry.Sections.All(own => own.IsLossless);
            Radiate(result, radiator => radiator.Summarise(_source, observation, lossless));
        }

        return observation;
    }
}
