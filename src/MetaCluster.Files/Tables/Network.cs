using MathNet.Numerics.LinearAlgebra;
using MetaCluster.Files.Input;

namespace MetaCluster.Files.Tables;

/// <summary>The S-parameters of a cell at one frequency. S[i, j] leaves by port i for a wave into port j.</summary>
internal sealed record NetworkPoint(Place Place, double Frequency, Matrix<Complex> S);

/// <summary>
/// A Touchstone file as it stands. Stated is each port's reference resistance, if the file gives one.
/// </summary>
internal sealed record Network(
    string Path, NetworkPoint[] Points, string Unit, double[]? Stated, PortComments Comments, Remarks Remarks)
{
    public int Ports => Points[0].S.RowCount;

    public string File => System.IO.Path.GetFileName(Path);

    /// <summary>Whether S was worked out here from volts and amperes, so that Stated is certain.</summary>
    public bool FromImmittances { get; init; }

    /// <summary>
    /// S from Z, Y, H or G parameters m, which are divided by the resistances unless that is done:
    /// S = D(m + 1)⁻¹(m − 1), where D is 1 at a port whose voltage m gives, and −1 where it gives the current.
    /// </summary>
    public static Matrix<Complex> FromImmittance(Matrix<Complex> m, char kind, double[]? resistances)
    {
        double Sign(int port) => kind == 'z' || (kind, port) is ('h', 0) or ('g', 1) ? 1 : -1;
        var scale = Diagonal(m.RowCount, port => Math.Pow(resistances?[port] ?? 1, -Sign(port) / 2));
        var one = Diagonal(m.RowCount, _ => 1);
        m = scale * m * scale;
        return Diagonal(m.RowCount, Sign) * (m + one).Solve(m - one);
    }

    /// <summary>
    /// S′ = K(S − Γ)(1 − ΓS)⁻¹K⁻¹, with Γ = (to − from)/(to + from) and K = (1 − Γ²)^−½ at each port.
    /// </summary>
    public static Matrix<Complex> Renormalise(Matrix<Complex> s, double[] from, double[] to)
    {
        int n = s.RowCount;
        double Step(int port) => (to[port] - from[port]) / (to[port] + from[port]);
        double Root(int port) => Math.Sqrt(1 - Step(port) * Step(port));
        var gamma = Diagonal(n, Step);
        var shifted = (s - gamma) * (Diagonal(n, _ => 1) - gamma * s).Inverse();
        return Diagonal(n, port => 1 / Root(port)) * shifted * Diagonal(n, Root);
    }

    /// <summary>
    /// The orthogonal M for which MᵀSM is single-ended, from rows such as d1,2, c1,2 and s3; or null.
    /// </summary>
    public static Matrix<Complex>? MixedModes(List<string> rows, int ports)
    {
        var m = Matrix<Complex>.Build.Dense(ports, ports);
        foreach (var (i, row) in rows.Take(ports).Index())
        {
            int[] pins = [.. row[1..].Split(',').Select(pin => int.TryParse(pin, out int p) && p <= ports ? p : 0)];
            if (row[0] == 's' && pins is [> 0 and int pin])
            {
                m[i, pin - 1] = 1;
            }
            else if (row[0] is 'd' or 'c' && pins is [> 0 and int plus, > 0 and int minus])
            {
                (m[i, plus - 1], m[i, minus - 1]) = (Math.Sqrt(0.5), row[0] == 'd' ? -Math.Sqrt(0.5) : Math.Sqrt(0.5));
            }
        }

        return rows.Count == ports && (m * m.Transpose() - Diagonal(ports, _ => 1)).L1Norm() < 1e-9 ? m : null;
    }

    private static Matrix<Complex> Diagonal(int size, Func<int, double> entry) =>
        Matrix<Complex>.Build.DenseDiagonal(size, size, i => entry(i));
}
