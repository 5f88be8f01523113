using MathNet.Numerics.LinearAlgebra;
using MetaCluster.Blocks;
using MetaCluster.Lattices;

namespace MetaCluster.Solvers;

/// <summary>The spectral radius of the discrete T, matrix-free, as the largest Ritz value of restarted Arnoldi iteration.</summary>
internal static class SpectralRadius
{
    private const int Cycles = 4;
    private const double Settled = 1e-3;

    /// <summary>The radius, and whether its Ritz pair settled. It does not where T is far from normal and the radius near 0.</summary>
    public static (double Radius, bool Settled) Of(HalfProblem half)
    {
        var (team, series) = (half.Team, new NeumannSeries(half, false, false));
        int most = (int)Math.Min(team.Level.Lattice.Count, Math.Min(60, 2 * Gmres.RestartLength(team.Level.Lattice.Count)));
        using var start = team.Load(Quantity.Noise);
        double radius = 0;
        for (int cycle = 0; cycle < Cycles; cycle++)
        {
            using var arnoldi = new Arnoldi(team, start, team.Norm(start));
            var columns = new List<Complex[]>();
            do
            {
                columns.Add(arnoldi.Extend(series.Apply(arnoldi.Basis[^1], 1)));
            }
            while (columns.Count < most && columns[^1][^1].Real > 10 * team.Level.Accuracy);

            var evd = Matrix<Complex>.Build.Dense(columns.Count, columns.Count, (i, j) => i < columns[j].Length ? columns[j][i] : 0).Evd(Symmetricity.Asymmetric);
            int top = evd.EigenValues.AbsoluteMaximumIndex();
            var ritz = evd.EigenVectors.Column(top).Normalize(2);
            radius = evd.EigenValues[top].Magnitude;
            if (columns.Count < most || (columns[^1][^1] * ritz[^1]).Magnitude <= Settled * radius)
            {
                return (radius, true);
            }

            team.CombineInto(start, [.. ritz.Select((factor, i) => (factor, arnoldi.Basis[i]))]);
        }

        return (radius, false);
    }

    public static string Describe(Discretisation level)
    {
        var lattice = level.Lattice;
        string span = level.Closure == Closure.Ring ? "periodic operator at the incident wave's Bloch phase" : "windowed operator";
        return FormattableString.Invariant(
            $"{span}, on {lattice.Count} nodes over {lattice.Length / (2 * Math.PI):G4} wavelengths ({2 * Math.PI / lattice.Step:G3} a wavelength)");
    }
}
