using MetaCluster.Cascades;
using MetaCluster.Kinds.Structures;
using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;
using static MetaCluster.Tests.Kinds.Structures.Samples;

namespace MetaCluster.Tests.Kinds.Structures;

/// <summary>Many thin layers on their lighter mesh, against a second method and against the graded mesh.</summary>
public class SliceTests
{
    [Theory]
    [InlineData(1, 1e-2)]
    [InlineData(2, 1e-3)]
    [InlineData(3, 1e-4)]
    public void RandomPixelsMatchTheFourierModalMethod(int seed, double tolerance)
    {
        var grating = Pixels(seed, columns: 8, rows: 14, width: 0.1, height: 0.015) with { Period = 0.8 };
        Point[] points = [new(0.1, 0.7), new(0.2, -3), new(0.3, -0.4)];
        var second = new FourierModal(grating, 1.5, double.SinPi(10.0 / 180), 24);
        var result = (grating.Lit(new PlaneWave(10), Polarization.Ez, tolerance) with { Points = points }).Exact();
        Assert.InRange(Distance(result.Points, points.Select(second.Total)), 0, tolerance);
    }

    /// <summary>Two of the points are inside the slices.</summary>
    [Theory]
    [InlineData(Polarization.Ez, 1e-4)]
    [InlineData(Polarization.Hz, 1e-2)]
    [InlineData(Polarization.Hz, 1e-3)]
    public void RidgesThatAreCutIntoSlicesStayTheSame(Polarization polarization, double tolerance)
    {
        var sliced = new Structure([.. Enumerable.Repeat(Trio.Layers[0] with { Thickness = 0.4 / 13 }, 13)]);
        Point[] points = [.. Points, new(0.14, 0.39)];
        Problem Lit(Structure structure, double error) =>
            structure.Lit(new PlaneWave(20), polarization, error) with { Points = points };
        Assert.Equal(13, LevelOf(Lit(sliced, tolerance)).Basis.Features.Slices.Length);
        var result = Lit(sliced, tolerance).Exact();
        Assert.InRange(Distance(result.Points, Lit(Trio, 1e-6).Exact().Points), 0, result.ErrorEstimate);
    }

    [Theory]
    [InlineData(Polarization.Ez, 100)]
    [InlineData(Polarization.Hz, 300)]
    public void AHundredRowsTakeFewModesAndEachLevelIsFinerEverywhere(Polarization polarization, int most)
    {
        var problem = Pixels(4, 6, 100, 0.3, 0.01).Lit(new PlaneWave(0), polarization, 1e-2) with
        {
            Points = [new(0, -2)],
        };
        Mesh[] meshes = [.. Enumerable.Range(0, 5).Select(step => LevelOf(problem, step).Basis.Mesh)];
        Assert.InRange(meshes[0].Elements.Sum(own => own.Element.Degree), 20, most);
        foreach (var (coarse, fine) in meshes.Zip(meshes[1..]))
        {
            Assert.Equal(K, fine.Elements.Sum(own => own.Element.Length), 1e-12);
            foreach (var (element, _) in fine.Elements)
            {
                var before = coarse.Elements[coarse.Holding(element.Y + element.Length / 2)].Element;
                Assert.True(element.Degree / element.Length > before.Degree / before.Length);
            }
        }
    }

    [Fact]
    public void LayersOfMetalAreNoSlices()
    {
        var glass = Pixels(5, 6, 12, 0.3, 0.01);
        var capped = new Structure([.. glass.Layers, new(0.01, 1, new(0.2, 3), [new(0.5, 0.3)])]);
        var level = LevelOf(capped.Lit(new PlaneWave(0), Polarization.Hz, 1e-2));
        Assert.Equal(Enumerable.Range(0, 11), level.Basis.Features.Slices);
    }

    /// <summary>An edge's matrix is a reflection in a subspace, and so its own inverse.</summary>
    [Fact]
    public void AJunctionThatIsNotKeptComesBackTheSame()
    {
        var problem = Pixels(6, 900, 40, 0.02, 0.02).Lit(new PlaneWave(0), Polarization.Hz, 1e-2);
        var basis = LevelOf(problem with { Points = [new(0, -2)] }).Basis;
        Assert.True(basis.IsCrowded);
        Complex[] first = basis.Junctions(2, 1)[0].Rightward.ToArray();
        GC.Collect();
        Junction again = basis.Junctions(2, 1)[0];
        Assert.Equal(first, again.Rightward.ToArray());
        var square = MatrixProduct.Of(again.Left, again.Left);
        MatrixProduct.Add(again.Leftward, again.Rightward, square);
        Assert.InRange(Distance(square.ToArray(), ComplexMatrix.Identity(basis.Count).ToArray()), 0, 1e-7);
    }

    /// <summary>Pixels of the index 2.4 in air, each set with even odds.</summary>
    private static Structure Pixels(int seed, int columns, int rows, double width, double height)
    {
        var random = new Random(seed);
        Ridge[] Row() =>
        [
            .. Enumerable.Range(0, columns).Where(_ => random.Next(2) == 0)
                .Select(i => new Ridge((i + 0.5) * width, width)),
        ];
        return new([.. Enumerable.Range(0, rows).Select(_ => new Layer(height, 1, 2.4, Row()))]);
    }
}
