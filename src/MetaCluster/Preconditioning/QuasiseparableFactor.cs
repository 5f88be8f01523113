using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MetaCluster.Simd;
using MetaCluster.Transforms;
using static MetaCluster.Preconditioning.Generators;

namespace MetaCluster.Preconditioning;

/// <summary>
/// The LU factors of I + diag(d)·Ã on one block of nodes, where Ã is a <see cref="RationalSymbol"/> with ratios λ and roots u.
/// </summary>
/// <remarks>
/// Ã carries a state f to the right, f[n+1] = λ(f[n] + u·q[n]), and a state h to the left, h[n] = λ·h[n+1] + u·q[n].
/// Elimination from the left keeps f[n] = P[n]·h[n] + φ[n]. With v = u + Pu, the pivot δ = 1 + d(Ã₀ + uᵀPu) and κ = d/δ:
/// P ← λ(P − κvvᵀ)λ, y = b/δ − κuᵀφ, φ ← λ(φ + vy), and on the way back q[n] = y − κ(λv)ᵀh[n+1].
/// A passive surface needs no pivoting.
/// </remarks>
internal sealed unsafe class QuasiseparableFactor
{
    private const int Lanes = ComplexLanes.Count;
    private const int FlushEvery = 64;

    private readonly int rank, nodes;
    private readonly ComplexLanes[] ratios, roots;
    private readonly float[] generators;

    public QuasiseparableFactor(RationalSymbol symbol, ReadOnlySpan<Complex> diagonal)
    {
        (rank, nodes) = (symbol.Rank, diagonal.Length);
        (ratios, roots) = (ComplexLanes.Pack(symbol.Ratios), ComplexLanes.Pack(symbol.Roots));
        generators = GC.AllocateUninitializedArray<float>(checked(nodes * Length(rank)));
        using var matrices = new AlignedBuffer<ComplexLanes>(3 * rank * ratios.Length);
        matrices.Span.Clear();
        Factor(symbol, diagonal, matrices.Pointer);
        Scattering = new double[6 * rank * rank];
        Unpack(matrices.Span, Scattering);
    }

    /// <summary>
    /// For <see cref="BlockCoupling"/>: P, Φᵀ and R, column by column. With f entering on the left and h on the right,
    /// P·h + Φ·f leaves on the right and Φᵀ·h + R·f on the left.
    /// </summary>
    public double[] Scattering { get; }

    public static long BytesPerNode(int rank) => sizeof(float) * Length(rank);

    /// <summary>Solves as if the block were alone. The two spans may be the same.</summary>
    public void Solve(ReadOnlySpan<Complex> rhs, Span<Complex> solution) => Solve(rhs, [], solution);

    /// <summary>
    /// Solves with the states that enter from other blocks (empty for none), and returns those that leave:
    /// in both, the rightward state and then the leftward one.
    /// </summary>
    public double[] Solve(ReadOnlySpan<Complex> rhs, ReadOnlySpan<double> incoming, Span<Complex> solution)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(rhs.Length, nodes);
        ArgumentOutOfRangeException.ThrowIfNotEqual(solution.Length, nodes);
        int groups = ratios.Length;
        var entering = incoming.IsEmpty ? new Complex[2 * rank] : MemoryMarshal.Cast<double, Complex>(incoming);
        using var states = new AlignedBuffer<ComplexLanes>(2 * groups);
        ComplexLanes.Pack(entering).CopyTo(states.Span);
        Eliminate(rhs, solution, states.Pointer);
        Substitute(solution, states.Pointer + groups);

        var outgoing = new double[4 * rank];
        Unpack(states.Span, outgoing);
        var rightward = MemoryMarshal.Cast<double, Complex>(outgoing.AsSpan());
        var p = MemoryMarshal.Cast<double, Complex>(Scattering);
        for (int k = 0; k < rank * rank; k++)
        {
            rightward[k % rank] += p[k] * entering[rank + k / rank];
        }

