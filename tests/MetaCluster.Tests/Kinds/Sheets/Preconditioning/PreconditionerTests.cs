using MetaCluster.Kinds.Sheets.Preconditioning;
using MetaCluster.Tests.Numerics.Transforms;

namespace MetaCluster.Tests.Kinds.Sheets.Preconditioning;

public class PreconditionerTests
{
    [Theory]
    [InlineData(8, 1, 1, false)]
    [InlineData(8, 200, 1, false)]
    [InlineData(8, 200, 7, false)]
    [InlineData(16, 150, 3, false)]
    [InlineData(8, 9, 1, true)]
    [InlineData(8, 150, 4, true)]
    [InlineData(16, 100, 2, true)]
    public void CoupledBlocksInvertTheStandIn(int rank, int nodes, int blocks, bool periodic)
    {
        var random = new Random(nodes);
        var symbol = new Lattice(10, true, 0).Fit(rank);
        Complex[] diagonal = [.. Samples.Next(random, nodes).Select(z => z / z.Magnitude)],
            rhs = Samples.Next(random, nodes);
        var phase = Complex.FromPolarCoordinates(1, 0.7);
        var q = Lattice.Inverse(symbol, diagonal, blocks, true, periodic ? phase : null)(rhs);
        for (int row = 0; row < nodes; row++)
        {
            var field = symbol.Diagonal * q[row];
            for (int j = 0; j < rank; j++)
            {
                Complex ratio = symbol.Ratios[j], weight = symbol.Weights[j],
                    period = Complex.Pow(ratio, nodes);
                for (int n = 0; n < nodes; n++)
                {
                    var images = Complex.Pow(ratio, nodes + n - row) * phase / (1 - period * phase)
                        + Complex.Pow(ratio, nodes + row - n) / (phase - period);
                    field += weight * q[n]
                        * ((n == row ? 0 : Complex.Pow(ratio, Math.Abs(n - row))) + (periodic ? images : 0));
                }
            }

            Assert.InRange((q[row] + diagonal[row] * field - rhs[row]).Magnitude, 0, 2e-6 * q.Max(Complex.Abs));
        }
    }

    [Theory]
    [InlineData(500, 4, false, 4)]
    [InlineData(200, 32, false, 4)]
    [InlineData(100, 16, true, 4)]
    [InlineData(20, 256, true, 8)]
    public void ALosslessLensTakesAFewIterations(double width, double perWavelength, bool stepped, int most)
    {
        var lattice = new Lattice(perWavelength, stepped, 0);
        var diagonal = lattice.Lens(width, 1);
        Assert.InRange(lattice.Iterations(diagonal, Lattice.Inverse(lattice.Fit(8), diagonal, 5), 20), 1, most);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1, 0.3)]
    [InlineData(1, 1.9)]
    [InlineData(0.95, 1)]
    [InlineData(1, -2)]
    public void AGratingOnABackgroundTakesAFewIterations(double magnitude, double phase)
    {
        var lattice = new Lattice(16, false, Complex.FromPolarCoordinates(magnitude, phase));
        var diagonal = lattice.Grating(100);
        Assert.InRange(lattice.Iterations(diagonal, Lattice.Inverse(lattice.Fit(8), diagonal, 3), 20), 1, 5);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    public void AConstantSymbolNeedsNoPoles(double value)
    {
        Complex[] solution = [1, 1, 1];
        new QuasiseparableFactor(RationalSymbol.Fit(_ => value, 0.5, null, 8), [1, 1, 1]).Solve(solution, solution);
        Assert.All(solution, q => Assert.InRange((q - 1 / (1 + value)).Magnitude, 0, 1e-6));
    }
}
