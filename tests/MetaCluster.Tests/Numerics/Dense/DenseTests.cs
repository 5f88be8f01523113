using MathNet.Numerics.LinearAlgebra;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Tests.Numerics.Dense;

/// <summary>The dense kernels against MathNet, on sizes that leave every kind of remainder.</summary>
public class DenseTests
{
    [Fact]
    public void ProductsAgreeWithMathNet()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 40; trial++)
        {
            var (rows, depth, columns) = (random.Next(1, 26), random.Next(1, 20), random.Next(1, 60));
            Matrix<Complex> a = Random(random, rows, depth), b = Random(random, depth, columns);
            var product = MatrixProduct.Of(Own(a), Own(b));
            AssertClose(a * b, product);
            MatrixProduct.AddTransposed(Own(a.Transpose()), Own(b), product);
            AssertClose(2 * a * b, product);
        }
    }

    [Fact]
    public void ASymmetricProductIsMadeFromItsUpperTriangle()
    {
        var random = new Random(6);
        foreach (int size in new[] { 4, 8, 12, 16, 20, 26, 44 })
        {
            Matrix<Complex> a = Random(random, 7, size), start = Random(random, size, size), w = Random(random, 7, 7);
            (start, w) = (start + start.Transpose(), w + w.Transpose());
            var sum = ComplexMatrix.Aligned(size, size);
            MatrixProduct.SetUpper(Own(start), Own(a), Own(w * a), sum);
            sum.Mirror();
            AssertClose(start + a.Transpose() * w * a, sum);
            AssertClose(a.Transpose(), Own(a).Transposed());
        }
    }

    [Theory]
    [InlineData(30, 16, 3e-12, 12)]
    [InlineData(9, 40, 3e-4, 4)]
    [InlineData(6, 5, 0, 5)]
    public void ARowSpaceHasTheRankOfTheSingularValues(int rows, int columns, double negligible, int rank)
    {
        var (random, count) = (new Random(7), Math.Min(rows, columns));
        var values = Matrix<Complex>.Build.DenseDiagonal(count, count, n => n < rank ? Math.Pow(0.1, n) : 1e-15);
        var matrix = Random(random, rows, count).QR().Q * values * Random(random, columns, count).QR().Q.Transpose();
        var basis = RowSpace.Of(Own(matrix), negligible / 10);
        Assert.Equal(ComplexMatrix.Round(rank, ComplexMatrix.Tile), basis.Rows);
        AssertClose(
            Matrix<Complex>.Build.DenseDiagonal(basis.Rows, basis.Rows, n => n < rank ? 1 : 0),
            MatrixProduct.Of(basis, basis.Adjoint()));
        var rest = MatrixProduct.Of(MatrixProduct.Of(Own(matrix), basis.Adjoint()), basis);
        Entrywise.Add(-1, Own(matrix), rest);
        Assert.InRange(rest.Norm(), 0, 1e-14);
    }

    [Fact]
    public void EliminationSolvesSystemsThatNeedPivoting()
    {
        var random = new Random(2);
        foreach (int size in new[] { 2, 3, 8, 12, 21, 44 })
        {
            Matrix<Complex> a = Random(random, size, size), b = Random(random, size, random.Next(1, 11));
            a.SetDiagonal(new Complex[size]);
            AssertClose(a.Solve(b), GaussJordan.Solve(Own(a), Own(b)));
        }
    }

    [Fact]
    public void SymmetricEliminationSolvesAndGivesTheSchurComplement()
    {
        var random = new Random(4);
        foreach (var (size, more) in new[] { (4, 4), (8, 20), (12, 8), (28, 12) })
        {
            Matrix<Complex> n = Random(random, size, size), c = Random(random, size, more), b = Random(random, 1, size);
            n += n.Transpose();
            ComplexMatrix rows = Own(n.UpperTriangle().Append(c)), square = new(more, more), x = Own(b);
            double[] factor = new double[SymmetricElimination.Size(size)];
            SymmetricElimination.Factor(rows, factor);
            MatrixProduct.AddSquare(rows.Slice(0, size, size, more), square);
            AssertClose(-c.Transpose() * n.Solve(c), square.Symmetric());
            SymmetricElimination.Solve(factor, x);
            AssertClose(-n.Solve(b.Transpose()), x);
        }
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(0)]
    public void ASmallPivotShowsInTheGrowth(double pivot)
    {
        var rows = Own(Random(new Random(5), 8, 12));
        rows[0, 0] = pivot;
        Assert.False(SymmetricElimination.Factor(rows, new double[SymmetricElimination.Size(8)]) < 1e8);
    }

    [Fact]
    public void APencilWithEqualEigenvaluesGetsOrthonormalVectors()
    {
        // A = Xᵀ·Λ·X and B = Xᵀ·X have the eigenvalues Λ.
        Complex[] spectrum = [0.5, new(2, 1), new(2, 1), new(2, 1), -7, new(0, 300), -4e4];
        var x = Random(new Random(3), spectrum.Length, spectrum.Length)
            + 2 * Matrix<Complex>.Build.DenseIdentity(spectrum.Length);
        Matrix<Complex> a = x.Transpose() * Matrix<Complex>.Build.DenseOfDiagonalArray(spectrum) * x;
        Matrix<Complex> b = x.Transpose() * x;
        var (values, vectors) = SymmetricPencil.Solve(Own(a), Own(b));
        Assert.All(spectrum.Zip(values), pair => Assert.InRange((pair.Second / pair.First - 1).Magnitude, 0, 1e-8));
        AssertClose(
            Matrix<Complex>.Build.DenseIdentity(spectrum.Length),
            MatrixProduct.Of(MatrixProduct.Of(vectors, Own(b)), vectors.Transposed()));
        AssertClose(
            Matrix<Complex>.Build.DenseOfDiagonalArray(spectrum),
            MatrixProduct.Of(MatrixProduct.Of(vectors, Own(a)), vectors.Transposed()));
    }

    private static Matrix<Complex> Random(Random random, int rows, int columns) =>
        Matrix<Complex>.Build.Dense(rows, columns, (_, _) => new(random.NextDouble() - 0.5, random.NextDouble() - 0.5));

    private static ComplexMatrix Own(Matrix<Complex> matrix) =>
        ComplexMatrix.Of(matrix.RowCount, matrix.ColumnCount, matrix.At);

    private static void AssertClose(Matrix<Complex> expected, ComplexMatrix found) =>
        Solving.AssertClose(expected.ToRowMajorArray(), found.ToArray(), 1e-11);
}
