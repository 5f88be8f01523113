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

    /// <summary>
    /// The nodes from each wave's start to the multiple of eight at or before the start of its stretch.
    /// </summary>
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

    /// <summary>Sets lane k of progressions[w] to first·ratio^k of wave w, and step to ratio⁸.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static unsafe void Progressions(
        in ComplexLanes first, in ComplexLanes ratio, ComplexLanes* step, ComplexLanes* progressions)
    {
        ComplexLanes term = first, square = ratio * ratio, fourth = square * square;
        *step = fourth * fourth;
        Unsafe.SkipInit(out Tile tile);
        for (int k = 0; k < ComplexLanes.Count; k++, term *= ratio)
        {
            tile[k] = term;
        }

        Transpose((ComplexLanes*)&tile, progressions);
    }

    /// <summary>Exchanges rows and lanes of eight elements.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static unsafe void Transpose(ComplexLanes* source, ComplexLanes* target)
    {
        for (int k = 0; k < 2 * ComplexLanes.Count; k++)
        {
            double* v = (double*)source + (k >> 1) + (k & 1) * ComplexLanes.Count;
            ((Vector512<double>*)target)[k] = Vector512.Create(v[0], v[16], v[32], v[48], v[64], v[80], v[96], v[112]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe ComplexLanes Broadcast(ComplexLanes* source, int lane) =>
        new(Vector512.Create(((double*)source)[lane]), Vector512.Create(((double*)source)[lane + ComplexLanes.Count]));

    [InlineArray(ComplexLanes.Count)]
    private struct Tile
    {
        private ComplexLanes row;
    }
}
