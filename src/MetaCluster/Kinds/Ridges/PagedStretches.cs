using MetaCluster.Distributed.Pages;
using MetaCluster.Layered;

namespace MetaCluster.Kinds.Ridges;

/// <summary>
/// The stretches of <see cref="PagedEdges"/>, from the first mark to the last. Marks among the edges count for nothing
/// in the sharing, since only a page can tell whether they add a stretch.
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
