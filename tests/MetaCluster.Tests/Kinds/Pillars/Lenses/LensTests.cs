using MetaCluster.Distributed.Blocks;
using MetaCluster.Kinds.Pillars.Lenses;
using MetaCluster.Kinds.Structures;
using MetaCluster.Refining;
using MetaCluster.Tests.Kinds.Ridges;
using MetaCluster.Tests.Kinds.Structures;
using static MetaCluster.Tests.Kinds.Pillars.Lenses.SmallLenses;
using static MetaCluster.Tests.Kinds.Ridges.Conical;
using static MetaCluster.Tests.Kinds.Structures.Samples;

namespace MetaCluster.Tests.Kinds.Pillars.Lenses;

public class LensTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 4)];

    /// <summary>
    /// The rings' solver shares nothing with the reduced basis: it has the source's own driven waves.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void OnePillarIsADisc(int seed)
    {
        var random = new Random(seed);
        var (wave, diameter) = (Wave(random), 0.2 + 0.4 * random.NextDouble());
        Layer film = new(0.15, seed % 2 == 0 ? 2.1 : 1.2, 1, []), layer = new(0.3, 1, new(3, 0.1 * (seed / 2)), []);
        var disc =
            new Structure([film, layer with { Ridges = [new(diameter / 4, diameter / 2)] }]) { Concentric = true };
        var pillar = new Structure([film, layer with { Pillars = [new(0, 0, diameter)] }]);
        var found = pillar.Under(wave, 3e-4, Far).Exact();
        AssertClose(disc.Under(wave, 1e-4, Far).Exact().Electric(), found.Electric(), found.ErrorEstimate);
    }

    /// <summary>No mirror plane, empty sites, and a film that guides.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheEstimateCoversTheErrorAndPowerBalances(int seed)
    {
        var random = new Random(seed);
        var lens = SmallLenses.Of(
            Sites(5, 4, seed % 2 == 1, (_, _) => random.Next(8) == 0 ? 0 : 0.1 + 0.22 * random.NextDouble()));
        lens = seed < 2 ? lens : lens with { Layers = [new(0.12, 2, 1, []), lens.Layers[0]] };
        var problem = lens.Under(Wave(random), 1e-2, Far) with { Power = true };
        Result coarse = problem.Exact(), fine = (problem with { Tolerance = 5e-4 }).Exact();
        Assert.NotNull(PlacementOf(problem).Grid);
        AssertClose(fine.Electric(), coarse.Electric(), coarse.ErrorEstimate);
        Assert.InRange(Math.Abs(fine.Power!.Imbalance!.Value), 0, 2e-4);
        Assert.Equal(seed >= 2, fine.Power.Guided > 1e-3);
    }

    /// <summary>Bands of 8 rows and of fewer, on two blocks, in all four classes.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void PackedParcelsChangeTheFieldByLessThanTheEstimateGrows(bool hexagonal)
    {
        var random = new Random(5);
        var lens = SmallLenses.Of(Sites(15, 21, hexagonal, (_, _) => 0.1 + 0.05 * random.Next(5)));
        var problem = lens.Under(Wave(random), 1e-2, Far);
        Result Solve(double sites)
        {
            var plan = new LensPlan(problem, lens) { PackedSites = sites };
            return new Stages(problem, plan, 1L << 32, [])
                .Run(new SerialExchange(plan.CreateBranch), (_, _) => { }, default).Get(Order.Exact);
        }

        Result plain = Solve(double.PositiveInfinity), packed = Solve(0);
        Assert.InRange(Distance(plain.Electric(), packed.Electric()), 1e-7, packed.ErrorEstimate - plain.ErrorEstimate);
    }

    /// <summary>
    /// A shift far below the tolerance takes the pillars off their lattice, and the lens off its mirrors.
    /// </summary>
    [Theory]
    [InlineData(5, 4, false, 0, 0, 3)]
    [InlineData(4, 5, true, 30, 0, 3)]
    [InlineData(4, 3, false, 20, 0.03, 2)]
    [InlineData(12, 1, false, 0, 0.01, 2)]
    public void TheConvolutionIsTheSumOverPairs(
        int columns, int rows, bool hexagonal, double angle, double tilt, int mirrors)
    {
        var lens =
            SmallLenses.Of(Sites(columns, rows, hexagonal, (x, y) => 0.3 - 0.015 * (x * x + 2 * y * y) + tilt * x));
        var wave = Wave(angle, 0, 1, hexagonal ? I : 0, Side.Below);
        var on = lens.Under(wave, 1e-3, Far);
        var off = lens.With((pillar, i) => pillar with { X = pillar.X + (i == 1 ? 5e-6 : 0) }).Under(wave, 1e-3, Far);
        Assert.Equal((mirrors, hexagonal), (PlacementOf(on).Mirrors, PlacementOf(on).Grid!.Centred));
        Assert.Null(PlacementOf(off).Grid);
        AssertClose(off.Exact().Electric(), on.Exact().Electric(), 2e-4);
    }

    /// <summary>
    /// Long transforms of an odd and an even number of sites, in both precisions.
    /// </summary>
    [Theory]
    [InlineData(91, 1, 1e-3)]
    [InlineData(1, 100, 1e-3)]
    [InlineData(2, 19, 1e-5)]
    public void SoItIsOnALongStrip(int columns, int rows, double tolerance)
    {
        var random = new Random(rows);
        var lens = SmallLenses.Of(Sites(columns, rows, false, (_, _) => 0.1 + 0.05 * random.Next(2)), 1.6);
        var on = lens.Under(Wave(20, 30, 1, I), tolerance, Far);
        var off = lens.With((pillar, i) => pillar with { X = pillar.X + (i == 1 ? tolerance / 200 : 0) })
            .Under(Wave(20, 30, 1, I), tolerance, Far);
        Assert.NotNull(PlacementOf(on).Grid);
        Assert.Null(PlacementOf(off).Grid);
        AssertClose(off.Exact().Electric(), on.Exact().Electric(), tolerance / 20);
    }

    /// <summary>The slab's waves hardly decay across the lattice, and resonate with it.</summary>
    [Fact]
    public void HolesInASlabThatGuidesTakeFewSteps()
    {
        var holes = Sites(15, 15, false, (_, _) => 0.13).Select(p => p with { X = 0.774 * p.X, Y = 0.774 * p.Y });
        var slab = new Structure([new(0.142, 3.48, 1, []) { Pillars = [.. holes] }]);
        var solution = (slab.Under(Wave(0, 0, 1, 0), 5e-3, Far) with { Power = true }).Reach();
        Assert.InRange(solution.Iterations, 1, 50);
        Assert.InRange(Math.Abs(solution.Results[0].Power!.Imbalance!.Value), 0, 1e-3);
    }

    [Fact]
    public void TurningALensTurnsItsField()
    {
        var (turn, random) = (Complex.FromPolarCoordinates(1, Math.PI / 9), new Random(1));
        var lens = SmallLenses.Of(Sites(5, 5, true, (_, _) => 0.1 + 0.2 * random.NextDouble()));
        var turned = lens.With(
            (p, _) => p with { X = (new Complex(p.X, p.Y) * turn).Real, Y = (new Complex(p.X, p.Y) * turn).Imaginary });
        var problem = turned.Under(Wave(25, 30, 1, 0.5 * I), 1e-3, new Location(0, 0, 1.2));
        Complex[] e = lens.Under(Wave(25, 10, 1, 0.5 * I), 1e-3, new Location(0, 0, 1.2)).Exact().Electric();
        Assert.NotEqual(0, PlacementOf(problem).Grid!.Angle);
        AssertClose(
            [turn.Real * e[0] - turn.Imaginary * e[1], turn.Imaginary * e[0] + turn.Real * e[1], e[2]],
            problem.Exact().Electric(),
            2e-4);
    }

    /// <summary>The wave that retraces a scattered one scatters as strongly back along the first.</summary>
    [Fact]
    public void ScatteringIsReciprocal()
    {
        var random = new Random(2);
        var lens = SmallLenses.Of(Sites(4, 3, false, (_, _) => 0.1 + 0.22 * random.NextDouble()), new(2.8, 0.05));
        Complex Scattered(double from, double to) =>
            (lens.Under(Wave(from, 0, 0, 1), 1e-3) with { Pattern = new(to, to, 1) }).Exact()
                .Find("pattern")!.Columns.Select(own => own.Values).OfType<Complex[]>().ElementAt(1)[0];
        Complex forth = Scattered(20, 50), back = Scattered(-50, -20);
        Assert.InRange(forth.Magnitude, 0.05, 100);
        Assert.InRange((forth - back).Magnitude, 0, 1e-3 * forth.Magnitude);
    }

    /// <summary>Small pillars stand closer than the wide one could, and caps follow no one rule.</summary>
    [Fact]
    public void UnlikePillarsConvergeAndBalance()
    {
        Pillar[] pillars = [new(0, 0, 0.5), new(0.45, 0, 0.15), new(0.5, 0.27, 0.2), new(-0.3, 0.5, 0.3)];
        var lens = SmallLenses.Of(pillars, 2);
        Pillar[] caps = [new(0, 0, 0.2), new(0.45, 0, 0.12), new(-0.3, 0.5, 0.25)];
        lens = lens with { Layers = [lens.Layers[0], new(0.08, 1, 1.5, []) { Pillars = caps }] };
        var problem = lens.Under(Wave(30, 40, 1, I), 1e-2, Far) with { Power = true };
        Result coarse = problem.Exact(), fine = (problem with { Tolerance = 1e-3 }).Exact();
        AssertClose(fine.Electric(), coarse.Electric(), coarse.ErrorEstimate);
        Assert.InRange(Math.Abs(fine.Power!.Imbalance!.Value), 0, 1e-3);
    }

    [Fact]
    public void TheOrdersConvergeToTheExactField()
    {
        var lens = SmallLenses.Of(Sites(7, 7, false, (x, y) => 0.32 - 0.04 * (x * x + y * y)));
        Order[] orders = [Order.Series(0), Order.Series(3), Order.Series(8), Order.Series(30)];
        var solution = (lens.Under(Wave(10, 0, 1, 0), 1e-3, Far) with { Orders = [.. orders, Order.Exact] }).Reach();
        double[] errors = Array.ConvertAll(orders, order => solution.Get(order).Electric()
            .Zip(solution.Get(Order.Exact).Electric(), (a, b) => (a - b).Magnitude).Max());
        Assert.Equal(errors.OrderDescending(), errors);
        Assert.InRange(errors[0], 3e-3, 0.3);
        Assert.InRange(errors[^1], 0, 2e-4);
    }

    /// <summary>Under a wide beam, the middle of a wide lattice is the endless one.</summary>
    [Fact]
    public void OrderZeroOfEqualPillarsIsThePeriodicField()
    {
        var (at, jones) = (new Location(0.1, 0.2, -0.7), new Jones(1, 0.5 * I));
        var cell = SmallLenses.Of([new(0, 0, 0.3)]) with { Lattice = new(new(Pitch, 0), new(0, Pitch)) };
        var beam = SmallLenses.Of(Sites(61, 61, false, (_, _) => 0.3)).Under(Wave(0, 0, 1, 0), 5e-3, at) with
        {
            Source = new GaussianBeam(6) { Jones = jones },
            Orders = [Order.Series(0)],
        };
        AssertClose(
            cell.Under(Wave(0, 0, jones.P, jones.S), 1e-3, at).Exact().Electric(),
            beam.Reach().Get(Order.Series(0)).Electric(),
            1e-2);
    }

    [Fact]
    public void BadPillarsAreRefusedByName()
    {
        static string Refusal(Structure lens, params Order[] orders) => Assert.Throws<ProblemException>(() =>
            (lens.Under(Wave(0, 0, 1, 0), 1e-2, Far) with { Orders = [.. orders, Order.Exact] }).Solve()).Message;
        var (lens, random) = (SmallLenses.Of(Sites(30, 30, false, (_, _) => 0.3)), new Random(1));
        Assert.Contains("pillars 41 and 42", Refusal(lens.With((p, i) => i == 41 ? p with { X = p.X - 0.25 } : p)));
        Assert.Contains("negative", Refusal(lens.With((p, i) => i == 7 ? p with { Diameter = -1 } : p)));
        Assert.Contains("wavelengths wide", Refusal(SmallLenses.Of([new(0, 0, 9)])));
        Assert.Contains("pitch", Refusal(SmallLenses.Of([new(0, 0, 0.3)]), Order.Series(0)));
        Assert.Contains("0 to 100", Refusal(lens, Order.Series(101)));
        Assert.Contains("no square", Refusal(SmallLenses.Of(Sites(80, 80, false, (_, _) => 0.2))
            .With((p, _) => p with { X = p.X + 0.2 * random.NextDouble() })));
    }

    /// <summary>Centres that a mask's grid has rounded.</summary>
    [Fact]
    public void PillarsBesideTheirSitesAreSolvedOnThemWithAWarning()
    {
        var lens = SmallLenses.Of(Sites(16, 16, true, (_, _) => 0.2));
        var rounded = lens.With((p, _) => p with { Y = Math.Round(p.Y, 3) }).Under(Wave(0, 0, 1, 0), 2e-2, Far).Solve();
        Assert.Contains(rounded.Warnings, warning => warning.Contains("off their lattice", StringComparison.Ordinal));
        Assert.InRange(rounded.Results[0].ErrorEstimate, 2e-3, 2e-2);
    }
}
