using System.CommandLine;
using MetaCluster.Cli.Nodes;
using MetaCluster.Runs;

namespace MetaCluster.Cli.Runs;

/// <summary>Solves one case and writes its results.</summary>
internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("run", "Solve a case, and write its results, plots and report.");
        var options = new CaseOptions();
        options.AddOutTo(command);
        options.AddTo(command);
        var runnerOptions = new RunnerOptions(command);
        Examples.Add(
            command,
            "metacluster run examples/deflector.toml",
            "metacluster run lens.toml --set D=3000 --out wide",
            "metacluster run lens.toml --seed 127.0.0.1:2552 --min-nodes 4");
        command.SetAction((parse, cancellation) => RunAsync(parse, options, runnerOptions, terminal, cancellation));
        return command;
    }

    private static async Task<int> RunAsync(
        ParseResult parse, CaseOptions options, RunnerOptions where, Terminal terminal, CancellationToken cancellation)
    {
        using var progress = terminal.Progress();

        // The actors start while the case is read.
        await using var runner = where.Start(parse, progress.Say);
        var run = new CaseRun(runner, progress);
        var written = await run.RunAsync(options.Load(parse), options.Out(parse), cancellation);
        progress.Dispose();
        return Conclude(written, terminal);
    }

    /// <summary>Prints what was found, and gives the exit status.</summary>
    public static int Conclude(WrittenRun written, Terminal terminal)
    {
        RunSummary.Print(written, terminal);
        return written.Failure is not null ? Faults.Status(written.Failure)
            : written.Run.ToleranceReached ? ExitCode.Done
            : ExitCode.ToleranceMissed;
    }
}
