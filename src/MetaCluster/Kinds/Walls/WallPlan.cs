using MetaCluster.Distributed.Blocks;
using MetaCluster.Kinds.Structures;
using MetaCluster.Layered;
using MetaCluster.Physics.Observing;
using MetaCluster.Refining;

namespace MetaCluster.Kinds.Walls;

/// <summary>Solves a grating with leaning walls, polygons or coatings, by finite elements that follow them.</summary>
internal sealed class WallPlan(Problem problem, Structure structure) : IPlan
{
    /// <summary>
    /// The other components are found by dividing by ε − ky², which must be further from 0 than this.
    /// </summary>
    private const double LeastCutoff = 1e-5;

    /// <summary>
    /// The step of a difference, in radians, and a tolerance whose meshes agree to far less than that.
    /// </summary>
    private const double Hair = 3e-3, Smooth = 5e-5;

    public Problem Problem => problem;

    public LayerStack Stack => field ??= new Slicer(problem, structure).Stack;

    public CrossSection Background => new Slicer(problem, structure).Background;

    public Slabs Slabs => field ??= new(problem, structure, Stack);

    public WallMesher Mesher => field ??= new(Slabs);

    public ObservedRows Rows => field ??= new(problem);

    public Complex[] Permittivities =>
        field ??= [.. Mesher.Triangles.Select(own => own.Region.Permittivity).Distinct()];

    /// <summary>The least |ε − ky²|.</summary>
    public double Cutoff => Permittivities.Min(own => (own - Math.Pow(Stack.Transverse ?? 0, 2)).Magnitude);

    /// <summary>Whether E has a part across the ridges, and so is infinite at their corners.</summary>
    public bool IsSingular => Stack.Hz || Stack.IsVector;

    public IReadOnlyList<string> Check()
    {
        StructureChecks.Check(problem, structure);
        Validation.Require(
            problem.Pattern is null,
            "observe.pattern",
            "A far-field pattern needs a finite device. A periodic one gives diffraction orders instead.");
        Validation.Require(
            problem.Objective is null or OrderObjective, "optimize", "The goal of a grating is a diffraction order.");
        Validation.Require(
            Cutoff > LeastCutoff || !Stack.IsVector,
            "source.angle",
            "The light's wavenumber along the ridges equals that of one of the materials, where leaning walls cannot "
            + "be solved. Change the angle or the azimuth by a hundredth of a degree.");
        return [.. WallChecks.Warn(structure)];
    }

    public ILevel First(IReadOnlyList<Wanted> wanted) => WallLevel.First(this, wanted);

    /// <summary>By central differences in the start and the end of each ridge, on meshes too fine to show.</summary>
    public Sensitivity Differentiate(IBlockExchange exchange, CancellationToken cancellation)
    {
        var goal = (OrderObjective)problem.Objective!;
        double Value(Structure own)
        {
            var plan =
                new WallPlan(problem with { Scatterer = own, Tolerance = Math.Min(problem.Tolerance, Smooth) }, own);
            var seen = plan.First(Wanted.Of(problem)).Open(exchange, (_, _) => { }, cancellation)
                .Solve(problem.Source).Values.First();
            return seen.Diffraction.Where(o => (o.Harmonic, o.Reflected) == (goal.Harmonic, goal.Reflected))
                .Sum(o => o.Efficiency)
                + seen.VectorOrders.Where(o => (o.Harmonic.M, o.Reflected) == (goal.Harmonic, goal.Reflected))
                    .Sum(o => o.Efficiency);
        }

        double Moved(int layer, int ridge, int edge, double by)
        {
            var (layers, ridges) = (structure.Layers.ToArray(), structure.Layers[layer].Ridges.ToArray());
            ridges[ridge] = new(ridges[ridge].Centre + by / 2, ridges[ridge].Width + edge * by);
            layers[layer] = layers[layer] with { Ridges = ridges };
            return Value(structure with { Layers = layers });
        }

        double hair = Hair / problem.K;
        return new(
            Value(structure),
            [
                .. from layer in goal.ValueAlone ? [] : structure.Layers.Index()
                   from ridge in Enumerable.Range(0, layer.Item.Ridges.Length)
                   from edge in (int[])[-1, 1]
                   select (Moved(layer.Index, ridge, edge, hair) - Moved(layer.Index, ridge, edge, -hair)) / (2 * hair),
            ]);
    }

    public string? WhySlow(int parameter) => IsSingular
        ? "The field is singular at corners, and most of all at sharp ones of a metal. Its gradient is infinite there."
        : null;

    public IBranch CreateBranch(BlockRange blocks) =>
        throw new InvalidOperationException("A grating of triangles is solved whole, and opens no blocks.");
}
