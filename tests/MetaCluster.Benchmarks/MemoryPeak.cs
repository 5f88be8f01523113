using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MetaCluster.Benchmarks;

/// <summary>How fast some threads read memory that no cache holds, with the best number of streams.</summary>
internal static class MemoryPeak
{
    private const int Bytes = 1 << 29, Repeats = 4;

    public static double BytesPerSecond(int threads)
    {
        var arrays = new Vector256<long>[threads][];
        for (int i = 0; i < threads; i++)
        {
            Array.Fill(arrays[i] = new Vector256<long>[Bytes / 32], Vector256<long>.One);
        }

        return Enumerable.Range(0, 5 * Repeats).Max(trial =>
        {
            var clock = Stopwatch.StartNew();
            Parallel.For(0, threads, i => Read(arrays[i], 1 << trial % 5));
            return (double)threads * Bytes / clock.Elapsed.TotalSeconds;
        });
    }

    /// <summary>One load from each cache line brings all of it.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long Read(Vector256<long>[] values, int streams)
    {
        // The streams start on different sets of the caches.
        var (sum, each) = (Vector256<long>.Zero, values.Length / streams - 130);
        for (int i = 0; i < each; i += 2)
        {
            for (int stream = 0; stream < streams; stream++)
            {
                sum += values[stream * each + i];
            }
        }

        return Vector256.Sum(sum);
    }
}
