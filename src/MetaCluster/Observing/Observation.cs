namespace MetaCluster.Observing;

/// <summary>All that is observed of one order in one model on one level, with k = 1 and time as exp(−iωt).</summary>
internal sealed class Observation(int rows, bool gradient)
{
    /// <summary>u, then ∂u/∂x and ∂u/∂y if wanted, on each of the layout's rows. Rows not yet observed are null.</summary>
    public Complex[]?[][] Fields { get; } = [.. Enumerable.Range(0, gradient ? 3 : 1).Select(_ => new Complex[]?[rows])];

    public DiffractionOrder[] Diffraction { get; set; } = [];

    public FarFieldPattern? Pattern { get; set; }

    public SurfaceDensities? Densities { get; set; }

    public GuidedWave[] GuidedWaves { get; set; } = [];

    public PowerBalance? Power { get; set; }

    /// <summary>The relative residual of the Krylov solve behind it.</summary>
    public double Residual { get; set; }

    /// <summary>The largest |u| observed.</summary>
    public double Largest => Size(Values(Fields[0]));

    public static double Size(IEnumerable<Complex> values) => values.Select(z => z.Magnitude).Where(double.IsFinite).DefaultIfEmpty(0).Max();

    /// <summary>The largest difference from another level, each kind of quantity relative to its own size. A field weaker than `dark` counts as that.</summary>
    public double Distance(Observation other, int[] rows, double dark)
    {
        IEnumerable<Complex> Rows(Observation o, Range derivatives) => o.Fields[derivatives].SelectMany(field => rows.SelectMany(row => field[row]!));
        IEnumerable<Complex> Pattern(Observation o) => o.Pattern is { } p ? p.Reflected.Concat(p.Transmitted) : [];
        IEnumerable<Complex> Power(Observation o) => o.Power is { } p ? [p.Reflected, p.Transmitted, p.Absorbed, .. o.GuidedWaves.Select(w => (Complex)w.Power)] : [];
        double field = Math.Max(Largest, dark);
        return new[]
        {
            Relative(Rows(this, ..1), Rows(other, ..1), field),
            Relative(Rows(this, 1..), Rows(other, 1..), field),
            Relative(Diffraction.Select(d => d.Amplitude), other.Diffraction.Select(d => d.Amplitude), 1),
            Relative(Pattern(this), Pattern(other), 1e-6),
            Relative(Power(this), Power(other), 1),
        }.Max();
    }

    /// <summary>The same for the densities, which converge more slowly than what they radiate.</summary>
    public double DensityDistance(Observation other) =>
        (Densities, other.Densities) is ({ } a, { } b) ? Relative(a.Even.Concat(a.Odd), b.Even.Concat(b.Odd), 1e-6) : 0;

    private static IEnumerable<Complex> Values(Complex[]?[] rows) => rows.SelectMany(row => row ?? []);

    /// <summary>Only a line source's own point may be not a number, and then on both levels. Anything else that is not finite is an infinite error.</summary>
    private static double Relative(IEnumerable<Complex> values, IEnumerable<Complex> others, double smallestScale)
    {
        var (worst, scale, missing) = (0.0, smallestScale, 0);
        foreach (var (value, other) in values.Zip(others))
        {
            double difference = (value - other).Magnitude;
            if (double.IsFinite(difference))
            {
                (worst, scale) = (Math.Max(worst, difference), Math.Max(scale, value.Magnitude));
            }
            else
            {
                missing++;
            }
        }

        return missing > 0 && (missing > 8 || worst == 0) ? double.PositiveInfinity : worst == 0 ? 0 : worst / scale;
    }
}
