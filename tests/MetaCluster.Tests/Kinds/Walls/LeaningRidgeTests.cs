using MetaCluster.Kinds.Structures;
using MetaCluster.Tests.Kinds.Structures;
using static MetaCluster.Tests.Kinds.Walls.WallSamples;

namespace MetaCluster.Tests.Kinds.Walls;

/// <summary>
/// Leaning ridges between modes: against the triangles, against themselves turned, and by their laws.
/// </summary>
public sealed class LeaningRidgeTests
{
    private static readonly Complex[] Materials = [2.4, 3.5, new(1.8, 0.2), new(0.2, 3.3)];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AGratingHasTheFieldOfItsTriangles(int seed)
    {
        var random = new Random(seed);
        var grating =
            new Structure([Drawn(random, seed, new Ridge(0.3, 0.3))]) { Period = 0.6 + 0.4 * random.NextDouble() };
        var problem = Lit(grating, seed, 120 * random.NextDouble() - 60, 360 * random.NextDouble());

        // A slanted metal in a vector field is limited by rounding, as docs/walls.md says.
        double tolerance = seed % 3 < 2 ? Tolerance : grating.Layers[0].RidgeIndex.Imaginary > 1 ? 3e-3 : 1e-3;
        AssertAlikeInModes(problem with { Components = seed % 2 == 0, Power = true, Tolerance = tolerance });
    }

    [Theory]
    [InlineData(0, 0.0)]
    [InlineData(1, 0.03)]
    [InlineData(4, -0.02)]
    [InlineData(2, 0.01)]
    public void SoHasOneWhoseLayersOverlap(int seed, double offset)
    {
        Layer[] layers =
        [
            new(0.2, 1, 2, [new(0.3, 0.3)]) { Sidewall = 15, Slant = seed == 4 ? 12 : 0 },
            new(0.1, 1, 1.5, [new(0.3 + offset, 0.3 - 0.2 * double.TanPi(15 / 180.0))]) { Sidewall = 400 * offset },
        ];
        AssertAlikeInModes(Lit(new(layers) { Period = 0.8 }, seed, 20, 50) with { Tolerance = 1e-3 });
    }

