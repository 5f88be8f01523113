using System.Numerics;
using System.Runtime.InteropServices;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Wire;
using MetaCluster.Kinds.Pillars.Radiating;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>
/// The round pillars on one block's pages of a table, on their way to the blocks that hold their rows.
/// </summary>
/// <param name="Pillars">Those that have a diameter, up to any fault.</param>
/// <param name="K">What turns their lengths into radians.</param>
/// <param name="Rows">With those of diameter 0.</param>
/// <param name="Checksum">Of the text.</param>
/// <param name="Fault">The first line that is no plain row, or has a negative diameter.</param>
internal sealed record PillarPages(Pillar[] Pillars, double K, int Rows, uint Checksum, (int Page, int Row)? Fault)
{
    public Complex[] Centres => Array.ConvertAll(Pillars, own => K * new Complex(own.X, own.Y));

    public static PillarPages Of(UnreadTable table, int block, int blocks)
    {
        var (pillars, rows, checksum) = (new List<Pillar>(), 0, Crc.Start);
        foreach (int page in table.Rows.Share(block, blocks))
        {
            var text = table.Pages!(page).Span;
            var read = MemoryMarshal.Cast<double, Pillar>(table.Rows.Parse(text, out bool isWhole));
            int row = 0;
            for (; row < read.Length && read[row].Diameter >= 0; row++)
            {
                if (read[row].Diameter > 0)
                {
                    pillars.Add(read[row]);
                }
            }

            (rows, checksum) = (rows + row, Crc.Add(checksum, text));
            if (!isWhole || row < read.Length)
            {
                return new([], table.Problem.K, rows, checksum, (page, row));
            }
        }

        return new([.. pillars], table.Problem.K, rows, checksum, null);
    }

    /// <summary>The share of the block that has received these.</summary>
    public static PillarShare Gather(Parcel[] parcels)
    {
        Seated[] all = [.. parcels.SelectMany(own => MemoryMarshal.Cast<byte, Seated>(own.Data.Span).ToArray())];
        Array.Sort(Array.ConvertAll(all, own => (long)own.J << 32 | (uint)own.I), all);
        return new(
            Array.ConvertAll(all, own => own.I),
            Array.ConvertAll(all, own => own.J),
            [],
            new int[all.Length],
            Array.ConvertAll(all, own => own.Size));
    }

    /// <summary>A parcel for each block that holds any of their rows, of an upright grid.</summary>
    public Parcel[] Deal(SiteGrid grid, int block, int blocks)
    {
        var hands = new List<Seated>?[blocks];
        foreach (var (x, y, diameter) in Pillars)
        {
            var (i, j) = GridFinder.SiteOf(grid, K * new Complex(x, y));
            (hands[RowBands.Owner(RowBands.Folded(j, grid.Rows), blocks)] ??= []).Add(new(i, j, K * diameter / 2));
        }

        return
        [
            .. hands.Index().Where(own => own.Item is not null).Select(own =>
                new Parcel(block, own.Index, MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(own.Item)).ToArray())),
        ];
    }

    private readonly record struct Seated(int I, int J, double Size);
}
