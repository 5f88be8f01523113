using MetaCluster.Designs;
using MetaCluster.Files.Masks;
using MetaCluster.Files.Structures;
using MetaCluster.Files.Tests.Tables;
using MetaCluster.Files.Toml;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Files.Tests.Masks;

public sealed class RoundMaskTests : Bench
{
    private const string Top = "dimensions = 3\nunit = 'um'\nwavelength = 0.5\n[[structure.layer]]\nthickness = 1\n";

    [Theory]
    [InlineData(0, 0.2)]
    [InlineData(0.01, 40)]
    [InlineData(3, 3.1)]
    [InlineData(0, 5000)]
    [InlineData(900_000, 900_000.2)]
    public void ARingKeepsItsAreaAndItsWallsToAStep(double inner, double outer)
    {
        var parts = Polygons(
            FormattableString.Invariant($"ring_index = 2\nrings = [[{(inner + outer) / 2}, {outer - inner}]]"));
        Assert.Equal(1, parts.Sum(part => Area(part.Xy)) / (1e6 * Math.PI * (outer * outer - inner * inner)), 2e-3);
        Assert.All(parts.SelectMany(part => part.Xy.Chunk(2)), corner =>
        {
            double radius = double.Hypot(corner[0], corner[1]);
            Assert.InRange(Math.Min(Math.Abs(radius - 1000 * inner), Math.Abs(radius - 1000 * outer)), 0, 1.71);
        });
    }

    [Fact]
    public void AStopIsADiscOnALayerOfItsOwn()
    {
        var parts = Polygons("ring_index = 2\nrings = [[1, 0.2]]\n[structure]\nstop = 2");
        Assert.Equal([1, 1, 2], parts.Select(part => part.Layer));
        Assert.Equal(1, Area(parts[2].Xy) / (4e6 * Math.PI), 1e-3);
    }

    [Fact]
    public void ACellRepeatsAlongBothVectors()
    {
        var cell = Open(Top + "pillar_index = 2\npillars = [[0.1, 0.2, 0.3]]\n"
            + "[structure]\nperiod = [[1, 0], [-0.5, 2]]\n[mask]\nperiods = 3").Load();
        var records = Gdsii.Records(cell.Mask()!, Folder["out"]);
        int[] types = [0x0b00, 0x0a00, 0x0800];
        Assert.Equal([3, 0, 1], types.Select(type => records.Count(r => r.Type == type)));

        var read = MaskPillars.Read(Layer(), Layer()["pillars"], "um", new());
        Assert.Equal(
            Enumerable.Range(0, 9).Select(i => (100.0 + 1000 * (i % 3) - 500 * (i / 3), 200.0 + 2000 * (i / 3))),
            read.Column(0).Zip(read.Column(1), (x, y) => (Math.Round(1000 * x, 6), Math.Round(1000 * y, 6))));
        Assert.All(read.Column(2), diameter => Assert.Equal(0.3, diameter, 3e-5));
    }

    [Fact]
    public void ACircleKeepsItsAreaAndItsSymmetryOnTheGrid()
    {
        var random = new Random(23);
        foreach (double diameter in Enumerable.Range(0, 150).Select(_ => 4 * Math.Pow(2000, random.NextDouble())))
        {
            var corners = GridCircle.Corners(diameter);
            double area = Area([.. corners.Append(corners[0]).SelectMany(corner => new[] { corner.X, corner.Y })]);
            Assert.Equal(diameter, Math.Sqrt(4 * area / Math.PI), diameter < 40 ? 0.5 : 0.05 + 5e-5 * diameter);
            Assert.All(corners, corner => Assert.Equal(diameter / 2, double.Hypot(corner.X, corner.Y), 2.5));
            Assert.Equal(corners.Order(), corners.Select(corner => (corner.Y, -corner.X)).Order());
            Assert.Equal(corners.Order(), corners.Select(corner => (-corner.X, corner.Y)).Order());
            Assert.DoesNotContain(false, corners.Zip(corners.Skip(1), (a, b) => (long)a.X * b.Y > (long)b.X * a.Y));
        }
    }

    [Fact]
    public void GapsAreThoseThatTryingAllPairsFinds()
    {
        var random = new Random(5);
        var pillars = ShapeSet.Of(
            PillarShape.Kind, 400, (_, i) => i < 2 ? 10 * random.NextDouble() - 5 : 0.1 + 0.3 * random.NextDouble());
        var gaps = from i in Enumerable.Range(0, 400)
                   from j in Enumerable.Range(0, i)
                   let gap = double.Hypot(pillars[i][0] - pillars[j][0], pillars[i][1] - pillars[j][1])
                       - (pillars[i][2] + pillars[j][2]) / 2
                   where gap > 0 && gap < Math.Min(pillars[i][2], pillars[j][2])
                   select Math.Round(gap, 9);
        Assert.Equal(
            gaps.Order(),
            pillars.Kind.Gaps(pillars)
                .Select(gap => Math.Round(double.Hypot(gap.To.X - gap.From.X, gap.To.Y - gap.From.Y), 9)).Order());
    }

