using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Wire;
using MetaCluster.Layered;

namespace MetaCluster.Kinds.Structures;

internal enum RidgeFault
{
    None,
    NotPlain,
    NoWidth,
    NotApart,
}

/// <summary>What a page of a table holds, up to any fault. A row of width 0 is no ridge.</summary>
/// <param name="Start">The first edge.</param>
/// <param name="End">The last.</param>
/// <param name="Width">The least of a ridge.</param>
/// <param name="Gap">The least between two.</param>
/// <param name="Stretches">From the first edge to the last.</param>
/// <param name="Rows">Before the fault.</param>
/// <param name="Ridges">Among those.</param>
/// <param name="Checksum">Of its text.</param>
/// <param name="Fault">That of the next row.</param>
internal readonly record struct RidgePage(
    double Start, double End, double Width, double Gap, long Stretches, int Rows, int Ridges, uint Checksum,
    RidgeFault Fault)
{
    /// <summary>Whether a <see cref="Slicer"/> would keep both edges, in this order.</summary>
    public static bool StandApart(double wavelength, double left, double right) =>
        right - left > 2 * Slicer.Slack(wavelength, left);
}

/// <summary>A block that takes the inventory of one page of ridges. It has no state.</summary>
internal sealed class RidgeClerk(Problem problem, int page) : IRestorable
{
    public static Protocol<RidgeClerk> Protocol { get; } = new Protocol<RidgeClerk>().With(CountRidges.Read);

    public static InventoryPlan Plan(Problem problem) =>
        new(blocks => new Branch<RidgeClerk>(Protocol, blocks, page => new(problem, page)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RidgePage Count()
    {
        var text = problem.Pages!(page).Span;
        double[] numbers = ((UnreadTable)problem.Scatterer).Rows.Parse(text, out bool isWhole);
        var (wavelength, k, fault) = (problem.Wavelength, problem.K, isWhole ? RidgeFault.None : RidgeFault.NotPlain);
        double start = 0, end = 0, width = double.PositiveInfinity, gap = width;
        var (stretches, rows, ridges) = (0L, 0, 0);
        foreach (var ridge in MemoryMarshal.Cast<double, Ridge>(numbers))
        {
            if (ridge.Width != 0)
            {
                bool isWide = RidgePage.StandApart(wavelength, ridge.Start, ridge.End);
                if (!isWide || (ridges > 0 && !RidgePage.StandApart(wavelength, end, ridge.Start)))
                {
                    fault = isWide ? RidgeFault.NotApart : RidgeFault.NoWidth;
                    break;
                }

                stretches += (long)Stretches.Pieces(k * ridge.Start, k * ridge.End)
                    + (ridges > 0 ? Stretches.Pieces(k * end, k * ridge.Start) : 0);
                (start, gap) = ridges++ > 0 ? (start, Math.Min(gap, ridge.Start - end)) : (ridge.Start, gap);
                (end, width) = (ridge.End, Math.Min(width, ridge.Width));
            }

            rows++;
        }

        return new(start, end, width, gap, stretches, rows, ridges, Crc.Of(text), fault);
    }

    public void Save(Stream destination)
    {
    }

    public void Load(Stream source)
    {
    }
}

internal sealed record CountRidges : IArrayRequest<RidgeClerk, RidgePage>, IQuery
{
    public static CountRidges Read(WireReader _) => new();

    public void Write(WireWriter w)
    {
    }

    public RidgePage[] Run(RidgeClerk block) => [block.Count()];
}
