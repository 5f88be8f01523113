using MetaCluster.Kinds.Structures;
using MetaCluster.Tests.Kinds.Ridges;
using MetaCluster.Tests.Kinds.Structures;
using static MetaCluster.Tests.Kinds.Ridges.Conical;

namespace MetaCluster.Tests.Kinds.Pillars;

public class FinGradientTests
{
    /// <summary>Some fins are wider than long, and some longer than wide.</summary>
    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 0.03)]
    public void ALensHasTheGradientOfItsDifferences(bool isEllipse, double corner)
    {
        var random = new Random(1);
        double Drawn(double size) => size * (1 + 0.04 * random.NextDouble());
        Fin[] fins = [.. Enumerable.Range(0, 9).Select(i => new Fin(
            i % 3 * 0.55, i / 3 * 0.55, Drawn(i % 2 == 0 ? 0.3 : 0.15), Drawn(i % 2 == 0 ? 0.15 : 0.3), 37 * i))];
        var focus = new FocusObjective(new(0.4, 1.2)) { Sizes = (0.29, 0.36), Fins = new(0.46, 0.54, false) };
        Sensitivity Solve(Func<Fin, int, Fin> change) => focus.Pose(
            new Structure([FinSamples.Fins(new(isEllipse, corner), 2.6, [.. fins.Select(change)])])
                .Under(Wave(20, 40, 1, new(0, 0.7), Side.Below), 1e-2)).Solve().Sensitivity!;
        double[] gradient = Solve((fin, _) => fin).Gradient, steps = [1e-3, 1e-3, 0.5];
        foreach (var (number, step) in steps.Index())
        {
            double[] way = [.. fins.Select(_ => step * (2 * random.NextDouble() - 1))];
            double Value(int sign) => Solve((fin, i) => number switch
            {
                0 => fin with { Width = fin.Width + sign * way[i] },
                1 => fin with { Length = fin.Length + sign * way[i] },
                _ => fin with { Angle = fin.Angle + sign * way[i] },
            }).Value;
            double[] terms = [.. way.Select((change, i) => change * gradient[3 * i + number])];
            Assert.Equal((Value(1) - Value(-1)) / 2, terms.Sum(), 2e-3 * terms.Sum(Math.Abs));
        }
    }

    /// <summary>The cell has a fin in one layer, and a round pillar in another.</summary>
    [Theory]
    [InlineData(true, 0, 5e-4)]
    [InlineData(false, 0.04, 1e-2)]
    [InlineData(false, 0, 2.5e-2)]
    public void ACellHasTheGradientOfItsDifferences(bool isEllipse, double corner, double share)
    {
        double[] given = [0.2, 0.18, 0.34, 25], steps = [1e-4, 1e-4, 1e-4, 0.05];
        Sensitivity Solve(double[] x) => new OrderObjective(1, false).Pose(FinSamples.Cell(
                1.3,
                0.5,
                new(0.1, 1, 2, []) { Pillars = [new(0.6, 0.1, x[0])] },
                FinSamples.Fins(new(isEllipse, corner), 2.6, new Fin(0, 0, x[1], x[2], x[3])))
            .Under(Wave(5, 40, 1, new(0.3, 0.7), Side.Below), 1e-2)).Solve().Sensitivity!;
        double[] gradient = Solve(given).Gradient;
        foreach (var (number, step) in steps.Index())
        {
            double Value(int sign) => Solve([.. given.Select((x, i) => i == number ? x + sign * step : x)]).Value;
            double difference = (Value(1) - Value(-1)) / (2 * step);
            Assert.Equal(difference, gradient[number], share * Math.Abs(difference));
        }
    }
}
