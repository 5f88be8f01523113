using MetaCluster.Kinds.Pillars.Lenses;
using MetaCluster.Kinds.Pillars.Reducing;
using MetaCluster.Kinds.Structures;
using MetaCluster.Numerics.Dense;
using MetaCluster.Solvers;
using MetaCluster.Tests.Kinds.Ridges;
using MetaCluster.Tests.Kinds.Structures;
using static MetaCluster.Tests.Kinds.Pillars.FinSamples;
using static MetaCluster.Tests.Kinds.Pillars.Lenses.SmallLenses;
using static MetaCluster.Tests.Kinds.Ridges.Conical;
using static MetaCluster.Tests.Kinds.Structures.Samples;

namespace MetaCluster.Tests.Kinds.Pillars.Lenses;

/// <summary>Finite sets of ellipses and rectangles. Most share one fin, which is then reduced once.</summary>
public class FinLensTests
{
    private const double Tolerance = 1e-2;

    [Fact]
    public void EllipsesWithEqualAxesAreCircles()
    {
        var lens = new Structure([new(0.15, 1, new(2.4, 0.05), []) { Pillars = [new(0, 0, 0.3), new(0.5, 0.1, 0.3)] }]);
        Location[] points = [.. Far, new(0.1, 0.03, 0.07), new(0.25, 0.03, 0.07)];
        Complex[] Field(Structure own) => own.Under(Wave(30, 55, 1, 0.7 * I), Tolerance, points).Exact().Electric();
        AssertClose(Field(lens), Field(lens.AsEllipses()), 5e-4);
    }

    [Fact]
    public void TheyAreSoToFiveDigitsAwayFromTheLayers()
    {
        var lens = new Structure([new(0.15, 1, 2.2, []) { Pillars = [new(0, 0, 0.3), new(0.6, 0.1, 0.24)] }]);
        Complex[] Field(Structure own) => own.Under(Wave(30, 55, 1, 0.7 * I), 1e-5, Far).Exact().Electric();
        AssertClose(Field(lens), Field(lens.AsEllipses()), 1e-5);
    }

    [Fact]
    public void TurningALensTurnsItsFieldAndPowerBalances()
    {
        var lens = Lens((x, y) => 100 * x + 170 * y * y);
        Result At(double turn) =>
            (lens.Turned(turn).Under(Wave(25, 10 + turn, 1, 0.5 * I), Tolerance, new Location(0, 0, 1.2)) with
            {
                Power = true,
            }).Exact();
        var turned = At(20);
        AssertClose(At(0).Electric().Turned(20), turned.Electric(), 1e-3);
        Assert.InRange(Math.Abs(turned.Power!.Imbalance!.Value), 0, 1e-3);
    }

    /// <summary>
    /// A mirror reverses the angles. A shift far below the tolerance takes the fins off their lattice.
    /// </summary>
    [Theory]
    [InlineData(1, 3)]
    [InlineData(0, 0)]
    public void TheConvolutionIsTheSumOverPairs(int odd, int mirrors)
    {
        var lens = Lens((x, y) => odd == 1 ? 200 * x * y : 30 + 200 * x * y);
        Fin[] moved = [.. lens.Layers[0].Fins.Select((fin, i) => fin with { X = fin.X + (i == 1 ? 5e-5 : 0) })];
        var (on, off) = (Lit(lens), Lit(lens with { Layers = [lens.Layers[0] with { Fins = moved }] }));
        Assert.Equal(mirrors, PlacementOf(on).Mirrors);
        Assert.Null(PlacementOf(off).Grid);
        AssertClose(off.Exact().Electric(), on.Exact().Electric(), 1e-3);
    }

    /// <summary>Each side of a wall has its own modes. The field is infinite on an upright edge.</summary>
    [Fact]
    public void TheFieldIsContinuousThroughAWallAndBlankOnAnEdge()
    {
        Location[] Points(double step) => [new(0.06 + step, 0.02, 0.07), new(-0.02, 0.15 + step, 0.07)];
        var lens = new Structure([Fins(Rectangle, 2.4, new(0, 0, 0.3, 0.12, 90), new(0.5, 0, 0.3, 0.12, 25))]);
        var problem =
            lens.Under(Wave(30, 20, 1, I), Tolerance, [.. Points(-1e-6), .. Points(0), new(0.06, 0.15, 0.07)]);
        Complex[] h = (problem with { Components = true }).Exact().Magnetic();
        AssertClose(h.Where((_, i) => i % 5 < 2), h.Where((_, i) => i % 5 is 2 or 3), 2e-3);
        Assert.All(h.Where((_, i) => i % 5 == 4), own => Assert.True(Complex.IsNaN(own)));
    }

