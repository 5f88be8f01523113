using MetaCluster.Kinds.Sheets.Lattices;
using MetaCluster.Kinds.Sheets.Operators;
using MetaCluster.Numerics.Quadrature;

namespace MetaCluster.Tests.Kinds.Sheets.Operators;

public class UniformSweepTests
{
    /// <summary>The input runs along the sheet, where the slow terms add in phase and count most.</summary>
    [Theory]
    [InlineData(1e-6, 1.5, 0, 0, 4001)]
    [InlineData(1e-7, 1.5, 1, 0, 96 * 8 * 5)]
    [InlineData(1e-9, 0.4, 0.6, 0.8, 6000)]
    [InlineData(1e-12, 0.8, -0.3, 0.2, 2500)]
    [InlineData(1e-4, 1.5, 0, 1, 801)]
    [InlineData(1e-7, 0.05, -0.6, 0.7, 130)]
    [InlineData(1e-9, 1.2, 0, 0, 17)]
    public void ProxiesAndTapsGiveTheSumsOfAllTerms(double accuracy, double step, double re, double im, int nodes)
    {
        var level = new SheetDiscretisation(
            new(0, step, 1_000_000, 1), Closure.Background, Window.None, accuracy, false, 0, 0, 0, Guard.None);
        var (kernel, random) = (new UniformKernel(new(level), level, new(re, im)), new Random(nodes));
        Assert.Equal(nodes > 1600, SlowTerms.Of(kernel, 96, nodes / 8) is not null);
        Assert.InRange(new FastTerms(kernel, 0, 56).Reach, 5, 56);

        Complex[] x = [.. Enumerable.Range(0, nodes).Select(n => Complex.Exp(new(random.NextDouble(), step * n)))];
        Complex[] entering = [.. Enumerable.Range(0, 2 * kernel.Exponents.Length).Select(_ => random.NextDouble())];
        Complex[] expected = [.. x.Select(value => kernel.Top * value)], leaving = new Complex[entering.Length];
        for (int i = 0, terms = kernel.Exponents.Length; i < 2 * terms; i++)
        {
            Complex ratio = Complex.Exp(kernel.Exponents[i % terms]), weight = kernel.Weights[i % terms];
            var state = entering[i];
            foreach (int n in Enumerable.Range(0, nodes).Select(n => i < terms ? n : nodes - 1 - n))
            {
                (state, leaving[i]) = (ratio * state + x[n], ratio * leaving[i] + x[n]);
                expected[n] += weight * (state - x[n] / 2);
            }
        }

        var sweep = new UniformSweep(kernel, nodes);
        Complex[] states = new Complex[sweep.SegmentStates], y = new Complex[nodes];
        Solving.AssertClose(leaving, sweep.Begin(x, states).Leaving, accuracy);
        sweep.Finish(x, states, entering, y);
        Solving.AssertClose(expected, y, accuracy);
    }
}
