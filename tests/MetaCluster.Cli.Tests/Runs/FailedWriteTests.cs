using MetaCluster.Files.Output;
using MetaCluster.Runs.Text;

namespace MetaCluster.Cli.Tests.Runs;

/// <summary>A run that cannot put its results in place loses neither them nor the earlier ones.</summary>
public sealed class FailedWriteTests : IDisposable
{
    private const string Grating = """
        wavelength = 1
        [parameters]
        side = 10
        samples = 10
        [surface]
        alpha = "1 + 0.3*cos(2*pi*x/1.3)"
        beta = 2
        period = 1.3
        [solver]
        orders = ["exact"]
        tolerance = 1e-3
        [observe]
        points = [[0, "side"]]
        densities = { from = 0, to = 1, count = "samples" }
        grid = { x = { from = 0, to = 1, count = "side" }, y = { from = 2, to = 3, count = "side" } }
        """;

    private readonly Workspace _workspace = new();

    public FailedWriteTests() => _workspace.Write("case.toml", Grating);

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task ResultsThatCannotBePlacedAreKeptWhole()
    {
        var earlier = await RunOnce();
        Directory.Delete(_workspace["out/plots"], recursive: true);
        _workspace.Write("out/plots", "in the way");
        var outcome = await Workspace.Command(Run("side=11"));

        Assert.Equal(1, outcome.Status);
        Assert.Contains("error estimate", outcome.Output);
        Assert.Contains($"results are whole in {_workspace["out/rescued"]}", outcome.Error);
        Assert.Equal(earlier["points.csv"], File.ReadAllText(_workspace["out/points.csv"]));
        var rescued = _workspace.Contents("out/rescued");
        Assert.Equal(earlier.Keys.Except([".metacluster-files"]).Order(), rescued.Keys.Order());
        Assert.Contains("exact,full,0,11,", rescued["points.csv"]);
    }

    [Fact]
    public async Task AFileThatDoesNotFitIsNamedAndTheOthersAreKept()
    {
        var earlier = await RunOnce();

        // A limit on a file's size stands in for a full disk. The runtime's own double mapping would exceed it.
        const string Limit = "export DOTNET_EnableWriteXorExecute=0; trap '' XFSZ; ulimit -f 1000";
        using var tool = new Tool(Limit, Run("side=400"));
        Assert.True(await tool.ExitAsync() == 1, tool.Text);
        Assert.Contains($"error: {_workspace["out/fields.h5"]} cannot be written. The file is larger than", tool.Text);
        Assert.Contains("exact,full,0,400,", File.ReadAllText(_workspace["out/rescued/points.csv"]));
        Assert.False(File.Exists(_workspace["out/rescued/fields.h5"]));
        Directory.Delete(_workspace["out/rescued"], recursive: true);
        Assert.Equal(earlier, _workspace.Contents("out"));
    }

    [Fact]
    public void AFullDiskIsCalledThat()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs /dev/full.");
        using var handle = File.OpenHandle("/dev/full", FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        using var file = new StagedFile(handle, "out/fields.h5", _ => { }, TestContext.Current.CancellationToken);
        var wrapped = new System.Reflection.TargetInvocationException(Record.Exception(() => file.Write([1])));
        Assert.Equal("out/fields.h5 cannot be written. The disk is full.", Faults.Explain(wrapped));
    }

    [Fact]
    public async Task ASecondRunIntoAFolderIsRefusedAndALaterOneSaysWhatItReplaces()
    {
        using (ResultFolder.Stage(_workspace["out"]))
        {
            var refused = await Workspace.Command(Run("side=11"));
            Assert.Equal(2, refused.Status);
            Assert.Contains("Another run is writing in this folder", refused.Error);
        }

        Assert.DoesNotContain("earlier run", (await Workspace.Command(Run("side=11"))).Output);
        Assert.Contains("in place of an earlier run's", (await Workspace.Command(Run("side=12"))).Output);
    }

    [Theory]
    [InlineData("TERM", 1)]
    [InlineData("KILL", 137)]
    public async Task ARunThatIsStoppedWhileItWritesLeavesNothing(string signal, int status)
    {
        Assert.SkipUnless(UnnamedFile.WorksIn(_workspace[""]), "It needs Linux's unnamed files.");
        var earlier = await RunOnce();
        using var tool = new Tool(Run("samples=1e6"));
        long Written() => long.Parse(File.ReadLines($"/proc/{tool.Id}/io").ElementAt(1).Split(' ')[1], null);
        await tool.UntilAsync(() => Written() > 10_000_000);
        tool.Signal(signal);

        Assert.True(await tool.ExitAsync() == status, tool.Text);
        Assert.Equal(earlier, _workspace.Contents("out").Where(file => file.Value.Length > 0).ToDictionary());
    }

    private string[] Run(string setting) =>
        ["run", _workspace["case.toml"], "--out", _workspace["out"], "--set", setting];

    private async Task<Dictionary<string, string>> RunOnce()
    {
        Assert.Equal(0, (await Workspace.Command(Run("side=10"))).Status);
        return _workspace.Contents("out");
    }
}
