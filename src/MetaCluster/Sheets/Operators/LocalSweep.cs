using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MetaCluster.Sheets.Kernels;
using MetaCluster.Sheets.Lattices;
using MetaCluster.Simd;
using MetaCluster.Transforms;

namespace MetaCluster.Sheets.Operators;

/// <summary>
/// The product Σ_σ A_r(σ)(x − σ)·input(σ) on one block, in which each source has the kernel of its own r.
/// </summary>
internal sealed class LocalSweep(
    ExponentialKernel kernel, Discretisation level, NodeRange range, Complex[] reflection, double[] winding)
{
    private const int Chunk = 32, Stretch = 16384;

    [ThreadStatic]
    private static List<Wave>? t_poles, t_waves;

    private readonly AntiAliasing _filter = new(level);
    private readonly ComplexLanes[] _ratio = ComplexLanes.Pack([.. kernel.Exponents.Select(Complex.Exp)]);

    /// <summary>
    /// How much a dropped wave can matter: a guiding background adds it up in phase for as long as it guides.
    /// </summary>
    private readonly double _gain = new[] { level.EvenBackground, level.OddBackground }
        .Max(r => Math.Max(100, GuidedPole.TryFind(r, out var xi, out _, out _)
            ? Math.Min(level.Lattice.Length, 1 / Math.Abs(xi.Imaginary))
            : 0));

    /// <summary>Adds to y what enters a block from outside.</summary>
    public static void Receive(Inflow flow, Complex[] exponents, double accuracy, Span<Complex> y)
    {
        WaveSum.Add(flow.Right.Arriving(flow.States.AsSpan(..exponents.Length), exponents), flow.Threshold, accuracy, y);
        y.Reverse();
        WaveSum.Add(flow.Left.Arriving(flow.States.AsSpan(exponents.Length), exponents), flow.Threshold, accuracy, y);
        y.Reverse();
    }

    /// <summary>Sets each output to the block's own share of the product with that input.</summary>
    public Outflow[] Apply(Complex[][] inputs, Complex[][] outputs)
    {
        int n = range.Count, groups = kernel.Groups, chunks = (n + Chunk - 1) / Chunk;
        Survivors[] alive = [.. inputs.Select(x => new Survivors([], [], level.Accuracy * Largest(x) / _gain))];
        var rightward = inputs.Select(_ => new ComplexLanes[groups]).ToArray();
        var leftward = inputs.Select(_ => new ComplexLanes[chunks * groups]).ToArray();
        var (weights, diagonal, poles) = (new ComplexLanes[Chunk * groups], new Complex[Chunk], t_poles ??= []);
        var waves = t_waves ??= [];
        poles.Clear();
        foreach (var y in outputs)
        {
            Array.Clear(y);
        }

        var mirrored = inputs.Select(_ => new Complex[n]).ToArray();
        for (int start = 0; start < n; start += Chunk)
        {
            int count = Math.Min(Chunk, n - start);
            Weigh(start, count, inputs, weights, diagonal, poles);
            for (int v = 0; v < inputs.Length; v++)
            {
                SweepChunk(
                    weights,
                    diagonal,
                    inputs[v].AsSpan(start, count),
                    rightward[v],
                    leftward[v].AsSpan(start / Chunk * groups, groups),
                    outputs[v].AsSpan(start, count));
                if ((start + count) % Stretch == 0 || start + count == n)
                {
                    Launch(poles, inputs[v], false, waves, alive[v], outputs[v]);
                    Launch(poles, inputs[v], true, waves, alive[v], mirrored[v]);
                }
            }

            if ((start + count) % Stretch == 0)
            {
                poles.Clear();
            }
        }

        var flows = new Outflow[inputs.Length];
        Complex[] decay = [.. kernel.Exponents.Select(exponent => Complex.Exp(exponent * n))];
        for (int v = 0; v < inputs.Length; v++)
        {
            var (leaving, states) = (CarryLeft(leftward[v], outputs[v]), new Complex[2 * decay.Length]);
            for (int term = 0, terms = kernel.Exponents.Length; term < terms; term++)
            {
                (states[term], states[terms + term]) = (rightward[v][term / 8][term % 8], leaving[term / 8][term % 8]);
            }

            flows[v] = new(
                new(decay, states),
                new(range.End, [.. alive[v].Right]),
                new(level.Lattice.Count - range.Start, [.. alive[v].Left]),
                alive[v].Threshold);
            for (int j = 0; j < n; j++)
            {
                outputs[v][j] += mirrored[v][n - 1 - j];
            }
        }

        return flows;
    }

    private static double Largest(Complex[] x)
    {
        double largest = 0;
        foreach (double part in MemoryMarshal.Cast<Complex, double>(x))
        {
            largest = Math.Max(largest, Math.Abs(part));
        }

        return largest;
    }

    /// <summary>
    /// The weights of a chunk's sources, what each adds to its own node besides the two sweeps, and their pole terms.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(
        int start, int count, Complex[][] inputs, Span<ComplexLanes> weights, Span<Complex> diagonal, List<Wave> poles)
    {
        int groups = kernel.Groups;
        int most = Chunk * _filter.Rates.Length, sources = 0;
        Span<Complex> r = stackalloc Complex[most], factors = stackalloc Complex[most];
        Span<int> owners = stackalloc int[most];
        weights.Clear();
        diagonal.Clear();
        for (int i = 0; i < count; i++)
        {
            bool silent = true;
            foreach (var x in inputs)
            {
                silent &= x[start + i] == 0;
            }

            int added = silent
                ? 0
                : _filter.Expand(reflection[start + i], winding[start + i], r[sources..], factors[sources..]);
            for (int end = sources + added; sources < end; sources++)
            {
                kernel.AddWeights(r[sources], factors[sources], weights.Slice(i * groups, groups));
                diagonal[i] += factors[sources] * kernel.Top(r[sources]);
                owners[sources] = i;
            }
        }

        for (int first = 0; first < sources; first += ComplexLanes.Count)
        {
            var (weight, exponent) = kernel.Poles.Of(ComplexLanes.Load(r[..sources], first));
            weight *= ComplexLanes.Load(factors[..sources], first);
            for (int lane = 0; lane < ComplexLanes.Count; lane++)
            {
                if (weight[lane] is var amplitude && amplitude != 0)
                {
                    poles.Add(new(start + owners[first + lane], amplitude, exponent[lane]));
                    diagonal[owners[first + lane]] -= amplitude;
                }
            }
        }
    }

    /// <summary>
    /// Sweeps right with the state carried in, and left from nothing, leaving that state for CarryLeft.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepChunk(
        ReadOnlySpan<ComplexLanes> weights,
        ReadOnlySpan<Complex> diagonal,
        ReadOnlySpan<Complex> x,
        Span<ComplexLanes> right,
        Span<ComplexLanes> left,
        Span<Complex> y)
    {
        var ratio = _ratio;
        for (int i = 0, back = x.Length - 1; i < x.Length; i++, back--)
        {
            ComplexLanes ahead = ComplexLanes.All(x[i]);
            ComplexLanes behind = ComplexLanes.All(x[back]), rightSum = default, leftSum = default;
            for (int group = 0; group < ratio.Length; group++)
            {
                rightSum += right[group] = ComplexLanes.MultiplyAdd(
                    weights[i * ratio.Length + group], ahead, ratio[group] * right[group]);
                var passing = ratio[group] * left[group];
                leftSum += passing;
                left[group] = ComplexLanes.MultiplyAdd(weights[back * ratio.Length + group], behind, passing);
            }

            y[i] += rightSum.Sum() + diagonal[i] * x[i];
            y[back] += leftSum.Sum();
        }
    }

    /// <summary>
    /// Passes each chunk's leftward state through the chunks before it, and returns what leaves the block.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ComplexLanes[] CarryLeft(ComplexLanes[] chunkStates, Span<Complex> y)
    {
        var (ratio, state) = (_ratio, new ComplexLanes[_ratio.Length]);
        for (int node = y.Length - 1; node >= 0; node--)
        {
            ComplexLanes sum = default;
            for (int group = 0; group < ratio.Length; group++)
            {
                sum += state[group] *= ratio[group];
            }

            y[node] += sum.Sum();
            for (int group = 0; node % Chunk == 0 && group < ratio.Length; group++)
            {
                state[group] += chunkStates[node / Chunk * ratio.Length + group];
            }
        }

        return state;
    }

    /// <summary>
    /// Sums the pole terms one way, into a target that is mirrored if they run left, and keeps those that outlive the
    /// block.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Launch(List<Wave> poles, Complex[] x, bool left, List<Wave> waves, Survivors flow, Span<Complex> target)
    {
        int n = range.Count;
        long offset = left ? level.Lattice.Count - range.End : range.Start;
        double least = flow.Threshold * flow.Threshold;
        waves.Clear();
        var leaving = left ? flow.Left : flow.Right;
        int earlier = leaving.Count;
        for (int i = 0; i < poles.Count; i++)
        {
            var pole = poles[left ? poles.Count - 1 - i : i];
            var wave = new Wave(left ? n - 1 - pole.Start : pole.Start, pole.Amplitude * x[pole.Start], pole.Exponent);
            double size = wave.Amplitude.Real * wave.Amplitude.Real
                + wave.Amplitude.Imaginary * wave.Amplitude.Imaginary;
            if (size > least)
            {
                waves.Add(wave);
                double decay = 2 * wave.Exponent.Real * (n - wave.Start);
                if (decay > -100 && size * Math.Exp(decay) > least)
                {
                    leaving.Add(wave with { Start = wave.Start + offset });
                }
            }
        }

        if (left)
        {
            // Seen from the far end, this stretch comes before the earlier ones.
            leaving.Reverse(0, earlier);
            leaving.Reverse(earlier, leaving.Count - earlier);
            leaving.Reverse();
        }

        WaveSum.Add(CollectionsMarshal.AsSpan(waves), flow.Threshold, level.Accuracy, target);
    }

    /// <summary>The pole terms of one input that outlive the block.</summary>
    private sealed record Survivors(List<Wave> Right, List<Wave> Left, double Threshold);
}
