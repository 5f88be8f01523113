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

    public string? WhySlow(int parameter) => IsSingular
        ? "The field is singular at corners, and most of all at sharp ones of a metal. Its gradient is infinite there."
        : null;

    public IBranch CreateBranch(BlockRange blocks) =>
        throw new InvalidOperationException("A grating of triangles is solved whole, and opens no blocks.");
}
