using System.Runtime.Intrinsics;
using MetaCluster.Numerics.Simd;

namespace MetaCluster.Tests.Numerics.Simd;

public class PackedBatchesTests
{
    [Fact]
    public void NumbersOfAnySizeKeepThirteenBitsOfTheLargest()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            double size = Math.Pow(10, random.Next(-30, 38));
            float[] parts = [.. Enumerable.Range(0, 16 * random.Next(1, 9))
                .Select(_ => (float)(size * (2 * random.NextDouble() - 1)))];

            // The largest that a power of 2 holds is the nearest to overflowing.
            parts[random.Next(parts.Length)] =
                float.BitDecrement(float.ScaleB(2, double.ILogB(size))) * (2 * random.Next(2) - 1);
            double largest = parts.Max(Math.Abs);
            Assert.All(parts.Zip(RoundTrip(parts)), pair => Assert.Equal(pair.First, pair.Second, largest / 20000));
        }
    }

    [Fact]
    public void ZerosStayZeroAndNoNumberBecomesOne()
    {
        Assert.All(RoundTrip(new float[16]), part => Assert.Equal(0, part));
        Assert.DoesNotContain(RoundTrip([float.NaN, .. new float[15]]), float.IsFinite);
    }

    private static unsafe float[] RoundTrip(float[] parts)
    {
        var (packed, back) = (new Vector256<int>[parts.Length / 16], new float[parts.Length]);
        fixed (float* from = parts, to = back)
        fixed (Vector256<int>* between = packed)
        {
            PackedBatches.Pack((ComplexBatch<float>*)from, between, packed.Length);
            PackedBatches.Unpack(between, (ComplexBatch<float>*)to, packed.Length);
        }

        return back;
    }
}
