using System.CommandLine;
using MetaCluster.Cluster;

namespace MetaCluster.Cli.Nodes;

/// <summary>The options that say where a command computes: in its own process, or on a cluster.</summary>
internal sealed class RunnerOptions
{
    private const int DefaultWait = 300;

    private readonly Option<int?> _workers = Checked.Workers();
    private readonly Option<int?> _minNodes = Checked.Count("--min-nodes", "N", "The nodes to wait for before starting. The default is 1.", 100_000);
    private readonly Option<int?> _wait = Checked.Wait($"How long to wait for nodes, at the start or when none is left. The default is {DefaultWait}.");
    private readonly NetworkOptions _network;

    public RunnerOptions(Command command)
    {
        command.Add(_workers);
        _network = new(command, listens: true);
        command.Add(_minNodes);
        command.Add(_wait);
        command.Validators.Add(result =>
        {
            bool Given(Option option) => result.GetResult(option) is { Implicit: false };
            if (!Given(_network.Seeds) && _network.All.Append(_minNodes).Append(_wait).FirstOrDefault(Given) is { } idle)
            {
                result.AddError($"{idle.Name} is for a run on a cluster, which needs --seed.");
            }
        });
    }

    /// <summary>Returns at once; the actors start, and the cluster is joined, in the background.</summary>
    public Runner Start(ParseResult parse, Action<string> notice) => _network.HasSeeds(parse) ? Join(parse, notice) : Runner.Local(parse.GetValue(_workers), notice);

    private Runner Join(ParseResult parse, Action<string> notice)
    {
        if (parse.GetValue(_workers) is not null)
        {
            notice("--workers has no effect with --seed: each node has its own.");
        }

        var patience = TimeSpan.FromSeconds(parse.GetValue(_wait) ?? DefaultWait);
        return NetworkOptions.Blaming(() => ClusterRunner.JoinAsync(_network.Read(parse), parse.GetValue(_minNodes) ?? 1, patience, notice)).GetAwaiter().GetResult();
    }
}
