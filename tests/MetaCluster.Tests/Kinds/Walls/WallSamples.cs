using MetaCluster.Kinds.Structures;

namespace MetaCluster.Tests.Kinds.Walls;

/// <summary>The lights under which leaning walls are tried, and the comparison of all that two solves give.</summary>
internal static class WallSamples
{
    public const double Tolerance = 1e-4;

    /// <summary>By the seed: Ez, Hz or a vector field; over glass from either side, a metal, or a mirror.</summary>
    public static Problem Lit(Structure structure, int seed, double angle, double azimuth)
    {
        (double X, double Y)[] places = [(0.33, 2), (-3.1, 0.78), (1.01, 0.021), (0.4, -0.05), (7, -1.3)];
        places = seed / 3 == 3 ? places[..3] : places;
        var from = seed / 3 == 1 ? Side.Below : Side.Above;
        var problem = new Problem(1, structure, new PlaneWave(angle, from))
        {
            Media = new(1, (seed / 3) switch { 2 => new Complex(0.5, 3), 3 => null, _ => 1.45 }),
            Orders = [Order.Exact],
            Tolerance = Tolerance,
        };
        return seed % 3 < 2
            ? problem with
            {
                Polarization = seed % 3 == 0 ? Polarization.Ez : Polarization.Hz,
                Points = [.. places.Select(at => new Point(at.X, at.Y))],
            }
            : problem with
            {
                Dimensions = 3,
                Source = new PlaneWave(angle, from)
                {
                    Azimuth = azimuth,
                    Jones = seed == 2 ? new(0, 1) : new(0.6, new(0, 1)),
                },
                Locations = [.. places.Select(at => new Location(at.X, 0.3, at.Y))],
            };
    }

    public static void AssertAlike(Problem expected, Problem found, double? allowed = null)
    {
        foreach (var (set, b) in expected.Reach().Results.Zip(found.Reach().Results)
            .SelectMany(both => both.First.Data.Select(set => (set, both.Second))))
        {
            static Complex[] Values(Dataset own) =>
            [
                .. own.Columns.Where(column => column.Name is not ("angle" or "azimuth")).SelectMany(column =>
                    column.Values as Complex[]
                        ?? (column.Values as double[])?.Select(x => new Complex(double.IsNaN(x) ? 0 : x, 0)) ?? []),
            ];
            var (first, second) = (Values(set), Values(b.Find(set.Name)!));
            Assert.Equal(first.Length, second.Length);
            Assert.All(first.Zip(second), own => Assert.True(
                (own.First - own.Second)
                    .Magnitude < (allowed ?? 3 * found.Tolerance) * Math.Max(1, first.Max(Complex.Abs)),
                $"{set.Name}: {own}"));
        }
    }
}
