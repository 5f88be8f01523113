using System.Numerics;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Pages;
using MetaCluster.Distributed.Wire;
using MetaCluster.Physics.Observing;
using MetaCluster.Refining;

namespace MetaCluster.Kinds.Structures;

/// <summary>
/// A table of ridges or of round pillars, as the scatterer of a problem that is never solved: its blocks take an
/// inventory, from which a <see cref="ShapeTable"/> is made.
/// </summary>
internal sealed record UnreadTable(PagedRows Rows, double Wavelength) : IScatterer
{
    public const string Section = "table";

    /// <summary>Null on a node, whose problem has them.</summary>
    public PageReader? Pages { get; init; }

    public bool OfPillars => Rows.Columns.Length == 3;

    public Problem Problem => new(Wavelength, this, new PlaneWave());

    string IScatterer.Section => Section;

    double? IScatterer.Period => null;

    (double Start, double End)? IScatterer.Extent => null;

    double IScatterer.Thickness => 0;

    bool IScatterer.CanTravel => true;

    public static UnreadTable Read(WireReader r) => new(PagedRows.Read(r), r.Number());

    public void Write(WireWriter w) => Rows.Write(w).Number(Wavelength);

    public (Complex Reflected, Complex Transmitted) Background(Problem problem, PlaneWave wave) =>
        throw new NotSupportedException();
}

/// <summary>The plan of such a problem, which has blocks and no levels.</summary>
internal sealed class InventoryPlan(Func<BlockRange, IBranch> createBranch) : IPlan
{
    public IReadOnlyList<string> Check() => [];

    public IReadOnlyList<Stage> Stages(IReadOnlyList<Wanted> wanted) => [];

    public ILevel First(IReadOnlyList<Wanted> wanted) => throw new NotSupportedException();

    public IBranch CreateBranch(BlockRange blocks) => createBranch(blocks);
}
