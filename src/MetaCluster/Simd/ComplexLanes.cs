using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MetaCluster.Simd;

/// <summary>
/// Eight complex numbers, split into real and imaginary parts. The width is fixed so that AVX2, AVX-512 and Arm,
/// on which the runtime maps it to one, two or four registers, all round alike.
/// </summary>
internal readonly struct ComplexLanes(Vector512<double> re, Vector512<double> im)
{
    public const int Count = 8;

    public readonly Vector512<double> Re = re;
    public readonly Vector512<double> Im = im;

    public Complex this[int lane] => new(Re[lane], Im[lane]);

    public Vector512<double> NormSquared
    {
        [MethodImpl(AggressiveInlining)]
        get => Vector512.FusedMultiplyAdd(Re, Re, Im * Im);
    }

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes All(Complex z) => new(Vector512.Create(z.Real), Vector512.Create(z.Imaginary));

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes Load(ReadOnlySpan<double> re, ReadOnlySpan<double> im, int start) =>
        new(Vector512.Create(re.Slice(start, Count)), Vector512.Create(im.Slice(start, Count)));

    /// <summary>Eight values from `start` on, padded with zeros.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static ComplexLanes Load(ReadOnlySpan<Complex> values, int start)
    {
        Span<double> re = stackalloc double[Count], im = stackalloc double[Count];
        for (int lane = 0; lane < Count && start + lane < values.Length; lane++)
        {
            (re[lane], im[lane]) = (values[start + lane].Real, values[start + lane].Imaginary);
        }

        return Load(re, im, 0);
    }

    /// <summary>Packs values eight at a time, padding the last group with zeros.</summary>
    public static ComplexLanes[] Pack(ReadOnlySpan<Complex> values)
    {
        var packed = new ComplexLanes[(values.Length + Count - 1) / Count];
        for (int group = 0; group < packed.Length; group++)
        {
            packed[group] = Load(values, group * Count);
        }

        return packed;
    }

    /// <summary>
    /// exp(i·phase), to rounding for |phase| up to 1e14. <see cref="Vector512.SinCos(Vector512{double})"/> turns to
    /// scalar code at the phases of a wide aperture.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static ComplexLanes Phasor(Vector512<double> phase)
    {
        // Adding 1.5·2⁵² rounds to whole quarter turns and leaves their count in the low bits. π/2 is in two parts.
        var shift = Vector512.Create(6755399441055744.0);
        var shifted = Vector512.FusedMultiplyAdd(phase, Vector512.Create(2 / Math.PI), shift);
        var quarters = shifted - shift;
        var angle = Vector512.FusedMultiplyAdd(quarters, Vector512.Create(-Math.PI / 2), phase);
        angle = Vector512.FusedMultiplyAdd(quarters, Vector512.Create(-6.123233995736766e-17), angle);

        var square = angle * angle;
        var sin = Vector512.Create(-1.0 / 1307674368000);
        sin = Vector512.FusedMultiplyAdd(sin, square, Vector512.Create(1.0 / 6227020800));
        sin = Vector512.FusedMultiplyAdd(sin, square, Vector512.Create(-1.0 / 39916800));
        sin = Vector512.FusedMultiplyAdd(sin, square, Vector512.Create(1.0 / 362880));
        sin = Vector512.FusedMultiplyAdd(sin, square, Vector512.Create(-1.0 / 5040));
        sin = Vector512.FusedMultiplyAdd(sin, square, Vector512.Create(1.0 / 120));
        sin = Vector512.FusedMultiplyAdd(sin, square, Vector512.Create(-1.0 / 6));
        sin = Vector512.FusedMultiplyAdd(sin * square, angle, angle);
        var cos = Vector512.Create(1.0 / 20922789888000);
        cos = Vector512.FusedMultiplyAdd(cos, square, Vector512.Create(-1.0 / 87178291200));
        cos = Vector512.FusedMultiplyAdd(cos, square, Vector512.Create(1.0 / 479001600));
        cos = Vector512.FusedMultiplyAdd(cos, square, Vector512.Create(-1.0 / 3628800));
        cos = Vector512.FusedMultiplyAdd(cos, square, Vector512.Create(1.0 / 40320));
        cos = Vector512.FusedMultiplyAdd(cos, square, Vector512.Create(-1.0 / 720));
        cos = Vector512.FusedMultiplyAdd(cos, square, Vector512.Create(1.0 / 24));
        cos = Vector512.FusedMultiplyAdd(cos, square, Vector512.Create(-1.0 / 2));
        cos = Vector512.FusedMultiplyAdd(cos, square, Vector512.Create(1.0));

        var count = shifted.AsInt64();
        var odd = ((count << 63) >> 63).AsDouble();
        var halfTurn = ((count >>> 1) << 63).AsDouble();
        return new(Vector512.ConditionalSelect(odd, -sin, cos) ^ halfTurn, Vector512.ConditionalSelect(odd, cos, sin) ^ halfTurn);
    }

    /// <summary>a·b + c.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes MultiplyAdd(ComplexLanes a, ComplexLanes b, ComplexLanes c) => new(
        Vector512.FusedMultiplyAdd(a.Re, b.Re, Vector512.FusedMultiplyAdd(-a.Im, b.Im, c.Re)),
        Vector512.FusedMultiplyAdd(a.Re, b.Im, Vector512.FusedMultiplyAdd(a.Im, b.Re, c.Im)));

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator +(ComplexLanes a, ComplexLanes b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator -(ComplexLanes a, ComplexLanes b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, ComplexLanes b) => new(
        Vector512.FusedMultiplyAdd(a.Re, b.Re, -(a.Im * b.Im)),
        Vector512.FusedMultiplyAdd(a.Re, b.Im, a.Im * b.Re));

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, Vector512<double> b) => new(a.Re * b, a.Im * b);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator /(ComplexLanes a, ComplexLanes b) =>
        a * b.Conjugate() * (Vector512<double>.One / b.NormSquared);

    [MethodImpl(AggressiveInlining)]
    public ComplexLanes Conjugate() => new(Re, -Im);

    [MethodImpl(AggressiveInlining)]
    public void Store(Span<double> re, Span<double> im, int start)
    {
        Re.CopyTo(re.Slice(start, Count));
        Im.CopyTo(im.Slice(start, Count));
    }

    /// <summary>The sum of the lanes, in an order that is the same on every processor.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex Sum() => new(Sum(Re), Sum(Im));

    [MethodImpl(AggressiveInlining)]
    private static double Sum(Vector512<double> v)
    {
        var four = v.GetLower() + v.GetUpper();
        var two = four.GetLower() + four.GetUpper();
        return two[0] + two[1];
    }
}
