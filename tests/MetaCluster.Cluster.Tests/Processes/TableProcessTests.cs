using System.Collections.Concurrent;
using MetaCluster.Cli.Tests;
using MetaCluster.Cluster.Network;
using MetaCluster.Cluster.Wire;
using MetaCluster.Cluster.Workers;
using MetaCluster.Files.Cases;
using MetaCluster.Kinds.Structures;
using MetaCluster.Solvers;
using static System.FormattableString;

namespace MetaCluster.Cluster.Tests.Processes;

/// <summary>
/// Real nodes that fetch their own shares of a table from the run. Its rows are padded to make it large.
/// </summary>
public sealed class TableProcessTests : IDisposable
{
    private const string Ridges = """
        wavelength = 1
        structure.layer = { thickness = 0.4, ridge_index = 2, ridges = "a.csv" }
        solver.tolerance = 1e-2
        observe.points = [[100, 50], [0, -3]]
        """;

    private const string Pillars = """
        dimensions = 3
        wavelength = 1
        structure.layer = { thickness = 0.4, pillar_index = 2, pillars = "a.csv" }
        solver = { tolerance = 1e-2, blocks = 3 }
        observe.points = [[8, 8, 20], [0, 0, -3]]
        """;

    private readonly Shell _shell = new();

    public void Dispose() => _shell.Dispose();

    [Theory]
    [InlineData(Ridges)]
    [InlineData(Pillars)]
    public async Task NoBitDiffersFromTheWholeTableThoughANodeIsKilled(string text)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs signals.");
        using var first = Tool.Node();
        string seed = await first.AddressAsync();
        using var second = Tool.Node("--seed", seed);
        string victim = await second.AddressAsync();
        var (notices, steps) = (new ConcurrentQueue<string>(), 0);
        void Strike()
        {
            if (++steps == 6)
            {
                second.Signal("KILL");
            }
        }

        var numerics = BranchFactory.Real with
        {
            Solve = (p, exchange, memory, progress, token) =>
                BranchFactory.Real.Solve(p, new Watched(exchange, Strike), memory, progress, token),
        };
        await using var runner = await ClusterRunner.JoinAsync(
            new([HostPort.Parse(seed)!]), 2, TimeSpan.FromMinutes(2), notices.Enqueue, numerics);
        var problem = Open(text, 0.2).Load(employer: (own, program) => runner.Employ(own, program, Bench.Token))
            .Problem;
        var found = await runner.SolveAsync(problem, cancellation: Bench.Token);
        var expected = await Solver.SolveAsync(Open(text, 0.2).Load().Problem, cancellationToken: Bench.Token);
        Assert.Equal(Values(expected), Values(found));
        Assert.False(((Structure)problem.Scatterer).Table!.IsHeld);
        Assert.Contains(notices, notice => notice.StartsWith($"Lost node {victim}", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(Ridges)]
    [InlineData(Pillars)]
    public void ACheckpointIsOfEveryRow(string text)
    {
        string Of(double odd) => ProblemWire.Fingerprint(Open(text, odd).Load(employer: Engine.EmployHere).Problem);
        Assert.Equal(Of(0.11), Of(0.11));
        Assert.NotEqual(Of(0.11), Of(0.12));
    }

    [Fact]
    public void ARunThatCannotBeReachedIsTriedThreeTimes()
    {
        int calls = 0;
        using var borrower = new Borrower(_ => throw new IOException($"Call {++calls} was refused."), _ => { });
        Assert.Throws<Messages.UnlentException>(() => borrower.Read(0));
        Assert.Throws<Messages.UnlentException>(() => borrower.Read(1));
        Assert.Equal(3, calls);
    }

    private static IEnumerable<Complex> Values(Solution solution) => solution.Results[0].Find(Datasets.Points)!.Columns
        .Select(column => column.Values).OfType<Complex[]>().SelectMany(values => values);

    /// <summary>One row in the middle has an odd size.</summary>
    private CaseFile Open(string text, double odd)
    {
        string Row(int i) =>
            (text == Pillars ? Invariant($"{0.4 * (i % 40):F1},{0.4 * (i / 40):F1},") : Invariant($"{i},"))
            + Invariant($"{(i == 900 ? odd : 0.1 + 0.02 * (i % 7)):F2}").PadRight(900) + "\n";
        File.WriteAllText(Path.Combine(_shell.Folder, "a.csv"), string.Concat(Enumerable.Range(0, 1600).Select(Row)));
        return CaseFile.Parse(text, Path.Combine(_shell.Folder, "case.toml"));
    }
}
