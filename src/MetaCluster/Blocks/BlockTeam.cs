using MetaCluster.Lattices;
using MetaCluster.Sheets;

namespace MetaCluster.Blocks;

/// <summary>A vector over all nodes, held in shares by the blocks.</summary>
internal sealed class SpreadVector(BlockTeam team, int slot) : IDisposable
{
    public int Slot { get; } = slot;

    public void Dispose() => team.Queue(Instruction.Free).Add(Slot);
}

/// <summary>The coordinator's handle on the blocks of one level. Instructions that need no answer wait for the next one that does.</summary>
internal sealed class BlockTeam
{
    private readonly IBlockExchange _exchange;
    private readonly CancellationToken _cancellation;
    private readonly Packet _scratch = new();
    private Packet _pending = new();
    private int _slots;

    /// <summary>Opens the lattice's blocks, and more without nodes if that leaves fewer than `observers`.</summary>
    public BlockTeam(IBlockExchange exchange, Discretisation level, int observers, CancellationToken cancellation)
    {
        (_exchange, Level, Size, _cancellation) = (exchange, level, Math.Max(level.Lattice.Blocks, observers), cancellation);
        exchange.Open(Size);
        Send(Size, Start(Instruction.Discretise).AddArray<double>(level.ToArray()), false);
    }

    public Discretisation Level { get; }

    /// <summary>All blocks, with nodes or without.</summary>
    public int Size { get; }

    public static Packet Start(Instruction instruction) => new Packet().Add((int)instruction);

    public static double[] Slots(IEnumerable<SpreadVector> vectors) => [.. vectors.Select(vector => (double)vector.Slot)];

    public SpreadVector NewVector() => new(this, _slots++);

    /// <summary>Starts an instruction for every block with nodes. The caller adds its arguments.</summary>
    public Packet Queue(Instruction instruction) => _pending.Add((int)instruction);

    /// <summary>Runs what is queued, with each block's own last arguments if there are any, and returns the replies in block order.</summary>
    public PacketReader[] Flush(Action<int, Packet>? arguments = null)
    {
        var (common, blocks) = (_pending, Level.Lattice.Blocks);
        _pending = new();
        return arguments is null ? Send(blocks, common, false) : Step(index =>
        {
            if (index >= blocks)
            {
                return null;
            }

            var own = _scratch.Clear().Add(common.Span);
            arguments(index, own);
            return new(SheetBlock.Format, own.ToArray(), false);
        });
    }

    /// <summary>Asks the first blocks something that leaves them unchanged.</summary>
    public PacketReader[] Query(int blocks, Packet question)
    {
        FlushIfQueued();
        return Send(blocks, question, true);
    }

    /// <summary>The sum, in block order, of the arrays with which the blocks with nodes answer a question.</summary>
    public Complex[] Reduce(Packet question) => Sum(Query(Level.Lattice.Blocks, question));

    public static Complex[] Sum(PacketReader[] replies)
    {
        var total = replies[0].Array<Complex>().ToArray();
        foreach (var reply in replies.AsSpan(1))
        {
            Simd.ComplexVector.AddScaled(1, reply.Array<Complex>(), total);
        }

        return total;
    }

    public void Milestone()
    {
        FlushIfQueued();
        _exchange.Milestone();
    }

    public SpreadVector Load(Quantity quantity, Parity parity = Parity.Even)
    {
        var vector = NewVector();
        Queue(Instruction.Load).Add((int)quantity, (int)parity, vector.Slot);
        return vector;
    }

    /// <summary>Σ factor·vector, as a new vector.</summary>
    public SpreadVector Combine(params (Complex Factor, SpreadVector Vector)[] terms) => CombineInto(NewVector(), terms);

    public SpreadVector CombineInto(SpreadVector target, params (Complex Factor, SpreadVector Vector)[] terms)
    {
        Queue(Instruction.Combine).AddArray<Complex>([.. terms.Select(term => term.Factor)]).AddArray<double>(Slots(terms.Select(term => term.Vector))).Add(target.Slot);
        return target;
    }

    /// <summary>The product element by element, as a new vector unless a target is given.</summary>
    public SpreadVector Multiply(SpreadVector a, SpreadVector b, SpreadVector? target = null)
    {
        target ??= NewVector();
        Queue(Instruction.Multiply).Add(a.Slot, b.Slot, target.Slot);
        return target;
    }

    /// <summary>Σ conj(other)·vector for each of the others.</summary>
    public Complex[] Dots(SpreadVector vector, params IEnumerable<SpreadVector> others)
    {
        Queue(Instruction.Dots).AddArray<double>(Slots(others)).Add(vector.Slot);
        return Sum(Flush());
    }

    public double Norm(SpreadVector vector) => Math.Sqrt(Dots(vector, vector)[0].Real);

    /// <summary>A vector on the nodes of the blocks from `first` up to `end`.</summary>
    public Complex[] Fetch(SpreadVector vector, int first, int end)
    {
        FlushIfQueued();
        var command = new BlockCommand(SheetBlock.Format, Start(Instruction.Fetch).Add(vector.Slot).ToArray(), true);
        var values = new List<Complex>();
        foreach (var reply in Step(index => index >= first && index < end ? command : null))
        {
            values.AddRange(reply.Array<Complex>());
        }

        return [.. values];
    }

    private void FlushIfQueued()
    {
        if (_pending.Length > 0)
        {
            Flush();
        }
    }

    private PacketReader[] Send(int blocks, Packet packet, bool isQuery)
    {
        var command = new BlockCommand(SheetBlock.Format, packet.ToArray(), isQuery);
        return Step(index => index < blocks ? command : null);
    }

    private PacketReader[] Step(Func<int, BlockCommand?> commandFor)
    {
        _cancellation.ThrowIfCancellationRequested();
        BlockCommand?[] commands = [.. Enumerable.Range(0, Size).Select(commandFor)];
        return [.. _exchange.Step(commands).Where((_, index) => commands[index] is not null).Select(reply => new PacketReader(reply))];
    }
}
