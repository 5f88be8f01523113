using System.CommandLine;
using MetaCluster.Cli.Nodes;
using MetaCluster.Cluster;
using MetaCluster.Files.Sweeps;
using MetaCluster.Solvers;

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
        command.SetAction(async (parse, cancellation) =>
        {
            // Memory is the workers' to judge, point by point.
            var sweep = new Sweep(options.Open(parse), problem => options.Apply(parse, problem), problem => Engine.Check(problem, long.MaxValue));
            var run = new SweepRun(sweep, options.Out(parse, "sweep.results"), terminal);
            return await run.CompleteAsync(Solve, cancellation);

            async IAsyncEnumerable<PointOutcome> Solve(SweepWork work)
            {
                await using var runner = runnerOptions.Start(parse, work.Notice);
                await foreach (var outcome in runner.SolveManyAsync(work.Points, work.ProblemAt, work.Checkpoints, cancellation))
                {
                    yield return outcome;
                }
            }
        });
        return command;
    }
}
