using MathNet.Numerics.LinearAlgebra;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Krylov;
using MetaCluster.Distributed.Wire;

namespace MetaCluster.Tests.Distributed.Krylov;

/// <summary>GMRES on blocks that hold plain vectors, against a dense factorisation.</summary>
public class GmresTests
{
    private const int Blocks = 3, Share = 10, Size = Blocks * Share;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SolvesARandomSystem(bool preconditioned)
    {
        var random = new Random(5);
        Complex Next() => new(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
        var k = Matrix<Complex>.Build.Dense(Size, Size, (_, _) => Next());
        var b = MathNet.Numerics.LinearAlgebra.Vector<Complex>.Build.Dense(Size, _ => Next());
        var system = k + Matrix<Complex>.Build.DenseIdentity(Size);
        var rough = (system + (0.1 * k.Transpose())).Inverse();

        var exchange = new SerialExchange(all => new Branch<Holder>(Holder.Protocol, all, index => new(index)));
        var team = new BlockTeam<Holder>(exchange, Holder.Protocol, Blocks, 0, CancellationToken.None);
        var space = new VectorSpace(team, Size);
        SpreadVector Spread(IEnumerable<Complex> values)
        {
            var vector = space.NewVector();
            team.Queue(new Put([.. values], vector.Slot));
            return vector;
        }

        Func<SpreadVector, SpreadVector> Times(Matrix<Complex> matrix) =>
            x => Spread((matrix * Matrix<Complex>.Build.DenseOfColumnArrays(space.Fetch(x))).Column(0));

        var gmres = new Gmres(space, Times(k), preconditioned ? Times(rough) : null, _ => { });
        var (solution, residual) = gmres.Solve(Spread(b), 1e-12);
        Assert.InRange(residual, 0, 1e-12);
        Assert.Equal(system.Solve(b), space.Fetch(solution), (x, y) => (x - y).Magnitude < 1e-10);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1024, 4)]
    [InlineData(2051, 9)]
    public void SumsOfManyVectorsAreThoseTermByTerm(int length, int count)
    {
        var random = new Random(length);
        Complex[] Next(int size) =>
            [.. Enumerable.Range(0, size).Select(_ => new Complex(random.NextDouble() - 0.5, random.NextDouble()))];
        Complex[][] vectors = [.. Enumerable.Range(0, count).Select(_ => Next(length))];
        Complex[] factors = Next(count), last = vectors[^1];
        static bool Close(Complex x, Complex y) => (x - y).Magnitude < 1e-11;
        Assert.Equal(
            vectors.Select(own => own.Zip(last, (a, b) => Complex.Conjugate(a) * b).Aggregate(Complex.Add)),
            VectorSums.Dots(vectors, last),
            Close);
        Complex[] sum = [.. last.Select((_, i) => factors.Zip(vectors, (f, own) => f * own[i]).Aggregate(Complex.Add))];
        VectorSums.Combine(factors, vectors, last);
        Assert.Equal(sum, last, Close);
    }

    private sealed class Holder(int index) : IRestorable, IHoldsVectors
    {
        public static Protocol<Holder> Protocol { get; } = new Protocol<Holder>().WithVectors().With(Put.Read);

        public int Start => index * Share;

        public VectorStore Vectors { get; } = new();

        public Complex[] Target(int slot) => Vectors.Target(slot, Share);

        public void Save(Stream destination) => throw new NotSupportedException();

        public void Load(Stream source) => throw new NotSupportedException();
    }

    private sealed record Put(Complex[] Whole, int Slot) : ICommand<Holder>
    {
        public static Put Read(WireReader r) => new(r.Array<Complex>(), r.Integer());

        public void Write(WireWriter w) => w.Array<Complex>(Whole).Integer(Slot);

        public void Run(Holder block) => Whole.AsSpan(block.Start, Share).CopyTo(block.Target(Slot));
    }
}
