using MathNet.Numerics.RootFinding;

namespace MetaCluster.Solvers.Spectra;

/// <summary>Cuts a band at the wavelengths where a diffraction order grazes.</summary>
internal static class RayleighAnomalies
{
    private const int Most = 20, Steps = 32;

    /// <summary>Anomalies that are nearer together, relative to their frequency, are one.</summary>
    private const double Same = 1e-10;

    /// <summary>From the longest wavelength to the shortest.</summary>
    /// <exception cref="ProblemException">The band has too many.</exception>
    public static BandPiece[] Cut(double from, double to, Func<double, Problem> problemAt)
    {
        // An anomaly just outside the band matters too. Materials need not be known there.
        double low = 1 / to, high = 1 / from, start = Math.Max(2 * low - high, low / 2), end = 2 * high - low;
        Dictionary<double, Problem> known = [];
        Problem At(double frequency) => Math.Clamp(1 / frequency, from, to) is var wavelength
            && known.TryGetValue(wavelength, out var problem) ? problem : known[wavelength] = problemAt(wavelength);

        double[] grid = [start, .. new Dimension("", new(low, high, Steps)).Values(), end];
        double index = grid.Max(own => Math.Max(At(own).Media.Above.Real, At(own).Media.Below?.Real ?? 0));
        List<double> found = [];
        bool IsInside(double frequency) => frequency > low * (1 + Same) && frequency < high * (1 - Same);
        foreach (var order in Reciprocal.Within(At(low).Scatterer.Repeats, 2 * index * end).Where(own => own != 0))
        {
            foreach (var side in (Side[])[Side.Above, Side.Below])
            {
                double Excess(double frequency) => Beyond(At(frequency), side, order, frequency);
                foreach (var (a, b) in grid.Zip(grid.Skip(1)).Where(own => Excess(own.First) * Excess(own.Second) <= 0))
                {
                    double root = a * Brent.FindRoot(x => Excess(x * a), 1 - Same, b / a + Same, 1e-14, 200);
                    found.AddRange(found.Exists(other => Math.Abs(other - root) < Same * root) ? [] : [root]);
                }

                Validation.Require(
                    found.Count(IsInside) <= Most,
                    "resonances.band",
                    $"Diffraction orders graze at more wavelengths in it than the limit of {Most}. Narrow it.");
            }
        }

        double[] cuts =
        [
            found.Where(own => own <= low * (1 + Same)).Append(start).Max(), .. found.Where(IsInside).Order(),
            found.Where(own => own >= high * (1 - Same)).Append(end).Min(),
        ];
        return [.. cuts.Zip(cuts.Skip(1), (a, b) => new BandPiece(Math.Max(a, low), Math.Min(b, high), a, b))];
    }

    /// <summary>Positive where the order is evanescent on that side, and not a number in a mirror.</summary>
    private static double Beyond(Problem problem, Side side, Complex order, double frequency)
    {
        double Index(Side own) => (own == Side.Above ? problem.Media.Above : problem.Media.Below)?.Real ?? double.NaN;
        var wave = problem.Source.Central!;
        var (sin, cos) = double.SinCosPi(wave.Azimuth / 180);
        double along = Index(wave.From) * double.SinPi(wave.Angle / 180);
        return (along * new Complex(cos, sin) + order / frequency).Magnitude - Index(side);
    }
}
