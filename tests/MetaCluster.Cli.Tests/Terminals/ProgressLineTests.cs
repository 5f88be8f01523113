namespace MetaCluster.Cli.Tests.Terminals;

public class ProgressLineTests
{
    [Fact]
    public async Task DrawsOnATerminalOnlyAndWipesItself()
    {
        using StringWriter screen = new(), pipe = new();
        var shared = TextWriter.Synchronized(screen);
        string Screen()
        {
            lock (shared)
            {
                return screen.ToString();
            }
        }

        using (ProgressLine piped = new(pipe, isInteractive: false), watched = new(shared, isInteractive: true))
        {
            piped.Report("solving", 0.5);
            watched.Report("starting", 0.5);
            watched.Report("solving", 0.1);
            for (int wait = 0; wait < 1200 && !Screen().Contains("solving"); wait++)
            {
                await Task.Delay(50, TestContext.Current.CancellationToken);
            }

            piped.Say("a node left");
        }

        Assert.Matches(@"\[#{10}\.{10}\]  50% solving\r +\r$", Screen());
        Assert.Equal("a node left", pipe.ToString().Trim());
    }
}
