using MathNet.Numerics.Integration;

namespace MetaCluster.Layered;

/// <summary>∫φφ and ∫φ′φ′ over some of the layers of an element that spans several.</summary>
internal sealed class PartialIntegrals
{
    /// <summary>From the element's foot to each of its faces.</summary>
    private readonly (double Mass, double Stiffness)[,,] _sums;

    public PartialIntegrals(Element element, LayerStack stack)
    {
        var (basis, count, start) = (LobattoBasis.Of(element.Degree), element.Degree + 1, -1.0);
        _sums = new (double, double)[element.Layers + 1, count, count];
        for (int part = 0; part < element.Layers; part++)
        {
            double end = start + 2 * stack.Thicknesses[element.Layer + part] / element.Length;
            var rule = new GaussLegendreRule(start, end, count);
            var samples = Array.ConvertAll(rule.Abscissas, basis.At);
            double[] weights = rule.Weights;
            for (int i = 0; i < count; i++)
            {
                for (int j = 0; j < count; j++)
                {
                    var (mass, stiffness) = _sums[part, i, j];
                    foreach (var (n, (values, slopes)) in samples.Index())
                    {
                        mass += weights[n] * (values[i] * values[j]) * element.Length / 2;
                        stiffness += weights[n] * (slopes[i] * slopes[j]) * 2 / element.Length;
                    }

                    _sums[part + 1, i, j] = (mass, stiffness);
                }
            }

            start = end;
        }
    }

    /// <summary>For two nodes, between two of the element's faces, which count from its foot.</summary>
    public (double Mass, double Stiffness) Over(int from, int to, int i, int j) =>
        (_sums[to, i, j].Mass - _sums[from, i, j].Mass, _sums[to, i, j].Stiffness - _sums[from, i, j].Stiffness);
}