    [Fact]
    public void WhatIsLeftOutIsSaid()
    {
        IEnumerable<string> Notes(string text) => Open(Top + text).Load().Prepare(CancellationToken.None).Notes;
        Says(Notes("ring_index = 2\nrings = [[1, 0.002], [2, 0.2], [2.201, 0.2]]"), "1 rings and 1 gaps vanish");
        Says(
            Notes("pillar_index = 2\npillars = [[0, 0, 0.2], [0, 0.201, 0.2]]\n[structure]\nperiod = [1, 1]"),
            "0 pillars and 1 gaps vanish");
        Folder.Write("t.csv", "r,size\n" + string.Join('\n', Enumerable.Range(1, 20_000).Select(r => $"{r},0.5")));
        Says(Notes("ring_index = 2\nrings = 't.csv'"), "is left out. Add a [mask]");
        Refused(() => Notes("ring_index = 2\nrings = 't.csv'\n[mask]"), "coarser grid", 8);
    }

    private static double Area(int[] xy) => (double)Enumerable.Range(0, xy.Length / 2 - 1)
        .Sum(i => (decimal)((long)xy[2 * i] * xy[2 * i + 3] - (long)xy[2 * i + 2] * xy[2 * i + 1])) / 2;

    private Section Layer() =>
        Open(Top + "pillars = 'out/layout.gds'").Root()["structure"].Section()["layer"].List()[0].Section();

    private (int Layer, int[] Xy)[] Polygons(string text) =>
        Gdsii.Polygons(Open(Top + text).Load().Mask()!, Folder["out"]);

    [Theory]
    [InlineData("'ellipse'", 0.08)]
    [InlineData("'rectangle'", 0.001)]
    [InlineData("'rectangle'\ncorner_radius = 0.02", 0.03)]
    public void FinsComeBackFromTheirMask(string shape, double degrees)
    {
        Fin[] fins = [new(0, 0, 0.25, 0.095, 31.5), new(0.4, 0, 0.12, 0.3, 0), new(0, 0.4, 0.2, 0.14, 170)];
        string Text(string pillars) =>
            $"{Top}pillar_index = 2\npillar_shape = {shape}\npillars = {pillars}\n[observe]\npoints = [[0, 0, 2]]";
        var rows = fins.Select(f => FormattableString.Invariant($"[{f.X}, {f.Y}, {f.Width}, {f.Length}, {f.Angle}]"));
        _ = Gdsii.Records(Open(Text($"[{string.Join(", ", rows)}]")).Load().Mask()!, Folder["out"]);
        var read = ((Structure)Open(Text("'out/layout.gds'")).Load().Problem.Scatterer).Layers[0].Fins;
        Assert.All(fins.Zip(read.OrderBy(fin => fin.X + 2 * fin.Y), (a, b) => (a, b)), own =>
        {
            Assert.InRange(double.Hypot(own.a.X - own.b.X, own.a.Y - own.b.Y), 0, 7.2e-4);
            Assert.InRange(double.Hypot(own.a.Width - own.b.Width, own.a.Length - own.b.Length), 0, 5e-4);
            Assert.Equal(0, Math.IEEERemainder(own.a.Angle - own.b.Angle, 180), degrees);
        });
        string other = shape == "'ellipse'" ? "'rectangle'" : "'ellipse'";
        Refused(() => Open(Text("'out/layout.gds'").Replace(shape, other)).Load(), "the pillar_shape that it has");
    }

    [Theory]
    [InlineData(300, 100, 25)]
    [InlineData(200, 200, -40)]
    public void AFlatRectangleThatWasTurnedAndRoundedIsFound(double width, double length, double angle)
    {
        var corners = new FinForm(false).Of(new(1000, -500, width, length, angle)).Polygon(1).Reverse();
        var found = DrawnOutline.Of(
            corners.Select(at => new Complex(Math.Round(at.Real), Math.Round(at.Imaginary))).ToArray(), new(false));
        Assert.InRange(double.Hypot(found.X - 1000, found.Y + 500), 0, 0.7);
        Assert.InRange(double.Hypot(found.Width - width, found.Length - length), 0, 1.2);
        Assert.Equal(angle, found.Angle, 0.3);
    }
}
