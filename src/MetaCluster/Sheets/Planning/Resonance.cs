using MetaCluster.Sheets.Kernels;

namespace MetaCluster.Sheets.Planning;

/// <summary>
/// A weak ripple resonates where a harmonic meets the wave that the mean sheet guides. Kernels whose error exceeds the
/// gap between the two detune that, and levels that are all detuned would agree.
/// </summary>
internal static class Resonance
{
    /// <summary>The coarsest kernels, at 1e-4, see a gap this wide to a tenth.</summary>
    public const double WideGap = 1e-3;

    /// <summary>Samples for the mean, which is then exact for any ripple with fewer harmonics.</summary>
    private const int Samples = 64;

    /// <summary>A resonance is at least about this times the variance of r wide, through what it radiates.</summary>
    private const double Leak = 0.01;

    /// <summary>The least gap of a ring, whose inverse magnifies the kernels' error; or null if all are wide.</summary>
    public static double? Gap(Sheet sheet, double bloch)
    {
        double period = sheet.Period!.Value;
        double[] x = [.. Enumerable.Range(0, Samples).Select(i => (i + Survey.IrrationalOffset) * period / Samples)];
        var (even, odd) = (new Complex[Samples], new Complex[Samples]);
        sheet.Sample(x, even, odd);
        double Of(Complex[] r, int direction)
        {
            var mean = r.Aggregate(Complex.Add) / Samples;
            if (r.All(value => value == r[0]) || !GuidedPole.TryFind(mean, out var xi, out _, out _))
            {
                return WideGap;
            }

            double width = Math.Abs(xi.Imaginary) + Leak * r.Average(value => Math.Pow((value - mean).Magnitude, 2));
            return double.Hypot(Math.IEEERemainder(direction * xi.Real - bloch, Math.Tau / period), width);
        }

        double gap = new[] { Of(even, 1), Of(even, -1), Of(odd, 1), Of(odd, -1) }.Min();
        return gap < WideGap ? gap : null;
    }
}
