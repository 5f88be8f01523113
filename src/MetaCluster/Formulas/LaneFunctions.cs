using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace MetaCluster.Formulas;

/// <summary>
/// Elementary functions of eight numbers. The runtime's own choose their algorithm by looking at all lanes, so that a lane's
/// last bit depends on its neighbours; these do not. A lane that is out of range gives NaN, for the caller to redo.
/// </summary>
internal static class LaneFunctions
{
    // Adding this rounds to a whole number, and leaves that number in the low bits.
    private const double Rounder = 6755399441055744;

    [MethodImpl(AggressiveInlining)]
    public static Lanes OnlyWhere(Lanes valid, Lanes value) => value | ~valid;

    [MethodImpl(AggressiveInlining)]
    public static Lanes Exp(Lanes x)
    {
        var (scale, excess) = SplitExp(x);
        var value = OnlyWhere(Vector512.LessThan(Vector512.Abs(x), All(700)), Vector512.FusedMultiplyAdd(scale, excess, scale));
        return Vector512.AndNot(value, Vector512.LessThan(x, All(-746)));
    }

    /// <summary>t/(t + 2) with t = exp(2|x|) − 1, which is 1 to the last bit beyond 20.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Lanes Tanh(Lanes x)
    {
        var size = Vector512.Abs(x);
        var sign = x & All(-0.0);
        if (Vector512.GreaterThanAll(size, All(20)))
        {
            return Lanes.One | sign;
        }

        size = Vector512.ConditionalSelect(Vector512.GreaterThan(size, All(20)), All(20), size);
        var (scale, excess) = SplitExp(size + size);
        var t = Vector512.FusedMultiplyAdd(scale, excess, scale - Lanes.One);
        return (t / (t + All(2))) | sign;
    }

    /// <summary>Taylor series on |r| ≤ π/4, after taking off a multiple of π/2 that is held in three parts.</summary>
    [MethodImpl(AggressiveInlining)]
    public static (Lanes Sin, Lanes Cos) SinCos(Lanes x)
    {
        var rounded = Vector512.FusedMultiplyAdd(x, All(2 / Math.PI), All(Rounder));
        var n = rounded - All(Rounder);
        var r = Vector512.FusedMultiplyAdd(n, All(-Math.PI / 2), x);
        r = Vector512.FusedMultiplyAdd(n, All(-6.123233995736766e-17), r);
        r = Vector512.FusedMultiplyAdd(n, All(1.4973849048591698e-33), r);
        r = OnlyWhere(Vector512.LessThan(Vector512.Abs(x), All(1e12)), r);

        var q = r * r;
        var s = Step(Step(Step(All(1 / 355687428096000.0), q, -1 / 1307674368000.0), q, 1 / 6227020800.0), q, -1 / 39916800.0);
        s = Step(Step(Step(Step(s, q, 1 / 362880.0), q, -1 / 5040.0), q, 1 / 120.0), q, -1 / 6.0);
        s = Vector512.FusedMultiplyAdd(s * q, r, r);
        var c = Step(Step(Step(All(1 / 20922789888000.0), q, -1 / 87178291200.0), q, 1 / 479001600.0), q, -1 / 3628800.0);
        c = Step(Step(Step(Step(Step(c, q, 1 / 40320.0), q, -1 / 720.0), q, 1 / 24.0), q, -0.5), q, 1);

        var quadrant = rounded.AsInt64();
        var even = Vector512.Equals(quadrant & Vector512<long>.One, Vector512<long>.Zero).AsDouble();
        return (
            Vector512.ConditionalSelect(even, s, c) ^ ((quadrant << 62).AsDouble() & All(-0.0)),
            Vector512.ConditionalSelect(even, c, s) ^ (((quadrant + Vector512<long>.One) << 62).AsDouble() & All(-0.0)));
    }

    /// <summary>exp x = Scale·(1 + Excess), with Scale a power of two.</summary>
    [MethodImpl(AggressiveInlining)]
    private static (Lanes Scale, Lanes Excess) SplitExp(Lanes x)
    {
        var rounded = Vector512.FusedMultiplyAdd(x, All(1.4426950408889634), All(Rounder));
        var n = rounded - All(Rounder);
        var r = Vector512.FusedMultiplyAdd(n, All(-2.3190468138462996e-17), Vector512.FusedMultiplyAdd(n, All(-0.6931471805599453), x));
        var p = Step(Step(Step(All(1 / 6227020800.0), r, 1 / 479001600.0), r, 1 / 39916800.0), r, 1 / 3628800.0);
        p = Step(Step(Step(Step(p, r, 1 / 362880.0), r, 1 / 40320.0), r, 1 / 5040.0), r, 1 / 720.0);
        p = Step(Step(Step(Step(p, r, 1 / 120.0), r, 1 / 24.0), r, 1 / 6.0), r, 0.5);
        return (((rounded.AsInt64() + Vector512.Create(1023L)) << 52).AsDouble(), Vector512.FusedMultiplyAdd(p * r, r, r));
    }

    [MethodImpl(AggressiveInlining)]
    private static Lanes Step(Lanes sum, Lanes x, double coefficient) => Vector512.FusedMultiplyAdd(sum, x, All(coefficient));

    [MethodImpl(AggressiveInlining)]
    private static Lanes All(double value) => Vector512.Create(value);
}
