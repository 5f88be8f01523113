using System.CommandLine;
using MetaCluster.Cli.Nodes;
using MetaCluster.Runs;

namespace MetaCluster.Cli.Sweeps;

/// <summary>metacluster sweep.</summary>
internal static class SweepCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("sweep", "Solve a case at every point of its [sweep]. Run it again with the same --out to resume.");
        var options = new CaseOptions();
        options.AddTo(command);
        options.AddOutTo(command);
        var runnerOptions = new RunnerOptions(command);
        Examples.Add(command, "metacluster sweep convergence.toml", "metacluster sweep convergence.toml --out eps --seed 127.0.0.1:2552 --min-nodes 4");
        command.SetAction((parse, cancellation) => RunAsync(parse, options, runnerOptions, terminal, cancellation));
        return command;
    }

    private static async Task<int> RunAsync(
        ParseResult parse, CaseOptions options, RunnerOptions where, Terminal terminal, CancellationToken cancellation)
    {
        var sweep = SweepRun.Open(options.Open(parse), problem => options.Apply(parse, problem));
        string directory = options.Out(parse, "sweep.results");
        using var progress = terminal.Progress();
        try
        {
            var findings = await new SweepRun(sweep, directory, progress)
                .CompleteAsync(() => where.Start(parse, progress.Say), cancellation);
            progress.Dispose();
            SweepText.Conclude(sweep, findings, directory, terminal);
            return findings.Failed > 0 ? ExitCode.Failed
                : findings.ToleranceMissed > 0 ? ExitCode.ToleranceMissed
                : ExitCode.Done;
        }
        catch (SweepStoppedException stop)
        {
            progress.Dispose();
            terminal.Fail(cancellation.IsCancellationRequested ? "Interrupted." : stop.InnerException!.Message);
            terminal.Say($"{stop.Message} Run the same command to resume.");
            return ExitCode.Failed;
        }
    }
}
