using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using MetaCluster.Cluster.Membership;
using MetaCluster.Cluster.Messages;
using MetaCluster.Cluster.Network;
using MetaCluster.Cluster.Tests.Network;
using MetaCluster.Cluster.Wire;
using MetaCluster.Cluster.Workers;

namespace MetaCluster.Cluster.Tests.Membership;

/// <summary>Nodes in this process, over real connections on loopback.</summary>
public sealed class ClusterTests : IAsyncDisposable
{
    private static readonly TimeSpan s_patience = TimeSpan.FromSeconds(90);

    private readonly ConcurrentQueue<string> _notices = [];
    private readonly List<IAsyncDisposable> _started = [];

    public async ValueTask DisposeAsync() => await Task.WhenAll(_started.Select(peer => peer.DisposeAsync().AsTask()));

    [Fact]
    public async Task LargeStatesAreHandedOverAndProblemsComeBack()
    {
        var toy = new Toy { Blocks = 3, StateLength = 400_000 };
        var first = await StartAsync(new([]), toy);
        var second = await StartAsync(Seeded(first), toy);
        var runner = await JoinAsync(Seeded(first), 2, toy);
        var left = Task.CompletedTask;
        toy.BeforeStep = step =>
        {
            if (step == 5)
            {
                Assert.True(first.Report.Blocks > 0 && second.Report.Blocks > 0);
                left = first.DisposeAsync().AsTask();
                Assert.True(SpinWait.SpinUntil(() => !first.IsReady, s_patience));
            }
        };
        Assert.Equal(
            toy.Expected(), (await runner.SolveAsync(Toy.Problem(), cancellation: Bench.Token)).Results[0].Points);
        await left;
        Assert.True(first.Report.BytesOut > 8 * toy.StateLength);

        toy.BeforeStep = null;
        toy.BeforeExecute = (_, _) => throw new ProblemException("surface", "not a number");
        Assert.Equal("surface", (await Assert.ThrowsAsync<ProblemException>(
            () => runner.SolveAsync(Toy.Problem(), cancellation: Bench.Token))).Key);
        await Bench.Until(() => second.Report is { Jobs: 0, Blocks: 0 });
    }

    [Fact]
    public async Task ParcelsGoFromNodeToNodeOverTlsAndOutliveANode()
    {
        using var ours = new Authority();
        var (toy, tls) = (new Transposer { Tile = 12_000 }, MutualTls.Load(ours.Issue()));
        var first = await StartAsync(new([]) { Tls = tls }, toy.Numerics);
        var secure = Seeded(first) with { Tls = tls };
        Node[] others = [await StartAsync(secure, toy.Numerics), await StartAsync(secure, toy.Numerics)];
        var runner = await JoinAsync(secure, 3, toy.Numerics);
        var left = Task.CompletedTask;
        toy.BeforeStep = step => left = step == 10 ? others[0].DisposeAsync().AsTask() : left;
        Assert.Equal(
            toy.Expected(), (await runner.SolveAsync(Toy.Problem(), cancellation: Bench.Token)).Results[0].Points);
        await left;
        Assert.All(others.Append(first), node => Assert.True(node.Report.BytesIn > 8 * 8 * toy.Tile));
        Assert.DoesNotContain(_notices, notice => notice.StartsWith("Lost node", StringComparison.Ordinal));
    }

    [Fact]
    public async Task TwoRunsShareATlsClusterThatAStrangerCannotJoin()
    {
        using Authority ours = new(), theirs = new();
        var toy = new Toy();
        var tls = MutualTls.Load(ours.Issue());
        var node = await StartAsync(new([]) { Tls = tls }, toy);
        var secure = Seeded(node) with { Tls = tls };

        // The stranger trusts the node, so it is the node that must refuse.
        var stranger = await StartAsync(secure with { Tls = MutualTls.Load(theirs.Issue(alsoTrusting: ours)) }, toy);
        var plain = await StartAsync(Seeded(node), toy);
        var solve = (await JoinAsync(secure, 1, toy)).SolveAsync(Toy.Problem(1.5), cancellation: Bench.Token);
        var sweeper = await JoinAsync(secure, 1, toy);
        var sweep = await sweeper.SolveManyAsync([1, 2, 3, 4, 5], point => Toy.Problem(point / 8.0), null, Bench.Token)
            .SelectMany(batch => batch).ToListAsync(Bench.Token);
        Assert.Equal(toy.Expected(Toy.Problem(1.5)), (await solve).Results[0].Points);
        Assert.Equal(5, sweep.Count(outcome =>
            toy.Expected(Toy.Problem(outcome.Point / 8.0)).SequenceEqual(outcome.Solution!.Results[0].Points)));

        await Bench.Until(
            () => _notices.Contains("Refused a peer: the certificate is not signed by the authority in ca.crt."));
        var members = await Census.TakeAsync(secure, s_patience, _ => { }, Bench.Token);
        Assert.Equal([node.Address], members.Where(line => line.Member.IsWorker).Select(line => line.Member.Address));
        Assert.False(stranger.IsReady || plain.IsReady);
    }

