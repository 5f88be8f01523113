using MetaCluster;
using MetaCluster.Benchmarks;
using MetaCluster.Cluster;
using MetaCluster.Cluster.Network;
using MetaCluster.Cluster.Workers;
using MetaCluster.Solvers;

MetaCluster.Cli.HugePages.Request();

// `shuffles run NODES SEED [BYTES]` times bare shuffles, on nodes that were started with `shuffles node [SEED]`.
// `shuffles steps NODES SEED COUNT` times bare steps there.
if (args is ["shuffles", "run" or "steps", var nodes, var seed, .. var sizes])
{
    BareShuffles.Sizes = sizes is [var bytes] ? [int.Parse(bytes, null)] : BareShuffles.Sizes;
    BareShuffles.Steps = args[1] == "steps" ? BareShuffles.Sizes[0] : 0;
    await using var runner = await ClusterRunner.JoinAsync(
        new([HostPort.Parse(seed)!]), int.Parse(nodes, null), TimeSpan.FromMinutes(1), Console.WriteLine,
        BareShuffles.Numerics);
    await runner.SolveAsync(BareShuffles.Problem);
    return;
}

if (args is ["coupling", var path, var farthest])
{
    FarCoupling.Time(path, double.Parse(farthest, null));
    return;
}

// Otherwise it is a node on loopback that solves the first point of a sweep, and gives that answer for all the rest.
// It keeps a run as busy as a large cluster would, so that the run's own time for a point can be measured.
Sizing? forecast = null;
Solution? solution = null;
var real = BranchFactory.Real;
var instant = real with
{
    Check = (problem, memory) => forecast ??= real.Check(problem, memory),
    Solve = (problem, blocks, memory, progress, token) =>
        solution ??= real.Solve(problem, blocks, memory, progress, token),
};
await using var node = await Node.StartAsync(
    new([.. args.Skip(2).Select(address => HostPort.Parse(address)!)]), workers: 1, Console.WriteLine,
    args is ["shuffles", ..] ? BareShuffles.Numerics : instant);
await node.Completion;
