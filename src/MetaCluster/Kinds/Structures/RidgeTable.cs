using System.Runtime.InteropServices;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Pages;
using MetaCluster.Kinds.Ridges;
using MetaCluster.Layered;

namespace MetaCluster.Kinds.Structures;

/// <summary>A table of ridges that stand apart, from left to right.</summary>
internal sealed class RidgeTable(UnreadTable source, PagedEdges edges, Ridge[] sample) : ShapeTable(source)
{
    public PagedEdges Edges => edges;

    public override Ridge[] Ridges => All<Ridge>();

    /// <summary>Has the blocks of its problem take the inventory.</summary>
    /// <exception cref="UnsharedTableException">It is no such table.</exception>
    public static RidgeTable Of(UnreadTable source, IBlockExchange exchange, CancellationToken cancellation)
    {
        var team = new BlockTeam<RidgeClerk>(exchange, RidgeClerk.Protocol, source.Rows.Pages, 0, cancellation);
        RidgePage[] all = [.. team.Ask(new CountRidges()).Select(reply => reply[0])];
        var (listed, firsts, k) = (new List<int>(), new List<int>(), source.Problem.K);
        (double Width, int Page, int Before) gap = (double.PositiveInfinity, 0, 0);
        long stretches = 0;
        for (int page = 0; page < all.Length; page++)
        {
            var own = all[page];
            if (own.Fault != RidgeFault.None)
            {
                throw new UnsharedTableException(Cause(own.Fault), page, own.Rows);
            }

            if (own.Ridges == 0)
            {
                continue;
            }

            if (listed is [.., var before] && all[before].End is var end)
            {
                stretches += RidgePage.StandApart(source.Wavelength, end, own.Start)
                    ? Stretches.Pieces(k * end, k * own.Start)
                    : throw new UnsharedTableException(Cause(RidgeFault.NotApart), page);
                gap = own.Start - end < gap.Width ? (own.Start - end, page, before) : gap;
            }

            gap = own.Gap < gap.Width ? (own.Gap, page, page) : gap;
            listed.Add(page);
            firsts.Add((int)stretches);
            stretches += own.Stretches;
        }

        long rows = all.Sum(own => (long)own.Rows), ridges = all.Sum(own => (long)own.Ridges);
        if (ridges < 2 || rows > StructureChecks.MostRidges || stretches > int.MaxValue / 2)
        {
            throw new UnsharedTableException(FormattableString.Invariant(
                $"It needs from 2 to {StructureChecks.MostRidges:N0} ridges, within 1e9 wavelengths"));
        }

        int narrowest = listed.MinBy(page => all[page].Width);
        Ridge[] sample =
        [
            .. new[] { listed[0], listed[^1], narrowest, gap.Page, gap.Before }.Distinct().Order().SelectMany(page =>
                MemoryMarshal.Cast<double, Ridge>(source.Rows.Parse(source.Pages!(page).Span, out _)).ToArray()),
        ];
        double[] starts = [.. listed.Select(page => k * all[page].Start), k * all[listed[^1]].End];
        return new(
            source, new(source.Rows, k, 2 * (int)ridges, [.. listed], starts, [.. firsts, (int)stretches]), sample)
        {
            Count = (int)rows,
            Checksums = Array.ConvertAll(all, own => own.Checksum),
            Finest = Math.Min(all[narrowest].Width, gap.Width),
        };
    }

    public override Layer Sampled(Layer layer) => layer with { Ridges = sample };

    private static string Cause(RidgeFault fault) => fault switch
    {
        RidgeFault.NotPlain => PagedRows.NotPlain,
        RidgeFault.NoWidth => "This ridge's width is negative, or lost in rounding",
        _ => "This ridge does not stand apart from the one before, and to its right",
    };
}
