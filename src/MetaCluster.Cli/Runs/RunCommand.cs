using System.CommandLine;
using System.Diagnostics;
using MetaCluster.Cli.Nodes;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Output;
using MetaCluster.Files.Reports;
using MetaCluster.Solvers;

namespace MetaCluster.Cli.Runs;

/// <summary>Solves one case and writes its results.</summary>
internal static class RunCommand
{
    private const string CheckpointFolder = ".checkpoint";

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

    private static async Task<int> RunAsync(ParseResult parse, CaseOptions options, RunnerOptions runnerOptions, Terminal terminal, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        using var progress = terminal.Progress();

        // The actors start while the case is read.
        await using var runner = runnerOptions.Start(parse, progress.Say);
        var file = options.Open(parse);
        var @case = file.Load().WithFirstOrderPattern(cancellation);
        @case = @case with { Problem = options.Apply(parse, @case.Problem) };
        string directory = options.Out(parse);
        using var folder = ResultFolder.Stage(directory);
        var report = new Report(@case);

        // What was assumed is said before a long solve, while it can still be stopped.
        foreach (string line in @case.Notes.Select(note => $"note: {note}").Concat(@case.Warnings.Select(warning => $"warning: {warning}")))
        {
            progress.Say(line);
        }

        Solution solution;
        try
        {
            if (!runner.MemoryLimitAsync(cancellation).IsCompleted)
            {
                // A bad case is refused at once, not after the wait for nodes.
                Engine.Check(@case.Problem, long.MaxValue);
            }

            solution = await runner.SolveAsync(
                @case.Problem, step => progress.Report(step.Stage, step.Fraction), Path.Combine(directory, CheckpointFolder), cancellation);
        }
        catch (ProblemException e)
        {
            throw file.Locate(e);
        }

        progress.Report("writing results", 1);
        var run = new FinishedRun(@case, solution, @case.Assess(solution), clock.Elapsed);
        var undrawn = RunOutputs.Write(run, report, folder);
        cancellation.ThrowIfCancellationRequested();
        folder.Commit();
        progress.Dispose();

        RunSummary.Print(run, terminal);
        var written = folder.Files.Select(name => name.IndexOf('/', StringComparison.Ordinal) is > 0 and var slash ? name[..(slash + 1)] : name);
        terminal.Out.WriteLine($"Wrote {directory}: {string.Join(", ", written.Distinct())}");
        foreach (string warning in solution.Warnings.Except(@case.Warnings).Concat(undrawn))
        {
            terminal.Warn(warning);
        }

        return solution.ToleranceReached ? ExitCode.Done : ExitCode.ToleranceMissed;
    }
}
