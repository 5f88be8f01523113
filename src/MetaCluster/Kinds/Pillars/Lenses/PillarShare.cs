using MetaCluster.Distributed.Wire;
using MetaCluster.Kinds.Pillars.Reducing;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>
/// The pillars of one block. On a grid they are whole rows, in order, and their sites stand for their centres.
/// </summary>
internal sealed record PillarShare(int[] Columns, int[] Rows, Complex[] Centres, int[] Families, double[] Sizes)
{
    /// <summary>None if all pillars are round.</summary>
    public FinPose[] Poses { get; init; } = [];

    public static PillarShare Read(WireReader r) =>
        new(r.Array<int>(), r.Array<int>(), r.Array<Complex>(), r.Array<int>(), r.Array<double>())
        {
            Poses = r.Array<FinPose>(),
        };

    public void Write(WireWriter w) => w.Array<int>(Columns).Array<int>(Rows).Array<Complex>(Centres)
        .Array<int>(Families).Array<double>(Sizes).Array<FinPose>(Poses);
}

/// <summary>
/// Rows and columns go to the blocks in turn, eight at a time, so that a round lens is shared evenly.
/// </summary>
internal static class RowBands
{
    public const int Width = 8;

    public static int Count(int lines) => (lines + Width - 1) / Width;

    /// <summary>At most so many blocks, which have about equally many bands of some lines.</summary>
    public static int Blocks(int lines, int most) =>
        (Count(lines) + most - 1) / most is var each ? (Count(lines) + each - 1) / each : 0;

    public static int Owner(int line, int blocks) => line / Width % blocks;

    /// <summary>Those of so many lines that fall to a block.</summary>
    public static int[] Of(int lines, int block, int blocks) =>
        [.. Enumerable.Range(0, lines).Where(line => Owner(line, blocks) == block)];

    /// <summary>Their number.</summary>
    public static int Lines(int lines, int block, int blocks)
    {
        var (rounds, rest) = Math.DivRem(lines, Width * blocks);
        return rounds * Width + Math.Clamp(rest - block * Width, 0, Width);
    }

    /// <summary>The distance of a line from the middle of so many, in whole lines.</summary>
    public static int Folded(int line, int count) => Math.Max(line, count - 1 - line) - count / 2;
}
