using System.Runtime.InteropServices;
using MetaCluster.Numerics;
using MetaCluster.Numerics.Simd;
using MetaCluster.Numerics.Transforms;

namespace MetaCluster.Kinds.Sheets.Operators;

/// <summary>
/// The product with a uniform kernel on one block, as a recurrence each way for each exponential. The block is cut into
/// eight segments, one a SIMD lane. A state is Σ λ^distance·x over the nodes passed; states come as all rightward, then
/// all leftward.
/// </summary>
internal sealed unsafe class UniformSweep
{
    private const int Lanes = ComplexLanes.Count, Unroll = Recurrences.Terms, Tile = 96;

    /// <summary>The rows of zeros on each side of a segment, which bound the taps.</summary>
    private const int Margin = 64;

    private readonly int _count, _segment, _terms;
    private readonly Complex[] _ratio, _weight, _overSegment, _overBlock, _undoPadding;
    private readonly int[] _reach;
    private readonly SlowTerms? _slow;
    private readonly FastTerms _fast;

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
        _slow = SlowTerms.Of(kernel, Tile, _segment);
        _fast = new(kernel, _slow?.Count ?? 0, Margin - Lanes);
    }

    /// <summary>The length of the array that carries the segments' own states from Begin to Finish.</summary>
    public int SegmentStates => 2 * _ratio.Length * Lanes;

    /// <summary>Returns what leaves the block when nothing enters.</summary>
    public Transport Begin(ReadOnlySpan<Complex> x, Complex[] segmentStates)
    {
        var states = MemoryMarshal.Cast<Complex, ComplexLanes>(segmentStates.AsSpan());
        states.Clear();
        Gather(x, states);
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

        Sweep(x, states, y);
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

    private void Gather(ReadOnlySpan<Complex> x, Span<ComplexLanes> states)
    {
        using var scratch = new Scratch();
        var rows = scratch.Aligned<ComplexLanes>(_segment);
        Segments.Read(x[.._count], _segment, rows.Pointer, 0, _segment);
        fixed (ComplexLanes* right = states)
        fixed (Complex* ratio = _ratio)
        {
            ComplexLanes* left = right + _ratio.Length, first = rows.Pointer, last = first + _segment - 1;
            for (int start = 0; start < _segment; start += Tile)
            {
                int end = Math.Min(start + Tile, _segment);
                _slow?.Gather(right, first + start, 1, end - start);
                _slow?.Gather(left, last - start, -1, end - start);
                for (int term = _slow?.Count ?? 0; term < _terms; term += Unroll)
                {
                    int from = Math.Max(start, _segment - _reach[term / Unroll]);
                    if (from < end)
                    {
                        Recurrences.Gather(ratio + term, right + term, first + from, 1, end - from);
                        Recurrences.Gather(ratio + term, left + term, last - from, -1, end - from);
                    }
                }
            }
        }
    }

    // Rows are read on the way out and written on the way back, while their tile is in the first cache.
    private void Sweep(ReadOnlySpan<Complex> x, Span<ComplexLanes> states, Span<Complex> y)
    {
        using var scratch = new Scratch();
        var rows = scratch.Aligned<ComplexLanes>(2 * _segment + 2 * Margin + Unroll);
        ComplexLanes* input = rows.Pointer + Margin, output = input + _segment + Margin;
        rows.Span[..Margin].Clear();
        rows.Span.Slice(Margin + _segment, Margin).Clear();
        fixed (ComplexLanes* right = states)
        {
            for (int start = 0, read = 0; start < _segment; start += Tile)
            {
                int length = Math.Min(Tile, _segment - start), ahead = Math.Min(_segment, start + Tile + Margin);
                Segments.Read(x[.._count], _segment, input, read, ahead);
                read = ahead;
                _fast.Set(input + start, output + start, length);
                Sweep(right, input + start, output + start, 1, length, start == 0 ? rows.Pointer : null);
            }

            for (int end = _segment - 1; end >= 0; end -= Tile)
            {
                int length = Math.Min(Tile, end + 1);
                var zeros = end == _segment - 1 ? input - 1 : null;
                Sweep(right + _ratio.Length, input + end, output + end, -1, length, zeros);
                Segments.Write(output, end + 1 - length, end + 1, _segment, y[.._count]);
            }
        }
    }

    /// <summary>One tile, one way. The first is given zeros, on which the fast terms that enter die away.</summary>
    private void Sweep(
        ComplexLanes* states, ComplexLanes* x, ComplexLanes* y, nint step, int length, ComplexLanes* zeros)
    {
        _slow?.Sweep(states, x, y, step, length);
        fixed (Complex* ratio = _ratio, weight = _weight)
        {
            for (int k = _slow?.Count ?? 0; k < _terms; k += Unroll)
            {
                if (!_fast.Has(k))
                {
                    Recurrences.Sweep(ratio + k, weight + k, states + k, x, y, step, length);
                }
                else if (zeros is not null)
                {
                    int reach = Math.Min(length, _fast.Reach + Lanes);
                    Recurrences.Sweep(ratio + k, weight + k, states + k, zeros, y, step, reach);
                }
            }
        }
    }
}
