using MetaCluster.Layered;
using MetaCluster.Numerics;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Cascades;

/// <summary>Where two cross-sections meet.</summary>
internal static class Edge
{
    private const double Epsilon = 1.1e-16;

    /// <summary>
    /// U is continuous, and so lies in what both cross-sections leave free; the flux is continuous against that.
    /// With G the fluxes of both on those unknowns, S = 2·G·(GᵀG)⁻¹·Gᵀ − 1: (2) of docs/structure-method.md.
    /// </summary>
    public static Junction Between(Modes left, Modes right, Sector sector)
    {
        int count = sector.Count;
        var shared = sector.Among(unknown => left.Free[unknown] && right.Free[unknown]);
        ComplexMatrix before = left.Fluxes, after = right.Fluxes;
        Complex Flux(in ComplexMatrix own, int n, int i)
        {
            Complex sum = 0;
            foreach (var (unknown, weight) in shared[i])
            {
                sum += weight * own[sector.First + n, unknown];
            }

            return sum;
        }

        var fluxes = ComplexMatrix.Of(
            2 * count, shared.Length, (n, i) => n < count ? Flux(before, n, i) : Flux(after, n - count, i));
        return Of(fluxes, null, [.. Enumerable.Repeat(Complex.One, 2 * count)]);
    }

    /// <summary>
    /// S = 2·G·(GᵀYG)⁻¹·Gᵀ − D, for waves whose admittances Y are not all 1, as on a curved wall. The left side's modes
    /// come first. It uses up G. Where rounding may be as large as `slack`, it takes half the work.
    /// </summary>
    public static Junction Of(ComplexMatrix fluxes, ComplexMatrix? admittances, Complex[] direct, double slack = 0)
    {
        int count = fluxes.Rows / 2;
        double[] squares = new double[fluxes.Columns];
        for (int n = 0; n < fluxes.Rows; n++)
        {
            ReadOnlySpan<double> re = fluxes.Real(n), im = fluxes.Imaginary(n);
            for (int i = 0; i < squares.Length; i++)
            {
                squares[i] += re[i] * re[i] + im[i] * im[i];
            }
        }

        Entrywise.Scale(null, fluxes, ComplexMatrix.Of(1, squares.Length, (_, i) => 1 / Math.Sqrt(squares[i])));
        using var scratch = new Scratch();
        var projection = (slack > 0 ? Unpivoted(fluxes, admittances!.Value, slack, scratch) : null)
            ?? Pivoted(fluxes, admittances);
        ComplexMatrix Quarter(int row, int column)
        {
            var quarter = projection.Slice(column, count, row, count).Transposed();
            Entrywise.Add(1, projection.Slice(row, count, column, count), quarter);
            for (int i = 0; i < count && row == column; i++)
            {
                quarter[i, i] -= direct[row + i];
            }

            return quarter;
        }

        return Junction.Of(Quarter(0, 0), Quarter(count, count), Quarter(count, 0));
    }

    /// <summary>G·(GᵀYG)⁻¹·Gᵀ.</summary>
    private static ComplexMatrix Pivoted(ComplexMatrix fluxes, ComplexMatrix? admittances)
    {
        ComplexMatrix transposed = fluxes.Transposed(), weighted = admittances is null ? fluxes : fluxes.Copy();
        if (admittances is not null)
        {
            Entrywise.Scale(admittances, weighted, null);
        }

        return MatrixProduct.Of(fluxes, GaussJordan.Solve(MatrixProduct.Of(transposed, weighted), transposed));
    }

    /// <summary>The same by a symmetric elimination; or null if that has magnified rounding too far.</summary>
    private static ComplexMatrix? Unpivoted(
        ComplexMatrix fluxes, ComplexMatrix admittances, double slack, Scratch scratch)
    {
        int size = ComplexMatrix.Round(fluxes.Columns, ComplexMatrix.Tile), waves = fluxes.Rows;
        var (weighted, system) =
            (ComplexMatrix.Aligned(waves, size, scratch), ComplexMatrix.Aligned(size, size + waves, scratch));
        fluxes.CopyTo(weighted);
        Entrywise.Scale(ComplexMatrix.Of(1, waves, (_, n) => Complex.Sqrt(-admittances[0, n])), weighted, null);
        MatrixProduct.AddSquare(weighted, system.Corner(size, size));
        for (int i = 0; i < size; i++)
        {
            system[i, i] += i < fluxes.Columns ? 0 : 1;
            for (int n = 0; n < waves; n++)
            {
                system[i, size + n] = i < fluxes.Columns ? fluxes[n, i] : 0;
            }
        }

        double growth = SymmetricElimination.Factor(system, scratch.Array<double>(SymmetricElimination.Size(size)));
        var projection = ComplexMatrix.Aligned(waves, waves, scratch);
        MatrixProduct.AddSquare(system.Slice(0, size, size, waves), projection);
        projection.Mirror();
        return Epsilon * growth <= slack ? projection : null;
    }
}
