using System.Runtime.CompilerServices;
using MetaCluster.Distributed.Wire;
using MetaCluster.Kinds.Ridges.Runs;
using MetaCluster.Layered;

namespace MetaCluster.Kinds.Ridges;

/// <summary>
/// A finite scatterer as other nodes know it: all that its modes and windows depend on. Of the edges it has only the
/// first and the last, since each block is sent its own, or reads them from a table.
/// </summary>
internal sealed record Outline(
    Geometry Geometry, Features Features, CellGrid? Grid, double Thickness, PagedEdges? Paged) : IScatterer
{
    public const string Section = "outline";

    /// <summary>The blocks of a process share one plan of a problem, and so its modes.</summary>
    private static readonly ConditionalWeakTable<Problem, ModalPlan> s_plans = [];

    string IScatterer.Section => Section;

    double? IScatterer.Period => null;

    (double Start, double End)? IScatterer.Extent => null;

    bool IScatterer.CanTravel => true;

    public static Outline Read(WireReader r) => new(
        Geometry.Read(r),
        Features.Read(r),
        r.Flag() ? new(r.Number(), r.Number()) : null,
        r.Number(),
        r.Flag() ? PagedEdges.Read(r) : null);

    public ModalPlan Plan(Problem problem) =>
        s_plans.GetValue(problem, key => new(key, Geometry, Grid, Features) { Paged = Paged });

    public void Write(WireWriter writer) => Features.Write(Geometry.Write(writer))
        .Optional(Grid, grid => writer.Number(grid.Origin).Number(grid.Pitch)).Number(Thickness)
        .Optional(Paged, edges => edges.Write(writer));

    public (Complex Reflected, Complex Transmitted) Background(Problem problem, PlaneWave wave) =>
        LayeredMedium.Outgoing(Geometry.Stack, Geometry.Sections[0], problem, wave);
}
