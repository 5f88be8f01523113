using System.Text;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Pages;
using MetaCluster.Distributed.Wire;
using MetaCluster.Kinds.Pillars.Lenses;
using MetaCluster.Kinds.Ridges;
using MetaCluster.Kinds.Structures;
using MetaCluster.Solvers;
using static System.FormattableString;
using static MetaCluster.Tests.Kinds.Structures.Samples;

namespace MetaCluster.Tests.Kinds.Structures;

/// <summary>Blocks that read their own shapes from pages of a few rows, against the same shapes as arrays.</summary>
public class ShapeTableTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void EachBlockReadsTheStretchesThatItWouldBeSent(int seed)
    {
        var random = new Random(seed);
        var (whole, paged) = Both(RandomRidges(random, 200, longest: 30), random.Next(1, 40));
        var light = seed % 2 == 0 ? Polarization.Ez : Polarization.Hz;
        var (expected, found) =
            (LevelOf(whole.Lit(new PlaneWave(), light)), LevelOf(paged.Lit(new PlaneWave(), light)));
        Assert.Equal((expected.Edges, expected.Span), (found.Edges, found.Span));
        Assert.Same(expected.Basis, found.Basis);
        var (stretches, read) = (expected.Partition(new PlaneWave()).Of(Part.Device), found.Partition(new PlaneWave()));
        Assert.Equal(stretches.Count, read.Paged!.Value.Count);
        foreach (int blocks in new[] { 1, 7, stretches.Count })
        {
            Assert.All(Enumerable.Range(0, blocks), block => Assert.Equal(
                stretches.Share(block, blocks), read.Paged.Value.Share(block, blocks, paged.Table!.Source.Pages!)));
        }

        Assert.False(paged.Table!.IsHeld);
        Assert.Equal(whole.Layers[0].Ridges, paged.Layers[0].Ridges);
    }

    /// <summary>A beam's marks among the ridges move the blocks' ends, and so the last digits.</summary>
    [Theory]
    [InlineData(0, 0.0)]
    [InlineData(1, 1e-9)]
    [InlineData(2, 1e-9)]
    public void RidgesGiveTheSameFieldOnAnotherNode(int source, double tolerance)
    {
        var (whole, paged) = Both(RandomRidges(new(source), 60, longest: 0), 7);
        Problem Of(Structure structure) => (structure with { Pitch = 0.5 })
            .Lit(new Source[] { new PlaneWave(20), new GaussianBeam(8), new LineSource(new(3, 1.2)) }[source], default)
            with
        { Orders = [Order.Series(0), Order.Exact], Tolerance = 1e-2, Power = true, Blocks = 3 };
        foreach (var (expected, found) in Of(whole).Solve().Results.Zip(Remote(Of(paged)).Results))
        {
            Solving.AssertClose(expected.Points, found.Points, tolerance);
        }

        Assert.False(paged.Table!.IsHeld);
    }

    [Fact]
    public void WhatNeedsAllRidgesGetsThem()
    {
        var (whole, paged) = Both(RandomRidges(new(1), 40, longest: 0), 3);
        Func<Structure, Problem>[] cases =
        [
            own => own.Lit(new PlaneWave(), default, 1e-2) with { Wavelength = 1.1 },
            own => (own with { Stop = new(0, 2, 9) }).Lit(new PlaneWave(), default, 1e-2),
            own => (own with { Layers = [own.Layers[0], Trio.Layers[0]] }).Lit(new PlaneWave(), default, 1e-2),
        ];
        Assert.All(cases, of => Assert.Equal(of(whole).Exact().Points, of(paged).Exact().Points));

        // The last ridge but ten is in no sample, and its corner must still be found.
        double corner = whole.Layers[0].Ridges.Where(own => own.Width > 0).SkipLast(10).Last().End;
        var conical = paged.Lit(new PlaneWave(10) { Jones = new(1, 0) }, default, 1e-2) with
        {
            Dimensions = 3,
            Points = [],
            Locations = [new(corner, 0, 0.4)],
        };
        Assert.Contains("on a corner", Assert.Single(Engine.Check(conical, long.MaxValue).Warnings));
    }

    [Theory]
    [InlineData("0,0.1|1,0.1|2,x|3,0.1", "plain numbers", 1, 0)]
    [InlineData("0,0.1|1,0.1,5|2,0.1", "plain numbers", 0, 1)]
    [InlineData("0,0.1|1,NaN|2,0.1", "plain numbers", 0, 1)]
    [InlineData("0,0.1|1,0.1|2,0.1|3,-0.1", "negative", 1, 1)]
    [InlineData("0,0.1|0.1,0.1|2,0.1", "stand apart", 0, 1)]
    [InlineData("0,0.1|1,0.1|0.5,0.1", "stand apart", 1, 0)]
    [InlineData("0,0|1,0|2,0.1", "from 2 to", -1, 0)]
    public void OtherRidgesAreNotShared(string rows, string cause, int page, int row)
    {
        var error = Assert.Throws<UnsharedTableException>(() => Inventory(rows.Split('|'), 2, 2));
        Assert.Contains(cause, error.Message);
        Assert.Equal((page, row), (error.Page, error.Row));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void PillarsInAnyOrderGetTheSameLayoutAndShares(int seed)
    {
        var (whole, paged) = Both(RandomPillars(seed), 5 + seed);
        var (expected, found) = ((LensPlan)Planner.Plan(Lens(whole)), (LensPlan)Planner.Plan(Lens(paged)));
        var (a, b) = (expected.Placement, found.Placement);
        Assert.Equal(seed % 4, a.Mirrors);
        Assert.Equal(
            (a.Grid, a.Mirrors, a.Blocks, a.Bounds, a.Deviation), (b.Grid, b.Mirrors, b.Blocks, b.Bounds, b.Deviation));
        Assert.Equal(expected.Layout.Kinds.Write(new()).ToArray(), found.Layout.Kinds.Write(new()).ToArray());
        Parcel[] dealt =
        [
            .. Enumerable.Range(0, a.Blocks)
                .SelectMany(
                    block => PillarPages.Of(paged.Table!.Source, block, a.Blocks).Deal(a.Grid!, block, a.Blocks)),
        ];
        Assert.All(Enumerable.Range(0, a.Blocks), block => Assert.Equivalent(
            a.Share(block), PillarPages.Gather(Array.FindAll(dealt, own => own.To == block)), strict: true));
        Assert.False(paged.Table!.IsHeld);
    }

    [Fact]
    public void PillarsGiveTheSameBitsOnAnotherNode()
    {
        var (whole, paged) = Both(RandomPillars(3), 9);
        var (expected, found) = (Lens(whole).Solve().Results[0], Remote(Lens(paged)).Results[0]);
        Assert.Equal(expected.ErrorEstimate, found.ErrorEstimate);
        Assert.Equivalent(expected.Find(Datasets.Points)!.Columns, found.Find(Datasets.Points)!.Columns, strict: true);
        Assert.False(paged.Table!.IsHeld);

        var (x, y, diameter) = whole.Layers[0].Pillars.Where(own => own.Diameter > 0).ElementAt(100);
        var onRim = Lens(paged) with { Locations = [new(x + diameter / 2, y, 0.4)] };
        Assert.Contains("on a corner", Assert.Single(Engine.Check(onRim, long.MaxValue).Warnings));
    }

    [Theory]
    [InlineData(0.4, 0.4, 0.1, "two pillars at (0.4, 0.4)")]
    [InlineData(0.57, 0.4, 0.01, "lattice")]
    [InlineData(40, 0.4, 0.1, "lattice")]
    [InlineData(-0.4, 0, 0.39, "95%")]
    [InlineData(-0.4, 0, -0.1, "negative")]
    public void OtherPillarsAreNotShared(double x, double y, double diameter, string cause)
    {
        var rows = Enumerable.Range(0, 400).Select(i => Invariant($"{0.4 * (i % 20):F1},{0.4 * (i / 20):F1},0.1"));
        Assert.Contains(cause, Assert.Throws<UnsharedTableException>(
            () => Inventory(rows.Append(Invariant($"{x},{y},{diameter}")), 10, 3)).Message);
    }

    private static Problem Lens(Structure structure) => structure.Lit(new PlaneWave(), default, 1e-2) with
    {
        Source = new PlaneWave { Jones = new(1, 0) },
        Dimensions = 3,
        Points = [],
        Locations = [new(0, 0, 4), new(0.5, 0.2, 3)],
        Blocks = 2,
    };

    /// <summary>Some are of width 0, and a few widths and gaps are up to so long.</summary>
    private static Ridge[] RandomRidges(Random random, int count, double longest)
    {
        var (ridges, x) = (new Ridge[count], -4.0);
        double Step() => x += 0.05 + random.NextDouble() * (random.Next(20) == 0 ? longest : 0.3);
        for (int i = 0; i < count; i++)
        {
            var (start, end) = (Step(), Step());
            ridges[i] = new((start + end) / 2, random.Next(6) == 0 ? 0 : end - start);
        }

        return ridges;
    }

    /// <summary>
    /// A disc on a square or a hexagonal lattice, with the mirrors of seed % 4, and few sizes or many.
    /// </summary>
    private static Pillar[] RandomPillars(int seed)
    {
        var (random, isHexagonal) = (new Random(seed), seed / 4 == 1);
        var (stepX, stepY) = isHexagonal ? (0.2, 0.2 * Math.Sqrt(3)) : (0.4, 0.45);
        Pillar[] pillars =
        [
            .. from i in Enumerable.Range(-30, 61)
               from j in Enumerable.Range(-30, 61)
               where double.Hypot(i * stepX, j * stepY) < 4.3 && (!isHexagonal || (i + j) % 2 == 0)
               let key = 7 * (seed % 2 == 1 ? Math.Abs(i) : i + 30) + 3 * (seed % 4 > 1 ? Math.Abs(j) : j + 30)
               let size = key % 23 == 5 ? 0 : 0.1 + 0.1 * (key % (seed < 8 ? 5 : 17)) / (seed < 8 ? 5 : 17)
               let noise = seed < 8 ? 0 : 1e-14 * random.NextDouble()
               select new Pillar(1 + i * stepX + 1e6 * noise, j * stepY, size * (1 + noise)),
        ];
        random.Shuffle(pillars);
        return pillars;
    }

    private static (Structure Whole, Structure Paged) Both(Ridge[] ridges, int perPage) => Both(
        new Layer(0.4, 1, 2.2, ridges), Inventory(ridges.Select(r => Invariant($"{r.Centre},{r.Width}")), perPage, 2));

    private static (Structure Whole, Structure Paged) Both(Pillar[] pillars, int perPage) => Both(
        new Layer(0.4, 1, 2.2, []) { Pillars = pillars },
        Inventory(pillars.Select(p => Invariant($"{p.X}, {p.Y} ,{p.Diameter}\r")), perPage, 3));

    private static (Structure Whole, Structure Paged) Both(Layer layer, ShapeTable table) =>
        (new([layer]), new([layer with { Ridges = [], Pillars = [], Table = table }]));

    private static ShapeTable Inventory(IEnumerable<string> rows, int perPage, int width)
    {
        byte[][] pages = [.. rows.Chunk(perPage).Select(own => Encoding.ASCII.GetBytes(string.Join('\n', own) + '\n'))];
        var format = new PagedRows(pages.Length, ',', width, [.. Enumerable.Range(0, width)], [1, 1, 1]);
        var source = new UnreadTable(format, 1) { Pages = page => pages[page] };
        var exchange = ExchangeOf(source.Problem);
        return width == 3 ? PillarTable.Of(source, exchange, default) : RidgeTable.Of(source, exchange, default);
    }

    private static Solution Remote(Problem problem) =>
        Engine.Solve(problem, ExchangeOf(Engine.Abridge(problem)), 4L << 30, null, CancellationToken.None);

    /// <summary>Blocks that have only what the wire brings, and the pages.</summary>
    private static SerialExchange ExchangeOf(Problem sent)
    {
        var writer = new WireWriter();
        sent.Scatterer.Write(writer);
        var remote = sent with
        {
            Pages = sent.Pages,
            Scatterer = WireReader.Parse(writer.Written, reader => Planner.Read(sent.Scatterer.Section, reader)),
        };
        Engine.Check(remote, long.MaxValue);
        return new(blocks => Engine.CreateBranch(remote, blocks), branches: 2);
    }
}
