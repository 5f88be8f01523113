using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Four = System.Runtime.Intrinsics.Vector256<double>;
using Pair = System.Runtime.Intrinsics.Vector128<double>;

namespace MetaCluster.Numerics.Simd;

/// <summary>
/// Half of a <see cref="ComplexLanes"/> on any processor, for recurrences whose state must stay in registers. A single
/// number is a pair of its real and imaginary parts.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct ComplexQuad(Four re, Four im)
{
    public const int Count = 4;

    public readonly Four Re = re, Im = im;

    [MethodImpl(AggressiveInlining)]
    public static ComplexQuad All(Pair z) => new(Vector256.Create(z.ToScalar()), Vector256.Create(z.GetElement(1)));

    [MethodImpl(AggressiveInlining)]
    public static ComplexQuad Load(ComplexLanes* whole, int lane) =>
        new(Vector256.Load((double*)whole + lane), Vector256.Load((double*)whole + lane + ComplexLanes.Count));

    /// <summary>One lane's value in all lanes.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ComplexQuad Broadcast(double* lane) =>
        new(Vector256.Create(lane[0]), Vector256.Create(lane[ComplexLanes.Count]));

    /// <summary>a·b + c.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ComplexQuad MultiplyAdd(ComplexQuad a, ComplexQuad b, ComplexQuad c) => new(
        Register256.SubtractProduct(a.Im, b.Im, Vector256.FusedMultiplyAdd(a.Re, b.Re, c.Re)),
        Vector256.FusedMultiplyAdd(a.Re, b.Im, Vector256.FusedMultiplyAdd(a.Im, b.Re, c.Im)));

    /// <summary>a·b + c for single numbers. It waits least for b.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Pair MultiplyAdd(Pair a, Pair b, Pair c) => Vector128.FusedMultiplyAdd(
        Vector128.Shuffle(a, Vector128.Create(1L, 1)) ^ Vector128.Create(-0.0, 0),
        Vector128.Shuffle(b, Vector128.Create(1L, 0)),
        Vector128.FusedMultiplyAdd(Vector128.Shuffle(a, Vector128.Create(0L, 0)), b, c));

    [MethodImpl(AggressiveInlining)]
    public static ComplexQuad operator +(ComplexQuad a, ComplexQuad b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(AggressiveInlining)]
    public static ComplexQuad operator *(ComplexQuad a, ComplexQuad b) => new(
        Register256.SubtractProduct(a.Im, b.Im, a.Re * b.Re),
        Vector256.FusedMultiplyAdd(a.Re, b.Im, a.Im * b.Re));

    [MethodImpl(AggressiveInlining)]
    public Pair Sum()
    {
        Pair real = Re.GetLower() + Re.GetUpper(), imaginary = Im.GetLower() + Im.GetUpper();
        return Sse2.IsSupported
            ? Sse2.UnpackLow(real, imaginary) + Sse2.UnpackHigh(real, imaginary)
            : Vector128.Create(Vector128.Sum(real), Vector128.Sum(imaginary));
    }

    [MethodImpl(AggressiveInlining)]
    public void Store(ComplexLanes* whole, int lane)
    {
        Re.Store((double*)whole + lane);
        Im.Store((double*)whole + lane + ComplexLanes.Count);
    }
}
