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

    /// <summary>Adds each stretch, carried on to a multiple of eight, to sums, which holds eight nodes an element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(ReadOnlySpan<Wave> waves, ReadOnlySpan<WaveStretch> stretches, ComplexLanes* sums)
    {
        var terms = stackalloc ComplexLanes[6];
        WaveLanes lanes;
        for (int first = 0; first < stretches.Length; first += ComplexLanes.Count)
        {
            var group = stretches.Slice(first, Math.Min(ComplexLanes.Count, stretches.Length - first));
            WaveLanes.Gather(waves, group, &lanes);
            var amplitude = lanes.Amplitude * Phase.Advance(lanes.Frequency, lanes.Age, lanes.Growth * lanes.Age);
            WaveLanes.PrepareProgression(amplitude, Phase.Advance(lanes.Frequency, Vector512<double>.One, lanes.Growth), terms);
            foreach (var stretch in group)
            {
                if (stretch.To - stretch.From >= FourChains)
                {
                    // Squaring would multiply the ratio's rounding by the stretch's length.
                    terms[5] = Phase.Advance(lanes.Frequency, Vector512.Create(32.0), Vector512.Max(lanes.Growth * 32, Vector512.Create(-300.0)));
                    break;
                }
            }

            Add(group, terms, sums);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Add(ReadOnlySpan<WaveStretch> group, ComplexLanes* terms, ComplexLanes* sums)
    {
        for (int lane = 0; lane < group.Length; lane++)
        {
            var (_, from, to) = group[lane];
            ComplexLanes* sum = sums + (from >> 3), end = sums + ((to + 7) >> 3);
            var a = WaveLanes.Progression(terms, lane);
            var born = Vector512.GreaterThanOrEqual(Vector512<long>.Indices, Vector512.Create((long)(from & 7))).AsDouble();
            *sum += new ComplexLanes(a.Re & born, a.Im & born);
            sum++;
            var step = WaveLanes.Broadcast(terms + 4, lane);
            a *= step;
            if (to - from >= FourChains)
            {
                ComplexLanes b = a * step, c = b * step, d = c * step, stride = WaveLanes.Broadcast(terms + 5, lane);
                for (; sum + 4 <= end; sum += 4)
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
            }

            for (; sum < end; sum++)
            {
                *sum += a;
                a *= step;
            }
        }
    }
}
