using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Numerics.Simd;
using MetaCluster.Numerics.Special;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MetaCluster.Kinds.Sheets.Kernels;

// Far from the source Q·exp(−iρ) varies slowly, unless a guided wave arrives, and eight values serve many points.
internal sealed unsafe partial class ProtoGreen
{
    private const int Degree = ComplexLanes.Count - 1;

    /// <summary>Fewer points do not repay a fit. More could hide a guided wave's share at one end.</summary>
    private const int FewestFitted = 64, MostFitted = 4096;

    /// <summary>The extrema of the Chebyshev polynomial, which include both ends.</summary>
    private static ReadOnlySpan<double> Extrema =>
    [
        1, -1, 0.22252093395631445, -0.22252093395631445,
        0.6234898018587336, -0.6234898018587336, 0.9009688679024191, -0.9009688679024191,
    ];

    /// <summary>
    /// Sets the values from one to before another as <see cref="Row"/> does, by interpolating the envelope. False if
    /// its last two Chebyshev coefficients show that to be too rough.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private bool TryEnvelope(
        in Points row, int from, int to, ReadOnlySpan<double> gaussLimits, Span<double> re, Span<double> im)
    {
        double middle = (from + to - 1) / 2.0, half = (to - from - 1) / 2.0;
        var x = Vector512.Create(row.X) + (Vector512.Create(middle) + Vector512.Create(Extrema) * half) * row.Step;
        var rho = Vector512.Sqrt(x * x + Vector512.Create(row.Y * row.Y));
        var newton = Group(x, row.Y, row.Derivative, gaussLimits, out ulong unsettled) * ComplexLanes.Phasor(-rho);
        double* c = (double*)&newton, d = c + ComplexLanes.Count;
        for (int order = 1; order <= Degree; order++)
        {
            for (int k = Degree; k >= order; k--)
            {
                double scale = 1 / (Extrema[k] - Extrema[k - order]);
                (c[k], d[k]) = ((c[k] - c[k - 1]) * scale, (d[k] - d[k - 1]) * scale);
            }
        }

        double last = (Math.Abs(c[Degree]) + Math.Abs(d[Degree])) / 64;
        double before = (Math.Abs(c[Degree - 1]) + Math.Abs(d[Degree - 1])) / 32;
        if (unsettled != 0 || !((last + before) * Math.Sqrt(1 + rho.ToScalar()) <= Math.Exp(-decay)))
        {
            return false;
        }

        fixed (double* real = re[..to], imaginary = im[..to])
        {
            Interpolate(row, from, to, &newton, real, imaginary);
        }

        return true;
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Interpolate(in Points row, int from, int to, ComplexLanes* newton, double* re, double* im)
    {
        double middle = (from + to - 1) / 2.0, scale = 2.0 / (to - from - 1);
        for (int j = from; j < to; j += ComplexPart.Count)
        {
            var t = (Vector<double>.Indices + Vector.Create(j - middle)) * scale;
            var sum = Step(Step(Step(ComplexPart.Broadcast(newton, Degree), 6, t, newton), 5, t, newton), 4, t, newton);
            sum = Step(Step(Step(Step(sum, 3, t, newton), 2, t, newton), 1, t, newton), 0, t, newton);
            var x = Vector.Create(row.X) + (Vector<double>.Indices + Vector.Create((double)j)) * row.Step;
            var (sin, cos) = LaneFunctions.SinCos(Vector.SquareRoot(x * x + Vector.Create(row.Y * row.Y)));
            var value = sum * new ComplexPart(cos, sin);
            value.Re.Store(re + j);
            value.Im.Store(im + j);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static ComplexPart Step(ComplexPart sum, int k, Vector<double> t, ComplexLanes* newton) =>
        ComplexPart.ScaleAdd(sum, t - Vector.Create(Extrema[k]), ComplexPart.Broadcast(newton, k));

    /// <summary>What is wanted at (X + j·Step, Y).</summary>
    private readonly record struct Points(double X, double Step, double Y, Derivative Derivative);
}