    [Fact]
    public async Task ARunThatWaitsForMemoryGetsItWhenTheOtherVanishes()
    {
        using var release = new ManualResetEventSlim();
        long bytes = Memory.Usable / 3 * 2;
        Toy stuck = new() { Bytes = bytes, BeforeStep = _ => release.Wait(Bench.Token) }, toy = new() { Bytes = bytes };
        var node = await StartAsync(new([]), toy);
        Runner first = await JoinAsync(Seeded(node), 1, stuck), second = await JoinAsync(Seeded(node), 1, toy);
        var abandoned = first.SolveAsync(Toy.Problem(), cancellation: Bench.Token);
        await Bench.Until(() => node.Report.Blocks > 0);
        var solve = second.SolveAsync(Toy.Problem(), cancellation: Bench.Token);
        string waiting = $"Waiting for memory on node {node.Address}, which is claimed by {Claim.ThisProcess}.";
        await Bench.Until(() => _notices.Contains(waiting));
        await first.DisposeAsync();
        Assert.Equal(toy.Expected(), (await solve).Results[0].Points);
        release.Set();
        await Assert.ThrowsAsync<RunException>(() => abandoned);
    }

    [Fact]
    public async Task NoStrangerDisturbsAMember()
    {
        using Authority ours = new(), theirs = new();
        using Relay rude = new(), toPlain = new(), toRival = new(), toFirst = new();
        var toy = new Toy();
        toPlain.Target = (await StartAsync(new([]), toy)).Address;
        toRival.Target = (await StartAsync(new([toFirst.Seed]) { Tls = MutualTls.Load(theirs.Issue()) }, toy)).Address;
        var tls = MutualTls.Load(ours.Issue());
        var settings = new NetworkSettings([toFirst.Seed, rude.Seed, toPlain.Seed, toRival.Seed]) { Tls = tls };
        var first = await StartAsync(settings, toy);
        toFirst.Target = first.Address;
        var second = await StartAsync(settings, toy);
        await Bench.Until(() => first.IsReady && second.IsReady);

        // Callers that say nothing, break off a handshake, or speak another protocol.
        foreach (byte[] words in (byte[][])[[], [0x16, 3, 1, 2, 0, 1], "GET / HTTP/1.1\r\n\r\n"u8.ToArray()])
        {
            using var caller = new TcpClient();
            await caller.ConnectAsync(first.Address, Bench.Token);
            await caller.GetStream().WriteAsync(words, Bench.Token);
        }

        int before = rude.Calls;
        await Bench.Until(() => rude.Calls >= before + 2);
        var runner = await JoinAsync(settings, 2, toy);
        var solution = await runner.SolveAsync(Toy.Problem(), cancellation: Bench.Token);
        Assert.Equal(toy.Expected(), solution.Results[0].Points);
        Assert.Contains("Refused a peer: the certificate is not signed by the authority in ca.crt.", _notices);
        Assert.DoesNotContain(_notices, line => line.Contains("Joining again", StringComparison.Ordinal));
    }

    [Fact]
    public void RestartsInQuickSuccessionBackOff()
    {
        var pause = TimeSpan.Zero;
        double Next(double lasted) => (pause = Peer.Backoff(pause, TimeSpan.FromSeconds(lasted))).TotalSeconds;
        Assert.Equal([0.25, 0.5, 1, 2, 4, 8, 16, 30, 30], Enumerable.Range(0, 9).Select(_ => Next(1)).ToArray());
        Assert.Equal(0, Next(60));
    }

