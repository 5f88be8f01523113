using MetaCluster.Lattices;
using MetaCluster.Sheets;
using MetaCluster.Simd;

namespace MetaCluster.Blocks;

/// <summary>Runs the solver's instructions on one block. Its whole state is its level and its vectors: the rest follows from those.</summary>
internal sealed class SheetBlock(Problem problem, int index) : IBlock
{
    /// <summary>The one operation of a command: run the instructions in its data. It changes when their encoding does.</summary>
    public const int Format = 1;

    /// <summary>Sums of many vectors go a stretch at a time, so that the running one stays in cache.</summary>
    private const int Stretch = 1024;

    private BlockContext? _context;
    private OperatorSteps? _operators;

    private BlockContext Context => _context ?? throw new InvalidOperationException("The block has no lattice yet.");

    public double[] Execute(BlockCommand command)
    {
        var (input, reply) = (new PacketReader(command.Data), new Packet());
        while (!input.AtEnd)
        {
            Run((Instruction)input.Int(), input, reply);
        }

        return reply.ToArray();
    }

    public void Save(Stream destination)
    {
        using var writer = new BinaryWriter(destination, System.Text.Encoding.UTF8, leaveOpen: true);
        double[] level = _context?.Level.ToArray() ?? [];
        writer.Write(level.Length);
        Array.ForEach(level, writer.Write);
        _context?.Vectors.Save(writer);
    }

    public void Load(Stream source)
    {
        using var reader = new BinaryReader(source, System.Text.Encoding.UTF8, leaveOpen: true);
        double[] level = [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadDouble())];
        if (level.Length > 0)
        {
            Discretise(level);
            Context.Vectors.Load(reader);
        }
    }

    private void Discretise(ReadOnlySpan<double> level) => (_context, _operators) = (new(problem, Discretisation.FromArray(level), index), null);

    private void Run(Instruction instruction, PacketReader input, Packet reply)
    {
        switch (instruction)
        {
            case Instruction.Discretise:
                Discretise(input.Array<double>());
                break;
            case Instruction.Load:
                Context.Load((Quantity)input.Int(), (Parity)input.Int(), Context.Target(input.Int()));
                break;
            case Instruction.Combine:
                Combine(input);
                break;
            case Instruction.Multiply:
                ComplexVector.Multiply(Context.Vectors[input.Int()], Context.Vectors[input.Int()], Context.Target(input.Int()));
                break;
            case Instruction.Free:
                Context.Vectors.Free(input.Int());
                break;
            case Instruction.Dots:
                Dots(input, reply);
                break;
            case Instruction.Fetch:
                reply.AddArray<Complex>(Context.Vectors[input.Int()]);
                break;
            case >= Instruction.Factor and <= Instruction.DirectLocal:
                (_operators ??= new(Context)).Run(instruction, input, reply);
                break;
            default:
                new FieldSteps(Context).Run(instruction, input, reply);
                break;
        }
    }

    /// <summary>target = Σ factor·vector. The target may be among the vectors.</summary>
    private void Combine(PacketReader input)
    {
        var factors = input.Array<Complex>();
        var vectors = ReadVectors(input);
        var target = Context.Target(input.Int());
        Span<Complex> buffer = stackalloc Complex[Stretch];
        for (int start = 0; start < target.Length; start += Stretch)
        {
            var sum = buffer[..Math.Min(Stretch, target.Length - start)];
            sum.Clear();
            for (int v = 0; v < vectors.Length; v++)
            {
                ComplexVector.AddScaled(factors[v], vectors[v].AsSpan(start), sum);
            }

            sum.CopyTo(target.AsSpan(start));
        }
    }

    /// <summary>Σ conj(other)·vector, for each of the others.</summary>
    private void Dots(PacketReader input, Packet reply)
    {
        var others = ReadVectors(input);
        var vector = Context.Vectors[input.Int()];
        var dots = new Complex[others.Length];
        for (int start = 0; start < vector.Length; start += Stretch)
        {
            for (int v = 0; v < others.Length; v++)
            {
                dots[v] += ComplexVector.Dot(others[v].AsSpan(start, Math.Min(Stretch, vector.Length - start)), vector.AsSpan(start));
            }
        }

        reply.AddArray<Complex>(dots);
    }

    private Complex[][] ReadVectors(PacketReader input) => [.. input.Array<double>().ToArray().Select(slot => Context.Vectors[(int)slot])];
}
