using System.CommandLine;
using MetaCluster.Cluster;

namespace MetaCluster.Cli.Nodes;

/// <summary>The options that say where a command computes.</summary>
internal sealed class RunnerOptions
{
    private readonly Option<int?> _workers = new("--workers") { HelpName = "N", Description = "Compute threads. By default, one for each core." };

    public RunnerOptions(Command command)
    {
        _workers.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && !(int.TryParse(token.Value, out int count) && count is >= 1 and <= 4096))
            {
                result.AddError("--workers needs a whole number from 1 to 4096.");
            }
        });
        command.Add(_workers);
    }

    public Runner Start(ParseResult parse, Action<string> notice) => Runner.Local(parse.GetValue(_workers), notice);
}
