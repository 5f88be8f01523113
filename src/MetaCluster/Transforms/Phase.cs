using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Simd;

namespace MetaCluster.Transforms;

/// <summary>Phases that keep their last digits over millions of nodes, by carrying 2π in two parts.</summary>
internal static class Phase
{
    private const double TauRemainder = 2.4492935982947064e-16;

    /// <summary>exp(i·phase·steps + growth).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static ComplexLanes Advance(Vector512<double> phase, Vector512<double> steps, Vector512<double> growth) =>
        ComplexLanes.Phasor(Times(phase, steps)) * LaneFunctions.Exp(growth);

    /// <summary>phase·steps, less the nearest multiple of 2π.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Times(Vector512<double> phase, Vector512<double> steps)
    {
        var product = phase * steps;
        return Less(product, Vector512.Round(product * (1 / Math.Tau)))
            + Vector512.FusedMultiplyAdd(phase, steps, -product);
    }

    /// <summary>
    /// Splits phase·size/2π, for a size that is a power of two, into the whole cell and the offset from that cell's
    /// middle.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector512<double> Cell, Vector512<double> Offset) OnGrid(Vector512<double> phase, int size)
    {
        var scaled = phase * size;
        var cell = Vector512.Floor(scaled * (1 / Math.Tau));
        return (cell, Less(scaled, cell) * (1 / Math.Tau) - Vector512.Create(0.5));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Less(Vector512<double> phase, Vector512<double> turns) =>
        Vector512.FusedMultiplyAdd(
            turns,
            Vector512.Create(-TauRemainder),
            Vector512.FusedMultiplyAdd(turns, Vector512.Create(-Math.Tau), phase));
}
