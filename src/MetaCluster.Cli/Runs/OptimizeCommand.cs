using System.CommandLine;
using MetaCluster.Cli.Nodes;
using MetaCluster.Runs;

namespace MetaCluster.Cli.Runs;

/// <summary>Improves a case's layout, and writes the results of the best.</summary>
internal static class OptimizeCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "optimize", "Improve a layout as its [optimize] asks. Run it again with the same --out to resume.");
        var options = new CaseOptions();
        options.AddOutTo(command);
        options.AddTo(command);
        var where = new RunnerOptions(command);
        Examples.Add(
            command,
            "metacluster optimize examples/tutorial/lens.toml",
            "metacluster optimize lens.toml --out best --seed 127.0.0.1:2552 --min-nodes 4");
        command.SetAction(async (parse, cancellation) =>
        {
            using var progress = terminal.Progress();
            await using var runner = where.Start(parse, progress.Say);
            var written = await new OptimizeRun(runner, progress)
                .RunAsync(options.Load(parse), options.Out(parse), cancellation);
            progress.Dispose();
            return RunCommand.Conclude(written, terminal);
        });
        return command;
    }
}
