using System.Runtime.CompilerServices;
using MetaCluster.Simd;
using MetaCluster.Transforms;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MetaCluster.Sheets.Operators;

/// <summary>
/// Sums the pole terms that die within a block. A source's terms are summed once, into its kernel at each distance,
/// which then serves both directions and every input.
/// </summary>
internal readonly unsafe ref struct ShortWaves : IDisposable
{
    /// <summary>Beyond this many nodes <see cref="WaveSum"/> is the cheaper, by its own costs.</summary>
    public const int Longest = 2048;

    /// <summary>Terms are followed this many nodes at a time.</summary>
    private const int Stride = 2 * Lanes;

    private const int Lanes = ComplexLanes.Count;

    private readonly int _nodes, _plane;
    private readonly AlignedBuffer<ComplexLanes> _work;

    /// <summary>For each input: real and imaginary parts going right, then those going left, mirrored.</summary>
    private readonly AlignedBuffer<double> _sums;

    public ShortWaves(int nodes, int inputs)
    {
        (_nodes, _plane) = (nodes, nodes + Stride);
        _sums = new(4 * inputs * _plane);
        _work = new(Longest / Lanes + Lanes + 4);
        _sums.Span.Clear();
    }

    /// <summary>Adds one source's terms, each over the nodes of its life, times each input at that source.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Add(int node, ReadOnlySpan<Term> terms, Complex[][] inputs)
    {
        ComplexLanes* first = _work.Pointer, ratio = first + 1, step = first + 2;
        ComplexLanes* starts = first + 3, kernel = starts + Lanes;
        int life = 0;
        foreach (ref readonly var term in terms)
        {
            life = Math.Max(life, term.Life);
        }

        int rows = (life + Stride - 1) / Stride * 2;
        new Span<ComplexLanes>(kernel, rows).Clear();
        for (int done = 0; done < terms.Length; done += Lanes)
        {
            var group = terms.Slice(done, Math.Min(Lanes, terms.Length - done));
            for (int lane = 0; lane < Lanes; lane++)
            {
                ComplexLanes.SetLane(first, lane, lane < group.Length ? group[lane].Weight : 0);
                ComplexLanes.SetLane(ratio, lane, lane < group.Length ? group[lane].Exponent : 0);
            }

            for (int lane = 0; lane < group.Length; lane += ComplexPart.Count)
            {
                ComplexPart.Exp(ComplexPart.Load(ratio, lane)).Store(ratio, lane);
            }

            WaveLanes.Progressions(first, ratio, group.Length, step, starts);
            for (int lane = 0; lane < group.Length; lane++)
            {
                Follow(starts + lane, ComplexPart.Broadcast(step, lane), kernel, group[lane].Life);
            }
        }

        // Both directions count the node itself.
        ComplexLanes.SetLane(kernel, 0, 0.5 * ComplexLanes.Lane(kernel, 0));
        for (int v = 0; v < inputs.Length; v++)
        {
            Spread(kernel, rows, inputs[v][node], _sums.Pointer + 4L * v * _plane, node);
        }
    }

    /// <summary>Adds all that one input has launched.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddTo(int input, Span<Complex> y)
    {
        double* right = _sums.Pointer + 4L * input * _plane, left = right + 2 * _plane + _nodes - 1;
        for (int node = 0; node < y.Length; node++)
        {
            y[node] += new Complex(right[node] + left[-node], right[_plane + node] + left[_plane - node]);
        }
    }

    public void Dispose()
    {
        _sums.Dispose();
        _work.Dispose();
    }

    /// <summary>Two interleaved recurrences, which hide each other's latency.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Follow(ComplexLanes* start, ComplexPart step, ComplexLanes* kernel, int life)
    {
        var stride = step * step;
        var end = kernel + (life + Lanes - 1) / Lanes;
        for (int lane = 0; lane < Lanes; lane += ComplexPart.Count)
        {
            ComplexPart a = ComplexPart.Load(start, lane), b = a * step;
            for (var row = kernel; row < end; row += 2)
            {
                (ComplexPart.Load(row, lane) + a).Store(row, lane);
                (ComplexPart.Load(row + 1, lane) + b).Store(row + 1, lane);
                a *= stride;
                b *= stride;
            }
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Spread(ComplexLanes* kernel, int rows, Complex value, double* sums, int node)
    {
        nint plane = _plane;
        double* right = sums + node, left = sums + 2 * plane + (_nodes - 1 - node);
        var x = ComplexPart.All(value);
        for (var end = kernel + rows; kernel < end; kernel++, right += Lanes, left += Lanes)
        {
            for (int lane = 0; lane < Lanes; lane += ComplexPart.Count)
            {
                var wave = ComplexPart.Load(kernel, lane) * x;
                (Vector.Load(right + lane) + wave.Re).Store(right + lane);
                (Vector.Load(right + plane + lane) + wave.Im).Store(right + plane + lane);
                (Vector.Load(left + lane) + wave.Re).Store(left + lane);
                (Vector.Load(left + plane + lane) + wave.Im).Store(left + plane + lane);
            }
        }
    }

    /// <summary>Weight·exp(Exponent·distance), which matters over Life nodes, all inside the block.</summary>
    public readonly record struct Term(Complex Weight, Complex Exponent, int Life);
}
