using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MetaCluster.Simd;

namespace MetaCluster.Sheets.Operators;

/// <summary>
/// The product with a uniform kernel on one block, as a recurrence each way for each exponential. The block is cut into
/// eight segments, one a SIMD lane. A state is Σ λ^distance·x over the nodes passed; states come as all rightward, then
/// all leftward.
/// </summary>
internal sealed class UniformSweep
{
    private const int Lanes = ComplexLanes.Count, Unroll = 4, Tile = 128;

    /// <summary>Added to every input, so that states never decay into slow denormal numbers.</summary>
    private const double Floor = 1e-200;

    [ThreadStatic]
    private static ComplexLanes[]? t_input, t_output;

    private readonly int _count, _segment, _terms;
    private readonly Complex _diagonal;
    private readonly Complex[] _ratio, _weight, _overSegment, _overBlock, _undoPadding;
    private readonly int[] _reach;

    public UniformSweep(UniformKernel kernel, int count)
    {
        (_count, _segment, _terms) = (count, (count + Lanes - 1) / Lanes, kernel.Exponents.Length);
        int padding = _segment * Lanes - count;
        var spare = new Complex[-_terms & (Unroll - 1)];
        _ratio = [.. kernel.Exponents.Select(Complex.Exp), .. spare];
        _weight = [.. kernel.Weights, .. spare];
        _overSegment = [.. kernel.Exponents.Select(e => Complex.Exp(e * _segment))];
        _overBlock = [.. kernel.Exponents.Select(e => Complex.Exp(e * count))];
        _undoPadding = [.. kernel.Exponents.Select(e => Complex.Exp(-e * padding))];
        _reach = [.. kernel.Exponents.Chunk(Unroll)
            .Select(group => (int)Math.Min(_segment, padding + 1 + 38 / Math.Abs(group.Max(e => e.Real))))];

        // Both directions count the node itself.
        _diagonal = kernel.Top - kernel.Weights.Aggregate(Complex.Zero, Complex.Add);
    }

    /// <summary>The length of the array that carries the segments' own states from Begin to Finish.</summary>
    public int SegmentStates => 2 * _ratio.Length * Lanes;

    /// <summary>Returns what leaves the block when nothing enters.</summary>
    public Transport Begin(ReadOnlySpan<Complex> x, Complex[] segmentStates)
    {
        var input = Transpose(x);
        var states = MemoryMarshal.Cast<Complex, ComplexLanes>(segmentStates.AsSpan());
        states.Clear();
        for (int start = 0; start < _segment; start += Tile)
        {
            int end = Math.Min(start + Tile, _segment);
            for (int term = 0; term < _terms; term += Unroll)
            {
                int from = Math.Max(start, _segment - _reach[term / Unroll]);
                if (from < end)
                {
                    Gather(term, ref states[term], ref input[from], 1, end - from);
                    Gather(term, ref states[_ratio.Length + term], ref input[_segment - 1 - from], -1, end - from);
                }
            }
        }

        var leaving = new Complex[2 * _terms];
        for (int term = 0; term < _terms; term++)
        {
            Complex right = 0, left = 0;
            for (int lane = 0; lane < Lanes; lane++)
            {
                right = right * _overSegment[term] + states[term][lane];
                left = left * _overSegment[term] + states[_ratio.Length + term][Lanes - 1 - lane];
            }

            (leaving[term], leaving[_terms + term]) = (right * _undoPadding[term], left);
        }

        return new(_overBlock, leaving);
    }

    /// <summary>y = A·x, given the states that enter the block. It uses up segmentStates.</summary>
    public void Finish(
        ReadOnlySpan<Complex> x, Complex[] segmentStates, ReadOnlySpan<Complex> entering, Span<Complex> y)
    {
        var states = MemoryMarshal.Cast<Complex, ComplexLanes>(segmentStates.AsSpan());
        for (int term = 0; term < _terms; term++)
        {
            Chain(ref states[term], entering[term], _overSegment[term], 0, 1);
            Chain(
                ref states[_ratio.Length + term],
                entering[_terms + term] * _undoPadding[term],
                _overSegment[term],
                Lanes - 1,
                -1);
        }

        var input = Transpose(x);
        var output = Scratch(ref t_output);
        output.AsSpan(0, _segment).Clear();
        for (int start = 0; start < _segment; start += Tile)
        {
            int length = Math.Min(Tile, _segment - start), mirror = _segment - 1 - start;
            for (int term = 0; term < _terms; term += Unroll)
            {
                Sweep(term, ref states[term], ref input[start], ref output[start], 1, length);
            }

            for (int term = 0; term < _terms; term += Unroll)
            {
                Sweep(term, ref states[_ratio.Length + term], ref input[mirror], ref output[mirror], -1, length);
            }
        }

        Untranspose(input, output, y);
    }

    /// <summary>Turns the states that leave each segment into those that enter it.</summary>
    private static void Chain(ref ComplexLanes states, Complex carried, Complex overSegment, int lane, int step)
    {
        var parts = MemoryMarshal.Cast<ComplexLanes, double>(new Span<ComplexLanes>(ref states));
        for (int i = 0; i < Lanes; i++, lane += step)
        {
            var own = new Complex(parts[lane], parts[Lanes + lane]);
            (parts[lane], parts[Lanes + lane]) = (carried.Real, carried.Imaginary);
            carried = carried * overSegment + own;
        }
    }

