using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaCluster.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MetaCluster.Transforms;

/// <summary>
/// A vectorised Fourier transform of one length, at least 64. One radix-8 step leaves eight transforms of an eighth of
/// the length, which then run side by side, one a lane. A plan never changes, so threads can share it.
/// </summary>
internal sealed unsafe class LaneFourier
{
    private const int Lanes = ComplexLanes.Count;

    private readonly int rows;

    /// <summary>exp(−2πi·j/n) for j &lt; n/8.</summary>
    private readonly ComplexLanes[] twiddles;

    /// <summary>exp(−iπ·b'), where b' is the index b with its bits mirrored about the binary point.</summary>
    private readonly Complex[] roots;

    public LaneFourier(int length)
    {
        rows = length / Lanes;
        var all = new Complex[rows];
        roots = new Complex[rows / 2];
        for (int j = 0; j < rows; j++)
        {
            all[j] = Turn(-2.0 * j / length);
        }

        for (int b = 0; b < roots.Length; b++)
        {
            roots[b] = Turn(Mirror((uint)b) / -4294967296.0);
        }

        twiddles = ComplexLanes.Pack(all);
    }

    /// <summary>
    /// The inverse is the forward transform with real and imaginary parts exchanged, before and after.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void Transform(Span<Complex> data, bool inverse)
    {
        using var work = new AlignedBuffer<ComplexLanes>(rows + Lanes);
        int re = inverse ? 1 : 0, im = 1 - re, shift = 32 - BitOperations.Log2((uint)rows);
        double scale = inverse ? 1.0 / data.Length : 1;
        fixed (Complex* values = data, table = roots)
        {
            Split((double*)values + re, (double*)values + im, work.Pointer, table);
            Descend(work.Pointer, rows, 0, table);
            for (int k = 0; k < rows; k++)
            {
                double* row = (double*)(work.Pointer + (Mirror((uint)k) >> shift));
                Interleave(row + re * Lanes, row + im * Lanes, scale, (double*)(values + k * Lanes));
            }
        }
    }

    private static Complex Turn(double halfTurns) => new(double.CosPi(halfTurns), double.SinPi(halfTurns));

    [MethodImpl(AggressiveInlining)]
    private static uint Mirror(uint bits)
    {
        bits = ((bits >> 1) & 0x55555555) | ((bits & 0x55555555) << 1);
        bits = ((bits >> 2) & 0x33333333) | ((bits & 0x33333333) << 2);
        return System.Buffers.Binary.BinaryPrimitives.ReverseEndianness(
            ((bits >> 4) & 0x0F0F0F0F) | ((bits & 0x0F0F0F0F) << 4));
    }

    [MethodImpl(AggressiveInlining)]
    private static void Interleave(double* re, double* im, double scale, double* target)
    {
        (Vector512.Create(re[0], im[0], re[1], im[1], re[2], im[2], re[3], im[3]) * scale).Store(target);
        (Vector512.Create(re[4], im[4], re[5], im[5], re[6], im[6], re[7], im[7]) * scale).Store(target + Lanes);
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector512<double> Alternate(double* v) =>
        Vector512.Create(v[0], v[2], v[4], v[6], v[8], v[10], v[12], v[14]);

    /// <summary>
    /// Leaves Σ_l x[j + l·n/8]·exp(−2πi·p(l/8 + j/n)) in lane p of row j. The eight rows after the last are work space.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void Split(double* re, double* im, ComplexLanes* work, Complex* table)
    {
        var tile = work + rows;
        for (int j = 0; j < rows; j += Lanes)
        {
            for (int l = 0, at = 2 * j, far = at + Lanes * rows; l < Lanes / 2; l++, at += 2 * rows, far += 2 * rows)
            {
                ComplexLanes a = new(Alternate(re + at), Alternate(im + at));
                ComplexLanes b = new(Alternate(re + far), Alternate(im + far));
                tile[l] = a + b;
                tile[l + Lanes / 2] = a - b;
            }

            Four(tile, 1, 0, 2, table);
            Twist(tile, twiddles[j >> 3]);
            WaveLanes.Transpose(tile, work + j);
        }
    }

    /// <summary>Undoes the bit reversal of an 8-point transform, and multiplies output p by w^p.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Twist(ComplexLanes* x, in ComplexLanes w)
    {
        (x[1], x[4], x[3], x[6]) = (x[4], x[1], x[6], x[3]);
        ComplexLanes square = w * w, odd = w, even = square;
        x[1] *= odd;
        for (int p = 2; p < Lanes; p += 2, even *= square)
        {
            x[p] *= even;
            x[p + 1] *= odd *= square;
        }
    }

    /// <summary>
    /// Evaluates a polynomial at the count-th roots of roots[block]², in bit-reversed order. Going depth first keeps
    /// each part in cache.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Descend(ComplexLanes* x, int count, int block, Complex* roots)
    {
        if (BitOperations.Log2((uint)count) % 2 == 1)
        {
            var root = ComplexLanes.All(roots[block]);
            for (int j = 0; j < count / 2; j++)
            {
                ComplexLanes a = x[j], b = x[j + count / 2] * root;
                x[j] = a + b;
                x[j + count / 2] = a - b;
            }

            Descend(x, count / 2, 2 * block, roots);
            Descend(x + count / 2, count / 2, 2 * block + 1, roots);
        }
        else if (count > 256)
        {
            Four(x, count / 4, block, 1, roots);
            for (int part = 0; part < 4; part++)
            {
                Descend(x + part * (count / 4), count / 4, 4 * block + part, roots);
            }
        }
        else
        {
            for (int blocks = 1; blocks < count; blocks *= 4)
            {
                Four(x, count / blocks / 4, block * blocks, blocks, roots);
            }
        }
    }

    /// <summary>One radix-4 step on each of several consecutive blocks.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Four(ComplexLanes* x, nint quarter, int first, int blocks, Complex* roots)
    {
        for (int block = first; block < first + blocks; block++, x += 3 * quarter)
        {
            ComplexLanes w = ComplexLanes.All(roots[2 * block]), w2 = ComplexLanes.All(roots[block]), w3 = w * w2;
            for (var end = x + quarter; x < end; x++)
            {
                ComplexLanes a = *x, b = x[quarter] * w, c = x[2 * quarter] * w2, d = x[3 * quarter] * w3;
                ComplexLanes sum = a + c, difference = a - c, odd = b + d, turned = b - d;
                *x = sum + odd;
                x[quarter] = sum - odd;
                x[2 * quarter] = new(difference.Re + turned.Im, difference.Im - turned.Re);
                x[3 * quarter] = new(difference.Re - turned.Im, difference.Im + turned.Re);
            }
        }
    }
}
