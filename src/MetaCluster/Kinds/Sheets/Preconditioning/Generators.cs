using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using MetaCluster.Numerics.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MetaCluster.Kinds.Sheets.Preconditioning;

/// <summary>
/// The layout of one node of a <see cref="QuasiseparableFactor"/>: 1/δ, −κ and Σv, then v in groups of four. Single
/// precision halves the memory and costs no iterations.
/// </summary>
internal static unsafe class Generators
{
    public const int InversePivot = 0, Loss = 2, Overlap = 4;

    private const int Header = 6, Quad = 2 * ComplexQuad.Count;

    [MethodImpl(AggressiveInlining)]
    public static int Length(int rank) => Header + 2 * rank;

    [MethodImpl(AggressiveInlining)]
    public static Vector128<double> Read(float* node, int place) =>
        Vector128.WidenLower(Vector128.CreateScalarUnsafe(*(double*)(node + place)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static void Write(float* node, int place, Vector128<double> value)
    {
        var narrow = Sse2.IsSupported ? Sse2.ConvertToVector128Single(value) : Vector128.Narrow(value, value);
        *(double*)(node + place) = narrow.AsDouble().ToScalar();
    }

    [MethodImpl(AggressiveInlining)]
    public static ComplexQuad ReadQuad(float* node, int quad) =>
        new(Widen(node + Header + Quad * quad), Widen(node + Header + Quad * quad + ComplexQuad.Count));

    [MethodImpl(AggressiveInlining)]
    public static void WriteQuad(float* node, int quad, ComplexQuad value)
    {
        Narrow(value.Re).Store(node + Header + Quad * quad);
        Narrow(value.Im).Store(node + Header + Quad * quad + ComplexQuad.Count);
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector256<double> Widen(float* source) => Avx.IsSupported
        ? Avx.ConvertToVector256Double(Vector128.Load(source))
        : Vector256.Create(Vector128.WidenLower(Vector128.Load(source)), Vector128.WidenUpper(Vector128.Load(source)));

    [MethodImpl(AggressiveInlining)]
    private static Vector128<float> Narrow(Vector256<double> value) =>
        Avx.IsSupported ? Avx.ConvertToVector128Single(value) : Vector128.Narrow(value.GetLower(), value.GetUpper());
}
