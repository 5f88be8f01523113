using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Interpolants;

namespace MetaCluster.Kinds.Pillars.Reducing;

/// <summary>The sizes at which a family is solved, on panels that halve where it resonates.</summary>
internal sealed class SizeRule
{
    private const int FewestNodes = 5, MostHalvings = 14;

    private readonly List<double[]> _panels = [];

    /// <summary>
    /// `sample` gives what must be interpolated to within `error`, in the Frobenius norm. Panels of more nodes take
    /// fewer samples in all, and make each value dearer.
    /// </summary>
    public SizeRule(SizeFamily family, Func<double, ComplexMatrix> sample, double error, int mostNodes = 17)
    {
        void Cover(double from, double to, int halvings)
        {
            double before = double.PositiveInfinity;
            for (int count = FewestNodes; ; count = 2 * count - 1)
            {
                var panel = new ChebyshevPanel(from, to, count);
                double tail = Tail(panel, sample);
                if (tail < error || (count == mostNodes && halvings == MostHalvings))
                {
                    _panels.Add(panel.Nodes);
                    return;
                }

                // The coefficients fall geometrically, which foretells whether the most nodes will do.
                if (tail * Math.Pow(tail / before, 2.0 * (mostNodes - count) / (count - 1)) >= error
                    && halvings < MostHalvings)
                {
                    Cover(from, panel[count / 2], halvings + 1);
                    Cover(panel[count / 2], to, halvings + 1);
                    return;
                }

                before = tail;
            }
        }

        _panels.AddRange(family.Sizes.Select(size => new[] { size }));
        if (family.Sizes.Length == 0)
        {
            Cover(family.Least[^1], family.Most[^1], 0);
        }
    }

    public IEnumerable<double> Sizes => _panels.SelectMany(panel => panel).Distinct();

    /// <summary>The sizes that count in the value at another, and their weights.</summary>
    public (double[] Sizes, double[] Weights) At(double size)
    {
        double[] nodes = _panels.Find(panel => size <= panel[^1]) ?? _panels[^1], weights = new double[nodes.Length];
        ChebyshevPanel.Weigh(nodes, size, weights);
        return (nodes, weights);
    }

    /// <summary>The size of the last two coefficients.</summary>
    private static double Tail(ChebyshevPanel panel, Func<double, ComplexMatrix> sample)
    {
        var values = Array.ConvertAll(panel.Nodes, size => sample(size));
        return Enumerable.Range(panel.Count - 2, 2).Max(degree =>
        {
            var sum = new ComplexMatrix(values[0].Rows, values[0].Columns);
            for (int node = 0; node < panel.Count; node++)
            {
                Entrywise.Add(panel.Share(node, degree), values[node], sum);
            }

            return double.MaxNumber(sum.Norm(), 0);
        });
    }
}
