using MetaCluster.Blocks;

namespace MetaCluster.Tests.Blocks;

public class BlockTeamTests
{
    private readonly List<BlockCommand> _received = [];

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
    public void EachBlockGetsItsOwnMessageAfterWhatIsQueued()
    {
        var team = Open();
        team.Queue(new Add(100));
        team.SendEach(index => index == 0 ? null : new Add(index));
        team.Queue(new Add(1000));
        Assert.Equal([[1100], [2]], team.AskEach<double[]>(index => index == 1 ? null : new Peek()));
        Assert.Equal([[1100], [1101], [2]], team.Ask(new Take(), ..));
    }

    [Fact]
    public void AMessageOutsideTheProtocolIsRefusedAtBothEnds()
    {
        var narrow = new Protocol<Counter>().With(Peek.Read);
        Assert.Throws<InvalidOperationException>(() => narrow.Write(new(), new Add(1)));
        var command = Counter.Protocol.Seal(Counter.Protocol.Write(new(), new Add(1)), false);
        Assert.Throws<InvalidDataException>(() => narrow.Execute(new([]), command));
    }

    [Fact]
    public void TheOrderOfAProtocolMeansNothing()
    {
        var reversed = new Protocol<Counter>().With(Peek.Read).With(Take.Read).With(Add.Read);
        var packet = reversed.Write(reversed.Write(new(), new Add(7)), new Peek());
        Assert.Equal([7], new PacketReader(new Counter([]).Execute(reversed.Seal(packet, false))).Array<double>());
    }

    /// <summary>Two holders and an observer.</summary>
    private BlockTeam<Counter> Open() =>
        new(new SerialExchange(_ => new Counter(_received)), Counter.Protocol, 2, 3, CancellationToken.None);

    private sealed class Counter(List<BlockCommand> received) : IBlock
    {
        public static Protocol<Counter> Protocol { get; } =
            new Protocol<Counter>().With(Add.Read).With(Take.Read).With(Peek.Read);

        public double Total { get; set; }

        public double[] Execute(BlockCommand command)
        {
            received.Add(command);
            return Protocol.Execute(this, command);
        }

        public void Save(Stream destination) => throw new NotSupportedException();

        public void Load(Stream source) => throw new NotSupportedException();
    }

    private sealed record Add(double Amount) : ICommand<Counter>
    {
        public static Add Read(PacketReader r) => new(r.Double());

        public void Write(Packet packet) => packet.Add(Amount);

        public void Run(Counter block) => block.Total += Amount;
    }

    private record Take : IArrayRequest<Counter, double>
    {
        public static Take Read(PacketReader _) => new();

        public void Write(Packet packet)
        {
        }

        public double[] Run(Counter block) => [block.Total];
    }

    private sealed record Peek : Take, IQuery
    {
        public static new Peek Read(PacketReader _) => new();
    }
}
