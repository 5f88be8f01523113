using System.CommandLine;
using MetaCluster.Cli.Nodes;

namespace MetaCluster.Cli.Runs;

/// <summary>metacluster resonances.</summary>
internal static class ResonancesCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("resonances", "Find each pole in the band of [resonances], with its Q and mode.");
        var options = new CaseOptions();
        options.AddTo(command);
        options.AddOutTo(command);
        var where = new SessionOptions(command);
        Examples.Add(
            command,
            "metacluster resonances examples/sensor.toml",
            "metacluster resonances sensor.toml --set angle=2 --out tilted");
        command.SetAction(async (parse, cancellation) =>
        {
            var input = options.Load(parse);
            using var progress = terminal.Progress();
            await using var session = where.Start(parse, progress);
            string folder = options.Out(parse, "resonances.results");
            var result = await session.FindResonancesAsync(input, folder, cancellation);
            progress.Dispose();
            terminal.Out.Write(result.Describe(terminal.OutWidth()));
            progress.WarnOfRest(result.Warnings);
            return result.ToleranceReached ? ExitCode.Done : ExitCode.ToleranceMissed;
        });
        return command;
    }
}
