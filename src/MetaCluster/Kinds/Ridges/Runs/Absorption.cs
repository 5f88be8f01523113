using MetaCluster.Cascades;
using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Quadrature;

namespace MetaCluster.Kinds.Ridges.Runs;

/// <summary>
/// The heat in the layers and films, ∫ Ū·Im A·U − Ū′·Im B·U′ dx: a check on the flux that is independent of it.
/// </summary>
internal static class Absorption
{
    /// <summary>Panels shrink by this towards an edge, on which this many nodes leave an error of about 3⁻¹⁶.</summary>
    private const double Grading = 0.25;

    private const int Order = 8;

    /// <summary>The most radians of the fastest wave in a panel.</summary>
    private const double MostPhase = 3;

    public static double Of(RunField field)
    {
        var (basis, stretches, total) = (field.Basis, field.Stretches, 0.0);
        var forms = new Dictionary<int, (ComplexMatrix Values, ComplexMatrix Slopes)>();
        for (int j = 0; j < stretches.Count; j++)
        {
            int section = stretches.Sections[j];
            if (basis.Sections[section].IsLossless || basis.Modes(section) is not ScalarModes)
            {
                continue;
            }

            if (!forms.TryGetValue(section, out var form))
            {
                var (a, b) = new ScalarForm(basis.Mesh, basis.Sections[section]).Matrices(halfSpaces: false);
                forms[section] = form = (Modal(basis.Modes(section), a), Modal(basis.Modes(section), b));
            }

            var (offsets, weights) = Rule(basis, stretches.Width(j));
            var (values, slopes) = field.Amplitudes(j, offsets);
            total += Quadratic(values, form.Values, weights)
                - (basis.Stack.Hz ? Quadratic(slopes, form.Slopes, weights) : 0);
        }

        return total;
    }

    /// <summary>V·Im(matrix)·V̄ᵀ.</summary>
    private static ComplexMatrix Modal(Modes modes, ComplexMatrix matrix)
    {
        var shapes = modes.Shapes;
        return MatrixProduct.Of(
            MatrixProduct.Of(shapes, ComplexMatrix.Of(matrix.Rows, matrix.Rows, (i, j) => matrix[i, j].Imaginary)),
            ComplexMatrix.Of(shapes.Columns, shapes.Rows, (i, n) => Complex.Conjugate(shapes[n, i])));
    }

    private static double Quadratic(ComplexMatrix amplitudes, ComplexMatrix form, double[] weights)
    {
        var (images, sum) = (MatrixProduct.Of(amplitudes, form), 0.0);
        for (int i = 0; i < weights.Length; i++)
        {
            for (int n = 0; n < form.Rows; n++)
            {
                sum += weights[i] * (images[i, n] * Complex.Conjugate(amplitudes[i, n])).Real;
            }
        }

        return sum;
    }

    /// <summary>Nodes along a stretch, graded towards its edges.</summary>
    public static (double[] Offsets, double[] Weights) Rule(Basis basis, double width)
    {
        // A singularity's share of the heat within a length of the edge is about its strength there.
        var (features, cuts) = (basis.Features, new List<double> { width / 2 });
        const double Steepest = 8;
        var sharp = features.Singularities.Select(s => s with { Exponent = Math.Min(s.Exponent, Steepest) });
        while (sharp.Any(s => s.Strength(cuts[^1]) > basis.MeshLevel.Accuracy))
        {
            cuts.Add(cuts[^1] * Grading);
        }

        var rule = GaussRule.Of(Order);
        var half = (
            from pair in cuts.Append(0).Skip(1).Zip(cuts)
            let pieces = (int)((pair.Second - pair.First) * features.FastestWave / MostPhase) + 1
            let length = (pair.Second - pair.First) / pieces
            from piece in Enumerable.Range(0, pieces)
            from i in Enumerable.Range(0, Order)
            select (Offset: pair.First + (piece + rule.Nodes[i]) * length, Weight: rule.Weights[i] * length)).ToList();
        return (
            [.. half.Select(node => node.Offset), .. half.Select(node => width - node.Offset)],
            [.. half.Concat(half).Select(node => node.Weight)]);
    }
}
