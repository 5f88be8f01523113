using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Wire;
using MetaCluster.Numerics.Simd;

namespace MetaCluster.Distributed.Krylov;

/// <summary>A block that holds its share of every <see cref="SpreadVector"/>.</summary>
internal interface IHoldsVectors
{
    VectorStore Vectors { get; }

    /// <summary>The share of a vector that is about to be written.</summary>
    Complex[] Target(int slot);
}

/// <summary>The messages of a <see cref="VectorSpace"/>. Vectors go by their slots.</summary>
internal static class VectorMessages
{
    public static Protocol<TBlock> WithVectors<TBlock>(this Protocol<TBlock> protocol)
        where TBlock : class, IHoldsVectors =>
        protocol.With(Combine.Read).With(Multiply.Read).With(Free.Read).With(Dots.Read).With(Fetch.Read);

    /// <summary>target = Σ factor·vector. The target may be among the vectors.</summary>
    public sealed record Combine(Complex[] Factors, int[] Slots, int Target) : ICommand<IHoldsVectors>
    {
        public static Combine Read(WireReader r) => new(r.Array<Complex>(), r.Array<int>(), r.Integer());

        public void Write(WireWriter w) => w.Array<Complex>(Factors).Array<int>(Slots).Integer(Target);

        public void Run(IHoldsVectors block) => VectorSums.Combine(Factors, block.Vectors[Slots], block.Target(Target));
    }

    /// <summary>target = a·b, element by element.</summary>
    public sealed record Multiply(int A, int B, int Target) : ICommand<IHoldsVectors>
    {
        public static Multiply Read(WireReader r) => new(r.Integer(), r.Integer(), r.Integer());

        public void Write(WireWriter w) => w.Integer(A).Integer(B).Integer(Target);

        public void Run(IHoldsVectors block) =>
            ComplexVector.Multiply(block.Vectors[A], block.Vectors[B], block.Target(Target));
    }

    public sealed record Free(int Slot) : ICommand<IHoldsVectors>
    {
        public static Free Read(WireReader r) => new(r.Integer());

        public void Write(WireWriter w) => w.Integer(Slot);

        public void Run(IHoldsVectors block) => block.Vectors.Free(Slot);
    }

    /// <summary>
    /// Σ conj(other)·vector, for each of the others. It is no query, so that what is queued rides with it.
    /// </summary>
    public sealed record Dots(int[] Others, int Slot) : ISum<IHoldsVectors>
    {
        public static Dots Read(WireReader r) => new(r.Array<int>(), r.Integer());

        public void Write(WireWriter w) => w.Array<int>(Others).Integer(Slot);

        public Complex[] Run(IHoldsVectors block) => VectorSums.Dots(block.Vectors[Others], block.Vectors[Slot]);
    }

    public sealed record Fetch(int Slot) : IArrayRequest<IHoldsVectors, Complex>, IQuery
    {
        public static Fetch Read(WireReader r) => new(r.Integer());

        public void Write(WireWriter w) => w.Integer(Slot);

        public Complex[] Run(IHoldsVectors block) => block.Vectors[Slot];
    }
}