    private ComplexLanes[] Scratch(ref ComplexLanes[]? buffer) =>
        buffer?.Length >= _segment ? buffer : buffer = new ComplexLanes[_segment + 1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ComplexLanes[] Transpose(ReadOnlySpan<Complex> x)
    {
        var lanes = Scratch(ref t_input);
        var parts = MemoryMarshal.Cast<ComplexLanes, double>(lanes.AsSpan());
        for (int start = 0; start < _segment; start += Tile)
        {
            for (int lane = 0; lane < Lanes; lane++)
            {
                int end = Math.Min(start + Tile, _segment);
                for (int j = start, node = lane * _segment + start; j < end; j++, node++)
                {
                    var value = node < _count ? x[node] : default;
                    (parts[2 * Lanes * j + lane], parts[2 * Lanes * j + Lanes + lane]) =
                        (value.Real + Floor, value.Imaginary);
                }
            }
        }

        return lanes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Untranspose(ComplexLanes[] input, ComplexLanes[] output, Span<Complex> y)
    {
        var parts = MemoryMarshal.Cast<ComplexLanes, double>(output.AsSpan());
        var diagonal = ComplexLanes.All(_diagonal);
        for (int start = 0; start < _segment; start += Tile)
        {
            int end = Math.Min(start + Tile, _segment);
            for (int j = start; j < end; j++)
            {
                output[j] = ComplexLanes.MultiplyAdd(diagonal, input[j], output[j]);
            }

            for (int lane = 0; lane < Lanes; lane++)
            {
                for (int j = start, node = lane * _segment + start; j < end && node < _count; j++, node++)
                {
                    y[node] = new(parts[2 * Lanes * j + lane], parts[2 * Lanes * j + Lanes + lane]);
                }
            }
        }
    }

    /// <summary>state = λ·state + x, for four exponentials.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(int term, ref ComplexLanes state, ref ComplexLanes x, nint step, int count)
    {
        ComplexLanes l0 = ComplexLanes.All(_ratio[term]), l1 = ComplexLanes.All(_ratio[term + 1]);
        ComplexLanes l2 = ComplexLanes.All(_ratio[term + 2]), l3 = ComplexLanes.All(_ratio[term + 3]);
        ComplexLanes s0 = state, s1 = Unsafe.Add(ref state, 1);
        ComplexLanes s2 = Unsafe.Add(ref state, 2), s3 = Unsafe.Add(ref state, 3);
        for (nint j = 0; count > 0; count--, j += step)
        {
            var value = Unsafe.Add(ref x, j);
            s0 = ComplexLanes.MultiplyAdd(l0, s0, value);
            s1 = ComplexLanes.MultiplyAdd(l1, s1, value);
            s2 = ComplexLanes.MultiplyAdd(l2, s2, value);
            s3 = ComplexLanes.MultiplyAdd(l3, s3, value);
        }

        state = s0;
        Unsafe.Add(ref state, 1) = s1;
        Unsafe.Add(ref state, 2) = s2;
        Unsafe.Add(ref state, 3) = s3;
    }

    /// <summary>state = λ·state + x and y += weight·state, for four exponentials.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(int term, ref ComplexLanes state, ref ComplexLanes x, ref ComplexLanes y, nint step, int count)
    {
        ComplexLanes l0 = ComplexLanes.All(_ratio[term]), l1 = ComplexLanes.All(_ratio[term + 1]);
        ComplexLanes l2 = ComplexLanes.All(_ratio[term + 2]), l3 = ComplexLanes.All(_ratio[term + 3]);
        ComplexLanes w0 = ComplexLanes.All(_weight[term]), w1 = ComplexLanes.All(_weight[term + 1]);
        ComplexLanes w2 = ComplexLanes.All(_weight[term + 2]), w3 = ComplexLanes.All(_weight[term + 3]);
        ComplexLanes s0 = state, s1 = Unsafe.Add(ref state, 1);
        ComplexLanes s2 = Unsafe.Add(ref state, 2), s3 = Unsafe.Add(ref state, 3);
        for (nint j = 0; count > 0; count--, j += step)
        {
            var value = Unsafe.Add(ref x, j);
            s0 = ComplexLanes.MultiplyAdd(l0, s0, value);
            s1 = ComplexLanes.MultiplyAdd(l1, s1, value);
            s2 = ComplexLanes.MultiplyAdd(l2, s2, value);
            s3 = ComplexLanes.MultiplyAdd(l3, s3, value);
            var sum = ComplexLanes.MultiplyAdd(w0, s0, Unsafe.Add(ref y, j));
            sum = ComplexLanes.MultiplyAdd(w1, s1, sum);
            sum = ComplexLanes.MultiplyAdd(w2, s2, sum);
            Unsafe.Add(ref y, j) = ComplexLanes.MultiplyAdd(w3, s3, sum);
        }

        state = s0;
        Unsafe.Add(ref state, 1) = s1;
        Unsafe.Add(ref state, 2) = s2;
        Unsafe.Add(ref state, 3) = s3;
    }
}
