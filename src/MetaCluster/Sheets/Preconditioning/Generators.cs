using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MetaCluster.Sheets.Preconditioning;

/// <summary>
/// The layout of one node of a <see cref="QuasiseparableFactor"/>: three numbers, then λv in groups of eight.
/// Single precision halves the memory and costs no iterations.
/// </summary>
internal static unsafe class Generators
{
    public const int InversePivot = 0, Gain = 2, Overlap = 4;

    private const int Header = 6;

    public static int Length(int rank) => Header + 2 * rank;

    [MethodImpl(AggressiveInlining)]
    public static Complex Read(float* node, int place) => new(node[place], node[place + 1]);

    [MethodImpl(AggressiveInlining)]
    public static void Write(float* node, int place, Complex value) =>
        (node[place], node[place + 1]) = ((float)value.Real, (float)value.Imaginary);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes ReadGroup(float* node, int group)
    {
        var (re, im) = Vector512.Widen(Vector512.Load(node + Header + 16 * group));
        return new(re, im);
    }

    [MethodImpl(AggressiveInlining)]
    public static void WriteGroup(float* node, int group, ComplexLanes value) =>
        Vector512.Narrow(value.Re, value.Im).Store(node + Header + 16 * group);

    /// <summary>Zeroes what has decayed to nothing, since subnormal numbers are very slow on some processors.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Flush(ComplexLanes* values, int count, double floor)
    {
        var parts = (Vector512<double>*)values;
        for (int i = 0; i < 2 * count; i++)
        {
            parts[i] = Vector512.AndNot(parts[i], Vector512.LessThan(Vector512.Abs(parts[i]), Vector512.Create(floor)));
        }
    }
}
