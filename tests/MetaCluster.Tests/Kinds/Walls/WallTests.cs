using MetaCluster.Kinds.Pillars.Radiating;
using MetaCluster.Kinds.Structures;
using static MetaCluster.Tests.Kinds.Walls.WallSamples;

namespace MetaCluster.Tests.Kinds.Walls;

/// <summary>
/// The triangles against the modal method, where both apply, and against what any solution must obey.
/// </summary>
public sealed class WallTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void UprightWallsGiveTheModalField(int seed)
    {
        var random = new Random(seed);
        double Any(double from, double to) => double.Lerp(from, to, random.NextDouble());
        Complex[] materials = [2.4, 3.5, new(1.8, 0.2), new(0.2, 3.3)];
        Layer[] layers =
        [
            new(Any(0.05, 0.3), 1.5, 1, [new(Any(-2, 2), Any(0.1, 0.5))]),
            new(Any(0.1, 0.4), 1, materials[seed % 4], [new(Any(-2, 2), Any(0.1, 0.5))]),
        ];
        var upright = new Structure(layers) { Period = Any(0.6, 1.2) };
        var problem = Lit(upright, seed, Any(-60, 60), Any(0, 360)) with { Components = true, Power = true };
        var leaning = upright with { Layers = [layers[0], layers[1] with { Slant = 1e-7 }] };
        AssertAlike(problem, problem with { Scatterer = leaning });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void ACoatingOfUprightRidgesIsTheRectanglesThatItFills(int seed)
    {
        // The ridges have the coating's index, so that each slab has two materials.
        var coated = new Structure([new(0.3, 1, 2, [new(0.1, 0.2), new(0.35, 0.2)]) { Coating = new(0.04, 2) }]);
        var slabs = new Structure([new(0.04, 2, 2, []), new(0.3, 1, 2, [new(0.225, 0.53)])]);
        AssertAlike(Lit(slabs with { Period = 0.9 }, seed, 20, 50), Lit(coated with { Period = 0.9 }, seed, 20, 50));
    }

    [Fact]
    public void ACoatingHasItsThicknessAcrossALeaningWall()
    {
        double flare = 0.05 / double.CosPi(0.15), lean = double.TanPi(0.15);
        var ridge = new Layer(0.3, 1, 2, [new(0, 0.3)]) { Slant = 27 };
        Layer[] grown = [new(0.05, 2, 2, []), ridge with { Ridges = [new(0.05 * lean, 0.3 + 2 * flare)] }];
        AssertAlike(
            Lit(new(grown) { Period = 0.8 }, 1, 10, 0),
            Lit(new([ridge with { Coating = new(0.05, 2) }]) { Period = 0.8 }, 1, 10, 0));
    }

    /// <summary>The polygons overlap, overhang and have sharp corners, and their coating absorbs.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void AnyShapesBalanceTheirPowerAndAreReciprocal(int seed)
    {
        var random = new Random(seed);
        Vertex[] Star() => 3 * random.NextDouble() is var x
            ? [.. Enumerable.Range(0, 5)
                .Select(i =>
                    Complex.FromPolarCoordinates(0.3 + 0.7 * random.NextDouble(), 1.25 * i + random.NextDouble() / 2))
                .Select(at => new Vertex(x + 0.3 * at.Real, 0.15 * (1 + at.Imaginary)))]
            : [];
        var layer = new Layer(0.3, 1, 2, [new(0, 0.2)])
        {
            Slant = 60 * random.NextDouble(),
            Sidewall = 20 * random.NextDouble() - 10,
            Polygons = [Star()],
            Coating = seed % 2 == 0 ? new(0.03, new(1.5, 0.3)) : null,
        };
        var problem = Lit(new([layer]) { Period = 0.8 }, seed % 3, 25, 40) with { Power = true, Tolerance = 1e-3 };
        var wave = (PlaneWave)problem.Source;
        var back =
            problem with { Source = new PlaneWave(-25, wave.From) { Azimuth = wave.Azimuth, Jones = wave.Jones } };
        Result[] both = [problem.Reach().Results[0], back.Reach().Results[0]];
        Assert.Equal(0, both[0].Power!.Imbalance!.Value, 1e-4);
        Complex Specular(Result result)
        {
            var orders = result.Find(Datasets.Diffraction)!;
            int at = orders.Get<double>("angle").Index().First(own => Math.Abs(Math.Abs(own.Item) - 25) < 1e-6).Index;
            return orders.Columns.Where(own => own.Values is Complex[]).Select(own => ((Complex[])own.Values)[at])
                .Last();
        }

        Assert.Equal(Specular(both[0]).Magnitude, Specular(both[1]).Magnitude, 1e-4);
    }
}
