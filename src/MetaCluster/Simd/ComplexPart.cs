using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MetaCluster.Simd;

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

    [MethodImpl(AggressiveInlining)]
    public static ComplexPart Load(ComplexLanes* whole, int lane) =>
        new(Vector.Load((double*)whole + lane), Vector.Load((double*)whole + lane + ComplexLanes.Count));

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
        Vector.FusedMultiplyAdd(a.Re, b.Re, Vector.FusedMultiplyAdd(-a.Im, b.Im, c.Re)),
        Vector.FusedMultiplyAdd(a.Re, b.Im, Vector.FusedMultiplyAdd(a.Im, b.Re, c.Im)));

    [MethodImpl(AggressiveInlining)]
    public static ComplexPart Select(Vector<long> mask, ComplexPart yes, ComplexPart no) =>
        new(Vector.ConditionalSelect(mask, yes.Re, no.Re), Vector.ConditionalSelect(mask, yes.Im, no.Im));

    [MethodImpl(AggressiveInlining)]
    public static ComplexPart operator +(ComplexPart a, ComplexPart b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(AggressiveInlining)]
    public static ComplexPart operator -(ComplexPart a, ComplexPart b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(AggressiveInlining)]
    public static ComplexPart operator *(ComplexPart a, ComplexPart b) => new(
        Vector.FusedMultiplyAdd(a.Re, b.Re, -(a.Im * b.Im)),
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
}
