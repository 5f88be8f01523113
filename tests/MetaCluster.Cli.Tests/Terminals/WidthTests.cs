using MetaCluster.Cli.Tests.Runs;

namespace MetaCluster.Cli.Tests.Terminals;

public class WidthTests
{
    [Theory]
    [InlineData(50)]
    [InlineData(80)]
    public async Task AllTextFitsTheTerminalAndNoneIsLost(int width)
    {
        using var workspace = new Workspace();
        string path = workspace["case.toml"];
        await Workspace.Command("init", path, "--example", "deflector");
        string[][] commands =
            [["run", path, "--out", workspace["out"]], ["check", path], ["sweep", path], ["run", "--help"]];
        foreach (string[] command in commands)
        {
            using var screen = new StringWriter();
            var terminal = new Terminal(screen, screen, false) { OutWidth = () => width, ErrorWidth = () => width };
            await Program.RunAsync(command, terminal, TestContext.Current.CancellationToken);

            // A path that is longer than a line stays whole.
            string text = screen.ToString();
            Assert.All(text.Split('\n'), line => Assert.True(line.Length <= width || !line.Trim().Contains(' '), line));
            if (command == commands[0])
            {
                Assert.All(["order 0", "order 4", "0.2401", "everywhere"], word => Assert.Contains(word, text));
            }
        }
    }

    [Fact]
    public void AWideTableGoesOnBelowWithItsKeys()
    {
        using var screen = new StringWriter { NewLine = "\n" };
        new Terminal(screen, screen, false) { OutWidth = () => 15 }
            .Table(["key", "first", "b", "third"], [["x", "1", "22", "3"]], leftColumns: 1);
        Assert.Equal("key  first   b\nx        1  22\n\nkey  third\nx        3\n", screen.ToString());
    }
}
