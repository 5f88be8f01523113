using MetaCluster.Numerics.Simd;

namespace MetaCluster.Kinds.Sheets.Preconditioning;

/// <summary>
/// A stand-in for a symmetric Toeplitz matrix: <see cref="Diagonal"/> on the diagonal and Σ_j Weights[j]·Ratios[j]^|n|
/// at n places off it. Its symbol is rational in sin²(θ/2).
/// </summary>
/// <param name="terms">The ratios, the weights, and the diagonal.</param>
internal sealed class RationalSymbol(Complex[] terms)
{
    // How closely the samples approach the branch point, relative to it. Waves nearer grazing than this carry
    // too little to repay the poles that they would take.
    private const double Closest = 2e-3;
    private const int Relocations = 12;

    public Complex[] Terms => terms;

    public int Rank => terms.Length / 2;

    public Complex Diagonal => terms[^1];

    public ReadOnlySpan<Complex> Ratios => terms.AsSpan(0, Rank);

    public ReadOnlySpan<Complex> Weights => terms.AsSpan(Rank, Rank);

    /// <summary>Fits an even symbol on 0 &lt; θ &lt; π by vector fitting.</summary>
    /// <param name="symbol">Called at real θ, never at the branch point or the pole.</param>
    /// <param name="branchPoint">The θ of grazing waves.</param>
    /// <param name="pole">The θ of a guided wave of the background, if there is one on or near the real axis.</param>
    /// <param name="rank">The number of poles, a multiple of eight.</param>
    public static RationalSymbol Fit(Func<double, Complex> symbol, double branchPoint, double? pole, int rank)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(branchPoint);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rank);
        ArgumentOutOfRangeException.ThrowIfNotEqual(rank % ComplexLanes.Count, 0);
        pole = pole is > 0 and < Math.PI ? pole : null;
        var fit = new VectorFit();
        foreach (double angle in SampleAngles(branchPoint, pole))
        {
            var value = angle is > 0 and < Math.PI ? symbol(angle) : Complex.NaN;
            if (Complex.IsFinite(value))
            {
                double weight = Math.Pow(Math.Min(Math.Abs(angle / branchPoint - 1) + Closest, 1), 0.6)
                    / double.Hypot(1, value.Magnitude);
                fit.Add(Abscissa(angle).Real, value, weight);
            }
        }

        var poles = FirstPoles(branchPoint, pole, rank);
        for (int pass = 0; pass < Relocations; pass++)
        {
            poles = fit.Relocate(poles);
        }

        return FromPartialFractions(poles, fit.Residues(poles), pole);
    }

    // 1/(sin²(θ/2) − z) is the symbol of 4λ/(1 − λ²)·λ^|n|, where λ = exp(iθ) at the pole and |λ| ≤ 1.
    private static RationalSymbol FromPartialFractions(Complex[] poles, Complex[] residues, double? guided)
    {
        int rank = poles.Length;
        var terms = new Complex[2 * rank + 1];
        terms[^1] = residues[rank];
        for (int j = 0; j < rank; j++)
        {
            var angle = 2 * Complex.Asin(Complex.Sqrt(poles[j]));

            // A lossless guided wave must travel outwards, on whichever side of the axis the fit has left its pole.
            bool outwards = angle.Imaginary >= 0 || (guided is { } g && (angle - g).Magnitude < 1e-2 * g);
            var ratio = Complex.Exp(new(-Math.Abs(angle.Imaginary), outwards ? angle.Real : -angle.Real));
            var weight = residues[j] * 4 * ratio / (1 - ratio * ratio);
            (terms[j], terms[rank + j]) = (ratio, weight);
            terms[^1] += weight;
        }

        return new(terms);
    }

    private static List<double> SampleAngles(double branchPoint, double? pole)
    {
        List<double> angles = [];
        for (int k = 0; k < 48; k++)
        {
            angles.Add(Math.PI * (k + 0.5) / 48);
            angles.Add(branchPoint * (1 - Geometric(Closest, 1, k / 48.0)));
        }

        for (int k = 0; k < 72; k++)
        {
            angles.Add(branchPoint * (1 + Geometric(Closest, Math.Max(Math.PI / branchPoint - 1, 0.1), k / 72.0)));
        }

        for (int k = 0; k < 16 && pole is { } guided; k++)
        {
            angles.Add(guided * (1 + (k % 2 == 0 ? 1 : -1) * Geometric(1e-4, 0.1, k / 2 / 7.0)));
        }

        return angles;
    }

    // Most poles line the branch cut, and two shape the roll-off below the lattice's top wavenumber.
    private static Complex[] FirstPoles(double branchPoint, double? pole, int rank)
    {
        var poles = new Complex[rank];
        int onCut = pole is null ? rank - 2 : rank - 3;
        for (int j = 0; j < onCut; j++)
        {
            poles[j] = Abscissa(new(branchPoint, Geometric(5 * Closest * branchPoint, 1, j / (onCut - 1.0))));
        }

        (poles[^1], poles[^2]) = (Abscissa(new(2.5, 0.3)), Abscissa(new(2.5, -0.3)));
        if (pole is { } guided)
        {
            poles[onCut] = Abscissa(new(guided, 1e-3 * branchPoint));
        }

        return poles;
    }

    private static Complex Abscissa(Complex angle) => Complex.Sin(angle / 2) * Complex.Sin(angle / 2);

    private static double Geometric(double from, double to, double fraction) => from * Math.Pow(to / from, fraction);
}
