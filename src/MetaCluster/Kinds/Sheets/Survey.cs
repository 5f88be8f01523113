using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MetaCluster.Kinds.Sheets;

/// <summary>A first, dense look at a sheet, from which the coarsest lattice worth solving on is chosen.</summary>
internal sealed class Survey
{
    /// <summary>An |r| within this of 1 is lossless, but for the rounding of a formula or a spline.</summary>
    public const double Rounding = 1e-9;

    /// <summary>
    /// 2 − φ of a step keeps samples off round numbers, where formulas such as sin(x)/x are undefined.
    /// </summary>
    public const double IrrationalOffset = 0.381966;

    /// <summary>The least jump that a survey shows.</summary>
    public const double VisibleJump = JumpRoughness * 256 / 35;

    private const int PatchSamples = 4096, MostPatches = 64;
    private const double DenseStep = 2 * Math.PI / 64, CoarsestStep = 2 * Math.PI / 4;

    /// <summary>
    /// Roughness that the densest sampling still shows is a jump: the eighth difference of a unit step is 35/256.
    /// </summary>
    private const double JumpRoughness = 2e-3;

    /// <summary>
    /// A jump looks nearly as rough at half the step, where a smooth ripple falls 256-fold. Empirical.
    /// </summary>
    private const double JumpPersistence = 0.3;

    /// <summary>The powers of a smaller |r| die within a few terms, so its turning does not count. Empirical.</summary>
    private const double StrongReflection = 0.3;

    /// <summary>The roughness that rounding gives a constant.</summary>
    private const double Uniform = 1e-15;

    private readonly double[] _roughness;
    private readonly double _step, _depth, _reach;
    private long _samples, _gainSamples;

    /// <summary>
    /// Samples [start, end] whole at 64 points a wavelength or more, or in even patches where it is too wide for that.
    /// </summary>
    /// <param name="sheet">The sheet.</param>
    /// <param name="start">The first position.</param>
    /// <param name="end">The last.</param>
    /// <param name="depth">ln(1/tolerance).</param>
    /// <param name="reach">The longest distance over which one point of the sheet acts on another.</param>
    public Survey(Sheet sheet, double start, double end, double depth, double reach)
    {
        (_depth, _reach) = (depth, reach);
        _step = Math.Min(DenseStep, (end - start) / 2048);
        int strides = (int)Math.Log2(Coarsest(end - start) / _step * 1.001) + 1;
        int overlap = 8 << (strides - 1);
        int patches = (int)Math.Min(MostPatches, Math.Ceiling((end - start) / (_step * PatchSamples)));
        int count = (int)Math.Min(PatchSamples, (end - start) / _step) + 2 * overlap;
        _roughness = new double[strides];
        var (x, even, odd) = (new double[count], new Complex[count], new Complex[count]);
        for (int patch = 0; patch < patches; patch++)
        {
            double first = start + (end - start - (count - 2 * overlap) * _step) * patch / Math.Max(1, patches - 1);
            for (int i = 0; i < count; i++)
            {
                x[i] = first + (i - overlap + IrrationalOffset) * _step;
            }

            sheet.Sample(x, even, odd);
            Measure(x, even);
            Measure(x, odd);
        }

        double finest = _roughness[0], next = _roughness[Math.Min(1, strides - 1)];
        bool rough = finest > JumpRoughness && finest > JumpPersistence * next;

        // A C# function is searched more closely if it jumps, or if it looks uniform: it is unlikely to be.
        bool smooth = sheet.IsOpaque && !rough && _roughness[^1] > Uniform;
        HasJumps = rough || (!smooth && sheet.Steps.Length > 0);
    }

    /// <summary>The largest |r|: above 1 the sheet has gain.</summary>
    public double LargestReflection { get; private set; }

    public double LargestReflectionAt { get; private set; }

    public double SmallestReflection { get; private set; } = double.PositiveInfinity;

    /// <summary>The share of samples with gain.</summary>
    public double GainShare => (double)_gainSamples / _samples;

    public bool HasJumps { get; }

    public bool IsLossless => SmallestReflection > 1 - Rounding && LargestReflection < 1 + Rounding;

    /// <summary>
    /// The fastest that the series' kernel turns with its source's position. It is a power series in r, whose powers
    /// count until loss has damped them, or until they carry a guided or grazing wave beyond reach.
    /// </summary>
    public double KernelFrequency { get; private set; }

    /// <summary>The longest step of any lattice on a sheet of some length.</summary>
    public static double Coarsest(double length) => Math.Min(CoarsestStep, length / 16);

    /// <summary>The longest step on which the profile's shortest ripples are no larger than `roughness`.</summary>
    public double StepFor(double roughness)
    {
        int stride = 0;
        while (stride + 1 < _roughness.Length && _roughness[stride + 1] <= roughness)
        {
            stride++;
        }

        return _step * (1 << stride);
    }

    /// <summary>The eighth difference of numbers that lie s apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Difference(ReadOnlySpan<Vector128<double>> r, int i, int s) =>
        70 * r[i] - 56 * (r[i - s] + r[i + s]) + 28 * (r[i - 2 * s] + r[i + 2 * s])
        - 8 * (r[i - 3 * s] + r[i + 3 * s]) + r[i - 4 * s] + r[i + 4 * s];

    private void Measure(double[] x, Complex[] r)
    {
        for (int i = 0; i < r.Length; i++)
        {
            double size = Math.Sqrt(r[i].Real * r[i].Real + r[i].Imaginary * r[i].Imaginary);
            if (size > LargestReflection)
            {
                (LargestReflection, LargestReflectionAt) = (size, x[i]);
            }

            SmallestReflection = double.MinNative(SmallestReflection, size);
            _gainSamples += size > 1 + Rounding ? 1 : 0;
            if (i > 0 && size > StrongReflection)
            {
                double turn = Math.Abs(r[i].Real * r[i - 1].Imaginary - r[i].Imaginary * r[i - 1].Real)
                    / (size * size * _step);
                double damped = _depth / double.MaxNative(1 - size, 1e-12);
                if (turn * damped > KernelFrequency)
                {
                    double guided = r[i].Imaginary > 0
                        ? Math.Sqrt((size - r[i].Real) * size / 2) / Math.Max(size + r[i].Real, 1e-12)
                        : 0;
                    KernelFrequency =
                        Math.Max(KernelFrequency, turn * Math.Min(damped, _reach * guided + Math.Sqrt(_reach)));
                }
            }
        }

        _samples += r.Length;
        var pairs = MemoryMarshal.Cast<Complex, Vector128<double>>(r.AsSpan());
        for (int level = 0; level < _roughness.Length; level++)
        {
            // Δ⁸/256 of a ripple is its amplitude times sin⁸(ξh/2).
            int s = 1 << level;
            double worst = 0;
            for (int i = 4 * s; i < r.Length - 4 * s; i += s)
            {
                var d = Difference(pairs, i, s);
                worst = double.MaxNative(worst, Vector128.Sum(d * d));
            }

            _roughness[level] = Math.Max(_roughness[level], Math.Sqrt(worst) / 256);
        }
    }
}
