using System.CommandLine;
using MetaCluster.Cli.Nodes;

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
        var where = new SessionOptions(command);
        Examples.Add(
            command,
            "metacluster optimize examples/tutorial/lens.toml",
            "metacluster optimize lens.toml --out best --seed 127.0.0.1:2552 --min-nodes 4");
        command.SetAction((parse, cancellation) => RunCommand.ConcludeAsync(
            parse,
            where,
            terminal,
            session => session.OptimizeAsync(options.Load(parse), options.Out(parse), cancellation)));
        return command;
    }
}
