using System.Runtime.CompilerServices;
using MetaCluster.Numerics;
using MetaCluster.Numerics.Simd;
using MetaCluster.Numerics.Transforms;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>The numbers of an even line and an odd one, which share a transform. One may be missing, as −1.</summary>
internal readonly record struct LinePair(int Even, int Odd)
{
    /// <summary>Pairs so many lines, as far as their parities allow.</summary>
    public static LinePair[] Of(int lines, Func<int, bool> isOdd)
    {
        List<int> even = [], odd = [];
        for (int line = 0; line < lines; line++)
        {
            (isOdd(line) ? odd : even).Add(line);
        }

        var pairs = new LinePair[Math.Max(even.Count, odd.Count)];
        for (int i = 0; i < pairs.Length; i++)
        {
            pairs[i] = new(i < even.Count ? even[i] : -1, i < odd.Count ? odd[i] : -1);
        }

        return pairs;
    }

    /// <summary>Their numbers after so many other lines.</summary>
    public LinePair After(int lines) => new(Even < 0 ? -1 : Even + lines, Odd < 0 ? -1 : Odd + lines);
}

/// <summary>
/// Fourier transforms along one side of a grid, of values that are even or odd about its middle. Only half of the
/// values and half of the spectrum are kept. An even line and an odd one are transformed as their sum Z, and parted
/// again as Z(k) ± Z(−k). The length leaves room for every offset between two sites.
/// </summary>
internal sealed unsafe class FoldedTransform<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly BatchFourier<T> _fourier;
    private readonly int _length;

    /// <summary>1 if the middle lies between two sites. Value i is then mirrored to −i − 1, and else to −i.</summary>
    private readonly int _between;

    /// <summary>In that case, exp(2πi·k/n) for each frequency, which makes up for the half step.</summary>
    private readonly T[] _shifts;

    /// <summary>Of the sites, or else of the offsets between them, which are even or odd about 0.</summary>
    public FoldedTransform(int sites, bool ofOffsets)
    {
        _fourier = new(_length = LengthFor(sites));
        (Values, _between) = ofOffsets ? (sites, 0) : ((sites + 1) / 2, 1 - sites % 2);
        _shifts = new T[2 * _between * Frequencies];
        for (int k = 0; k < _shifts.Length / 2; k++)
        {
            var (sin, cos) = double.SinCosPi(2.0 * k / _length);
            (_shifts[2 * k], _shifts[2 * k + 1]) = (T.CreateTruncating(cos), T.CreateTruncating(sin));
        }
    }

    public int Values { get; }

    public int Frequencies => _length / 2 + 1;

    /// <summary>What <see cref="Forward"/> and <see cref="Backward"/> together multiply by.</summary>
    public double Gain => 4.0 * _length;

    /// <summary>The least length with no prime factor above 5 that holds 2·sites − 1 offsets.</summary>
    public static int LengthFor(int sites)
    {
        static int Without(int number, int factor) => number % factor == 0 ? Without(number / factor, factor) : number;
        return Enumerable.Range(2 * sites - 1, 2 * sites).First(n => Without(Without(Without(n, 2), 3), 5) == 1);
    }

    /// <summary>Work space for one thread.</summary>
    public ComplexBatch<T>* Work(Scratch scratch) => scratch.Aligned<ComplexBatch<T>>(_length).Pointer;

    /// <summary>Transforms two lines, of which one may be null, into the work space.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(ComplexBatch<T>* even, ComplexBatch<T>* odd, ComplexBatch<T>* work, Lookahead ahead)
    {
        var image = work + _length - _between;
        work[0] = even is null ? default : *even;
        for (nint i = 1 - _between, count = Values; i < count; i++)
        {
            ComplexBatch<T> e = even is null ? default : even[i], o = odd is null ? default : odd[i];
            work[i] = e + o;
            image[-i] = e - o;
        }

        new Span<ComplexBatch<T>>(work + Values, _length - 2 * Values + 1 - _between).Clear();
        _fourier.Scramble(work, ahead);
    }

    /// <summary>Takes twice their spectra from there, but for a phase that <see cref="Backward"/> undoes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spectra(ComplexBatch<T>* work, ComplexBatch<T>* even, ComplexBatch<T>* odd)
    {
        fixed (int* places = _fourier.Places)
        fixed (T* shifts = _shifts)
        {
            for (nint k = 0, length = _length; 2 * k <= length; k++)
            {
                ComplexBatch<T> a = work[places[k]], b = work[places[k == 0 ? 0 : length - k]];
                b = shifts is null ? b : BatchFourier<T>.Times(b, shifts + 2 * k);
                Put(a, b, even, odd, k);
            }
        }
    }

    /// <summary>Transforms two such spectra back, into the work space.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backward(ComplexBatch<T>* even, ComplexBatch<T>* odd, ComplexBatch<T>* work, Lookahead ahead)
    {
        fixed (T* shifts = _shifts)
        {
            nint length = _length, half = length / 2;
            var highest = shifts is null ? even : odd;
            (work[half], work[0]) = (highest is null ? default : highest[half], even is null ? default : *even);
            for (nint k = 1; 2 * k < length; k++)
            {
                ComplexBatch<T> e = even is null ? default : even[k], o = odd is null ? default : odd[k], low = e - o;
                work[length - k] = e + o;

                // With its parts exchanged before and after, a product is one with the conjugate.
                if (shifts is not null)
                {
                    low = BatchFourier<T>.Times(new(low.Imaginary, low.Real), shifts + 2 * k);
                    low = new(low.Imaginary, low.Real);
                }

                work[k] = low;
            }
        }

        _fourier.Scramble(work, ahead);
    }

    /// <summary>Takes their values from there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Lines(ComplexBatch<T>* work, ComplexBatch<T>* even, ComplexBatch<T>* odd)
    {
        fixed (int* places = _fourier.Places)
        {
            for (nint i = 0, count = Values, image = _length - _between; i < count; i++, image--)
            {
                Put(work[places[i]], work[places[image == _length ? 0 : image]], even, odd, i);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(ComplexBatch<T> a, ComplexBatch<T> b, ComplexBatch<T>* even, ComplexBatch<T>* odd, nint at)
    {
        if (even is not null)
        {
            even[at] = a + b;
        }

        if (odd is not null)
        {
            odd[at] = a - b;
        }
    }
}

/// <summary>
/// Lines of batches in work space. Their stride is odd, so that they fall on different sets of a cache.
/// </summary>
internal readonly unsafe struct BatchLines<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly ComplexBatch<T>* _start;

    /// <summary>Each has room for whole tiles, which start as zeros beyond its length.</summary>
    public BatchLines(Scratch scratch, int lines, int length)
    {
        Stride = (length + ComplexBatch<T>.Lanes - 1) / ComplexBatch<T>.Lanes * ComplexBatch<T>.Lanes + 1;
        _start = scratch.Aligned<ComplexBatch<T>>(checked(lines * Stride)).Pointer;
        for (int line = 0; line < lines; line++)
        {
            new Span<ComplexBatch<T>>(this[line] + length, Stride - length).Clear();
        }
    }

    public int Stride { get; }

    /// <summary>Null for a missing line.</summary>
    public ComplexBatch<T>* this[int line] => line < 0 ? null : _start + (nint)line * Stride;
}
