using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Cascades;
using MetaCluster.Numerics;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Simd;
using MetaCluster.Numerics.Transforms;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static MetaCluster.Kinds.Sheets.Preconditioning.Generators;
using static MetaCluster.Numerics.Simd.ComplexQuad;
using Pair = System.Runtime.Intrinsics.Vector128<double>;

namespace MetaCluster.Kinds.Sheets.Preconditioning;

/// <summary>
/// The LU factors of I + diag(d)·Ã on one block of nodes, where Ã is a <see cref="RationalSymbol"/> of rank 8 or 16,
/// with ratios λ and weights w.
/// </summary>
/// <remarks>
/// Ã carries a state f to the right, f[n+1] = λ(f[n] + w·q[n]), and a state h to the left, h[n] = λ·h[n+1] + q[n].
/// Elimination from the left keeps f[n] = P[n]·h[n] + φ[n]. With s the sum of P's columns, v = λ(w + s), the pivot
/// δ = 1 + d(Ã₀ + Σs) and κ = d/δ: P ← λPλ − κvvᵀ, y = b/δ − κΣφ, φ ← λφ + vy, and on the way back
/// q[n] = y − κvᵀh[n+1]. A passive surface needs no pivoting.
/// </remarks>
internal sealed unsafe class QuasiseparableFactor
{
    private const int Lanes = ComplexLanes.Count, High = ComplexQuad.Count;
    private const int FlushEvery = 64, Stretch = 256;

    /// <summary>
    /// The size, relative to its start, below which a state is dropped: about the rounding of the generators.
    /// </summary>
    private const double Negligible = 1e-8;

    /// <summary>Added to every input, so that states never decay into slow denormal numbers.</summary>
    private const double Floor = 1e-200;

    /// <summary>The floats by which the sweeps fetch ahead.</summary>
    private const int Ahead = 512;

    private readonly int rank, nodes;
    private readonly ComplexLanes[] ratios, weights;
    private readonly float[] generators;
    private readonly Junction junction;

    /// <summary>Factors, in the memory of a spent factor if there is one of the same size.</summary>
    public QuasiseparableFactor(
        RationalSymbol symbol, ReadOnlySpan<Complex> diagonal, QuasiseparableFactor? spent = null)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(symbol.Rank, 2 * Lanes);
        (rank, nodes) = (symbol.Rank, diagonal.Length);
        (ratios, weights) = (ComplexLanes.Pack(symbol.Ratios), ComplexLanes.Pack(symbol.Weights));
        generators = spent?.generators.Length == nodes * Length(rank)
            ? spent.generators
            : GC.AllocateUninitializedArray<float>(checked(nodes * Length(rank)));
        using var scratch = new Scratch();
        var matrices = scratch.Aligned<ComplexLanes>(3 * rank * ratios.Length);
        matrices.Span.Clear();
        if (rank == Lanes)
        {
            Factor<OneGroup>(symbol, diagonal, matrices.Pointer);
        }
        else
        {
            Factor<TwoGroups>(symbol, diagonal, matrices.Pointer);
        }

