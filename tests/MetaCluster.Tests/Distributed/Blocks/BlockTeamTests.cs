using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Wire;

namespace MetaCluster.Tests.Distributed.Blocks;

public class BlockTeamTests
{
    private readonly List<BranchCommand> _received = [];
    private int _bytesReplied;

    [Fact]
    public void QueuedCommandsRideWithTheNextRequestAndReachOnlyHolders()
    {
        var team = Open();
        team.Queue(new Add(1));
        team.Queue(new Add(2));
        Assert.Empty(_received);
        Assert.Equal([[3], [3]], team.Ask(new Take()));
        Assert.Equal(2, _received.Count);
        Assert.Same(_received[0].Data, _received[1].Data);
        Assert.Equal([[3], [3], [0]], team.Ask(new Take(), ..));
    }

    [Fact]
    public void AQueryCarriesNoCommandWithIt()
    {
        var team = Open();
        team.Broadcast(new Add(10));
        team.Queue(new Add(1));
        _received.Clear();
        Assert.Equal([[11], [10]], team.Ask(new Peek(), 1..));
        Assert.Equal([false, false, true, true], _received.Select(command => command.IsQuery));
    }

    [Fact]
    public void AScanGivesEachBlockTheSumOfThoseBeforeItOnAnyBranches()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            int size = random.Next(1, 40), first = random.Next(size), end = random.Next(first, size) + 1;
            var team = Open(size, size, random.Next(1, 50));
            team.Broadcast(new Add(1));
            team.Scan(new Prefix(), all => 100 * all, first..end);
            team.Queue(new Add(0.5));
            double Expected(int i) => 0.5 + (i >= first && i < end ? 100 * (end - first) + i - first : 1);
            Assert.Equal(Enumerable.Range(0, size).Select(Expected), team.Ask(new Take()).Select(reply => reply[0]));
        }
    }

    [Fact]
    public void SoDoesOneThatIsRelayedAndTheCoordinatorHearsFromFewBranches()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            int size = random.Next(1, 400), end = random.Next(size) + 1, branches = random.Next(1, 300);
            var team = Open(size, size, branches);
            team.Queue(new Add(1));
            _bytesReplied = 0;
            team.Relay(new Prefix(), all => 100 * all, end);
            Assert.InRange(_bytesReplied, 1, 9 * 2 * Math.Sqrt(2 * branches));
            team.Queue(new Add(0.5));
            double Expected(int i) => 0.5 + (i < end ? 100 * end + i : 1);
            Assert.Equal(Enumerable.Range(0, size).Select(Expected), team.Ask(new Take()).Select(reply => reply[0]));
        }
    }

    [Fact]
    public void TheTreeIsTheSameOnAnyBranchesAndInAnyOrderOfWork()
    {
        int[] branches = [1, 2, 4, 16, 64, 1000];
        var shapes = branches.Select(count => Open(77, 90, count).Reduce(new Shape())[0]);
        Assert.Single(shapes.Distinct());
    }

    [Fact]
    public void TheCoordinatorsTrafficDoesNotGrowWithTheBlocks()
    {
        (int Sent, int Replied) Traffic(int blocks)
        {
            var team = Open(blocks, blocks, BlockRange.BranchesFor(blocks, 2));
            team.Scan(new Prefix(), _ => 0);
            team.Reduce(new Shape());
            var traffic = (_received.Sum(command => command.Data.Length), _bytesReplied);
            _received.Clear();
            _bytesReplied = 0;
            return traffic;
        }

        Assert.Equal(Traffic(24), Traffic(24_000));
    }

    [Fact]
    public void BranchesLoadNodesEvenlyAndAreFewForEach()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 300; trial++)
        {
            int nodes = random.Next(1, 200), blocks = random.Next(100 * nodes, 1000 * nodes);
            var branches = new BlockRange(0, blocks).Cut(BlockRange.BranchesFor(blocks, nodes));
            Assert.Equal(branches.Select(b => b.First).Append(blocks), branches.Select(b => b.End).Prepend(0));
            Assert.InRange(branches.Length, 4 * nodes, 40 * nodes);
            Assert.InRange(Math.Ceiling((double)branches.Length / nodes), 0, 1.1 * branches.Length / nodes);
            Assert.InRange(branches.Max(branch => branch.Count) - branches.Min(branch => branch.Count), 0, 1);
        }
    }

    [Fact]
    public void AMessageOutsideTheProtocolIsRefusedAtBothEnds()
    {
        var narrow = new Protocol<Counter>().With(Peek.Read);
        Assert.Throws<InvalidOperationException>(() => narrow.Write(new(), new Add(1), new(0, 1)));
        var command = Counter.Protocol.Seal(Counter.Protocol.Write(new(), new Add(1), new(0, 1)), false);
        var branch = new Branch<Counter>(narrow, new(0, 1), index => new(index));
        Assert.Throws<InvalidDataException>(() => branch.Execute(command, SerialExchange.InTurn));
    }

    [Fact]
    public void TheOrderOfAProtocolMeansNothing()
    {
        var reversed = new Protocol<Counter>().With(Shape.Read).With(Prefix.Read).With(Peek.Read).With(Take.Read)
            .With(Add.Read);
        var w = reversed.Write(reversed.Write(new(), new Add(7), new(0, 1)), new Peek(), new(0, 1));
        var branch = new Branch<Counter>(Counter.Protocol, new(0, 1), index => new(index));
        byte[] reply = branch.Execute(reversed.Seal(w, false), SerialExchange.InTurn);
        Assert.Equal([7], new WireReader(reply).Array<double>());
    }

    private BlockTeam<Counter> Open(int holders = 2, int size = 3, int branches = 3) => new(
        new SerialExchange(blocks => new Tapped(this, blocks), branches), Counter.Protocol, holders, size, default);

    /// <summary>Notes the traffic, and takes the blocks in a shuffled order.</summary>
    private sealed class Tapped(BlockTeamTests test, BlockRange blocks) : IBranch
    {
        private readonly Branch<Counter> _branch = new(Counter.Protocol, blocks, index => new(index));
        private readonly Random _random = new(blocks.End);

        public void Attach(Post post) => _branch.Attach(post);

        public byte[] Execute(BranchCommand command, ParallelLoop spread)
        {
            test._received.Add(command);
            byte[] reply = _branch.Execute(
                command, (count, work) =>
                    Enumerable.Range(0, count).OrderBy(_ => _random.Next()).ToList().ForEach(work));
            test._bytesReplied += reply.Length;
            return reply;
        }

        public void Save(Stream destination) => throw new NotSupportedException();

        public void Load(Stream source) => throw new NotSupportedException();
    }

    private sealed class Counter(int index) : IRestorable
    {
        public static Protocol<Counter> Protocol { get; } =
            new Protocol<Counter>().With(Add.Read).With(Take.Read).With(Peek.Read).With(Prefix.Read).With(Shape.Read);

        public int Index => index;

        public double Total { get; set; }

        public void Save(Stream destination) => throw new NotSupportedException();

        public void Load(Stream source) => throw new NotSupportedException();
    }

    private sealed record Add(double Amount) : ICommand<Counter>
    {
        public static Add Read(WireReader r) => new(r.Number());

        public void Write(WireWriter w) => w.Number(Amount);

        public void Run(Counter block) => block.Total += Amount;
    }

    private record Take : IArrayRequest<Counter, double>
    {
        public static Take Read(WireReader _) => new();

        public void Write(WireWriter w)
        {
        }

        public double[] Run(Counter block) => [block.Total];
    }

    private sealed record Peek : Take, IQuery
    {
        public static new Peek Read(WireReader _) => new();
    }

    /// <summary>Its join is neither associative nor commutative, so the value tells the tree.</summary>
    private sealed record Shape : IArrayReply<Counter, double>, IReduction<Counter, double[]>
    {
        public static Shape Read(WireReader _) => new();

        public void Write(WireWriter w)
        {
        }

        public double[] Run(Counter block) => [block.Index];

        public double[] Join(double[] left, double[] right) => [Math.Sin(3 * left[0] + 2 * right[0])];
    }

    private sealed record Prefix : IScan<Counter, double, double>
    {
        public static Prefix Read(WireReader _) => new();

        public void Write(WireWriter w)
        {
        }

        public double Run(Counter block) => block.Total;

        public double Join(Joint joint, double left, double right) => left + right;

        public (double, double) Split(Joint joint, double left, double right, double entering) =>
            (entering, entering + left);

        public void Enter(Counter block, double entering) => block.Total = entering;

        public void WriteReply(WireWriter w, double reply) => w.Number(reply);

        public double ReadReply(WireReader reader) => reader.Number();

        public void WriteEntering(WireWriter w, double entering) => w.Number(entering);

        public double ReadEntering(WireReader reader) => reader.Number();
    }
}
