using System.Runtime.CompilerServices;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Leaning;

/// <summary>
/// The weak form on the finite elements of a strip: (2) of docs/leaning-method.md. It is symmetric, since its tests are
/// mirrored in y. Each pair of terms is summed over the heights first and then across, which saves a power of the
/// degree.
/// </summary>
internal static class ElementMatrices
{
    private static readonly StrainTerm[] Terms = StrainTerm.All;

    /// <summary>The products of each pair of terms on a quadrature. Threads that race make the same.</summary>
    private static readonly ConditionalWeakTable<object, ComplexMatrix[]> s_products = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ComplexMatrix Of(StripForm form, StripElement element, ZoneBand band)
    {
        var (shares, heights, terms) = (element.Samples, band.Samples, form.IsVector ? Terms.Length : 3);
        var (across, up) = (Products(shares, (a, b) => a.Times(b, shares), terms), Products(
            heights, (a, b) => a.Times(b, heights), terms));
        var weights = Weights(form, element, band, terms);
        int[] wide = [shares[0].Values.Length, shares[0].Values.Length, form.IsVector ? shares[0].Broken.Length : 0];
        int[] high = [heights[0].Values.Length, heights[0].Broken.Length, heights[0].Values.Length];
        int[] first =
            [0, wide[0] * high[0], wide[0] * (high[0] + high[1]), wide[0] * (high[0] + high[1]) + wide[2] * high[2]];
        var matrix = new ComplexMatrix(first[3], first[3]);
        for (int pair = 0; pair < 9; pair++)
        {
            var (row, column) = Math.DivRem(pair, 3);
            if (row > column || first[row + 1] == first[row] || first[column + 1] == first[column])
            {
                continue;
            }

            ComplexMatrix sum = new(wide[row] * wide[column], high[row] * high[column]), inner =
                new(shares.Length, sum.Columns);
            for (int both = 0; both < terms * terms; both++)
            {
                if (Terms[both / terms].Block == row && Terms[both % terms].Block == column
                    && weights[both].Data is not null)
                {
                    MatrixProduct.Set(weights[both], up[both], inner);
                    MatrixProduct.Add(across[both], inner, sum);
                }
            }

            for (int pairs = 0; pairs < sum.Rows; pairs++)
            {
                var (a, other) = Math.DivRem(pairs, wide[column]);
                for (int b = 0, at = 0; b < high[row]; b++)
                {
                    for (int k = 0, i = first[row] + a * high[row] + b, j =
                        first[column] + other * high[column]; k < high[column]; k++)
                    {
                        matrix[i, j + k] = matrix[j + k, i] = sum[pairs, at++];
                    }
                }
            }
        }

        return matrix;
    }

    private static ComplexMatrix[] Products(
        object samples, Func<StrainTerm, StrainTerm, ComplexMatrix> times, int terms) =>
        s_products.GetValue(samples, _ => [.. Enumerable.Range(0, terms * terms).Select(both =>
            (Terms[both / terms], Terms[both % terms]) is var (a, b) && a.Block <= b.Block ? times(a, b) : default)]);

    /// <summary>
    /// For each pair of terms, what multiplies it at each share and height; or nothing, if that is 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ComplexMatrix[] Weights(StripForm form, StripElement element, ZoneBand band, int terms)
    {
        const int Parts = Sampled.Parts;
        var (weights, (p, q)) = (new ComplexMatrix[terms * terms], band.Medium(form.Zone.Columns[element.Column]));
        ReadOnlySpan<Complex> factors = [q, -q, q, p, -p, p];
        Span<Complex> parts = stackalloc Complex[Parts * terms];
        var (metrics, measures) = form.Metrics(element, band);
        for (int point = 0; point < metrics.Length; point++)
        {
            var (share, height) = Math.DivRem(point, band.Samples.Length);
            for (int term = 0; term < terms; term++)
            {
                Terms[term].Parts(metrics[point], parts.Slice(term * Parts, Parts));
            }

            for (int entry = 0; entry < parts.Length; entry++)
            {
                var ((term, part), own) = (Math.DivRem(entry, Parts), parts[entry]);
                own = own == 0 ? 0 : own * factors[part] * measures[point];
                for (int other = 0; other < terms && own != 0; other++)
                {
                    if (parts[other * Parts + part] != 0 && Terms[term].Block <= Terms[other].Block)
                    {
                        ref var weight = ref weights[term * terms + other];
                        weight = weight.Data is null ? new(element.Samples.Length, band.Samples.Length) : weight;
                        weight[share, height] += own * parts[other * Parts + part];
                    }
                }
            }
        }

        return weights;
    }
}
