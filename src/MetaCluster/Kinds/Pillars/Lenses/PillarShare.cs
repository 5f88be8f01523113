using MetaCluster.Distributed.Wire;
using MetaCluster.Kinds.Pillars.Radiating;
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

    /// <summary>The mirrors of the grid that leave it as it is: bit 0 for x, and bit 1 for y.</summary>
    public int Mirrors(SiteGrid grid) => (Images(1, grid) is null ? 0 : 1) | (Images(2, grid) is null ? 0 : 2);

    /// <summary>Makes sizes equal that differ only by rounding, so that images share their response.</summary>
    public void Equalise(SiteGrid grid, int mirrors)
    {
        foreach (int[] images in ((int[])[1, 2]).Where(bit => (mirrors & bit) != 0).Select(bit => Images(bit, grid)!)
            .ToList())
        {
            for (int p = 0; p < Sizes.Length; p++)
            {
                Sizes[p] = Math.Min(Sizes[p], Sizes[images[p]]);
            }
        }
    }

    /// <summary>The image of each pillar in one mirror, or null if one has none that is like it.</summary>
    private int[]? Images(int bit, SiteGrid grid)
    {
        bool Alike(int p, int q) => Families[p] == Families[q] && Math.Abs(Sizes[p] - Sizes[q]) < 1e-12
            && (Poses is [] || Math.Abs(Poses[p].Aspect - Poses[q].Aspect)
                + Math.Abs(Math.Sin(Poses[p].Angle + Poses[q].Angle - 2 * grid.Angle)) < 1e-11);
        int[] images = new int[Rows.Length];
        for (int start = 0, end = 0; start < Rows.Length; start = end)
        {
            while (end < Rows.Length && Rows[end] == Rows[start])
            {
                end++;
            }

            for (int p = start; p < end; p++)
            {
                int q = images[p] = bit == 1 ? start + end - 1 - p : Rows.Length - end + p - start;
                if (Columns[q] != (bit == 1 ? grid.Columns - 1 - Columns[p] : Columns[p])
                    || Rows[q] != (bit == 1 ? Rows[p] : grid.Rows - 1 - Rows[p]) || !Alike(p, q))
                {
                    return null;
                }
            }
        }

        return images;
    }
}

/// <summary>
/// Rows and columns go to the blocks in turn, eight at a time, so that a round lens is shared evenly.
/// </summary>
internal static class RowBands
{
    public const int Width = 8;

    public static int Count(int lines) => (lines + Width - 1) / Width;

    /// <summary>
    /// At most so many blocks, which have about equally many bands of some lines. They come in fours if they can, so
    /// that two or four workers get as many each.
    /// </summary>
    public static int Blocks(int lines, int most)
    {
        int bands = Count(lines), each = (bands + most - 1) / most, fewest = (bands + each - 1) / each;
        return Math.Min((fewest + 3) / 4 * 4, Math.Min(bands, most));
    }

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
