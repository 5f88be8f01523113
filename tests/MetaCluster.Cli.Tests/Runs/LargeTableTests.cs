using static System.FormattableString;

namespace MetaCluster.Cli.Tests.Runs;

/// <summary>The record and the mask of a table that the workers share are written while they solve.</summary>
public sealed class LargeTableTests : IDisposable
{
    private const string Ridges = """
        wavelength = 1
        unit = "um"
        structure.layer = { thickness = 0.4, ridge_index = 2, ridges = "a.csv" }
        solver.tolerance = 1e-2
        observe.points = [[100, 50], [0, -3]]
        """;

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task ItsFilesAreThoseOfTheSameTableWithoutItsPadding()
    {
        _workspace.Write("case.toml", Ridges);
        string[] names = ["resolved.toml", "layout.gds", "points.csv"];
        async Task<byte[][]> RunAsync(int width)
        {
            string table = string.Concat(Enumerable.Range(0, 1600)
                .Select(i => Invariant($"{i},{0.1 + 0.02 * (i % 7):F2}").PadRight(width) + "\n"));
            _workspace.Write("a.csv", table);
            using var tool = new Tool("true", ["run", _workspace["case.toml"], "--out", _workspace["out"]]);
            await tool.EndsWellAsync();
            Assert.Equal(table, File.ReadAllText(_workspace["out/inputs/a.csv"]));
            return Array.ConvertAll(names, name => File.ReadAllBytes(_workspace[$"out/{name}"]));
        }

        Assert.Equal(await RunAsync(0), await RunAsync(900));
    }
}
