using Akka.Actor;
using MetaCluster.Cluster.Coordination;

namespace MetaCluster.Cluster.Tests.Coordination;

public class PlacementTests
{
    private static WorkerHandle Node(string name, int threads, long memory = 1000) => new(new Named(name), name, threads, memory);

    private static string Letters(IEnumerable<IActorRef> plan) => string.Concat(plan.Select(actor => actor.Path.Name));

    [Fact]
    public void NeighboursAlternateInProportionToThreads()
    {
        Assert.Equal("abababab", Letters(Placement.Plan(new IActorRef[8], [Node("a", 1), Node("b", 1)], 1)));
        Assert.Equal("aabaaaba", Letters(Placement.Plan(new IActorRef[8], [Node("a", 3), Node("b", 1)], 1)));
    }

    [Fact]
    public void MemoryBoundsAShare() =>
        Assert.Equal(2, Letters(Placement.Plan(new IActorRef[10], [Node("a", 8, 200), Node("b", 1, 800)], 1000)).Count('a'));

    [Fact]
    public void AJoinMovesOnlyTheNewcomersShareAndALossOnlyTheLost()
    {
        WorkerHandle[] nodes = [Node("a", 1), Node("b", 1), Node("c", 1)];
        var two = Placement.Plan(new IActorRef[24], nodes[..2], 1);
        var three = Placement.Plan(two, nodes, 1);
        var again = Placement.Plan(three, nodes[1..], 1);
        Assert.Equal("cccccccc", Letters(three.Where((actor, block) => !actor.Equals(two[block]))));
        Assert.Equal("aaaaaaaa", Letters(three.Where((actor, block) => !actor.Equals(again[block]))));
    }

    private sealed class Named(string name) : MinimalActorRef
    {
        public override ActorPath Path { get; } = new RootActorPath(Address.AllSystems) / name;

        public override IActorRefProvider Provider => throw new NotSupportedException();
    }
}