        return outgoing;
    }

    private static void Unpack(ReadOnlySpan<ComplexLanes> packed, Span<double> values)
    {
        var parts = MemoryMarshal.Cast<ComplexLanes, double>(packed);
        for (int k = 0; k < packed.Length * Lanes; k++)
        {
            (values[2 * k], values[2 * k + 1]) = (parts[k + (k & -Lanes)], parts[k + (k & -Lanes) + Lanes]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ComplexLanes Element(ComplexLanes* vector, int k) => WaveLanes.Broadcast(vector + (k >> 3), k & 7);

    // Φ is kept transposed, so that every product is a sum of columns and none needs a sum across lanes.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factor(RationalSymbol symbol, ReadOnlySpan<Complex> diagonal, ComplexLanes* matrices)
    {
        int m = rank, groups = ratios.Length, size = m * groups, length = Length(m);
        using var work = new AlignedBuffer<ComplexLanes>(size + 5 * groups);
        ComplexLanes* p = matrices, through = p + size;
        ComplexLanes* lambda = work.Pointer, u = lambda + groups, v = u + groups, t = v + groups, pu = t + groups, products = pu + groups;
        ratios.CopyTo(new Span<ComplexLanes>(lambda, groups));
        roots.CopyTo(new Span<ComplexLanes>(u, groups));
        for (int k = 0; k < m; k++)
        {
            ((double*)(through + k * groups))[k + (k & -Lanes)] = 1;
            for (int g = 0; g < groups; g++)
            {
                products[k * groups + g] = lambda[g] * Element(lambda, k);
            }
        }

        var centre = symbol.Diagonal;
        fixed (float* first = generators)
        {
            float* node = first;
            for (int n = 0; n < diagonal.Length; n++, node += length)
            {
                Multiply(p, through, u, groups, pu, t);
                ComplexLanes quadratic = default, overlap = default;
                for (int g = 0; g < groups; g++)
                {
                    v[g] = lambda[g] * (u[g] + pu[g]);
                    quadratic = ComplexLanes.MultiplyAdd(u[g], pu[g], quadratic);
                    overlap = ComplexLanes.MultiplyAdd(u[g], v[g], overlap);
                    WriteGroup(node, g, v[g]);
                }

                var pivot = 1 + diagonal[n] * (centre + quadratic.Sum());
                double scale = 1 / (pivot.Real * pivot.Real + pivot.Imaginary * pivot.Imaginary);
                Complex inverse = new(pivot.Real * scale, -pivot.Imaginary * scale), gain = diagonal[n] * inverse;
                Write(node, InversePivot, inverse);
                Write(node, Gain, gain);
                Write(node, Overlap, overlap.Sum());
                Update(p, products, lambda, v, t, groups, -gain);
                if (n % FlushEvery == 0)
                {
                    Flush(p, 3 * size, 1e-60);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Multiply(ComplexLanes* p, ComplexLanes* through, ComplexLanes* u, int groups, ComplexLanes* pu, ComplexLanes* t)
    {
        for (int g = 0; g < groups; g++)
        {
            ComplexLanes first = default, second = default;
            for (int k = 0, at = g; k < groups * Lanes; k++, at += groups)
            {
                var root = Element(u, k);
                first += p[at] * root;
                second += through[at] * root;
            }

            pu[g] = first;
            t[g] = second;
        }
    }

    // With t = Φᵀu and λv for v: P ← λPλ − κvvᵀ, Φᵀ ← Φᵀλ − κtvᵀ and R ← R − κttᵀ.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Update(ComplexLanes* p, ComplexLanes* products, ComplexLanes* lambda, ComplexLanes* v, ComplexLanes* t, int groups, Complex loss)
    {
        ComplexLanes* through = p + Lanes * groups * groups, back = through + Lanes * groups * groups;
        for (int g = 0; g < groups; g++)
        {
            ComplexLanes scaledV = v[g] * ComplexLanes.All(loss), scaledT = t[g] * ComplexLanes.All(loss);
            for (int k = 0, at = g; k < groups * Lanes; k++, at += groups)
            {
                var element = Element(v, k);
                p[at] = ComplexLanes.MultiplyAdd(scaledV, element, p[at] * products[at]);
                through[at] = ComplexLanes.MultiplyAdd(scaledT, element, through[at] * Element(lambda, k));
                back[at] = ComplexLanes.MultiplyAdd(scaledT, Element(t, k), back[at]);
            }
        }
    }

    // Both sweeps take their sum across lanes from the state of one node before, and add that node's own share
    // through the stored overlap uᵀλv. That halves the chain of dependent operations, which is what limits them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(ReadOnlySpan<Complex> rhs, Span<Complex> solution, ComplexLanes* state)
    {
        int groups = ratios.Length, length = Length(rank);
        fixed (float* first = generators)
        fixed (ComplexLanes* lambda = ratios, u = roots)
        {
            Complex arriving = 0;
            for (int g = 0; g < groups; g++)
            {
                arriving += (u[g] * state[g]).Sum();
            }

            for (int start = 0; start < rhs.Length; start += FlushEvery)
            {
                float* node = first + (long)start * length;
                for (int n = start; n < Math.Min(start + FlushEvery, rhs.Length); n++, node += length)
                {
                    var y = solution[n] = rhs[n] * Read(node, InversePivot) - Read(node, Gain) * arriving;
                    ComplexLanes sum = default;
                    for (int g = 0; g < groups; g++)
                    {
                        var carried = lambda[g] * state[g];
                        sum = ComplexLanes.MultiplyAdd(u[g], carried, sum);
                        state[g] = ComplexLanes.MultiplyAdd(ReadGroup(node, g), ComplexLanes.All(y), carried);
                    }

                    arriving = sum.Sum() + Read(node, Overlap) * y;
                }

                Flush(state, groups, 1e-200);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Substitute(Span<Complex> solution, ComplexLanes* state)
    {
        int groups = ratios.Length, length = Length(rank);
        fixed (float* first = generators)
        fixed (ComplexLanes* lambda = ratios, u = roots)
        {
            Complex q = 0;
            for (int start = solution.Length - 1; start >= 0; start -= FlushEvery)
            {
                float* node = first + (long)start * length;
                for (int n = start; n > Math.Max(start - FlushEvery, -1); n--, node -= length)
                {
                    ComplexLanes sum = default;
                    for (int g = 0; g < groups; g++)
                    {
                        sum = ComplexLanes.MultiplyAdd(ReadGroup(node, g), state[g], sum);
                        state[g] = lambda[g] * ComplexLanes.MultiplyAdd(u[g], ComplexLanes.All(q), state[g]);
                    }

                    q = solution[n] -= Read(node, Gain) * (sum.Sum() + Read(node, Overlap) * q);
                }

                Flush(state, groups, 1e-200);
            }

            for (int g = 0; g < groups; g++)
            {
                state[g] = ComplexLanes.MultiplyAdd(u[g], ComplexLanes.All(q), state[g]);
            }
        }
    }
}
