namespace MetaCluster.Solvers.Spectra;

/// <summary>The poles and the spectrum of a band, by rising wavelength.</summary>
/// <param name="Poles">Those that are confirmed.</param>
/// <param name="Doubts">Wavelengths at which a narrow pole is suspected.</param>
/// <param name="Spectrum">Every solve.</param>
/// <param name="IsComplete">Whether the fits predicted fresh solves before the solves ran out.</param>
internal sealed record BandSurvey(
    IReadOnlyList<FoundPole> Poles,
    IReadOnlyList<double> Doubts,
    IReadOnlyList<SpectrumPoint> Spectrum,
    bool IsComplete)
{
    /// <summary>The noise that the fits allowed for: the tolerance, or more where the field is not smooth.</summary>
    public double Smoothness { get; init; }
}

/// <summary>Solves at real wavelengths until a rational fit predicts the field, and each pole is sampled.</summary>
internal sealed class PoleSearch(Func<double[], Task<SpectrumPoint[]>> solve, double tolerance, int mostSolves)
{
    /// <summary>The solves with which each piece starts, however few are allowed.</summary>
    public const int FirstSolves = 13;

    /// <summary>At a looser tolerance, the tails of sharp resonances are lost in the noise.</summary>
    public const double Loosest = 1e-3;

    private const int Tests = 4, MostRounds = 60;

    /// <summary>After so many fits that fail narrowly, the field is taken to be rough, as a table makes it.</summary>
    private const int Patience = 3;

    /// <summary>The most by which an efficiency departs from the chord of its neighbours.</summary>
    private const double Bend = 0.02;

    /// <summary>Wavelengths that are nearer together, relative to their size, differ mostly by rounding.</summary>
    private const double Finest = 1e-13;

    private static readonly Func<SpectrumPoint, double>[] Shares =
        [p => p.Reflected.All, p => p.Transmitted.All, p => p.Reflected.Specular, p => p.Transmitted.Specular];

    /// <summary>Whether solves are added until straight lines between them draw the spectrum.</summary>
    public bool Draws { get; init; } = true;

    public async Task<BandSurvey> RunAsync(BandPiece[] pieces)
    {
        (List<FoundPole> poles, List<double> doubts, List<SpectrumPoint> spectrum) = ([], [], []);
        var (isComplete, noise) = (true, tolerance);
        foreach (var (i, piece) in pieces.Index())
        {
            List<SpectrumPoint> points = [];
            int most = Math.Max(FirstSolves, mostSolves - spectrum.Count - FirstSolves * (pieces.Length - i - 1));
            var (fit, isSettled) =
                await SettleAsync(piece, pieces[^1].High - pieces[0].Low, points, most).ConfigureAwait(false);
            var judged = fit.Judge();
            poles.AddRange(judged.Poles);
            doubts.AddRange(judged.Doubts);
            spectrum.AddRange(points);
            (isComplete, noise) = (isComplete && isSettled, Math.Max(noise, fit.Tolerance));
        }

        return new(
            [.. poles.OrderBy(pole => pole.Wavelength)],
            [.. doubts.Order()],
            [.. spectrum.OrderBy(point => point.Wavelength)],
            isComplete)
        {
            Smoothness = noise,
        };
    }

    /// <summary>Beside each sample at which the spectrum bends, a wavelength in the wider gap.</summary>
    private static IEnumerable<double> AtBends(List<SpectrumPoint> points)
    {
        for (int i = 1; i < points.Count - 1; i++)
        {
            var (a, b, c) = (points[i - 1], points[i], points[i + 1]);
            double left = b.Wavelength - a.Wavelength, right = c.Wavelength - b.Wavelength;
            var (narrow, wide, far) = right > left ? (left, right, c) : (right, left, a);
            bool Bends(Func<SpectrumPoint, double> share) =>
                Math.Abs(share(b) - (right * share(a) + left * share(c)) / (left + right)) > Bend;

            // A crest beside a far wider gap shows no bend, though its tail falls off within that gap.
            bool Leaps(Func<SpectrumPoint, double> share) =>
                wide > 12 * narrow && Math.Abs(share(b) - share(far)) > Bend / 2;
            if (Shares.Any(share => Bends(share) || Leaps(share)))
            {
                // Gaps that grow threefold climb out of a sharp peak in few steps.
                yield return b.Wavelength + Math.Min(wide / 2, 3 * narrow) * (right > left ? 1 : -1);
            }
        }
    }

    /// <summary>Off the middle, so that no period of the spectrum stays in step with the samples.</summary>
    private static IEnumerable<double> InWidestGaps(BandPiece piece, List<SpectrumPoint> points, int count)
    {
        var angles = points.ConvertAll(point => piece.AngleOf(point.Wavelength));
        return angles.Zip(angles.Skip(1)).OrderByDescending(gap => Math.Abs(gap.Second - gap.First)).Take(count)
            .Select(gap => 0.46 * gap.First + 0.54 * gap.Second);
    }

    private async Task<(PoleFit Fit, bool IsSettled)> SettleAsync(
        BandPiece piece, double widest, List<SpectrumPoint> points, int most)
    {
        bool isCut = false;
        async Task<SpectrumPoint[]> Add(IEnumerable<double> wavelengths)
        {
            List<double> fresh = [];
            foreach (double wavelength in wavelengths)
            {
                var taken = points.Select(point => point.Wavelength).Concat(fresh);
                fresh.AddRange(taken.Any(other => Math.Abs(other - wavelength) < Finest * other) ? [] : [wavelength]);
            }

            isCut |= points.Count + fresh.Count > most;
            var solved = await solve([.. fresh.Take(most - points.Count)]).ConfigureAwait(false);
            points.AddRange(solved);
            points.Sort((a, b) => a.Wavelength.CompareTo(b.Wavelength));
            return solved;
        }

        // Between even steps and Chebyshev's, which crowd at the ends where a fit is weakest.
        await Add(Enumerable.Range(0, FirstSolves).Select(i => i / (FirstSolves - 1.0))
            .Select(x => piece.Wavelength(double.Lerp(piece.First, piece.Last, x / 2 + (1 - double.CosPi(x)) / 4))))
            .ConfigureAwait(false);
        var (hasPredicted, failures, noise) = (false, 0, tolerance);
        for (int round = 0; ; round++)
        {
            var fit = new PoleFit(piece, points, noise, widest);
            double[] wanted = fit.IsWithinNoise ? [.. fit.Wanted] : [];
            bool isQuiet = fit.IsWithinNoise && wanted.Length == 0;
            if ((isQuiet && hasPredicted) || isCut || round == MostRounds)
            {
                return (fit, isQuiet && hasPredicted && !isCut);
            }

            var tests = InWidestGaps(piece, points, !fit.IsWithinNoise ? points.Count / 2 : isQuiet ? Tests : 0);
            var solved = await Add([.. wanted.Concat(tests).Select(piece.Wavelength)]).ConfigureAwait(false);
            hasPredicted = isQuiet && fit.Predicts(solved);
            while (Draws && hasPredicted && solved.Length > 0)
            {
                solved = await Add([.. AtBends(points.FindAll(point => point.IsUsable))]).ConfigureAwait(false);
                hasPredicted = fit.Predicts(solved);
            }

            bool hasFailed = isQuiet ? !hasPredicted : !fit.IsWithinNoise && fit.Residual < Loosest;
            noise = hasFailed && ++failures >= Patience ? Math.Min(10 * noise, Loosest) : noise;
        }
    }
}
