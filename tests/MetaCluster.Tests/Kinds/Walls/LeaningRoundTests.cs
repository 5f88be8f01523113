using MetaCluster.Kinds.Structures;
using MetaCluster.Tests.Kinds.Ridges;
using MetaCluster.Tests.Kinds.Rings;
using MetaCluster.Tests.Kinds.Structures;
using static MetaCluster.Tests.Kinds.Ridges.Conical;
using static MetaCluster.Tests.Kinds.Walls.WallSamples;

namespace MetaCluster.Tests.Kinds.Walls;

/// <summary>Rings and pillars with leaning walls, with the vacuum wavelength as the unit of length.</summary>
public sealed class LeaningRoundTests
{
    private static readonly Location[] Far = [new(0.1, 0.3, 1.2), new(-0.2, 0.1, -0.6)];

    /// <summary>In the zone on both sides of a wall, in the core, and just under the foot.</summary>
    private static readonly Location[] Near =
        [new(0.09, 0.13, 0.04), new(-0.13, 0.1, 0.17), new(0.02, 0, 0.1), new(0, 0.14, -0.05), .. Far];

    public static TheoryData<string> Kinds => ["rings", "cell", "lens"];

    /// <summary>
    /// A wall between two all but equal materials changes nothing, but lays a wide, tilted zone over an upright one.
    /// </summary>
    [Theory]
    [MemberData(nameof(Kinds))]
    public void APhantomWallLeavesTheUprightField(string kind)
    {
        Layer real = new(0.1, 1, new(2.2, 0.1), []), phantom = new(0.12, 1, 1 + 1e-9, []) { Sidewall = 40 };
        Problem Of(Structure own) => own.Under(Wave(
            kind == "rings" ? 0 : 25, 40, 1, 0.7 * Samples.I), 1e-2, Near) with
        { Power = true, Components = true };
        var (upright, leaning) = (Of(Round(kind, real)) with { Tolerance = 1e-3 }, Of(Round(kind, real, phantom)));
        var (expected, found) = (upright.Exact(), leaning.Exact());
        AssertClose(expected.Electric(), found.Electric(), 2e-3);
        AssertClose(expected.Magnetic(), found.Magnetic(), 2e-3);
        Assert.Equal(expected.Power!.Absorbed, found.Power!.Absorbed, 5e-4);
    }

    /// <summary>The two share the zone's elements, but not the way to them, or from them to the field.</summary>
    [Fact]
    public void AConeIsTheSameAsARingAndAsAPillar()
    {
        var layer = new Layer(0.22, 1, 2.4, []) { Sidewall = 20 };
        var disc = new Structure([layer with { Ridges = [new(0.075, 0.15)] }]) { Concentric = true };
        var (pillar, wave) =
            (new Structure([layer with { Pillars = [new(0, 0, 0.3)] }]), Wave(20, 70, 0.5, Samples.I, Side.Below));
        AssertClose(
            disc.Under(wave, 1e-2, Near).Exact().Electric(), pillar.Under(wave, 1e-2, Near).Exact().Electric(), 3e-3);
    }

    /// <summary>To first order in the contrast, a cone in empty space scatters by the transform of its shape.</summary>
    [Fact]
    public void AFaintConeScattersAsBornSays()
    {
        const double Contrast = 1e-3, Height = 0.4, Radius = 0.3, Angle = 25, Away = 2000;
        var cone =
            new Structure([new(Height, 1, Math.Sqrt(1 + Contrast), [new(Radius / 2, Radius)]) { Sidewall = Angle }]);
        var problem = (cone with { Concentric = true })
            .Under(Wave(0, 0, 1, 0), 1e-5, new Location(0, 0, Away)) with
        { Media = new(1, 1) };
        Complex Back(double z) => Complex.FromPolarCoordinates(
            Math.PI * Math.Pow(Radius - (z - Height / 2) * double.TanPi(Angle / 180), 2), Samples.K * (Away - 2 * z));
        var expected = Enumerable.Range(0, 1000).Select(i => Back((i + 0.5) * Height / 1000)).Aggregate(Complex.Add)
            * Height / 1000 * Contrast * Samples.K * Samples.K / (4 * Math.PI * Away);
        AssertClose([expected], [problem.Exact().Electric()[0] - 1], 5e-3);
    }

    [Theory]
    [InlineData("rings", -15)]
    [InlineData("cell", 15)]
    public void TheHeatOfALeaningWallBalancesThePower(string kind, double sidewall)
    {
        var structure = Round(kind, new Layer(0.22, 1, new(2.4, 0.3), []) { Sidewall = sidewall });
        var power = (structure.Under(Wave(kind == "cell" ? 30 : 0, 40, 1, 0.5), 1e-3, Far) with { Power = true })
            .Exact().Power!;
        Assert.InRange(power.Absorbed, 0.02, 1);
        Assert.Equal(0, power.Imbalance!.Value, 1e-4);
    }

    /// <summary>The outer rings share their junctions, and order 0 solves their cells as leaning gratings.</summary>
    [Fact]
    public void AHairOfLeanGivesTheUprightLensOfRings()
    {
        var lens =
            RingSamples.Of(0.2, 1.8, [.. Enumerable.Range(1, 22).Select(i => new Ridge(0.4 * i, 0.1 + i % 7 * 0.03))]);
        var problem = (lens with { Pitch = 0.4 })
            .Round(RingSamples.Beam(6, 0, 1, 0), 1e-2, new Location(0, 0, -8), new(7.25, 0, 0.1))
            with
        { Orders = [Order.Series(0), Order.Exact] };
        var leaning = lens with { Pitch = 0.4, Layers = [lens.Layers[0] with { Sidewall = 1e-5 }] };
        AssertAlike(problem with { Tolerance = 1e-3 }, problem with { Scatterer = leaning, Blocks = 2 }, 1e-3);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void TheGradientIsTheSlopeOfTheValue(string kind)
    {
        const double Step = 2e-4;
        Objective goal = kind == "cell" ? new OrderObjective(0, true) : new FocusObjective(new(0.2, -0.9));
        var layer = new Layer(0.22, 1, 2.2, []) { Sidewall = 12 };
        Sensitivity At(double step) =>
            goal.Pose(Round(kind, 0.3 + step, layer).Under(Wave(0, 0, 1, 0), 5e-3)).Solve().Sensitivity!;
        double[] gradient = At(0).Gradient;
        double slope = (At(Step).Value - At(-Step).Value) / (2 * Step);
        Assert.Equal(slope, kind == "rings" ? (gradient[1] + gradient[3] - gradient[2]) / 2
            : gradient.Sum(), (kind == "lens" ? 5e-3 : 1e-3) * Math.Abs(slope));
    }

    private static Structure Round(string kind, params Layer[] layers) => Round(kind, 0.3, layers);

    /// <summary>A disc and a ring, a lattice of pillars, or two of them.</summary>
    private static Structure Round(string kind, double size, params Layer[] layers) => kind switch
    {
        "rings" => new([.. layers.Select(
            own => own with { Ridges = [new(size / 4, size / 2), new(0.5, size)] })])
        { Concentric = true },
        "cell" => new([.. layers.Select(own => own with { Pillars = [new(0, 0, size)] })])
        {
            Lattice =
            new(new(0.7, 0), new(0, 0.7))
        },
        _ => new([.. layers.Select(own => own with { Pillars = [new(0, 0, size), new(0.7, 0, size)] })]),
    };
}
