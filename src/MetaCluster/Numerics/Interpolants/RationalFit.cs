using MathNet.Numerics.LinearAlgebra.Complex;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Simd;

namespace MetaCluster.Numerics.Interpolants;

/// <summary>The values of several functions at one place, and the error that each may have.</summary>
internal sealed record NoisySample(double At, Complex[] Values, double Noise);

/// <summary>
/// Rational functions with one denominator, in barycentric form, by the AAA algorithm (Nakatsukasa, Sète and
/// Trefethen, SIAM J. Sci. Comput. 40, A1494). It stops at the noise, since further poles would only fit that.
/// </summary>
internal sealed class RationalFit
{
    private readonly IReadOnlyList<NoisySample> _samples;
    private readonly NoisySample[] _support;
    private readonly Complex[] _weights;
    private readonly NoisySample _worst;

    private RationalFit(IReadOnlyList<NoisySample> samples, NoisySample[] support)
    {
        (_samples, _support) = (samples, support);
        NoisySample[] rest = [.. samples.Except(support)];
        _weights = support.Length == 1 ? [1] : Weights(rest, support);
        (_worst, Misfit) = rest.Select(sample => (sample, Miss(sample))).MaxBy(pair => pair.Item2);
    }

    /// <summary>The samples that it passes through: one more than it has poles.</summary>
    public IReadOnlyList<NoisySample> Support => _support;

    /// <summary>The largest distance from a sample, in units of that sample's noise.</summary>
    public double Misfit { get; }

    /// <summary>Whether enough samples are left to fix the weights of one more pole.</summary>
    public bool CanGrow => 4 * (_support.Length + 1) <= 3 * _samples.Count;

    /// <summary>The first fit within the noise, or else the best. It needs two samples or more.</summary>
    public static RationalFit Of(IReadOnlyList<NoisySample> samples, int mostPoles)
    {
        var fit = new RationalFit(samples, [samples[samples.Count / 2]]);
        var best = fit;
        while (fit.Misfit > 1 && fit.CanGrow && fit._support.Length <= mostPoles)
        {
            fit = fit.Grown();
            best = fit.Misfit < best.Misfit ? fit : best;
        }

        return best;
    }

    /// <summary>The fit with one more pole.</summary>
    public RationalFit Grown() => new(_samples, [.. _support, _worst]);

    /// <summary>The distance from a sample that is not in the support, in units of its noise.</summary>
    public double Miss(NoisySample sample)
    {
        var terms = Terms(sample.At);
        var (sums, denominator) = (Combine(terms), Sum(terms));
        double miss = sums.Select((sum, c) => (sum / denominator - sample.Values[c]).Magnitude).Max() / sample.Noise;
        return double.IsFinite(miss) ? miss : double.MaxValue;
    }

    public Complex[] Poles()
    {
        // Times z − z₀ the denominator is Σw + Σ aⱼ/(z − zⱼ), whose zeros are those of a diagonal plus rank one.
        var (total, count) = (Sum(_weights), _support.Length - 1);
        total = total == 0 ? 1e-16 * _weights[0] : total;
        if (count == 0)
        {
            return [];
        }

        var schur = new Schur(count, (i, j) =>
            (i == j ? _support[i + 1].At : 0) - _weights[i + 1] * (_support[i + 1].At - _support[0].At) / total);
        return [.. Enumerable.Range(0, count).Select(n => Polished(schur.Value(n))).Where(Complex.IsFinite)];
    }

    /// <summary>The factors of the values at the support whose sum is a function's residue at a pole.</summary>
    public Complex[] ResidueFactors(Complex pole)
    {
        var slope = Slope(pole);
        return Array.ConvertAll(Terms(pole), term => term / slope);
    }

    public Complex[] Residues(Complex pole) => Combine(ResidueFactors(pole));

    private static Complex Sum(IEnumerable<Complex> terms) => terms.Aggregate(Complex.Zero, Complex.Add);

    /// <summary>The least singular vector of the Loewner matrix, from the triangle of its QR factors.</summary>
    private static Complex[] Weights(NoisySample[] rest, NoisySample[] support)
    {
        var (count, width) = (support.Length, support[0].Values.Length);
        var (columns, sizes) = (new Complex[count][], new double[count]);
        var triangle = new DenseMatrix(count);
        for (int j = 0; j < count; j++)
        {
            var column = columns[j] = new Complex[rest.Length * width];
            for (int row = 0; row < column.Length; row++)
            {
                var (sample, c) = (rest[row / width], row % width);
                column[row] = (sample.Values[c] - support[j].Values[c]) / ((sample.At - support[j].At) * sample.Noise);
            }

            // Samples crowd at a sharp pole, so the columns differ in size by many orders.
            sizes[j] = Normalise(column);
            for (int i = 0; i < j; i++)
            {
                triangle[i, j] = ComplexVector.Remove(columns[i], column);
            }

            triangle[j, j] = Normalise(column);
        }

        var least = triangle.Svd().VT.Row(count - 1);
        return [.. least.Select((weight, j) => Complex.Conjugate(weight) / (sizes[j] > 0 ? sizes[j] : 1))];
    }

    private static double Normalise(Complex[] column)
    {
        double size = Math.Sqrt(column.Sum(z => z.Real * z.Real + z.Imaginary * z.Imaginary));
        for (int row = 0; row < column.Length && size > 0; row++)
        {
            column[row] /= size;
        }

        return size;
    }

    private Complex[] Terms(Complex z) => [.. _weights.Select((weight, j) => weight / (z - _support[j].At))];

    private Complex Slope(Complex z) => -Sum(Terms(z).Select((term, j) => term / (z - _support[j].At)));

    private Complex[] Combine(Complex[] factors) =>
        [.. _support[0].Values.Select((_, c) => Sum(factors.Select((factor, j) => factor * _support[j].Values[c])))];

    /// <summary>Newton's steps restore the digits that a distant pole costs the eigenvalues.</summary>
    private Complex Polished(Complex pole)
    {
        for (int step = 0; step < 3; step++)
        {
            var value = Sum(Terms(pole));
            var next = pole - value / Slope(pole);
            pole = Sum(Terms(next)).Magnitude < value.Magnitude ? next : pole;
        }

        return pole;
    }
}
