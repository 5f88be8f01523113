using System.CommandLine;
using MetaCluster.Api;
using MetaCluster.Cli.Nodes;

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
        var where = new SessionOptions(command);
        Examples.Add(
            command,
            "metacluster run examples/deflector.toml",
            "metacluster run lens.toml --set D=3000 --out wide",
            "metacluster run lens.toml --seed 127.0.0.1:2552 --min-nodes 4");
        command.SetAction((parse, cancellation) => ConcludeAsync(
            parse,
            where,
            terminal,
            session => session.RunAsync(options.Load(parse), options.Out(parse), cancellation)));
        return command;
    }

    /// <summary>Does the work, prints what was found, and gives the exit status.</summary>
    public static async Task<int> ConcludeAsync(
        ParseResult parse, SessionOptions where, Terminal terminal, Func<Session, Task<RunResult>> work)
    {
        using var progress = terminal.Progress();
        int Print(RunResult result)
        {
            progress.Dispose();
            terminal.Out.Write(result.Describe(terminal.OutWidth()));
            progress.WarnOfRest(result.Warnings);
            return result.ToleranceReached ? ExitCode.Done : ExitCode.ToleranceMissed;
        }

        // The actors start while the case is read.
        await using var session = where.Start(parse, progress);
        try
        {
            return Print(await work(session));
        }
        catch (SessionException failure) when (failure.Result is { } solved)
        {
            Print(solved);
            throw;
        }
    }
}
