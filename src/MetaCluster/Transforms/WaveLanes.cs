using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Simd;

namespace MetaCluster.Transforms;

/// <summary>Eight waves side by side, so that their exponentials are taken together.</summary>
internal struct WaveLanes
{
    // A wave that falls by more than this in one node is nil from its second node on; the cap prevents overflow.
    private const double SteepestDecay = 40;

    public ComplexLanes Amplitude;
    public Vector512<double> Growth;
    public Vector512<double> Frequency;

    /// <summary>The nodes from each wave's start to the multiple of eight at or before the start of its stretch.</summary>
    public Vector512<double> Age;

    /// <summary>Takes the first eight stretches, repeating the last where there are fewer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe void Gather(ReadOnlySpan<Wave> waves, ReadOnlySpan<WaveStretch> stretches, WaveLanes* lanes)
    {
        double* re = (double*)&lanes->Amplitude, growth = (double*)&lanes->Growth;
        double* frequency = (double*)&lanes->Frequency, age = (double*)&lanes->Age;
        for (int lane = 0; lane < ComplexLanes.Count; lane++)
        {
            var stretch = stretches[Math.Min(lane, stretches.Length - 1)];
            ref readonly var wave = ref waves[stretch.Index];
            (re[lane], re[lane + ComplexLanes.Count]) = (wave.Amplitude.Real, wave.Amplitude.Imaginary);
            (growth[lane], frequency[lane]) = (wave.Exponent.Real, wave.Exponent.Imaginary);
            age[lane] = (stretch.From & -ComplexLanes.Count) - wave.Start;
        }

        lanes->Growth = Vector512.Max(lanes->Growth, Vector512.Create(-SteepestDecay));
    }

    /// <summary>first·ratio^k in lane k, from one lane each of first, first·ratio⁴, ratio and ratio².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe ComplexLanes Progression(ComplexLanes* terms, int lane)
    {
        var one = new ComplexLanes(Vector512<double>.One, Vector512<double>.Zero);
        return Select(Vector512.Create(0, 0, 0, 0, -1, -1, -1, -1L), Broadcast(terms + 1, lane), Broadcast(terms, lane))
            * (Select(Vector512.Create(0, -1, 0, -1, 0, -1, 0, -1L), Broadcast(terms + 2, lane), one)
                * Select(Vector512.Create(0, 0, -1, -1, 0, 0, -1, -1L), Broadcast(terms + 3, lane), one));
    }

    /// <summary>Fills the four terms that <see cref="Progression"/> reads, and a fifth with ratio⁸.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void PrepareProgression(ComplexLanes first, ComplexLanes ratio, ComplexLanes* terms)
    {
        var square = ratio * ratio;
        var fourth = square * square;
        terms[0] = first;
        terms[1] = first * fourth;
        terms[2] = ratio;
        terms[3] = square;
        terms[4] = fourth * fourth;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe ComplexLanes Broadcast(ComplexLanes* source, int lane) =>
        new(Vector512.Create(((double*)source)[lane]), Vector512.Create(((double*)source)[lane + ComplexLanes.Count]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ComplexLanes Select(Vector512<long> mask, ComplexLanes set, ComplexLanes clear) => new(
        Vector512.ConditionalSelect(mask.AsDouble(), set.Re, clear.Re),
        Vector512.ConditionalSelect(mask.AsDouble(), set.Im, clear.Im));
}
