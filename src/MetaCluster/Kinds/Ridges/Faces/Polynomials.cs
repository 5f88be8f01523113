using System.Collections.Concurrent;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Interpolants;
using MetaCluster.Numerics.Quadrature;

namespace MetaCluster.Kinds.Ridges.Faces;

/// <summary>The elements of a zone along a face, on which a field is given by its values at Gauss's nodes.</summary>
/// <param name="nodes">From the zone's start.</param>
/// <param name="weights">Theirs.</param>
/// <param name="counts">How many each element has.</param>
internal sealed class Polynomials(double[] nodes, double[] weights, int[] counts)
{
    private readonly ConcurrentDictionary<(int, int, int), ComplexMatrix> _shared = [];
    private readonly double _length = weights.Sum();

    /// <summary>As <see cref="Trace.Weights"/>, for a row of values.</summary>
    public void Weights(ComplexMatrix values, double offset, double length, Span<Complex> sums)
    {
        // Equal panels that cover the zone are the same for all zones of its shape.
        int panels = (int)Math.Round(_length / length), panel = (int)Math.Round(offset / length), order = sums.Length;
        var rule = panels <= 8 && Math.Abs(panels * length - _length) + Math.Abs(panel * length - offset) < 1e-9
            ? _shared.GetOrAdd((panels, panel, order), _ => Rule(panel * _length / panels, _length / panels, order))
            : Rule(offset, length, order);
        MatrixProduct.Of(values, rule).ToArray().CopyTo(sums);
    }

    /// <summary>∫ of each node's polynomial times that of each of a panel's.</summary>
    private ComplexMatrix Rule(double offset, double length, int order)
    {
        var (rule, start, panel) = (new ComplexMatrix(nodes.Length, order), 0.0, GaussRule.Of(order).Nodes);
        double[] theirs = new double[order];
        for (int element = 0, first = 0; element < counts.Length; first += counts[element++])
        {
            int count = counts[element];
            double end = start + weights[first..(first + count)].Sum();
            var (from, to) = (Math.Max(start, offset), Math.Min(end, offset + length));
            var gauss = GaussRule.Of(Math.Min(GaussRule.HighestOrder, (count + order) / 2));
            for (int q = 0; q < gauss.Nodes.Length && to > from; q++)
            {
                double x = from + gauss.Nodes[q] * (to - from);
                for (int k = 0; k < order; k++)
                {
                    theirs[k] = gauss.Weights[q] * (to - from) * Lagrange.At(panel, k, (x - offset) / length);
                }

                for (int i = 0; i < count; i++)
                {
                    double own = Lagrange.At(nodes.AsSpan(first, count), i, x);
                    var row = rule.Real(first + i);
                    for (int k = 0; k < order; k++)
                    {
                        row[k] += own * theirs[k];
                    }
                }
            }

            start = end;
        }

        return rule;
    }
}
