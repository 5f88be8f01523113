using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Simd;

namespace MetaCluster.Transforms;

/// <summary>
/// Fourier sums between uniform nodes and any real phases, to an accuracy relative to the input's 1-norm.
/// </summary>
internal static unsafe class NonUniformFourier
{
    private const int DirectRun = 64;

    /// <summary>spectrum[m] = Σ_j values[j]·exp(−i·phases[m]·j).</summary>
    public static void Analyse(
        ReadOnlySpan<Complex> values, ReadOnlySpan<double> phases, double accuracy, Span<Complex> spectrum)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(spectrum.Length, phases.Length);
        spectrum.Clear();
        if ((long)values.Length * phases.Length <= 150 * ((long)values.Length + phases.Length))
        {
            AnalyseDirectly(values, phases, spectrum);
            return;
        }

        // Few phases are served better by several transforms that fit the cache than by a single long one.
        int box = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Min(values.Length, 8L * phases.Length));
        var window = GaussianWindow.For(accuracy);
        using var grid = new AlignedBuffer<Complex>(2 * box + window.Width);
        for (int start = 0; start < values.Length; start += box)
        {
            Transform(values.Slice(start, Math.Min(box, values.Length - start)), box, window, grid.Span);
            Interpolate(grid.Pointer, 2 * box, window, phases, start + box / 2, spectrum);
        }
    }

    /// <summary>values[j] = Σ_m amplitudes[m]·exp(+i·phases[m]·j).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Synthesise(
        ReadOnlySpan<Complex> amplitudes, ReadOnlySpan<double> phases, double accuracy, Span<Complex> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(amplitudes.Length, phases.Length);
        using var waves = new AlignedBuffer<Wave>(phases.Length);
        for (int m = 0; m < phases.Length; m++)
        {
            waves.Pointer[m] = new(0, amplitudes[m], new(0, phases[m]));
        }

        values.Clear();
        WaveSum.Add(waves.Span, 0, accuracy, values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Transform(ReadOnlySpan<Complex> values, int box, GaussianWindow window, Span<Complex> grid)
    {
        int size = 2 * box;
        Span<double> correction = stackalloc double[ComplexLanes.Count];
        grid.Clear();
        for (int node = 0; node < values.Length; node++)
        {
            if ((node & 7) == 0)
            {
                window.Correction(node - box / 2, size).CopyTo(correction);
            }

            grid[(node - box / 2) & (size - 1)] = new(
                values[node].Real * correction[node & 7], values[node].Imaginary * correction[node & 7]);
        }

        Fourier.Forward(grid[..size]);
        grid[..window.Width].CopyTo(grid[size..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Interpolate(
        Complex* grid, int size, GaussianWindow window, ReadOnlySpan<double> phases, int centre, Span<Complex> spectrum)
    {
        double scale = 1 / (4 * window.Spread);
        var rows = stackalloc double*[ComplexLanes.Count];
        for (int first = 0; first < phases.Length; first += ComplexLanes.Count)
        {
            var phase = Load(phases[first..]);
            var (cell, x) = Phase.OnGrid(phase, size);
            for (int lane = 0; lane < ComplexLanes.Count; lane++)
            {
                rows[lane] = (double*)(grid + window.FirstCell(cell[lane], size));
            }

            var weight = LaneFunctions.Exp(x * (x + Vector512.Create(window.Width - 1.0)) * -scale);
            var ratio = LaneFunctions.Exp(x * (2 * scale));
            ComplexLanes sum = default;
            for (int k = 0; k < window.Width; k++, weight *= ratio)
            {
                sum += new ComplexLanes(Column(rows, 2 * k), Column(rows, 2 * k + 1)) * (weight * window.Bell[k]);
            }

            Accumulate(sum * Shift(phase, centre), spectrum[first..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AnalyseDirectly(
        ReadOnlySpan<Complex> values, ReadOnlySpan<double> phases, Span<Complex> spectrum)
    {
        Span<ComplexLanes> powers = stackalloc ComplexLanes[DirectRun];
        for (int first = 0; first < phases.Length; first += ComplexLanes.Count)
        {
            var phase = Load(phases[first..]);
            var ratio = Shift(phase, 1);
            for (int k = 0; k < Math.Min(DirectRun, values.Length); k++)
            {
                powers[k] = k % 16 == 0 ? Shift(phase, k) : powers[k - 1] * ratio;
            }

            ComplexLanes total = default;
            for (int start = 0; start < values.Length; start += DirectRun)
            {
                total += Dot(values.Slice(start, Math.Min(DirectRun, values.Length - start)), powers)
                    * Shift(phase, start);
            }

            Accumulate(total, spectrum[first..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static ComplexLanes Dot(ReadOnlySpan<Complex> values, ReadOnlySpan<ComplexLanes> powers)
    {
        ComplexLanes even = default, odd = default;
        int k = 0;
        for (; k + 1 < values.Length; k += 2)
        {
            even = ComplexLanes.MultiplyAdd(ComplexLanes.All(values[k]), powers[k], even);
            odd = ComplexLanes.MultiplyAdd(ComplexLanes.All(values[k + 1]), powers[k + 1], odd);
        }

        return k < values.Length
            ? ComplexLanes.MultiplyAdd(ComplexLanes.All(values[k]), powers[k], even + odd)
            : even + odd;
    }

    /// <summary>exp(−i·phase·nodes).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static ComplexLanes Shift(Vector512<double> phase, int nodes) =>
        ComplexLanes.Phasor(Phase.Times(phase, Vector512.Create((double)-nodes)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Column(double** rows, int k) =>
        Vector512.Create(
            rows[0][k], rows[1][k], rows[2][k], rows[3][k], rows[4][k], rows[5][k], rows[6][k], rows[7][k]);

    private static Vector512<double> Load(ReadOnlySpan<double> phases)
    {
        Span<double> padded = stackalloc double[ComplexLanes.Count];
        phases[..Math.Min(ComplexLanes.Count, phases.Length)].CopyTo(padded);
        return Vector512.Create<double>(padded);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Accumulate(ComplexLanes sums, Span<Complex> spectrum)
    {
        for (int lane = 0; lane < Math.Min(ComplexLanes.Count, spectrum.Length); lane++)
        {
            spectrum[lane] += sums[lane];
        }
    }
}
