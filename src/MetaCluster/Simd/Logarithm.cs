using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MetaCluster.Simd;

/// <summary>The complex logarithm of eight numbers, which the runtime lacks.</summary>
internal static class Logarithm
{
    /// <summary>log z to rounding, for Re z ≥ 0 and |z| from 1e-150 to 1e150.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static ComplexLanes OfRightHalfPlane(ComplexLanes z)
    {
        // |z|² = 2^e·m with m within a factor √2 of 1, and log m = 2·atanh((m − 1)/(m + 1)).
        var square = z.NormSquared;
        var power = (square.AsInt64() - Vector512.Create(0x3FE6A09E667F3BCDL)) >> 52;
        var m = (square.AsInt64() - (power << 52)).AsDouble();
        var ratio = (m - Vector512<double>.One) / (m + Vector512<double>.One);

        // Three halvings bring the angle below π/16.
        var run = z.Re + Vector512.Sqrt(square);
        run += Vector512.Sqrt(Vector512.FusedMultiplyAdd(run, run, z.Im * z.Im));
        run += Vector512.Sqrt(Vector512.FusedMultiplyAdd(run, run, z.Im * z.Im));
        var slope = z.Im / run;

        Vector512<double> atanh = default, atan = default, ratio2 = ratio * ratio, slope2 = -slope * slope;
        foreach (double inverse in OddInverses)
        {
            atanh = Vector512.FusedMultiplyAdd(atanh, ratio2, Vector512.Create(inverse));
            atan = Vector512.FusedMultiplyAdd(atan, slope2, Vector512.Create(inverse));
        }

        return new(
            Vector512.FusedMultiplyAdd(atanh, ratio, Vector512.ConvertToDouble(power) * 0.34657359027997264),
            8 * atan * slope);
    }

    private static ReadOnlySpan<double> OddInverses =>
        [1.0 / 23, 1.0 / 21, 1.0 / 19, 1.0 / 17, 1.0 / 15, 1.0 / 13, 1.0 / 11, 1.0 / 9, 1.0 / 7, 1.0 / 5, 1.0 / 3, 1];
}
