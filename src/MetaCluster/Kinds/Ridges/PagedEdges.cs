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

/// <summary>
/// The stretches of such a device from the first mark to the last. Marks among its edges count for nothing in the
/// sharing, since only a page can tell whether they add a stretch.
/// </summary>
internal sealed class PagedStretches
{
    private readonly PagedEdges _edges;
    private readonly Geometry _outline;
    private readonly Stretches _left, _right;
    private readonly double[] _inner;

    public PagedStretches(PagedEdges edges, Geometry outline, double[] marks)
    {
        var (start, end) = (edges.Starts[0], edges.Starts[^1]);
        (_edges, _outline, _inner) = (edges, outline, Array.FindAll(marks, x => x > start && x < end));
        _left = Stretches.Of(outline.Bare(), [.. marks.Where(x => x < start), start]);
        _right = Stretches.Of(outline.Bare(), [end, .. marks.Where(x => x > end)]);
        _left.Sections[^1] = outline.After[0];
    }

    public int Count => _left.Count + _edges.Firsts[^1] + _right.Count;

    /// <summary>As <see cref="Stretches.Share"/>.</summary>
    public Stretches Share(int index, int shares, PageReader pages)
    {
        var (first, end) = ((int)((long)Count * index / shares), (int)((long)Count * (index + 1) / shares));
        var pieces = new List<Stretches>();
        void Take(int start, int count, Func<Stretches> piece)
        {
            if (Math.Max(first, start) < Math.Min(end, start + count))
            {
                pieces.Add(piece().Range(Math.Max(first - start, 0), Math.Min(end - start, count)));
            }
        }

        var (firsts, left) = (_edges.Firsts, _left.Count);
        Take(0, left, () => _left);
        int found = Array.BinarySearch(firsts, first - left), listed = Math.Max(0, found >= 0 ? found : ~found - 1);
        for (; listed + 1 < firsts.Length && left + firsts[listed] < end; listed++)
        {
            Take(left + firsts[listed], firsts[listed + 1] - firsts[listed], () => _edges.Of(listed, _outline, pages));
        }

        Take(left + firsts[^1], _right.Count, () => _right);
        return Marked(Stretches.Join(pieces));
    }

    private Stretches Marked(Stretches own)
    {
        int After(double x) => Array.BinarySearch(_inner, x) is var at && at >= 0 ? at + 1 : ~at;
        double[] marks = _inner[After(own.Cuts[0])..After(own.Cuts[^1])];
        double[] cuts = marks is [] ? own.Cuts : [.. own.Cuts.Union(marks).Order()];
        return marks is [] ? own : new(cuts, Array.ConvertAll(cuts, x => own.Sections[own.Find(x)]));
    }
}
