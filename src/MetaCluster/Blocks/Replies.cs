using MetaCluster.Simd;

namespace MetaCluster.Blocks;

/// <summary>Reductions of what the blocks answer.</summary>
internal static class Replies
{
    /// <summary>
    /// The sum element by element, taken in block order so that its digits do not depend on the workers.
    /// </summary>
    public static Complex[] Sum(IReadOnlyList<Complex[]> replies)
    {
        Complex[] total = [.. replies[0]];
        foreach (var reply in replies.Skip(1))
        {
            ComplexVector.AddScaled(1, reply, total);
        }

        return total;
    }
}
