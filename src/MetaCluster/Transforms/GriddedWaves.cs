using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Simd;

namespace MetaCluster.Transforms;

/// <summary>Sums waves over one box of nodes by gridding their complex frequencies and one Fourier transform.</summary>
internal static unsafe class GriddedWaves
{
    /// <summary>
    /// Adds the first <paramref name="count"/> nodes of a box to sums. Every stretch begins at the box's first node,
    /// and no wave may be much larger than at birth when traced back to one box's length before it, where its alias
    /// lies.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(
        ReadOnlySpan<Wave> waves,
        ReadOnlySpan<WaveStretch> stretches,
        int box,
        int count,
        GaussianWindow window,
        ComplexLanes* sums)
    {
        int size = 2 * box, padded = size + window.Width;
        using var split = new AlignedBuffer<double>(2 * padded);
        using var grid = new AlignedBuffer<Complex>(size);
        split.Span.Clear();
        double* re = split.Pointer, im = re + padded;
        Spread(waves, stretches, size, window, re, im);
        for (int cell = 0; cell < size; cell++)
        {
            grid.Pointer[cell] = new(re[cell], im[cell]);
        }

        for (int cell = 0; cell < window.Width; cell++)
        {
            grid.Pointer[cell] += new Complex(re[size + cell], im[size + cell]);
        }

        Fourier.Inverse(grid.Span);
        for (int node = 0; node < count; node += ComplexLanes.Count)
        {
            double* v = (double*)(grid.Pointer + ((node - box / 2) & (size - 1)));
            var values = new ComplexLanes(
                Vector512.Create(v[0], v[2], v[4], v[6], v[8], v[10], v[12], v[14]),
                Vector512.Create(v[1], v[3], v[5], v[7], v[9], v[11], v[13], v[15]));
            sums[node >> 3] += values * (window.Correction(node - box / 2, size) * size);
        }
    }

    // With x the offset and m a cell, both from the window's middle:
    // exp(−(x − m)²/4b) = exp(−x²/4b)·exp(x/2b)^m·Bell[m].
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spread(
        ReadOnlySpan<Wave> waves,
        ReadOnlySpan<WaveStretch> stretches,
        int size,
        GaussianWindow window,
        double* re,
        double* im)
    {
        var terms = stackalloc ComplexLanes[ComplexLanes.Count + 1];
        var cells = stackalloc double[ComplexLanes.Count];
        double scale = 1 / (4 * window.Spread);
        WaveLanes lanes;
        for (int first = 0; first < stretches.Length; first += ComplexLanes.Count)
        {
            WaveLanes.Gather(waves, stretches[first..], &lanes);
            var (cell, offset) = Phase.OnGrid(lanes.Frequency, size);
            cell.Store(cells);
            var x = new ComplexLanes(offset, lanes.Growth * (-size / Math.Tau));
            var edge = x * new ComplexLanes(x.Re + Vector512.Create(window.Width - 1.0), x.Im)
                * Vector512.Create(-scale);
            var age = lanes.Age + Vector512.Create(size / 4.0);
            var one = Vector512<double>.One;
            var amplitude = lanes.Amplitude
                * Phase.Advance(Phase.Times(lanes.Frequency, age) + edge.Im, one, lanes.Growth * age + edge.Re);
            WaveLanes.Progressions(
                amplitude,
                Phase.Advance(x.Im * (2 * scale), one, x.Re * (2 * scale)),
                terms + ComplexLanes.Count,
                terms);
            Spread(Math.Min(ComplexLanes.Count, stretches.Length - first), terms, cells, size, window, re, im);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Spread(
        int count, ComplexLanes* terms, double* cells, int size, GaussianWindow window, double* re, double* im)
    {
        fixed (double* bell = window.Bell)
        {
            for (int lane = 0; lane < count; lane++)
            {
                int cell = window.FirstCell(cells[lane], size);
                ComplexLanes weights = terms[lane], step = WaveLanes.Broadcast(terms + ComplexLanes.Count, lane);
                for (int k = 0; k < window.Width; k += ComplexLanes.Count, cell += ComplexLanes.Count)
                {
                    var shape = Vector512.Load(bell + k);
                    Vector512.FusedMultiplyAdd(weights.Re, shape, Vector512.Load(re + cell)).Store(re + cell);
                    Vector512.FusedMultiplyAdd(weights.Im, shape, Vector512.Load(im + cell)).Store(im + cell);
                    weights *= step;
                }
            }
        }
    }
}
