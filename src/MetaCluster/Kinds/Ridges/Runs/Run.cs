using MetaCluster.Cascades;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Layered;
using MetaCluster.Numerics;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Kinds.Ridges.Runs;

/// <param name="Keep">Whether factors are kept, rather than computed again for each solve. No digit changes.</param>
/// <param name="Symmetric">Whether a <see cref="SymmetricCascade"/> is tried first.</param>
internal readonly record struct Factoring(bool Keep, bool Symmetric = false);

/// <summary>
/// The free waves of each stretch, at the ends from which they start, and then the whole waves beyond the last cut; and
/// the gain, or 0 if that was not probed.
/// </summary>
internal readonly record struct FreeWaves(ComplexMatrix Forward, ComplexMatrix Backward, double Gain);

/// <summary>A run of stretches, to be solved for one load after another.</summary>
/// <param name="basis">The modes.</param>
/// <param name="stretches">The run.</param>
/// <param name="open">Whether each end is that of a finite device, beyond which the background goes on.</param>
/// <param name="factoring">How it is factored.</param>
internal sealed class Run(Basis basis, Stretches stretches, (bool Left, bool Right) open, Factoring factoring)
{
    private Factors? _kept;
    private Junction? _reduced;

    public Stretches Stretches => stretches;

    /// <summary>The run's scattering matrix, and nothing else.</summary>
    public Junction Junction
    {
        get
        {
            using var scratch = new Scratch();
            return _reduced ??= Factor(!open.Left, scratch).Reduced;
        }
    }

    /// <summary>The doubles that a sweep's waves take, in both directions.</summary>
    private int RowsSize => 2 * ComplexMatrix.Size(stretches.Count + 1, basis.Count);

    /// <summary>A probe rides on the same factors, as a second row of what leaves and enters.</summary>
    public Reduction Reduce(Forcing forcing, ResonanceProbe? probe = null)
    {
        using var scratch = new Scratch();
        var (factors, none) = (Factor(_reduced is null && !open.Left, scratch), Entering.None(basis.Count, 2));
        ComplexMatrix toLeft = new(probe is null ? 1 : 2, basis.Count), toRight = new(toLeft.Rows, basis.Count);
        double[] rows = scratch.Array<double>(RowsSize);
        Sweep(factors, forcing, none, false, toLeft.Row(0), rows).Rightward.Row(stretches.Count).CopyTo(toRight);
        if (probe is not null)
        {
            Sweep(factors, probe, none, false, toLeft.Row(1), rows).Rightward.Row(stretches.Count)
                .CopyTo(toRight.Row(1));
        }

        return new(_reduced ??= factors.Reduced, toLeft, toRight);
    }

    public FreeWaves Solve(Forcing forcing, Entering entering, ResonanceProbe? probe = null)
    {
        using var scratch = new Scratch();
        var (factors, unused) = (Factor(false, scratch), new ComplexMatrix(1, basis.Count));
        var (rightward, leftward) = Sweep(factors, forcing, entering, true, unused, SharedWork.Allocate(RowsSize));
        for (int j = 0; j <= stretches.Count && basis.Stack.IsSheared; j++)
        {
            basis.Modes(stretches.Sections[j]).Unmix(rightward.Row(j), leftward.Row(j));
        }

        return new(
            rightward,
            leftward,
            probe?.Gain(stretches, Sweep(factors, probe, entering, true, unused, scratch.Array<double>(RowsSize)))
                ?? 0);
    }

    /// <summary>
    /// Waves between runs are whole, free and forced together. At an open end, the background's forced wave enters.
    /// </summary>
    private (ComplexMatrix Rightward, ComplexMatrix Leftward) Sweep(
        Factors factors, Forcing forcing, Entering entering, bool whole, in ComplexMatrix toLeft, double[] rows)
    {
        int count = stretches.Count, m = basis.Count;
        int size = ComplexMatrix.Size(count + 1, m);
        ComplexMatrix Rows(int offset) => ComplexMatrix.Over(rows, offset, count + 1, m);
        var (rightward, leftward, sources) = (Rows(0), Rows(size), new EdgeSources(basis, stretches, forcing));
        sources.Write(rightward, leftward);

        var (first, last) = (sources.Forced(0, stretches.Cuts[0]), sources.Forced(count - 1, stretches.Cuts[^1]));
        (open.Left ? first.Row(0) : entering.FromLeft.Row(0)).CopyTo(rightward);
        Entrywise.Add(-1, first.Row(0), rightward.Row(0));
        (open.Right ? last.Row(1) : entering.FromRight.Row(0)).CopyTo(leftward.Row(count));
        if (forcing.Incoming is var (mode, end, amplitude) && (end < 0 ? open.Left : open.Right))
        {
            var sent = end < 0 ? rightward.Row(0) : leftward.Row(count);
            sent[0, mode] += amplitude;
        }

        first.Row(1).CopyTo(toLeft);
        factors.Solve(rightward, leftward, whole, toLeft);
        return (rightward, leftward);
    }

    private (ComplexMatrix Rightward, ComplexMatrix Leftward) Sweep(
        Factors factors, ResonanceProbe probe, Entering entering, bool whole, in ComplexMatrix toLeft, double[] rows)
    {
        int count = stretches.Count, size = ComplexMatrix.Size(count + 1, basis.Count);
        var rightward = ComplexMatrix.Over(rows, 0, count + 1, basis.Count);
        var leftward = ComplexMatrix.Over(rows, size, count + 1, basis.Count);
        rightward.Row(count).Clear();
        probe.Launch(stretches, rightward, leftward);
        Entrywise.Add(1, entering.FromLeft.Row(1), rightward.Row(0));
        entering.FromRight.Row(1).CopyTo(leftward.Row(count));
        factors.Solve(rightward, leftward, whole, toLeft);
        return (rightward, leftward);
    }

    private Factors Factor(bool reduce, Scratch scratch)
    {
        if (!factoring.Keep)
        {
            return new(basis, stretches, reduce, factoring.Symmetric, size => scratch.Array<double>(size));
        }

        return _kept = _kept is not null && !reduce ? _kept : SharedWork.Get(
            new FactorKey(basis, stretches, reduce, factoring.Symmetric),
            () => new Factors(
                basis, stretches, reduce, factoring.Symmetric, size => GC.AllocateUninitializedArray<double>(size)),
            factors => factors.Bytes);
    }

    /// <summary>All that factors are made from.</summary>
    private sealed record FactorKey(Basis Basis, Stretches Stretches, bool Reduce, bool Symmetric);
}
