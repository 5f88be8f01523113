using MetaCluster.Distributed.Pages;
using MetaCluster.Distributed.Wire;
using MetaCluster.Layered;

namespace MetaCluster.Kinds.Ridges;

/// <summary>
/// The edges of like ridges that stand apart, in the pages of a table of centres and widths. A block finds its own
/// stretches by this index, so no process holds them all. Only pages that have a ridge are listed.
/// </summary>
/// <param name="Rows">How the table is read.</param>
/// <param name="K">What turns its lengths into radians.</param>
/// <param name="Count">Of the edges.</param>
/// <param name="Pages">The number of each page.</param>
/// <param name="Starts">Its first edge; and then the last edge of all.</param>
/// <param name="Firsts">How many stretches lie between the first edge of all and each of those.</param>
internal sealed record PagedEdges(PagedRows Rows, double K, int Count, int[] Pages, double[] Starts, int[] Firsts)
{
    /// <summary>The pages that this process has last read. Its threads work on a few at a time.</summary>
    private readonly OrderedDictionary<int, Lazy<Stretches>> _recent = [];

    public static PagedEdges Read(WireReader r) =>
        new(PagedRows.Read(r), r.Number(), r.Integer(), r.Array<int>(), r.Array<double>(), r.Array<int>());

    public void Write(WireWriter w) =>
        Rows.Write(w).Number(K).Integer(Count).Array<int>(Pages).Array<double>(Starts).Array<int>(Firsts);

    /// <summary>The stretches of a listed page, up to the start of the next.</summary>
    public Stretches Of(int listed, Geometry outline, PageReader pages)
    {
        Lazy<Stretches>? own;
        lock (_recent)
        {
            if (!_recent.TryGetValue(listed, out own))
            {
                _recent[listed] = own = new(() => Parse(listed, outline, pages));
            }

            if (_recent.Count > 4 * Environment.ProcessorCount)
            {
                _recent.RemoveAt(0);
            }
        }

        return own.Value;
    }

    /// <summary>What lies on [from, to), though it may have cuts at which nothing changes.</summary>
    public Stretches Window(double from, double to, Geometry outline, PageReader pages)
    {
        int Listed(double x) =>
            Math.Clamp(Array.BinarySearch(Starts, x) is var at && at >= 0 ? at : ~at - 1, 0, Pages.Length - 1);
        var (cuts, sections) = Stretches.Join(
            Enumerable.Range(Listed(from), Listed(to) - Listed(from) + 1).Select(own => Of(own, outline, pages)));
        return (outline with { Edges = cuts, After = sections }).Window(from, to);
    }

    private Stretches Parse(int listed, Geometry outline, PageReader pages)
    {
        double[] edges = Rows.Parse(pages(Pages[listed]).Span, out _);
        var (after, count, ridge) = (new int[edges.Length], 0, outline.After[0]);
        for (int i = 0; i < edges.Length; i += 2)
        {
            if ((edges[i], edges[i + 1]) is (var centre, > 0 and var width))
            {
                (edges[count], edges[count + 1], after[count]) =
                    (K * (centre - width / 2), K * (centre + width / 2), ridge);
                count += 2;
            }
        }

        var stretches = Stretches.Of(
            outline with { Edges = edges[..count], After = after[..count] }, Starts[listed..(listed + 2)]);
        stretches.Sections[^1] = listed + 1 < Pages.Length ? ridge : 0;
        return stretches;
    }
}
