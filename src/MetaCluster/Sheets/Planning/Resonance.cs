using MetaCluster.Sheets.Kernels;

namespace MetaCluster.Sheets.Planning;

/// <summary>
/// A weak ripple resonates where a harmonic meets the wave that the mean sheet guides. Kernels whose error exceeds the
/// gap between the two detune that, and levels that are all detuned would agree.
/// </summary>
internal static class Resonance
{
    /// <summary>The coarsest kernels, at 1e-4, see a gap this wide to a tenth.</summary>
    private const double WideGap = 1e-3;

    /// <summary>Samples for the mean, which is then exact for any ripple with fewer harmonics.</summary>
    private const int Samples = 64;

    /// <summary>The factor, at most 1, on the accuracy of a ring's first level.</summary>
    public static double Tightening(Sheet sheet, double bloch)
    {
        double period = sheet.Period!.Value;
        double[] x = [.. Enumerable.Range(0, Samples).Select(i => (i + Survey.IrrationalOffset) * period / Samples)];
        var (even, odd) = (new Complex[Samples], new Complex[Samples]);
        sheet.Sample(x, even, odd);
        double Gap(Complex[] r, int direction) =>
            GuidedPole.TryFind(r.Aggregate(Complex.Add) / Samples, out var xi, out _, out _)
                ? double.Hypot(Math.IEEERemainder(direction * xi.Real - bloch, Math.Tau / period), xi.Imaginary)
                : WideGap;
        return new[] { Gap(even, 1), Gap(even, -1), Gap(odd, 1), Gap(odd, -1), WideGap }.Min() / WideGap;
    }
}
