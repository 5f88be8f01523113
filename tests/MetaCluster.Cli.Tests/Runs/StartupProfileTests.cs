namespace MetaCluster.Cli.Tests.Runs;

/// <summary>The list that speeds up a start is only a cache.</summary>
public sealed class StartupProfileTests : IDisposable
{
    private const string Grating = """
        wavelength = 1
        surface = { alpha = "1 + 0.3*cos(2*pi*x/1.3)", beta = 2, period = 1.3 }
        solver = { orders = ["exact"], tolerance = 1e-3 }
        observe.points = [[0, 1]]
        """;

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task ARunGivesTheSameWithItWithoutItAndWithHalfOfIt()
    {
        Assert.SkipWhen(Environment.ProcessorCount < 2, "One core keeps no list.");
        _workspace.Write("case.toml", Grating);
        string list = _workspace["cache/metacluster/run.startup"], first = await RunAsync("cache");
        byte[] whole = File.ReadAllBytes(list);
        Assert.Equal(first, await RunAsync("cache"));
        Assert.Equal(whole, File.ReadAllBytes(list));

        File.WriteAllBytes(list, whole[..(whole.Length / 2 + 1)]);
        Assert.Equal(first, await RunAsync("cache"));
        Assert.InRange(new FileInfo(list).Length, 0.75 * whole.Length, 1.5 * whole.Length);
        Assert.Equal([list, $"{list}.for"], Directory.GetFileSystemEntries(_workspace["cache/metacluster"]).Order());

        // No folder can be made inside a file.
        Assert.Equal(first, await RunAsync("case.toml"));
    }

    private async Task<string> RunAsync(string cache)
    {
        using var tool = new Tool(
            $"export XDG_CACHE_HOME='{_workspace[cache]}'",
            ["run", _workspace["case.toml"], "--out", _workspace["out"]]);
        await tool.EndsWellAsync();
        return File.ReadAllText(_workspace["out/points.csv"]);
    }
}