    /// <summary>
    /// In order 0, each fin adds to the reflected wave what it does in its cell, where fins meet wall to wall. Their
    /// corners point at each other here, across a twentieth of their radius.
    /// </summary>
    [Fact]
    public void OrderZeroIsTheCellWhereCirclesNearlyTouch()
    {
        var (pitch, wave) = (1.025 * double.Hypot(0.4, 0.2), Wave(0, 0, 1, 0, Side.Below));
        Fin At(int i, int j) => new(i * pitch, j * pitch, 0.4, 0.2, Math.Atan(0.5) * 180 / Math.PI);
        Problem Free(Structure own) => own.Under(wave, Tolerance) with { Media = new(1, 1) };
        var cell = Free(Cell(pitch, pitch, Fins(Rectangle, 3, At(0, 0)))).Exact();
        var lens = Free(new([Fins(Rectangle, 3, At(0, 0), At(1, 0), At(0, 1), At(1, 1))]));
        var found = (lens with { Orders = [Order.Series(0)], Pattern = new(0, 0, 1) }).Reach().Get(Order.Series(0));
        var scale = -I * K * 4 * pitch * pitch;
        Complex Along(int axis) => found.Find("pattern")!.Columns.Select(own => own.Values).OfType<Complex[]>()
            .ElementAt(axis)[0];
        Complex Reflected(string part) => scale * cell.Of<Complex>("diffraction", part)[0];
        AssertClose([Reflected("p"), Reflected("s")], [Along(0), Along(1)], found.ErrorEstimate);
    }

    [Fact]
    public void TheRuleHalvesItsBoxesWhereAFinResonates()
    {
        static ComplexMatrix Peak(FinSize size) =>
            ComplexMatrix.Of(1, [0.03 / new Complex(size.Radius - 1.3 - 0.1 * size.Aspect, 0.05)]);
        FinRule Of(int most) => new(
            new([], 0, new(1, 0.3), new(2, 0.9), []),
            sizes => [.. sizes.Select(own => new[] { Peak(own) })],
            1e-4,
            most);
        var (rule, random) = (Of(5000), new Random(1));
        for (int i = 0; i < 50; i++)
        {
            var size = new FinSize(1 + random.NextDouble(), 0.3 + 0.6 * random.NextDouble());
            var found = rule.At(size).Aggregate(Complex.Zero, (sum, own) => sum + own.Weight * Peak(own.Size)[0, 0]);
            Assert.InRange((found - Peak(size)[0, 0]).Magnitude, 0, 3e-4);
        }

        Assert.InRange(rule.Error, 0, 1e-4);
        Assert.InRange(Of(30).Error, 1e-3, 1);
    }

    [Fact]
    public void FewSizesAreSolvedAndManyInterpolated()
    {
        static ComplexMatrix Smooth(FinSize size) => ComplexMatrix.Of(1, [size.Radius * size.Aspect]);
        static int Solved(int count) => new FinRule(
            new([], 0, new(1, 0.3), new(2, 0.9), [.. Enumerable.Range(0, count)
                .Select(i => new FinSize(1 + i * 0.01, 0.5))]),
            sizes => [.. sizes.Select(own => new[] { Smooth(own) })],
            1e-9,
            500).Sizes.Count();
        Assert.Equal((40, 25), (Solved(40), Solved(100)));
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(false, 0.03)]
    [InlineData(false, 1)]
    [InlineData(true, 0)]
    public void AFamilyRebuildsEachOutlineFromItsSize(bool ellipse, double corner)
    {
        var form = new FinForm(ellipse, corner);
        var layout = ((LensPlan)Planner.Plan(Lit(new([Fins(form, 2, new Fin(0, 0, 0.12, 0.3, 10))])))).Layout;
        var (family, expected) = (layout.Kinds.Families[0], form.Of(new(0, 0, 0.3, 0.12, 0)).Scaled(K));
        var found = family.Fin!.Shape(family.Sections, new(layout.Sizes[0], layout.Poses[0].Aspect)).Outlines[0];
        Assert.InRange(Math.Max(-expected.Around(found).Least, expected.Around(found).Most), -1e-9, 1e-9);
        Assert.Equal(100, layout.Poses[0].Angle * 180 / Math.PI, 1e-9);
    }

    [Fact]
    public void CirclesThatOverlapAreRefusedByName()
    {
        var problem =
            Lit(new([Fins(Rectangle, 2, new(2, 2, 0.3, 0.1, 0), new(0, 0, 0.3, 0.1, 0), new(0, 0.2, 0.3, 0.1, 0))]));
        var refusal = Assert.Throws<ProblemException>(problem.Exact);
        Assert.StartsWith(
            "The pillars 2 and 3, at (0, 0) and (0, 0.2), stand", refusal.Message, StringComparison.Ordinal);
        Assert.Equal([1, 2], refusal.Items);
    }

    private static Problem Lit(Structure lens) => lens.Under(Wave(0, 0, 1, 0, Side.Below), Tolerance, Far);

    private static Structure Lens(Func<double, double, double> angle) => new(
    [
        Fins(Rectangle, 2.4, [.. Sites(4, 3, false, (_, _) => 1)
            .Select(at => new Fin(at.X, at.Y, 0.3, 0.12, angle(at.X, at.Y)))]),
    ]);
}
