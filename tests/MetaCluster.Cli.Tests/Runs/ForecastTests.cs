using System.Globalization;
using MetaCluster.Files.Cases;
using MetaCluster.Runs;

namespace MetaCluster.Cli.Tests.Runs;

/// <summary>The memory and disk that `check` expects, against real runs. Times are for the benchmarks.</summary>
public sealed class ForecastTests : IDisposable
{
    private const string Grating = """
        wavelength = 1
        [parameters]
        side = 10
        [surface]
        alpha = "1 + 0.3*cos(2*pi*x/1.3)"
        beta = 2
        period = 1.3
        [solver]
        orders = ["exact"]
        tolerance = 1e-3
        [observe]

        """;

    private const string Ridges = """
        dimensions = 3
        wavelength = 1
        parameters.side = 10
        source = { angle = 20, azimuth = 30 }
        structure = { period = 1.3, layer = { thickness = 0.3, ridge_index = 2, ridges = [[0, 0.5]] } }
        solver.tolerance = 1e-2
        [observe]

        """;

    private const string Map = "grid.x = { from = -1, to = 1, count = 'side' }\n"
        + "grid.y = { from = 2, to = 3, count = 'side' }";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData(Grating + "points = [[0, 1]]", 0)]
    [InlineData(Grating + "densities = { from = 0, to = 1, count = 300000 }", 0.5)]
    [InlineData(Grating + Map + "\ncomponents = true", 0.5)]
    [InlineData(Ridges + Map + "\ngrid.z = 2\ncomponents = true", 0.5)]
    public async Task MemoryIsABoundAndDiskIsNear(string text, double leastDiskShare)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It reads the peak memory from /proc.");
        string path = _workspace.Write("case.toml", text);
        var forecast = CaseCheck.Of(CaseFile.Open(path, ["side=1000"]), problem => problem, long.MaxValue).Forecast;

        using var tool = new Tool("run", path, "--out", _workspace["out"], "--set", "side=1000");
        long peak = 0;
        await tool.UntilAsync(() =>
        {
            peak = Math.Max(peak, PeakMemory(tool.Id));
            return File.Exists(_workspace["out/summary.json"]);
        });
        await tool.EndsWellAsync();

        long disk = new DirectoryInfo(_workspace["out"]).GetFiles("*", SearchOption.AllDirectories).Sum(f => f.Length);
        Assert.InRange(peak, 20_000_000, forecast.Bytes);
        Assert.InRange(disk / forecast.Output.Disk, leastDiskShare, 1.2);
    }

    [Fact]
    public void ASweepCountsTheFactorsThatItsPointsShare()
    {
        const long Memory = 16L << 30;
        (long Bytes, long Shared) Of(string sweep) => CaseCheck.Of(
            CaseFile.Open(_workspace.Write("case.toml", $"{Ridges}[sweep]\n{sweep}"), []), p => p, Memory).SweepMemory;
        var (colours, angles) = (Of("wavelength = [1, 2]"), Of("angle = [0, 1]"));
        Assert.Equal(0, colours.Shared);
        Assert.InRange(angles.Bytes - colours.Bytes, angles.Shared, 2 * angles.Shared);
        Assert.Equal(3, Of("angle = [0, 1]\nwavelength = [1, 2, 3]").Shared / (double)angles.Shared, 1e-6);
    }

    [Fact]
    public async Task TheLargestGridThatIsAcceptedRunsUnderAHeapLimit()
    {
        const long Heap = 256 << 20, Usable = (long)(0.85 * Heap) - (24 << 20);
        string path = _workspace.Write("case.toml", Grating + Map);
        bool Fits(int side) =>
            Record.Exception(() => CaseCheck.Of(CaseFile.Open(path, [$"side={side}"]), p => p, Usable)) is null;
        int largest = Enumerable.Range(10, 40).Select(n => 100 * n).TakeWhile(Fits).Last();
        string limit = $"export DOTNET_GCHeapHardLimit={Heap:x}";

        using var run = new Tool(limit, ["run", path, "--out", _workspace["out"], "--set", $"side={largest}"]);
        await run.EndsWellAsync();
        using var check = new Tool(limit, ["check", path, "--set", $"side={largest + 100}"]);
        Assert.Equal(2, await check.ExitAsync());
        Assert.Contains("Too many points are observed", check.Text);
    }

    /// <summary>0 once the process has ended.</summary>
    private static long PeakMemory(int process)
    {
        try
        {
            string? line = File.ReadLines($"/proc/{process}/status")
                .FirstOrDefault(entry => entry.StartsWith("VmHWM:", StringComparison.Ordinal));
            return line is null ? 0 : 1024 * long.Parse(line[6..^2], CultureInfo.InvariantCulture);
        }
        catch (IOException)
        {
            return 0;
        }
    }
}
