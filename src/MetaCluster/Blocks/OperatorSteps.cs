using System.Runtime.InteropServices;
using MetaCluster.Lattices;
using MetaCluster.Operators;
using MetaCluster.Preconditioning;
using MetaCluster.Sheets;
using MetaCluster.Transforms;

namespace MetaCluster.Blocks;

/// <summary>A block's part in products with the operators. What it keeps here can be made again from the block's vectors.</summary>
internal sealed class OperatorSteps(BlockContext block)
{
    /// <summary>Slots of the block's own; the solver's are not negative.</summary>
    private const int SymbolSlot = -1, FirstStateSlot = -3;

    private readonly ExponentialKernel _kernel = new(block.Level);
    private readonly UniformSweep?[] _sweeps = new UniformSweep?[2];
    private readonly Complex[]?[] _entries = new Complex[]?[2];
    private QuasiseparableFactor? _factor, _spent;

    private DenseRows Rows => new(_kernel, block.Level, block.Range);

    public void Run(Instruction instruction, PacketReader input, Packet reply)
    {
        var vectors = block.Vectors;
        switch (instruction)
        {
            case Instruction.Factor:
                SetSymbol(input.Array<double>());
                reply.AddArray<double>(Factor(input).Scattering);
                break;
            case Instruction.BeginPrecondition:
                reply.AddArray<double>(Factor(input).Solve(vectors[input.Int()], block.Target(input.Int())));
                break;
            case Instruction.FinishPrecondition:
                Factor(input).AddResponse(input.Array<double>(), vectors[input.Int()]);
                break;
            case Instruction.BeginUniform:
                var (first, fresh) = Sweep((Parity)input.Int());
                reply.AddArray<Complex>(first.Begin(vectors[input.Int()], fresh));
                break;
            case Instruction.FinishUniform:
                var (second, states) = Sweep((Parity)input.Int());
                second.Finish(vectors[input.Int()], states, input.Array<Complex>(), block.Target(input.Int()));
                break;
            case Instruction.BeginLocal:
                BeginLocal(input, reply);
                break;
            case Instruction.FinishLocal:
                LocalSweep.Receive(input.Array<Wave>(), input.Array<Wave>(), input.Double(), block.Level.Accuracy, vectors[input.Int()]);
                break;
            case Instruction.DirectUniform:
                var parity = (Parity)input.Int();
                Rows.Apply(_entries[(int)parity] ??= Rows.Tabulate(Uniform(parity)), input.Array<Complex>(), block.Target(input.Int()));
                break;
            default:
                DirectLocal(input);
                break;
        }
    }

    private UniformKernel Uniform(Parity parity) => new(_kernel, block.Level, block.Level.Background(parity));

    private (UniformSweep Sweep, Complex[] States) Sweep(Parity parity)
    {
        var sweep = _sweeps[(int)parity] ??= new(Uniform(parity), block.Range.Count);
        return (sweep, block.Vectors.Target(FirstStateSlot + (int)parity, sweep.SegmentStates));
    }

    /// <summary>Keeps the preconditioner's symbol among the vectors, so that it is saved with them.</summary>
    private void SetSymbol(ReadOnlySpan<double> symbol)
    {
        (_spent, _factor) = (_factor ?? _spent, null);
        block.Vectors.Free(SymbolSlot);
        var stored = block.Vectors.Target(SymbolSlot, symbol.Length);
        for (int i = 0; i < symbol.Length; i++)
        {
            stored[i] = symbol[i];
        }
    }

    private QuasiseparableFactor Factor(PacketReader input)
    {
        var diagonal = block.Vectors[input.Int()];
        return _factor ??= new(RationalSymbol.FromArray([.. block.Vectors[SymbolSlot].Select(z => z.Real)]), diagonal, _spent);
    }

    private void BeginLocal(PacketReader input, Packet reply)
    {
        var parity = (Parity)input.Int();
        Complex[][] inputs = [.. input.Array<double>().ToArray().Select(slot => block.Vectors[(int)slot])];
        var sweep = new LocalSweep(_kernel, block.Level, block.Range, block.Samples.Reflection(parity), block.Samples.Winding(parity));
        foreach (var flow in sweep.Apply(inputs, Targets(input)))
        {
            reply.AddArray<Complex>(flow.States).Add(flow.Threshold);
            reply.AddArray<Wave>(CollectionsMarshal.AsSpan(flow.Right)).AddArray<Wave>(CollectionsMarshal.AsSpan(flow.Left));
        }
    }

    private void DirectLocal(PacketReader input)
    {
        var parity = (Parity)input.Int();
        var outputs = Targets(input);
        var whole = new SheetSamples(block.Sheet, block.Level, new NodeRange(0, (int)block.Level.Lattice.Count));
        Rows.Apply(whole.Reflection(parity), whole.Winding(parity), [.. outputs.Select(_ => input.Array<Complex>().ToArray())], outputs);
    }

    private Complex[][] Targets(PacketReader input) => [.. input.Array<double>().ToArray().Select(slot => block.Target((int)slot))];
}
