using MetaCluster.Cli.Tests.Runs;

namespace MetaCluster.Cli.Tests.Terminals;

/// <summary>Whatever becomes of the cache, a run gives the same results.</summary>
public sealed class StartupProfileTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task ARunNeedsNeitherAGoodProfileNorAPlaceForOne()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows() || Environment.ProcessorCount < 2, "It needs sh, and two cores.");
        string path = _workspace.Write(
            "case.toml",
            "wavelength = 1\nsurface = { alpha = 1, beta = 2, period = 1 }\nobserve.points = [[0, 1]]\n"
            + "output = { plots = false, report = false }");
        async Task<string> RunAsync(string caches)
        {
            using var tool = new Tool($"export XDG_CACHE_HOME='{caches}'", ["run", path, "--out", _workspace["out"]]);
            await tool.EndsWellAsync();
            return File.ReadAllText(_workspace["out/points.csv"]);
        }

        string first = await RunAsync(_workspace["caches"]), profile = _workspace["caches/metacluster/run.profile"];
        byte[] bytes = File.ReadAllBytes(profile);
        File.Delete(_workspace["caches/metacluster/slow"]);
        File.WriteAllBytes(profile, bytes[..(bytes.Length / 2 + 1)]);
        Assert.Equal(first, await RunAsync(_workspace["caches"]));
        Assert.True(File.Exists(profile));

        File.Delete(profile);
        string mark = _workspace.Write("caches/metacluster/slow", "");
        Assert.Equal(first, await RunAsync(_workspace["caches"]));
        Assert.Equal([mark], Directory.GetFiles(_workspace["caches/metacluster"]));
        Assert.Equal(first, await RunAsync(_workspace.Write("in the way", "")));
    }
}
