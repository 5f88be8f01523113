using System.Runtime.InteropServices;
using MetaCluster.Blocks;
using MetaCluster.Sheets.Lattices;
using MetaCluster.Sheets.Operators;
using MetaCluster.Transforms;

namespace MetaCluster.Sheets.Blocks;

/// <summary>
/// A block's part in products with the operators. A fast one takes two messages: the first returns what leaves the
/// block, and the second brings what enters it from the others. Vectors go by their slots.
/// </summary>
internal static class OperatorMessages
{
    public static Protocol<SheetBlock> WithOperators(this Protocol<SheetBlock> protocol) => protocol
        .With(Factorise.Read)
        .With(BeginPrecondition.Read)
        .With(FinishPrecondition.Read)
        .With(BeginUniform.Read)
        .With(FinishUniform.Read)
        .With(BeginLocal.Read)
        .With(FinishLocal.Read)
        .With(DirectUniform.Read)
        .With(DirectLocal.Read);

    /// <summary>Factors the preconditioner, and returns the block's scattering matrix.</summary>
    public sealed record Factorise(double[] Symbol, int Diagonal) : IArrayRequest<SheetBlock, double>
    {
        public static Factorise Read(PacketReader r) => new(r.Array<double>(), r.Int());

        public void Write(Packet packet) => packet.AddArray<double>(Symbol).Add(Diagonal);

        public double[] Run(SheetBlock block)
        {
            block.Operators.SetSymbol(Symbol);
            return block.Operators.Factor(Diagonal).Scattering;
        }
    }

    public sealed record BeginPrecondition(int Diagonal, int Input, int Output) : IArrayRequest<SheetBlock, double>
    {
        public static BeginPrecondition Read(PacketReader r) => new(r.Int(), r.Int(), r.Int());

        public void Write(Packet packet) => packet.Add(Diagonal, Input, Output);

        public double[] Run(SheetBlock block) =>
            block.Operators.Factor(Diagonal).Solve(block.Vectors[Input], block.Target(Output));
    }

    public sealed record FinishPrecondition(int Diagonal, double[] Entering, int Output) : ICommand<SheetBlock>
    {
        public static FinishPrecondition Read(PacketReader r) => new(r.Int(), r.Array<double>(), r.Int());

        public void Write(Packet packet) => packet.Add(Diagonal).AddArray<double>(Entering).Add(Output);

        public void Run(SheetBlock block) =>
            block.Operators.Factor(Diagonal).AddResponse(Entering, block.Vectors[Output]);
    }

    /// <summary>A product with the background's operator.</summary>
    public sealed record BeginUniform(Parity Parity, int Input) : IArrayRequest<SheetBlock, Complex>
    {
        public static BeginUniform Read(PacketReader r) => new((Parity)r.Int(), r.Int());

        public void Write(Packet packet) => packet.Add((int)Parity, Input);

        public Complex[] Run(SheetBlock block)
        {
            var (sweep, states) = block.Operators.Sweep(Parity);
            return sweep.Begin(block.Vectors[Input], states);
        }
    }

    public sealed record FinishUniform(Parity Parity, int Input, Complex[] Entering, int Output) : ICommand<SheetBlock>
    {
        public static FinishUniform Read(PacketReader r) => new((Parity)r.Int(), r.Int(), r.Array<Complex>(), r.Int());

        public void Write(Packet packet) => packet.Add((int)Parity, Input).AddArray<Complex>(Entering).Add(Output);

        public void Run(SheetBlock block)
        {
            var (sweep, states) = block.Operators.Sweep(Parity);
            sweep.Finish(block.Vectors[Input], states, Entering, block.Target(Output));
        }
    }

    /// <summary>Products in which each source has the kernel of its own r.</summary>
    public sealed record BeginLocal(Parity Parity, int[] Inputs, int[] Outputs) : IRequest<SheetBlock, Outflow[]>
    {
        public static BeginLocal Read(PacketReader r) => new((Parity)r.Int(), r.Ints(), r.Ints());

        public void Write(Packet packet) => packet.Add((int)Parity).AddInts(Inputs).AddInts(Outputs);

        public Outflow[] Run(SheetBlock block)
        {
            var context = block.Context;
            var (reflection, winding) = (context.Samples.Reflection(Parity), context.Samples.Winding(Parity));
            var sweep = new LocalSweep(block.Operators.Kernel, context.Level, context.Range, reflection, winding);
            return sweep.Apply(block.Vectors[Inputs], Array.ConvertAll(Outputs, block.Target));
        }

        public void WriteReply(Packet packet, Outflow[] reply) => packet.AddList(reply, flow => packet
            .AddArray<Complex>(flow.States)
            .AddArray<Wave>(CollectionsMarshal.AsSpan(flow.Right))
            .AddArray<Wave>(CollectionsMarshal.AsSpan(flow.Left))
            .Add(flow.Threshold));

        public Outflow[] ReadReply(PacketReader reader) => reader.List(() =>
            new Outflow(reader.Array<Complex>(), reader.AsList<Wave>(), reader.AsList<Wave>(), reader.Double()));
    }

    /// <summary>The waves that enter the block, going right and left. They are cut off below the threshold.</summary>
    public sealed record FinishLocal(List<Wave> Right, List<Wave> Left, double Threshold, int Output)
        : ICommand<SheetBlock>
    {
        public static FinishLocal Read(PacketReader r) => new(r.AsList<Wave>(), r.AsList<Wave>(), r.Double(), r.Int());

        public void Write(Packet packet) => packet
            .AddArray<Wave>(CollectionsMarshal.AsSpan(Right))
            .AddArray<Wave>(CollectionsMarshal.AsSpan(Left))
            .Add(Threshold, Output);

        public void Run(SheetBlock block) => LocalSweep.Receive(
            CollectionsMarshal.AsSpan(Right),
            CollectionsMarshal.AsSpan(Left),
            Threshold,
            block.Context.Level.Accuracy,
            block.Vectors[Output]);
    }

    /// <summary>The block's dense rows of the background's operator, times a whole vector.</summary>
    public sealed record DirectUniform(Parity Parity, Complex[] Input, int Output) : ICommand<SheetBlock>
    {
        public static DirectUniform Read(PacketReader r) => new((Parity)r.Int(), r.Array<Complex>(), r.Int());

        public void Write(Packet packet) => packet.Add((int)Parity).AddArray<Complex>(Input).Add(Output);

        public void Run(SheetBlock block) =>
            block.Operators.Rows.Apply(block.Operators.Entries(Parity), Input, block.Target(Output));
    }

    /// <summary>The same with each source's own r.</summary>
    public sealed record DirectLocal(Parity Parity, Complex[][] Inputs, int[] Outputs) : ICommand<SheetBlock>
    {
        public static DirectLocal Read(PacketReader r) => new((Parity)r.Int(), r.Arrays(), r.Ints());

        public void Write(Packet packet) => packet.Add((int)Parity).AddArrays(Inputs).AddInts(Outputs);

        public void Run(SheetBlock block)
        {
            var level = block.Context.Level;
            var whole = new SheetSamples(block.Context.Sheet, level, new NodeRange(0, (int)level.Lattice.Count));
            Complex[][] outputs = Array.ConvertAll(Outputs, block.Target);
            block.Operators.Rows.Apply(whole.Reflection(Parity), whole.Winding(Parity), Inputs, outputs);
        }
    }
}
