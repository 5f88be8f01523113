using Akka.Actor;
using MetaCluster.Cluster.Coordination;
using MetaCluster.Distributed.Blocks;

namespace MetaCluster.Cluster.Tests.Coordination;

public class PlacementTests
{
    private static WorkerHandle Node(string name, int threads, long memory = 1000) =>
        new(new Named(name), name, threads, memory);

    private static string Letters(IEnumerable<IActorRef> plan) => string.Concat(plan.Select(actor => actor.Path.Name));

    private static IActorRef[] Plan(IActorRef[] holders, WorkerHandle[] workers, double bytes) =>
        Placement.Plan(holders, Array.ConvertAll(holders, _ => 1), workers, bytes);

    [Theory]
    [InlineData(24, 4)]
    [InlineData(108, 2)]
    [InlineData(48, 8)]
    public void EqualNodesGetEquallyManyBlocksFromUnequalBranches(int blocks, int nodes)
    {
        int[] sizes = [.. new BlockRange(0, blocks).Cut(BlockRange.BranchesFor(blocks, nodes)).Select(b => b.Count)];
        WorkerHandle[] workers = [.. Enumerable.Range(0, nodes).Select(i => Node($"n{i}", 1))];
        var plan = Placement.Plan(new IActorRef[sizes.Length], sizes, workers, 1);
        Assert.All(workers, w => Assert.Equal(blocks / nodes, sizes.Where((_, i) => plan[i].Equals(w.Actor)).Sum()));
    }

    [Fact]
    public void NeighboursAlternateInProportionToThreads()
    {
        Assert.Equal("abbaabba", Letters(Plan(new IActorRef[8], [Node("a", 1), Node("b", 1)], 1)));
        Assert.Equal("aabaabaa", Letters(Plan(new IActorRef[8], [Node("a", 3), Node("b", 1)], 1)));
    }

    [Fact]
    public void MemoryBoundsAShare() =>
        Assert.Equal(2, Letters(Plan(new IActorRef[10], [Node("a", 8, 200), Node("b", 1, 800)], 1000)).Count('a'));

    [Fact]
    public void AJoinMovesOnlyTheNewcomersShareAndALossOnlyTheLost()
    {
        WorkerHandle[] nodes = [Node("a", 1), Node("b", 1), Node("c", 1)];
        var two = Plan(new IActorRef[24], nodes[..2], 1);
        var three = Plan(two, nodes, 1);
        var again = Plan(three, nodes[1..], 1);
        Assert.Equal("cccccccc", Letters(three.Where((actor, branch) => !actor.Equals(two[branch]))));
        Assert.Equal("aaaaaaaa", Letters(three.Where((actor, branch) => !actor.Equals(again[branch]))));
    }

    private sealed class Named(string name) : MinimalActorRef
    {
        public override ActorPath Path { get; } = new RootActorPath(Address.AllSystems) / name;

        public override IActorRefProvider Provider => throw new NotSupportedException();
    }
}
