using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MetaCluster.Numerics.Simd;

/// <summary>
/// The lanes of a <see cref="ComplexLanes"/> that fill one register; each rounds exactly as it does in the whole. Hot
/// loops take the parts in turn, since the JIT keeps eight lanes on the stack where registers are narrower.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct ComplexPart(Vector<double> re, Vector<double> im)
{
    public readonly Vector<double> Re = re;
    public readonly Vector<double> Im = im;

    public static int Count
    {
        [MethodImpl(AggressiveInlining)]
        get => Vector<double>.Count;
    }

    public Complex this[int lane] => new(Re[lane], Im[lane]);

    public Vector<double> NormSquared
    {
        [MethodImpl(AggressiveInlining)]
        get => Vector.FusedMultiplyAdd(Re, Re, Im * Im);
    }

    [MethodImpl(AggressiveInlining)]
    public static ComplexPart All(Complex z) => new(new(z.Real), new(z.Imaginary));

    // Load and Store by lane do not call their twins, since the JIT would then address memory otherwise in hot loops.
    [MethodImpl(AggressiveInlining)]
    public static ComplexPart Load(ComplexLanes* whole, int lane) =>
        new(Vector.Load((double*)whole + lane), Vector.Load((double*)whole + lane + ComplexLanes.Count));

    /// <summary>From the first real part of some lanes of a <see cref="ComplexLanes"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ComplexPart Load(double* part) => new(Vector.Load(part), Vector.Load(part + ComplexLanes.Count));

    /// <summary>One lane's value in all lanes.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ComplexPart Broadcast(ComplexLanes* whole, int lane) =>
        new(new(((double*)whole)[lane]), new(((double*)whole)[lane + ComplexLanes.Count]));

    /// <summary>exp z, for Re z ≤ 709 and |Im z| up to 1e14.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static ComplexPart Exp(ComplexPart z)
    {
        var (sin, cos) = LaneFunctions.SinCos(z.Im);
        return new ComplexPart(cos, sin) * LaneFunctions.Exp(z.Re);
    }

    /// <summary>a·b + c.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ComplexPart MultiplyAdd(ComplexPart a, ComplexPart b, ComplexPart c) => new(
        Vector.FusedMultiplyAdd(a.Re, b.Re, SubtractProduct(a.Im, b.Im, c.Re)),
        Vector.FusedMultiplyAdd(a.Re, b.Im, Vector.FusedMultiplyAdd(a.Im, b.Re, c.Im)));

    [MethodImpl(AggressiveInlining)]
    public static ComplexPart ScaleAdd(ComplexPart a, Vector<double> b, ComplexPart c) =>
        new(Vector.FusedMultiplyAdd(a.Re, b, c.Re), Vector.FusedMultiplyAdd(a.Im, b, c.Im));

    [MethodImpl(AggressiveInlining)]
    public static ComplexPart Select(Vector<long> mask, ComplexPart yes, ComplexPart no) =>
        new(Vector.ConditionalSelect(mask, yes.Re, no.Re), Vector.ConditionalSelect(mask, yes.Im, no.Im));

    [MethodImpl(AggressiveInlining)]
    public static ComplexPart operator +(ComplexPart a, ComplexPart b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(AggressiveInlining)]
    public static ComplexPart operator -(ComplexPart a, ComplexPart b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(AggressiveInlining)]
    public static ComplexPart operator *(ComplexPart a, ComplexPart b) => new(
        SubtractProduct(a.Im, b.Im, a.Re * b.Re),
        Vector.FusedMultiplyAdd(a.Re, b.Im, a.Im * b.Re));

    [MethodImpl(AggressiveInlining)]
    public static ComplexPart operator *(ComplexPart a, Vector<double> b) => new(a.Re * b, a.Im * b);

    [MethodImpl(AggressiveInlining)]
    public ComplexPart Conjugate() => new(Re, -Im);

    [MethodImpl(AggressiveInlining)]
    public ComplexPart Reciprocal()
    {
        var scale = Vector<double>.One / NormSquared;
        return new(Re * scale, -Im * scale);
    }

    [MethodImpl(AggressiveInlining)]
    public void Store(ComplexLanes* whole, int lane)
    {
        Re.Store((double*)whole + lane);
        Im.Store((double*)whole + lane + ComplexLanes.Count);
    }

    [MethodImpl(AggressiveInlining)]
    public void Store(double* part)
    {
        Re.Store(part);
        Im.Store(part + ComplexLanes.Count);
    }

    /// <summary>c − a·b. The JIT would spend an instruction on the sign.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> SubtractProduct(Vector<double> a, Vector<double> b, Vector<double> c) =>
        Fma.IsSupported && Vector<double>.Count == 4
            ? Fma.MultiplyAddNegated(a.AsVector256(), b.AsVector256(), c.AsVector256()).AsVector()
            : Vector.FusedMultiplyAdd(-a, b, c);
}
