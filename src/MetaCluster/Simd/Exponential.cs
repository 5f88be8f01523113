using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MetaCluster.Simd;

/// <summary>
/// The exponential of eight numbers, to rounding. The runtime's own is a generic method that runs unoptimised,
/// many times slower, for the first few tenths of a second of a process.
/// </summary>
internal static class Exponential
{
    // Adding this leaves the nearest whole number in the low bits.
    private const double Rounder = 3L << 51;

    /// <summary>exp(x) for x ≤ 709, and 0 below −708.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static Vector512<double> Of(Vector512<double> x)
    {
        var rounded = Step(x, Vector512.Create(1.4426950408889634), Rounder);
        var whole = rounded - Vector512.Create(Rounder);
        var r = Less(Less(x, whole, 0.6931471805599453), whole, 2.3190468138462996e-17);
        var p = Step(Step(Step(Vector512.Create(1.0 / 6227020800), r, 1.0 / 479001600), r, 1.0 / 39916800), r, 1.0 / 3628800);
        p = Step(Step(Step(Step(Step(p, r, 1.0 / 362880), r, 1.0 / 40320), r, 1.0 / 5040), r, 1.0 / 720), r, 1.0 / 120);
        p = Step(Step(Step(Step(Step(p, r, 1.0 / 24), r, 1.0 / 6), r, 0.5), r, 1), r, 1);
        var power = ((rounded.AsInt64() + Vector512.Create(1023L)) << 52).AsDouble();
        return Vector512.AndNot(p * power, Vector512.LessThan(x, Vector512.Create(-708.0)));
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector512<double> Step(Vector512<double> p, Vector512<double> x, double c) => Vector512.FusedMultiplyAdd(p, x, Vector512.Create(c));

    [MethodImpl(AggressiveInlining)]
    private static Vector512<double> Less(Vector512<double> x, Vector512<double> count, double unit) => Vector512.FusedMultiplyAdd(count, Vector512.Create(-unit), x);
}
