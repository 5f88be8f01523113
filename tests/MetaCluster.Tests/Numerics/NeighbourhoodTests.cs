using MetaCluster.Numerics;

namespace MetaCluster.Tests.Numerics;

public sealed class NeighbourhoodTests
{
    /// <summary>Full cells have a table, and nearly empty ones are searched.</summary>
    [Theory]
    [InlineData(300, 1, 0.1)]
    [InlineData(300, 1, 0.001)]
    [InlineData(40, 0, 0.05)]
    [InlineData(1, 1, 1)]
    [InlineData(0, 1, 1)]
    public void ItFindsWhatAllPairsDo(int count, double height, double cell)
    {
        var random = new Random(count);
        Complex Point(double span) => span * new Complex(random.NextDouble() - 0.5, height * random.NextDouble() - 0.5);
        Complex[] points = [.. Enumerable.Range(0, count).Select(_ => Point(1))];
        var near = new Neighbourhood(points, cell);
        foreach (var centre in points.Concat(Enumerable.Range(0, 300).Select(_ => Point(3))))
        {
            double radius = Math.Pow(random.NextDouble(), 3);
            Assert.Equal(
                Enumerable.Range(0, count).Where(p => (points[p] - centre).Magnitude <= radius),
                near.Within(centre, radius, []).Order());
        }
    }
}
