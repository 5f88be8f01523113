using MetaCluster.Cli.Tests.Runs;

namespace MetaCluster.Cli.Tests.Terminals;

public class UsageTests
{
    [Theory]
    [InlineData("--help")]
    [InlineData("init --help")]
    [InlineData("check -h")]
    [InlineData("run --help")]
    [InlineData("sweep --help")]
    public async Task HelpHasExamples(string line)
    {
        var outcome = await Workspace.Command(line.Split(' '));
        Assert.Equal((0, ""), (outcome.Status, outcome.Error));
        Assert.Matches(@"Examples:\s+metacluster ", outcome.Output);
    }

    [Theory]
    [InlineData("rnu a.toml", "Did you mean 'run'?")]
    [InlineData("run", "missing")]
    [InlineData("run --worker 2 a.toml", "Did you mean '--workers'?")]
    [InlineData("run a.toml --operator slow", "direct")]
    [InlineData("run a.toml --workers 0", "--workers")]
    [InlineData("run a.toml --workers many", "whole number")]
    [InlineData("run a.toml b.toml", "b.toml")]
    [InlineData("run no-such-case.toml", "no-such-case.toml: There is no such file.")]
    public async Task BadUsageExitsTwo(string line, string cause)
    {
        var outcome = await Workspace.Command(line.Split(' '));
        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.StartsWith("error: ", outcome.Error);
        Assert.Contains(cause, outcome.Error);
    }

    [Fact]
    public async Task NoArgumentsShowsHelpAndExitsTwo()
    {
        var outcome = await Workspace.Command();
        Assert.Equal(2, outcome.Status);
        Assert.Contains("Commands:", outcome.Output);
    }
}
