using System.Collections.Concurrent;
using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using MetaCluster.Cluster.Membership;

namespace MetaCluster.Cli.Nodes;

/// <summary>`metacluster status`: lists a cluster's nodes and runs.</summary>
internal static class StatusCommand
{
    private const int DefaultWait = 10;

    public static Command Create(Terminal terminal)
    {
        var command = new Command("status", "List the nodes and runs of a cluster, without joining it.");
        var network = new NetworkOptions(command, listens: false);
        var wait = Checked.Wait($"How long to wait for an answer. The default is {DefaultWait}.");
        var json = new Option<bool>("--json") { Description = "Print JSON, with each node's totals of work and traffic." };
        network.Seeds.Required = true;
        command.Add(wait);
        command.Add(json);
        Examples.Add(command, "metacluster status --seed 127.0.0.1:7400", "metacluster status --seed head:7400 --tls certificates --json");
        command.SetAction((parse, cancellation) => NetworkOptions.Blaming(async () =>
        {
            var said = new ConcurrentDictionary<string, bool>();
            void Warn(string line)
            {
                if (said.TryAdd(line, true))
                {
                    terminal.Warn(line);
                }
            }

            var lines = await Census.TakeAsync(network.Read(parse), TimeSpan.FromSeconds(parse.GetValue(wait) ?? DefaultWait), Warn, cancellation);
            (parse.GetValue(json) ? PrintJson : (Action<Terminal, MemberStatusLine[]>)PrintTable)(terminal, lines);
            return ExitCode.Done;
        }));
        return command;
    }

    private static string Role(MemberStatusLine line) => line.Member.IsWorker ? "node" : "run";

    private static string State(MemberStatusLine line) => line.Member.State.ToString().ToLowerInvariant();

    private static void PrintTable(Terminal terminal, MemberStatusLine[] lines) => terminal.Table(
        ["address", "role", "state", "threads", "memory", "solves", "blocks"],
        lines.OrderBy(Role).Select(line => (string[])
        [
            line.Member.Address.ToString(), Role(line), State(line),
            .. line.Report is { } r ? [$"{r.Threads}", $"{r.Memory / (double)(1 << 30):0.00} GiB", $"{r.Jobs}", $"{r.Blocks}"] : Enumerable.Repeat("", 4),
        ]),
        leftColumns: 3);

    private static void PrintJson(Terminal terminal, MemberStatusLine[] lines)
    {
        var members = lines.Select(line => new JsonObject
        {
            ["address"] = line.Member.Address.ToString(),
            ["role"] = Role(line),
            ["state"] = State(line),
            ["threads"] = line.Report?.Threads,
            ["memory"] = line.Report?.Memory,
            ["solves"] = line.Report?.Jobs,
            ["blocks"] = line.Report?.Blocks,
            ["steps"] = line.Report?.Steps,
            ["points"] = line.Report?.Points,
            ["bytes_received"] = line.Report?.BytesIn,
            ["bytes_sent"] = line.Report?.BytesOut,
        });
        terminal.Out.WriteLine(new JsonObject { ["format"] = 1, ["members"] = new JsonArray([.. members]) }.ToJsonString(new JsonSerializerOptions { WriteIndented = true }));
    }
}