    /// <summary>Turned until its walls lie level, a parallelogram in empty space is another slanted ridge.</summary>
    [Theory]
    [InlineData(Polarization.Ez, 25)]
    [InlineData(Polarization.Hz, 25)]
    [InlineData(Polarization.Hz, -50)]
    public void AParallelogramScattersAlikeOnItsSide(Polarization polarization, double slant)
    {
        var (width, height, cos) = (0.3, 0.45, double.CosPi(slant / 180));
        Complex[] places = [new(0.05, 0.02), new(-0.24, 0.1), new(0.1, 0.5), new(2, -3), new(-0.3, -0.26)];
        Complex[] Field(double across, double up, double lean, Complex turn)
        {
            Point At(Complex z) => new((z * turn).Real, (z * turn).Imaginary + up / 2);
            var ridge = new Structure([new(up, 1, 2.2, [new(0, across)]) { Slant = lean }]);
            var problem = new Problem(1, ridge, new LineSource(At(new(-1.2, slant > 0 ? 0.9 : -0.9))))
            {
                Polarization = polarization,
                Orders = [Order.Exact],
                Tolerance = Tolerance,
                Points = [.. places.Select(At)],
            };
            return [.. problem.Reach().Results[0].Points];
        }

        var turn = Complex.FromPolarCoordinates(1, double.DegreesToRadians(slant - 90));
        AssertClose(Field(width, height, slant, 1), Field(height / cos, width * cos, -slant, turn), 2 * Tolerance);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AHairOfLeanGivesTheUprightDevice(int seed)
    {
        var upright = new Layer(0.3, 1, Materials[seed % 3], [new(-0.4, 0.2), new(0.1, 0.3), new(0.6, 0.15)]);
        var problem = Lit(new([new(0.15, 2, 2, []), upright]) { Pitch = 0.5 }, seed, 25, 40) with { Power = true };
        problem = seed % 3 == 2 ? problem with { Tolerance = 1e-3 }
            : problem with { Orders = [Order.Series(0), Order.Exact] };
        var leaning = upright with { Sidewall = seed % 2 * 1e-5, Slant = seed % 4 == 1 ? 0 : 1e-5 };
        var structure = (Structure)problem.Scatterer;
        AssertAlike(problem, problem with { Scatterer = structure with { Layers = [structure.Layers[0], leaning] } });
    }

    /// <summary>The heat is integrated. The ridges overhang each other, on a slab that guides.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void ADeviceBalancesItsPowerOnAnyBlocks(int seed)
    {
        var random = new Random(seed);
        var layer = Drawn(random, seed + 1, new(-0.4, 0.25), new(0.05, 0.3), new(0.5, 0.25));
        var structure = new Structure([new(0.15, 2, 2, []), layer with { RidgeIndex = new(2, 0.3) }])
        {
            Stop = seed == 3 ? new(0, -2, 1.5) : null,
        };
        var problem = Lit(structure, seed % 6, 25, 40) with { Power = true, Tolerance = 1e-3 };
        problem = problem with
        {
            Source = seed switch
            {
                1 or 3 => new GaussianBeam(1.5, 15, new(0, 0), (Side)(seed / 2)),
                4 => new LineSource(new(0.2, 0.6)),
                6 or 7 => new GuidedSource(0, 2 * seed - 13),
                _ => problem.Source,
            },
        };
        var result = problem.Reach().Results[0];
        Assert.InRange(result.Power!.Absorbed, 1e-3, 2);
        Assert.Equal(0, result.Power.Imbalance!.Value, 3e-4);
        AssertAlike(problem, problem with { Blocks = 5 });
    }

    [Theory]
    [InlineData(Polarization.Ez, 0, 12)]
    [InlineData(Polarization.Hz, 20, -8)]
    [InlineData(Polarization.Ez, -15, 0)]
    public void TheGradientIsThatOfCentralDifferences(Polarization polarization, double slant, double sidewall)
    {
        var (layer, random) = (Samples.Trio.Layers[0] with { Slant = slant, Sidewall = sidewall }, new Random(3));
        double[] by = [.. Enumerable.Range(0, 6).Select(_ => random.NextDouble() - 0.5)];
        Sensitivity At(double step) => new FocusObjective(new(0.3, 2)).Pose(
            new Structure(
            [
                layer with
                {
                    Ridges = [.. layer.Ridges.Select((own, i) => new Ridge(
                        own.Centre + step * (by[2 * i] + by[2 * i + 1]) / 2,
                            own.Width + step * (by[2 * i + 1] - by[2 * i])))],
                },
            ]).Lit(new PlaneWave(10, Side.Below), polarization, 1e-4)).Solve().Sensitivity!;
        double[] gradient = At(0).Gradient;
        Assert.Equal(
            (At(2e-4).Value - At(-2e-4).Value) / 4e-4, gradient.Zip(by, (g, d) => g * d).Sum(),
                1e-4 * gradient.Max(Math.Abs));
    }

    /// <summary>A film of nothing sends a grating to the modes.</summary>
    private static void AssertAlikeInModes(Problem problem) => AssertAlike(problem, problem with
    {
        Scatterer = (Structure)problem.Scatterer with { Films = [new(1, Samples.Nothing, Samples.Nothing, [])] },
    });

    /// <summary>By the seed: a sidewall, a slant, or both.</summary>
    private static Layer Drawn(Random random, int seed, params Ridge[] ridges) =>
        new(0.15 + 0.2 * random.NextDouble(), 1, Materials[seed % 4], ridges)
        {
            Slant = (seed + seed / 3) % 3 == 0 ? 0 : 80 * random.NextDouble() - 40,
            Sidewall = (seed + seed / 3) % 3 == 1 ? 0 : 30 * random.NextDouble() - 15,
        };
}
