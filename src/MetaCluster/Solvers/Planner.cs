using MetaCluster.Distributed.Wire;
using MetaCluster.Kinds.Pillars;
using MetaCluster.Kinds.Pillars.Lenses;
using MetaCluster.Kinds.Ridges;
using MetaCluster.Kinds.Rings;
using MetaCluster.Kinds.Sheets;
using MetaCluster.Kinds.Sheets.Solvers;
using MetaCluster.Kinds.Structures;
using MetaCluster.Kinds.Walls;
using MetaCluster.Refining;

namespace MetaCluster.Solvers;

/// <summary>The kinds of scatterer. Nothing else outside their own folders names them.</summary>
internal static class Planner
{
    /// <summary>The plan that solves a problem. It need not be of the scatterer's own kind.</summary>
    public static IPlan Plan(Problem problem) => problem.Scatterer switch
    {
        Surface when problem.Objective is not null => new GradientPlan(problem),
        Surface => new SheetPlan(problem),
        Structure { IsMeshed: true } shaped => new WallPlan(problem, shaped),
        Structure { Concentric: true } rings => RingPlan.Of(problem, rings),
        Structure { IsLensOfPillars: true } lens => new LensPlan(problem, lens),
        Structure { IsOfPillars: true } cell => new PillarPlan(problem, cell),
        Structure structure => new StructurePlan(problem, structure),
        Outline outline => outline.Plan(problem),
        UnreadTable table => table.OfPillars ? PillarClerk.Plan(problem) : RidgeClerk.Plan(problem),
        _ => throw new ArgumentException("The scatterer is of an unknown kind.", nameof(problem)),
    };

    /// <summary>Reads what <see cref="IScatterer.Write"/> wrote for a scatterer of the given section.</summary>
    public static IScatterer Read(string section, WireReader reader) => section switch
    {
        Surface.Section => SurfaceWire.Read(reader),
        Structure.Section => Structure.Read(reader),
        Outline.Section => Outline.Read(reader),
        UnreadTable.Section => UnreadTable.Read(reader),
        _ => throw new InvalidDataException("The scatterer is of an unknown kind."),
    };
}
