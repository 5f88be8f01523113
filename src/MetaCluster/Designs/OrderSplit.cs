namespace MetaCluster.Designs;

/// <summary>Parts a periodic cell's orders as <see cref="PolarizationSplit"/> does a lens's light.</summary>
internal static class OrderSplit
{
    private const string Definition =
        "These are shares of the incident power, summed over the diffraction orders. Co is the polarization that a "
        + "bare surface would pass on, and cross is the orthogonal one: the converted light.";

    private static readonly Merit[] Merits =
    [
        new("transmitted_co_efficiency", "transmitted co", f => f.Transmitted?.Co),
        new("transmitted_cross_efficiency", "transmitted cross", f => f.Transmitted?.Cross),
        new("reflected_co_efficiency", "reflected co", f => f.Reflected?.Co),
        new("reflected_cross_efficiency", "reflected cross", f => f.Reflected?.Cross),
    ];

    /// <summary>An assessment with these figures, if the problem has them, from the lights of each result.</summary>
    public static Assessment Complete(Assessment assessment, Exposure[][] results) =>
        results.Select(Mean).OfType<Figures>().ToList() is [_, ..] figures
            ? assessment with { Figures = figures, Merits = Merits, Definition = Definition }
            : assessment;

    private static Figures? Mean(Exposure[] lights)
    {
        Figures[] parts = [.. lights.Select(own => Measure(own.Problem, own.Result)).OfType<Figures>()];
        (double, double) Of(Func<Figures, (double Co, double Cross)?> side) =>
            (parts.Average(f => side(f)!.Value.Co), parts.Average(f => side(f)!.Value.Cross));
        return parts is [] ? null
            : parts[0] with { Transmitted = Of(f => f.Transmitted), Reflected = Of(f => f.Reflected) };
    }

    private static Figures? Measure(Problem problem, Result result)
    {
        if (!problem.Scatterer.IsBirefringent || problem.Source is not PlaneWave wave
            || result.Find(Datasets.Diffraction) is not { } orders)
        {
            return null;
        }

        double Crossed(int i)
        {
            // The order's field, turned to the normal, on the source's own p and s.
            var own = new Jones(orders.Get<Complex>("p")[i], orders.Get<Complex>("s")[i]);
            var (sin, cos) = double.SinCosPi((orders.Get<double>("azimuth")[i] - wave.Azimuth) / 180);
            var cross = wave.Jones.P * (own.P * sin + own.S * cos) - wave.Jones.S * (own.P * cos - own.S * sin);
            return own.Intensity > 0 ? Math.Pow(cross.Magnitude, 2) / (own.Intensity * wave.Jones.Intensity) : 0;
        }

        (double Co, double Cross) On(bool reflected)
        {
            double Sum(Func<int, double> share) => Enumerable.Range(0, orders.Count)
                .Where(i => orders.Get<string>("side")[i] == Datasets.Side(reflected))
                .Sum(i => orders.Get<double>("efficiency")[i] * share(i));
            return (Sum(i => Math.Max(0, 1 - Crossed(i))), Sum(Crossed));
        }

        return new(result.Order, result.Model) { Transmitted = On(reflected: false), Reflected = On(reflected: true) };
    }
}