    [Fact]
    public async Task ASeedWorksThroughAForwardedPortOrItsAddressIsNamed()
    {
        // The first node advertises a port at which nobody answers, as one in a container does.
        using Relay nowhere = new(), forwarded = new();
        using var reserved = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        reserved.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        forwarded.Target = (IPEndPoint)reserved.LocalEndPoint!;
        var toy = new Toy();
        var settings = new NetworkSettings([forwarded.Seed]);
        var hidden = settings with { Listen = new("127.0.0.1", forwarded.Target.Port), Advertise = nowhere.Seed };
        reserved.Close();
        var first = await StartAsync(hidden, toy);
        var second = await StartAsync(settings, toy);
        var runner = await JoinAsync(settings, 2, toy);
        var solution = await runner.SolveAsync(Toy.Problem(), cancellation: Bench.Token);
        Assert.Equal(toy.Expected(), solution.Results[0].Points);
        var members = await Census.TakeAsync(settings, s_patience, _ => { }, Bench.Token);
        Assert.Contains(members, line => line.Member.Address.Equals(first.Address));

        // A way to the second node alone does not reach the first, and a twin of the first cannot be told from it.
        using var toSecond = new Relay(second.Address);
        var outsider = await StartAsync(new([toSecond.Seed]), toy);
        var twin = await StartAsync(settings with { Advertise = nowhere.Seed }, toy);
        string unreachable = $"The node at {toSecond.Address} advertises {second.Address}. "
            + $"Its cluster has a node at {first.Address}, which cannot be reached from here.";
        await Bench.Until(() => outsider.Obstacle.StartsWith(unreachable, StringComparison.Ordinal));
        await Bench.Until(() => twin.Obstacle.Contains($"{first.Address}, and so does this", StringComparison.Ordinal));
        Assert.False(outsider.HasJoined || twin.HasJoined);
    }

    [Fact]
    public async Task AnotherVersionIsRefusedInWords()
    {
        var toy = new Toy();
        var node = await StartAsync(new([]), toy);
        var newer = Seeded(node) with { Release = new(Release.Current.Protocol, "9.0.0") };
        var refused = await StartAsync(newer, toy);
        var runner = await JoinAsync(newer with { Release = Release.Current with { Protocol = 99 } }, 1, toy);
        var error = await Assert.ThrowsAsync<RunException>(() => refused.Completion.WaitAsync(s_patience, Bench.Token));
        string expected = $"Refused by the cluster at {node.Address}: it runs MetaCluster {Release.Current}, "
            + $"and this is 9.0.0 (protocol {Release.Current.Protocol}). Nodes and runs must all be of one version.";
        Assert.Equal(expected, error.Message);
        Assert.Contains(
            "(protocol 99)",
            (await Assert.ThrowsAsync<RunException>(() => runner.MemoryLimitAsync(Bench.Token))).Message);
        Assert.Contains(_notices, notice => notice.Contains("it runs MetaCluster 9.0.0", StringComparison.Ordinal));
    }

    [Fact]
    public async Task ALinkIsWelcomedOnlyFromTheSameVersionAndEndsWithTheReasonForABadMessage()
    {
        var node = await StartAsync(new([]), new Toy());
        await Bench.Until(() => node.IsReady);
        Task<Connection> CallAsync(Release release) => new Dialer(new([]), _ => { })
            .ConnectAsync(node.Address, Listener.LinkFrame(new(release, node.Address)), Bench.Token);
        static async Task<object> NextAsync(Connection link) => await link.ReadAsync(Bench.Token) is [_, ..] frame
            ? JobWire.Unpack(frame)
            : await NextAsync(link);

        using var foreign = await CallAsync(Release.Current with { Protocol = 99 });
        await Assert.ThrowsAnyAsync<IOException>(() => NextAsync(foreign));

        using var link = await CallAsync(Release.Current);
        Assert.Equal(1, Assert.IsType<Welcome>(await NextAsync(link)).Threads);
        await link.WriteAsync([0x7F], Bench.Token);
        Assert.NotEmpty(Assert.IsType<Goodbye>(await NextAsync(link)).Reason);
        await Assert.ThrowsAnyAsync<IOException>(() => NextAsync(link));
        Assert.True(node.IsReady);
    }

    [Theory]
    [InlineData("0.1.0+a", "0.1.0+a", true)]
    [InlineData("0.1.0+a", "0.1.0", true)]
    [InlineData("0.1.0+a", "0.1.0+b", false)]
    [InlineData("0.1.0", "0.1.1", false)]
    public void CommitsCountWhereBothAreKnown(string one, string other, bool expected) =>
        Assert.Equal(expected, new Release(1, one).WorksWith(new(1, other)));

    private static NetworkSettings Seeded(Node node) => new([new("localhost", node.Address.Port)]);

    private Task<Node> StartAsync(NetworkSettings settings, Toy toy) => StartAsync(settings, toy.Numerics);

    private Task<Runner> JoinAsync(NetworkSettings settings, int nodes, Toy toy) =>
        JoinAsync(settings, nodes, toy.Numerics);

    private async Task<Node> StartAsync(NetworkSettings settings, BranchFactory numerics)
    {
        var node = await Node.StartAsync(settings, 1, _notices.Enqueue, numerics);
        _started.Add(node);
        return node;
    }

    private async Task<Runner> JoinAsync(NetworkSettings settings, int nodes, BranchFactory numerics)
    {
        var runner = await ClusterRunner.JoinAsync(settings, nodes, s_patience, _notices.Enqueue, numerics);
        _started.Add(runner);
        return runner;
    }
}
