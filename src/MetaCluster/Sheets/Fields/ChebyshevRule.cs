using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<double>;

namespace MetaCluster.Sheets.Fields;

/// <summary>Polynomial interpolation on [−1, 1] through the zeros of a Chebyshev polynomial.</summary>
internal sealed class ChebyshevRule
{
    public const int MostNodes = 64;

    private static readonly ChebyshevRule?[] Rules = new ChebyshevRule?[MostNodes + 1];
    private readonly double[] _weights;

    private ChebyshevRule(int count)
    {
        (Nodes, _weights) = (new double[count], new double[count]);
        for (int j = 0; j < count; j++)
        {
            Nodes[j] = double.CosPi((j + 0.5) / count);
        }

        for (int j = 0; j < count; j++)
        {
            double product = 1;
            for (int k = 0; k < count; k++)
            {
                product *= k == j ? 1 : Nodes[j] - Nodes[k];
            }

            _weights[j] = 1 / product;
        }
    }

    public double[] Nodes { get; }

    public static ChebyshevRule Of(int count) => Rules[count] ??= new(count);

    /// <summary>
    /// The nodes that give exp(−depth) for a function that turns by up to `phase` radians in a unit length, and is
    /// analytic within `reach` of 0. On the Bernstein ellipse ρ the error is exp(phase·(ρ − 1/ρ)/2)/ρⁿ: Trefethen,
    /// Approximation Theory and Approximation Practice, theorem 8.2. Any ρ gives a bound, and the best has
    /// (ρ + 1/ρ)/2 = n/phase.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double NodesFor(double phase, double reach, double depth)
    {
        double nodes = phase + depth / 2;
        for (int turn = 0; turn < 2; turn++)
        {
            double major = Math.Min(Math.Min(reach, nodes / phase), 1e100), minor = Math.Sqrt(major * major - 1);
            nodes = Math.Max((phase * minor + depth) / Math.Log(major + minor), 1.01 * phase);
        }

        return nodes;
    }

    /// <summary>The largest phase that so many nodes follow to exp(−depth).</summary>
    public static double PhaseFor(double nodes, double depth)
    {
        var (low, high) = (0.0, nodes);
        for (int turn = 0; turn < 20; turn++)
        {
            double middle = (low + high) / 2;
            (low, high) = NodesFor(middle, double.PositiveInfinity, depth) <= nodes ? (middle, high) : (low, middle);
        }

        return low;
    }

    /// <summary>
    /// The Lagrange polynomials at two vectors of points, in turn, as products that need no division. The second vector
    /// fills the waits of the first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Basis(Lanes first, Lanes second, Lanes* basis)
    {
        var (nodes, weights) = (Nodes, _weights);
        Lanes a = Lanes.One, b = Lanes.One;
        for (int j = 0; j < nodes.Length; j++, basis += 2)
        {
            Lanes node = new(nodes[j]), weight = new(weights[j]);
            (basis[0], basis[1]) = (a * weight, b * weight);
            (a, b) = (a * (first - node), b * (second - node));
        }

        a = b = Lanes.One;
        for (int j = nodes.Length - 1; j >= 0; j--)
        {
            Lanes node = new(nodes[j]);
            basis -= 2;
            (basis[0], basis[1]) = (a * basis[0], b * basis[1]);
            (a, b) = (a * (first - node), b * (second - node));
        }
    }
}
