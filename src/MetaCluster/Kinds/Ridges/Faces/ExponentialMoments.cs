using System.Runtime.CompilerServices;
using MetaCluster.Numerics.Quadrature;
using MetaCluster.Numerics.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static MetaCluster.Numerics.Simd.ComplexPart;

namespace MetaCluster.Kinds.Ridges.Faces;

/// <summary>
/// Eₗ(y) = ½∫exp(y(t − 1))·Pₗ(t) dt over [−1, 1] = exp(−y)·iₗ(y), a spherical Bessel function, for Re y ≥ 0.
/// </summary>
internal static unsafe class ExponentialMoments
{
    /// <summary>Adds Eₗ(y) times its factor to sum l of each field.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Add(ComplexLanes* y, in Sums sums)
    {
        // The upward recurrence magnifies rounding by exp(l²/|y|), and the downward one must start beyond |y|.
        int order = sums.Order;
        double limit = Math.Max(order, order * order / 8.0), largest = 0;
        for (int lane = 0; lane < ComplexLanes.Count; lane++)
        {
            var own = ComplexLanes.Lane(y, lane);
            double square = own.Real * own.Real + own.Imaginary * own.Imaginary;
            largest = square < 1.01 * limit * limit ? double.MaxNative(largest, square) : largest;
        }

        // The start is |y| + 9∛|y| + 6, with the root bounded by its tangents at 1 and 8.
        double size = Math.Sqrt(largest);
        int top = Math.Max(order + 5, (int)(size + 9 * Math.Min(0.67 + size / 3, 1.34 + size / 12)) + 6);
        for (int lane = 0; lane < ComplexLanes.Count; lane += Count)
        {
            ComplexPart own = Load(y, lane);
            var small = Vector.LessThan(own.NormSquared, Vector.Create(limit * limit));
            if (Vector.AnyWhereAllBitsSet(small))
            {
                Downwards(Select(small, own, default), small, top, sums, lane);
            }

            if (!Vector.AllWhereAllBitsSet(small))
            {
                Upwards(Select(small, All(limit), own), small, sums, lane);
            }
        }
    }

    /// <summary>Miller's recurrence on jₗ = Eₗ/yˡ, which needs no division, normalised by Σ(2l + 1)·Eₗ = 1.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    [SkipLocalsInit]
    private static void Downwards(ComplexPart y, Vector<long> taken, int top, in Sums sums, int lane)
    {
        int order = sums.Order;
        var moments = stackalloc ComplexPart[GaussRule.HighestOrder + 1];
        ComplexPart square = y * y, above = default, current = All(1e-60), sum = default;
        var odd = Vector.Create(2.0 * top + 1);
        for (int l = top; l >= 0; l--, odd -= Vector.Create(2.0))
        {
            var weighted = current * odd;
            sum = MultiplyAdd(y, sum, weighted);
            moments[Math.Min(l, order)] = current;
            var next = ScaleAdd(current, odd, square * above);
            above = current;
            current = next;
        }

        var scale = Select(taken, sum.Reciprocal(), default);
        ComplexLanes* factors = sums.Factors, target = sums.Values;
        for (int field = 0; field < sums.Fields; field++)
        {
            ComplexPart factor = Load(factors++, lane) * scale, following = Load(factors++, lane) * scale * y;
            for (int l = 0; l < order; l++, target++)
            {
                MultiplyAdd(moments[l], factor, Load(target, lane)).Store(target, lane);
                var next = factor * square;
                factor = following;
                following = next;
            }
        }
    }

    /// <summary>Eₗ₊₁ = Eₗ₋₁ − (2l + 1)·Eₗ/y, in the lanes that are not left out.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Upwards(ComplexPart y, Vector<long> leftOut, in Sums sums, int lane)
    {
        int order = sums.Order;
        ComplexPart across = Exp(y * Vector.Create(-2.0)) * Vector.Create(0.5), half = All(0.5);
        ComplexPart inverse = Select(leftOut, default, y.Reciprocal());
        ComplexPart below = (half + across) * inverse, current = (half - across) * inverse;
        for (int l = 0; l < order; l++)
        {
            for (int field = 0; field < sums.Fields; field++)
            {
                ComplexLanes* factor = sums.Factors + 2 * field + (l & 1), target = sums.Values + field * order + l;
                MultiplyAdd(current, Load(factor, lane), Load(target, lane)).Store(target, lane);
            }

            var next = below - current * (inverse * Vector.Create(2.0 * l + 1));
            below = current;
            current = next;
        }
    }

    /// <summary>For each field, Order sums and two factors: of the even moments and of the odd ones.</summary>
    public readonly struct Sums(int fields, int order, ComplexLanes* factors, ComplexLanes* values)
    {
        public readonly int Fields = fields, Order = order;
        public readonly ComplexLanes* Factors = factors, Values = values;
    }
}
