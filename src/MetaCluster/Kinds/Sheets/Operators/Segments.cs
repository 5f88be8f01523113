using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using MetaCluster.Numerics.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MetaCluster.Kinds.Sheets.Operators;

/// <summary>A vector cut into eight segments of one length, as rows with a segment in each lane.</summary>
internal static unsafe class Segments
{
    private const int Lanes = ComplexLanes.Count;

    /// <summary>Added to every input, so that states never decay into slow denormal numbers.</summary>
    private const double Floor = 1e-200;

    /// <summary>Fills the rows from one to before another. Beyond the vector's end there are zeros.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Read(ReadOnlySpan<Complex> x, int length, ComplexLanes* rows, int from, int to)
    {
        fixed (Complex* first = x)
        {
            nint step = 2 * length;
            for (int whole = Avx.IsSupported ? Math.Min(to, x.Length - 7 * length) : 0; from < whole; from++)
            {
                Pack((double*)(first + from), step, (double*)(rows + from));
                Pack((double*)(first + from) + 4 * step, step, (double*)(rows + from) + 4);
            }
        }

        for (int lane = 0; lane < Lanes; lane++)
        {
            double* row = (double*)(rows + from) + lane;
            for (int node = lane * length + from; node < lane * length + to; node++, row += 2 * Lanes)
            {
                var value = (uint)node < (uint)x.Length ? x[node] : default;
                (row[0], row[Lanes]) = (value.Real + Floor, value.Imaginary);
            }
        }
    }

    /// <summary>The reverse.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Write(ComplexLanes* rows, int from, int to, int length, Span<Complex> y)
    {
        fixed (Complex* first = y)
        {
            nint step = 2 * length;
            for (int whole = Avx.IsSupported ? Math.Min(to, y.Length - 7 * length) : 0; from < whole; from++)
            {
                Unpack((double*)(rows + from), (double*)(first + from), step);
                Unpack((double*)(rows + from) + 4, (double*)(first + from) + 4 * step, step);
            }
        }

        for (int lane = 0; lane < Lanes; lane++)
        {
            double* row = (double*)(rows + from) + lane;
            for (int node = lane * length + from, end = Math.Min(y.Length, lane * length + to); node < end; node++)
            {
                y[node] = new(row[0], row[Lanes]);
                row += 2 * Lanes;
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Pack(double* node, nint step, double* row)
    {
        var even = Vector256.Create(Vector128.Load(node), Vector128.Load(node + 2 * step));
        var odd = Vector256.Create(Vector128.Load(node + step), Vector128.Load(node + 3 * step));
        (Avx.UnpackLow(even, odd) + Vector256.Create(Floor)).Store(row);
        Avx.UnpackHigh(even, odd).Store(row + Lanes);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Unpack(double* row, double* node, nint step)
    {
        Vector256<double> re = Vector256.Load(row), im = Vector256.Load(row + Lanes);
        Vector256<double> even = Avx.UnpackLow(re, im), odd = Avx.UnpackHigh(re, im);
        even.GetLower().Store(node);
        odd.GetLower().Store(node + step);
        even.GetUpper().Store(node + 2 * step);
        odd.GetUpper().Store(node + 3 * step);
    }
}
