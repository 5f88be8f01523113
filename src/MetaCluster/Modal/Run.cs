using System.Runtime.InteropServices;
using MetaCluster.Blocks;
using MetaCluster.Dense;
using MetaCluster.Scattering;

namespace MetaCluster.Modal;

/// <param name="Keep">Whether factors are kept, rather than computed again for each solve. No digit changes.</param>
/// <param name="Symmetric">Whether a <see cref="SymmetricCascade"/> is tried first.</param>
internal readonly record struct Factoring(bool Keep, bool Symmetric = false);

/// <summary>A run of stretches, to be solved for one load after another.</summary>
/// <param name="basis">The modes.</param>
/// <param name="stretches">The run.</param>
/// <param name="open">Whether each end is that of a finite device, beyond which the background goes on.</param>
/// <param name="factoring">How it is factored.</param>
internal sealed class Run(Basis basis, Stretches stretches, (bool Left, bool Right) open, Factoring factoring)
{
    /// <summary>Factors and waves that are not kept live here, so that a thread allocates them once.</summary>
    [ThreadStatic]
    private static WeakReference<double[]>? t_storage, t_rows;

    private Factors? _kept;
    private Junction? _reduced;

    public Stretches Stretches => stretches;

    public Reduction Reduce(Forcing forcing)
    {
        var factors = Factor(_reduced is null && !open.Left);
        var (rightward, _, toLeft) = Sweep(factors, forcing, Entering.None(basis.Count), whole: false);
        return new(_reduced ??= factors.Reduced, toLeft, rightward.Row(stretches.Count).Copy());
    }

    /// <summary>The free waves of each stretch, at the ends from which they start.</summary>
    public (ComplexMatrix Forward, ComplexMatrix Backward) Solve(Forcing forcing, Entering entering)
    {
        var (rightward, leftward, _) = Sweep(Factor(false), forcing, entering, whole: true);
        return (rightward.Corner(stretches.Count, basis.Count), leftward.Corner(stretches.Count, basis.Count));
    }

    private static double[] Allocate(int size) => GC.AllocateUninitializedArray<double>(size);

    private static double[] Borrow(ref WeakReference<double[]>? spare, int size)
    {
        if (spare is null || !spare.TryGetTarget(out double[]? storage) || storage.Length < size)
        {
            spare = new(storage = Allocate(size + size / 8));
        }

        return storage;
    }

    /// <summary>
    /// Waves between runs are whole, free and forced together. At an open end, the background's forced wave enters.
    /// </summary>
    private (ComplexMatrix Rightward, ComplexMatrix Leftward, ComplexMatrix ToLeft) Sweep(
        Factors factors, Forcing forcing, Entering entering, bool whole)
    {
        int count = stretches.Count, m = basis.Count;
        int size = ComplexMatrix.Size(count + 1, m);
        double[] rows = whole ? SharedWork.Rent(2 * size) : Borrow(ref t_rows, 2 * size);
        ComplexMatrix Rows(int offset) => ComplexMatrix.Over(rows, offset, count + 1, m);
        var (rightward, leftward, sources) = (Rows(0), Rows(size), new EdgeSources(basis, stretches, forcing));
        sources.Write(rightward, leftward);

        var (first, last) = (sources.Forced(0, stretches.Cuts[0]), sources.Forced(count - 1, stretches.Cuts[^1]));
        (open.Left ? first.Row(0) : entering.FromLeft).CopyTo(rightward);
        Entrywise.Add(-1, first.Row(0), rightward.Row(0));
        (open.Right ? last.Row(1) : entering.FromRight).CopyTo(leftward.Row(count));
        if (forcing.Incoming is var (mode, end) && (end < 0 ? open.Left : open.Right))
        {
            var sent = end < 0 ? rightward.Row(0) : leftward.Row(count);
            sent[0, mode] += 1;
        }

        var toLeft = first.Row(1).Copy();
        factors.Solve(rightward, leftward, whole, toLeft);
        return (rightward, leftward, toLeft);
    }

    private Factors Factor(bool reduce)
    {
        if (!factoring.Keep)
        {
            return new(basis, stretches, reduce, factoring.Symmetric, size => Borrow(ref t_storage, size));
        }

        return _kept = _kept is not null && !reduce ? _kept : SharedWork.Get(
            new Key(basis, stretches, reduce, factoring.Symmetric),
            () => new Factors(basis, stretches, reduce, factoring.Symmetric, Allocate),
            factors => factors.Bytes);
    }

    /// <summary>All that factors are made from.</summary>
    private sealed record Key(Basis Basis, Stretches Stretches, bool Reduce, bool Symmetric)
    {
        public bool Equals(Key? other) => other is not null && Basis == other.Basis && Reduce == other.Reduce
            && Symmetric == other.Symmetric && Stretches.Cuts.AsSpan().SequenceEqual(other.Stretches.Cuts)
            && Stretches.Sections.AsSpan().SequenceEqual(other.Stretches.Sections);

        public override int GetHashCode()
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(Stretches.Cuts.AsSpan()));
            return HashCode.Combine(hash.ToHashCode(), Basis, Reduce);
        }
    }
}