        // They hold P, Φᵀ and R column by column, with P·h + Φ·f leaving on the right and Φᵀ·h + R·f on the left.
        var all = Unpack(matrices.Span, 3 * rank);
        ComplexMatrix Part(int index) => all.Slice(index * rank, rank, 0, rank);
        junction = Junction.Of(Part(2), Part(0), Part(1));
    }

    private interface IGroups
    {
        static abstract int Count { get; }
    }

    /// <summary>Solves as if the block were alone, and returns the states that leave.</summary>
    public Reduction Solve(ReadOnlySpan<Complex> rhs, Span<Complex> solution)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(rhs.Length, nodes);
        ArgumentOutOfRangeException.ThrowIfNotEqual(solution.Length, nodes);
        using var scratch = new Scratch();
        var states = scratch.Aligned<ComplexLanes>(2 * ratios.Length);
        states.Span.Clear();
        Eliminate(0, rhs, solution, states.Pointer);
        Substitute(0, solution, states.Pointer + ratios.Length);
        var leaving = Unpack(states.Span, 2);
        return new(junction, leaving.Row(1), leaving.Row(0));
    }

    /// <summary>
    /// Adds the response to the states that enter from other blocks. It is followed only until it has died away, which
    /// on a lossy sheet is soon.
    /// </summary>
    public void AddResponse(Entering entering, Span<Complex> solution)
    {
        int groups = ratios.Length, reach = 0;
        using var scratch = new Scratch();
        var states = scratch.Aligned<ComplexLanes>(2 * groups);
        var response = scratch.Aligned<Complex>(nodes);
        ComplexLanes.Pack([.. entering.FromLeft.ToArray(), .. entering.FromRight.ToArray()]).CopyTo(states.Span);
        ComplexLanes* right = states.Pointer, left = right + groups;
        double least = Negligible * Negligible * (Size(right, groups) + Field(left));
        for (; reach < nodes && Size(right, groups) > least; reach += Stretch)
        {
            var stretch = response.Span[reach..Math.Min(reach + Stretch, nodes)];
            stretch.Clear();
            Eliminate(reach, stretch, stretch, right);
        }

        for (int start = (nodes - 1) / Stretch * Stretch; start >= 0; start -= Stretch)
        {
            var stretch = response.Span[start..Math.Min(start + Stretch, nodes)];
            if (start < reach || Field(left) > least)
            {
                stretch[(start < reach ? stretch.Length : 0)..].Clear();
                Substitute(start, stretch, left);
                ComplexVector.AddScaled(1, stretch, solution.Slice(start, stretch.Length));
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static double Size(ComplexLanes* values, int count)
    {
        Vector256<double> sum = default;
        for (var part = (Vector256<double>*)values; part < values + count; part++)
        {
            sum = Vector256.FusedMultiplyAdd(*part, *part, sum);
        }

        return sum[0] + sum[1] + (sum[2] + sum[3]);
    }

    /// <summary>Zeroes what has decayed to nothing, since subnormal numbers are very slow on some processors.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Flush(ComplexLanes* values, int count)
    {
        for (var part = (Vector<double>*)values; part < values + count; part++)
        {
            *part = Vector.AndNot(*part, Vector.LessThan<double>(Vector.Abs(*part), Vector.Create(1e-60)));
        }
    }

    private static ComplexMatrix Unpack(ReadOnlySpan<ComplexLanes> packed, int rows)
    {
        int groups = packed.Length / rows;
        var matrix = new ComplexMatrix(rows, groups * Lanes);
        for (int i = 0; i < packed.Length; i++)
        {
            packed[i].Store(matrix.Real(i / groups), matrix.Imaginary(i / groups), i % groups * Lanes);
        }

        return matrix;
    }

    [MethodImpl(AggressiveInlining)]
    private static ComplexQuad Element(ComplexLanes* vector, int k) => Broadcast((double*)vector + k + (k & -Lanes));

    /// <summary>matrix ← (matrix + a·bᵀ)∘factors, and the sum of its columns.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Update<TGroups>(
        ComplexLanes* matrix, ComplexLanes* a, ComplexLanes* b, ComplexLanes* factors, ComplexLanes* sum)
        where TGroups : IGroups
    {
        for (int g = 0; g < TGroups.Count; g++)
        {
            ComplexQuad low = Load(a + g, 0), high = Load(a + g, High), lowSum = default, highSum = default;
            ComplexLanes* column = matrix + g, factor = factors + g;
            for (int k = 0; k < TGroups.Count * Lanes; k++, column += TGroups.Count, factor += TGroups.Count)
            {
                var entry = TGroups.Count == 1 ? Broadcast((double*)b + k) : Element(b, k);
                var value = MultiplyAdd(low, entry, Load(column, 0)) * Load(factor, 0);
                value.Store(column, 0);
                lowSum += value;
                value = MultiplyAdd(high, entry, Load(column, High)) * Load(factor, High);
                value.Store(column, High);
                highSum += value;
            }

            lowSum.Store(sum + g, 0);
            highSum.Store(sum + g, High);
        }
    }

    // With t the sum of Φᵀ's columns: Φᵀ ← Φᵀλ − κtvᵀ and R ← R − κttᵀ. Φ is kept transposed, so that no product needs
    // a sum across lanes.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void UpdateThrough(
        ComplexLanes* through, ComplexLanes* lambda, ComplexLanes* v, ComplexLanes* t, int groups, Pair loss)
    {
        for (int quad = 0; quad < 2 * groups; quad++)
        {
            var (g, lane) = (quad >> 1, (quad & 1) * High);
            ComplexQuad sum = default;
            for (int k = 0; k < groups * Lanes; k++)
            {
                sum += Load(through + k * groups + g, lane);
            }

            sum.Store(t + g, lane);
        }

        for (int quad = 0; quad < 2 * groups; quad++)
        {
            var (g, lane) = (quad >> 1, (quad & 1) * High);
            var scaled = Load(t + g, lane) * All(loss);
            ComplexLanes* column = through + g, back = column + Lanes * groups * groups;
            for (int k = 0; k < groups * Lanes; k++, column += groups, back += groups)
            {
                MultiplyAdd(scaled, Element(v, k), Load(column, lane) * Element(lambda, k)).Store(column, lane);
                MultiplyAdd(scaled, Element(t, k), Load(back, lane)).Store(back, lane);
            }
        }
    }

    /// <summary>The squared size of w·h, which is a field as f is.</summary>
    [MethodImpl(AggressiveOptimization)]
    private double Field(ComplexLanes* leftward)
    {
        var field = stackalloc ComplexLanes[2];
        for (int g = 0; g < weights.Length; g++)
        {
            field[g] = weights[g] * leftward[g];
        }

        return Size(field, weights.Length);
    }

    // P is held as C − κvvᵀ, with the last node's κ and v, so that C need not wait for this node's pivot.
    [MethodImpl(AggressiveOptimization)]
    private void Factor<TGroups>(RationalSymbol symbol, ReadOnlySpan<Complex> diagonal, ComplexLanes* matrices)
        where TGroups : IGroups
    {
        int groups = TGroups.Count, m = groups * Lanes, size = m * groups;
        using var scratch = new Scratch();
        var work = scratch.Aligned<ComplexLanes>(size + 7 * groups);
        work.Span.Clear();
        ComplexLanes* through = matrices + size, lambda = work.Pointer, w = lambda + groups, v = w + groups;
        ComplexLanes* last = v + groups, scaled = last + groups, sum = scaled + groups, t = sum + groups;
        var products = t + groups;
        ratios.CopyTo(new Span<ComplexLanes>(lambda, groups));
        weights.CopyTo(new Span<ComplexLanes>(w, groups));
        for (int k = 0; k < m; k++)
        {
            ((double*)(through + k * groups))[k + (k & -Lanes)] = 1;
            for (int lane = 0; lane < m; lane += High)
            {
                (Load(lambda + lane / Lanes, lane % Lanes) * Element(lambda, k))
                    .Store(products + k * groups + lane / Lanes, lane % Lanes);
            }
        }

        // Once nothing gets through from the block's first node, Φ and R stay as they are.
        bool open = true;
        Pair centre = Vector128.Create(symbol.Diagonal.Real, symbol.Diagonal.Imaginary), overlap = default;
        fixed (float* first = generators)
        fixed (Complex* contrast = diagonal)
        {
            float* node = first;
            for (int n = 0; n < diagonal.Length; n++, node += Length(m))
            {
                ComplexQuad total = default, next = default, share = All(overlap);
                for (int quad = 0; quad < 2 * TGroups.Count; quad++)
                {
                    int g = quad >> 1, lane = (quad & 1) * High;
                    var s = MultiplyAdd(Load(scaled + g, lane), share, Load(sum + g, lane));
                    var own = Load(lambda + g, lane) * (Load(w + g, lane) + s);
                    own.Store(v + g, lane);
                    WriteQuad(node, quad, own);
                    total += s;
                    next += own;
                }

                Pair d = Vector128.Load((double*)(contrast + n));
                var pivot = MultiplyAdd(d, centre + total.Sum(), Vector128.Create(1.0, 0));
                var inverse = (pivot ^ Vector128.Create(0, -0.0)) / Vector128.Sum(pivot * pivot);
                var loss = MultiplyAdd(-d, inverse, default);
                Write(node, InversePivot, inverse);
                Write(node, Loss, loss);
                Write(node, Overlap, overlap = next.Sum());
                Update<TGroups>(matrices, scaled, last, products, sum);
                for (int quad = 0; quad < 2 * TGroups.Count; quad++)
                {
                    int g = quad >> 1, lane = (quad & 1) * High;
                    var own = Load(v + g, lane);
                    own.Store(last + g, lane);
                    (own * All(loss)).Store(scaled + g, lane);
                }

                if (open)
                {
                    UpdateThrough(through, lambda, v, t, groups, loss);
                }

                if (n % FlushEvery == 0)
                {
                    Flush(matrices, open ? 3 * size : size);
                    open = open && Size(through, size) > Negligible * Negligible;
                }
            }
        }

        for (int k = 0; k < size; k++)
        {
            products[k] = ComplexLanes.All(1);
        }

        Update<TGroups>(matrices, scaled, last, products, sum);
    }

    private void Eliminate(int offset, ReadOnlySpan<Complex> rhs, Span<Complex> solution, ComplexLanes* state)
    {
        fixed (float* first = generators)
        fixed (ComplexLanes* lambda = ratios)
        fixed (Complex* b = rhs, y = solution)
        {
            float* node = first + (long)offset * Length(rank);
            if (rank == Lanes)
            {
                Forwards<OneGroup>(node, lambda, (double*)b, (double*)y, rhs.Length, state);
            }
            else
            {
                Forwards<TwoGroups>(node, lambda, (double*)b, (double*)y, rhs.Length, state);
            }
        }
    }

    private void Substitute(int offset, Span<Complex> solution, ComplexLanes* state)
    {
        fixed (float* first = generators)
        fixed (ComplexLanes* lambda = ratios)
        fixed (Complex* y = solution)
        {
            float* node = first + (offset + solution.Length - 1L) * Length(rank);
            if (rank == Lanes)
            {
                Backwards<OneGroup>(node, lambda, (double*)y, solution.Length, state);
            }
            else
            {
                Backwards<TwoGroups>(node, lambda, (double*)y, solution.Length, state);
            }
        }
    }

    // Both sweeps take their sum across lanes from the state of one node before, and add that node's own share
    // through the stored Σv. That halves the chain of dependent operations, which is what limits them.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Forwards<TGroups>(
        float* node, ComplexLanes* lambda, double* rhs, double* solution, nint count, ComplexLanes* state)
        where TGroups : IGroups
    {
        ComplexQuad low = Load(state, 0), high = Load(state, High);
        var arriving = (low + high + (TGroups.Count > 1 ? Load(state + 1, 0) + Load(state + 1, High) : default)).Sum();
        for (nint n = 0; n < 2 * count; n += 2, node += Length(TGroups.Count * Lanes))
        {
            Fetch<TGroups>(node + Ahead);
            var y = MultiplyAdd(Read(node, InversePivot), Vector128.Load(rhs + n), Vector128.Create(Floor));
            y = MultiplyAdd(Read(node, Loss), arriving, y);
            y.Store(solution + n);
            var all = All(y);
            (low, high) = (Load(lambda, 0) * low, Load(lambda, High) * high);
            var sum = low + high;
            low = MultiplyAdd(ReadQuad(node, 0), all, low);
            high = MultiplyAdd(ReadQuad(node, 1), all, high);
            for (int quad = 2; quad < 2 * TGroups.Count; quad++)
            {
                var carried = Load(lambda + 1, (quad - 2) * High) * Load(state + 1, (quad - 2) * High);
                sum += carried;
                MultiplyAdd(ReadQuad(node, quad), all, carried).Store(state + 1, (quad - 2) * High);
            }

            arriving = sum.Sum() + MultiplyAdd(Read(node, Overlap), y, default);
        }

        low.Store(state, 0);
        high.Store(state, High);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Backwards<TGroups>(
        float* node, ComplexLanes* lambda, double* solution, nint count, ComplexLanes* state)
        where TGroups : IGroups
    {
        ComplexQuad low = Load(state, 0), high = Load(state, High);
        Pair q = default;
        for (nint n = 2 * count - 2; n >= 0; n -= 2, node -= Length(TGroups.Count * Lanes))
        {
            Fetch<TGroups>(node - Ahead);
            ComplexQuad all = All(q), sum = ReadQuad(node, 0) * low + ReadQuad(node, 1) * high;
            (low, high) = (Load(lambda, 0) * (low + all), Load(lambda, High) * (high + all));
            for (int quad = 2; quad < 2 * TGroups.Count; quad++)
            {
                var own = Load(state + 1, (quad - 2) * High);
                sum += ReadQuad(node, quad) * own;
                (Load(lambda + 1, (quad - 2) * High) * (own + all)).Store(state + 1, (quad - 2) * High);
            }

            var returning = sum.Sum() + MultiplyAdd(Read(node, Overlap), q, default);
            q = MultiplyAdd(Read(node, Loss), returning, Vector128.Load(solution + n) + Vector128.Create(Floor));
            q.Store(solution + n);
        }

        (low + All(q)).Store(state, 0);
        (high + All(q)).Store(state, High);
        for (int lane = 0; lane < (TGroups.Count - 1) * Lanes; lane += High)
        {
            (Load(state + 1, lane) + All(q)).Store(state + 1, lane);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Fetch<TGroups>(float* node)
        where TGroups : IGroups
    {
        Cache.Prefetch(node);
        Cache.Prefetch(node + 16);
        if (TGroups.Count > 1)
        {
            Cache.Prefetch(node + 32);
        }
    }

    private struct OneGroup : IGroups
    {
        public static int Count => 1;
    }

    private struct TwoGroups : IGroups
    {
        public static int Count => 2;
    }
}
