namespace MetaCluster.Numerics.Interpolants;

internal static class Lagrange
{
    /// <summary>The polynomial that is 1 at one of some nodes, and 0 at the others.</summary>
    public static double At(ReadOnlySpan<double> nodes, int own, double x)
    {
        double product = 1;
        for (int i = 0; i < nodes.Length; i++)
        {
            product *= i == own ? 1 : (x - nodes[i]) / (nodes[own] - nodes[i]);
        }

        return product;
    }
}
