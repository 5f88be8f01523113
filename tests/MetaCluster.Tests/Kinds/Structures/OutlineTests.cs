using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Wire;
using MetaCluster.Kinds.Structures;
using MetaCluster.Solvers;
using static MetaCluster.Tests.Kinds.Structures.Samples;

namespace MetaCluster.Tests.Kinds.Structures;

/// <summary>Blocks that know a structure only by its outline and their own stretches, as on another node.</summary>
public class OutlineTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 9)];

    /// <summary>The last three have leaning walls, whose zones travel with the stretches.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheyGiveTheSameBits(int seed)
    {
        var drawn = Samples.Random(new Random(seed), 2, periodic: false, lossy: seed % 2 == 0);
        if (seed >= 6)
        {
            var layer = new Layer(0.4, 1, 2, [new(0, 0.2), new(0.5, 0.3), new(1, 0.15)]) { Sidewall = 8 };
            drawn = drawn with { Scatterer = new Structure([layer with { Slant = 20 * (seed - 6) }]) };
        }

        Source[] sources = [new PlaneWave(20), new GaussianBeam(3), new LineSource(new(0.5, 1.2))];
        var problem = drawn with
        {
            Scatterer = (Structure)drawn.Scatterer with { Pitch = 0.5 },
            Source = sources[seed % 3],
            Orders = [Order.Series(0), Order.Exact],
            Points = [new(0.1, 2), new(0.9, 0.03), new(3, -1.5)],
            Tolerance = 1e-2,
            Power = true,
            Blocks = 3,
        };
        var outline = Engine.Abridge(problem).Scatterer;
        var remote = problem with
        {
            Scatterer = WireReader.Parse(Bytes(outline), reader => Planner.Read(outline.Section, reader)),
        };
        Engine.Check(remote, long.MaxValue);
        var exchange = new SerialExchange(blocks => Engine.CreateBranch(remote, blocks), branches: 2);
        var found = Engine.Solve(problem, exchange, 4L << 30, null, CancellationToken.None);
        foreach (var (expected, result) in problem.Solve().Results.Zip(found.Results))
        {
            Assert.Equal(expected.Points, result.Points);
            Assert.Equal(expected.Power, result.Power);
        }

        Assert.Equal(problem.Scatterer.Background(problem, new(20)), remote.Scatterer.Background(remote, new(20)));
    }

    [Fact]
    public void AnOutlineDoesNotGrowWithTheRidges()
    {
        static int Size(int ridges)
        {
            var structure = Of(0.4, 2.2, [.. Enumerable.Range(0, ridges).Select(i => new Ridge(0.5 * i, 0.2))]);
            return Bytes(Engine.Abridge(structure.Lit(new PlaneWave(), Polarization.Hz)).Scatterer).Length;
        }

        Assert.Equal(Size(10), Size(100_000));
    }

    private static ReadOnlyMemory<byte> Bytes(IScatterer scatterer)
    {
        var writer = new WireWriter();
        scatterer.Write(writer);
        return writer.Written;
    }
}
