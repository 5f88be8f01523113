using MetaCluster.Cascades;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Special;

namespace MetaCluster.Kinds.Pillars;

/// <summary>The cross-sections of a basis, and the waves that a current with κ ≥ 0 on the lit face drives.</summary>
internal sealed class LitSections(Basis basis, Side lit, double kappa)
{
    public Basis Basis => basis;

    public double Kappa => kappa;

    public Side Side => lit;

    /// <summary>For each cross-section, its TE and its TM wave.</summary>
    public VerticalWaves[] Driven { get; } =
        SpareThreads.Map(basis.Sections.Length, section => SectionWaves.Of(basis, section).Driven(lit, kappa));

    public SectionWaves this[int section] => SectionWaves.Of(basis, section);

    /// <summary>U and G of the outer modes that make up for the step in each driven wave Jₙ(κr) at a wall.</summary>
    public (ComplexMatrix U, ComplexMatrix G) Jump(int inside, int outside, int n, double radius)
    {
        double[] j = new double[3];
        Bessel.J(n - 1, kappa * radius, j);
        var modes = this[outside];
        WallOverlaps a = modes.Overlaps(Driven[inside]), b = modes.Overlaps(Driven[outside]);
        var u = ComplexMatrix.Of(2, modes.Count, (i, m) => kappa * j[1] * (a.X[i, m] - b.X[i, m]));
        var own = MatrixProduct.Of(u, modes.Turning);
        return (u, ComplexMatrix.Of(2, modes.Count, (i, m) => (j[0] - j[2]) / 2 * (a.Y[i, m] - b.Y[i, m])
            + (j[0] + j[2]) / 2 * (a.W[i, m] - b.W[i, m]) - n / radius * own[i, m]));
    }
}
