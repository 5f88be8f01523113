using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Simd;

namespace MetaCluster.Transforms;

/// <summary>Sums stretches of waves by recurrence, eight nodes a step.</summary>
internal static unsafe class DirectWaves
{
    /// <summary>The longest stretch that keeps both the rounding and the cache in hand.</summary>
    public const int Longest = 1024;

    private const int FourChains = 64;

    /// <summary>
    /// Adds each stretch, carried on to a multiple of eight, to sums, which holds eight nodes an element.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(ReadOnlySpan<Wave> waves, ReadOnlySpan<WaveStretch> stretches, ComplexLanes* sums)
    {
        // Each wave's factor over 8 nodes, and over 32.
        var steps = stackalloc ComplexLanes[2];
        var starts = stackalloc ComplexLanes[ComplexLanes.Count + 4];
        WaveLanes lanes;
        for (int first = 0; first < stretches.Length; first += ComplexLanes.Count)
        {
            var group = stretches.Slice(first, Math.Min(ComplexLanes.Count, stretches.Length - first));
            WaveLanes.Gather(waves, group, &lanes);
            var amplitude = lanes.Amplitude * Phase.Advance(lanes.Frequency, lanes.Age, lanes.Growth * lanes.Age);
            WaveLanes.Progressions(
                amplitude, Phase.Advance(lanes.Frequency, Vector512<double>.One, lanes.Growth), steps, starts);
            foreach (var stretch in group)
            {
                if (stretch.To - stretch.From >= FourChains)
                {
                    // Squaring would multiply the ratio's rounding by the stretch's length.
                    steps[1] = Phase.Advance(
                        lanes.Frequency,
                        Vector512.Create(32.0),
                        Vector512.Max(lanes.Growth * 32, Vector512.Create(-300.0)));
                    break;
                }
            }

            Add(group, steps, starts, sums);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Add(
        ReadOnlySpan<WaveStretch> group, ComplexLanes* steps, ComplexLanes* starts, ComplexLanes* sums)
    {
        for (int lane = 0; lane < group.Length; lane++)
        {
            var (_, from, to) = group[lane];
            ComplexLanes* sum = sums + (from >> 3), end = sums + ((to + 7) >> 3);
            var a = starts[lane];
            var born = Vector512.GreaterThanOrEqual(Vector512<double>.Indices, Vector512.Create((double)(from & 7)));
            *sum += new ComplexLanes(a.Re & born, a.Im & born);
            var step = WaveLanes.Broadcast(steps, lane);

            // A long stretch takes single steps only until what is left is a multiple of four.
            var single = to - from >= FourChains ? end - ((end - sum - 1) & ~3) : end;
            while (++sum < single)
            {
                *sum += a *= step;
            }

            if (single < end)
            {
                for (int chain = 0; chain < 4; chain++)
                {
                    starts[ComplexLanes.Count + chain] = a *= step;
                }

                AddChains(starts + ComplexLanes.Count, steps + 1, lane, single, end);
            }
        }
    }

    /// <summary>
    /// Runs four interleaved recurrences, which hides their latency, as many lanes at a time as fit the registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddChains(
        ComplexLanes* chains, ComplexLanes* strides, int lane, ComplexLanes* first, ComplexLanes* end)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            ComplexLanes a = chains[0], b = chains[1], c = chains[2];
            ComplexLanes d = chains[3], stride = WaveLanes.Broadcast(strides, lane);
            for (var sum = first; sum < end; sum += 4)
            {
                sum[0] += a;
                sum[1] += b;
                sum[2] += c;
                sum[3] += d;
                a *= stride;
                b *= stride;
                c *= stride;
                d *= stride;
            }

            return;
        }

        Vector<double> re = new(((double*)strides)[lane]), im = new(((double*)strides)[lane + ComplexLanes.Count]);
        for (int part = 0; part < ComplexLanes.Count; part += Vector<double>.Count)
        {
            Part a = new(chains, part), b = new(chains + 1, part), c = new(chains + 2, part), d = new(chains + 3, part);
            for (var sum = first; sum < end; sum += 4)
            {
                a.AddAndStep((double*)sum + part, re, im);
                b.AddAndStep((double*)(sum + 1) + part, re, im);
                c.AddAndStep((double*)(sum + 2) + part, re, im);
                d.AddAndStep((double*)(sum + 3) + part, re, im);
            }
        }
    }

    /// <summary>
    /// The lanes of a <see cref="ComplexLanes"/> that fit one register. It rounds exactly as the whole does.
    /// </summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Part(ComplexLanes* whole, int lane)
    {
        private Vector<double> re = Vector.Load((double*)whole + lane);
        private Vector<double> im = Vector.Load((double*)whole + lane + ComplexLanes.Count);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddAndStep(double* sum, Vector<double> stepRe, Vector<double> stepIm)
        {
            (Vector.Load(sum) + re).Store(sum);
            (Vector.Load(sum + ComplexLanes.Count) + im).Store(sum + ComplexLanes.Count);
            (re, im) =
                (Vector.FusedMultiplyAdd(re, stepRe, -(im * stepIm)), Vector.FusedMultiplyAdd(re, stepIm, im * stepRe));
        }
    }
}
