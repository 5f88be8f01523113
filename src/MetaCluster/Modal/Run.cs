using MetaCluster.Dense;
using MetaCluster.Scattering;
using MetaCluster.Simd;

namespace MetaCluster.Modal;

/// <summary>A run of stretches, to be solved for one load after another.</summary>
/// <param name="basis">The modes.</param>
/// <param name="stretches">The run.</param>
/// <param name="open">Whether each end is that of a finite device, beyond which the background goes on.</param>
/// <param name="keepFactors">
/// Whether the factors are kept, rather than computed again for each solve. No digit changes.
/// </param>
internal sealed class Run(Basis basis, Stretches stretches, (bool Left, bool Right) open, bool keepFactors)
{
    /// <summary>Factors that are not kept live here, so that a thread allocates them once.</summary>
    [ThreadStatic]
    private static WeakReference<double[]>? t_storage;

    private Cascade? _kept;
    private Junction? _reduced;

    public Stretches Stretches => stretches;

    public Reduction Reduce(Forcing forcing)
    {
        var links = Links();
        var cascade = Factor(links, _reduced is null && !open.Left);
        var (sources, start, end) = Emit(links, forcing);
        var flow = Sweep(cascade, forcing, sources, Entering.None(basis.Count), start, end);
        return new(_reduced ??= cascade.Reduced, flow.ToLeft.Copy(), flow.ToRight.Copy());
    }

    /// <summary>
    /// The free waves of each stretch: what is left of those that start from its ends, without the forced ones.
    /// </summary>
    public (ComplexMatrix Forward, ComplexMatrix Backward) Solve(Forcing forcing, Entering entering)
    {
        var links = Links();
        var (sources, start, end) = Emit(links, forcing);
        var flow = Sweep(Factor(links, false), forcing, sources, entering, start, end);
        Entrywise.Add(-1, start, flow.Rightward);
        Entrywise.Add(-1, end, flow.Leftward);
        return (flow.Rightward, flow.Leftward);
    }

    /// <summary>At an open end, the background's forced wave enters.</summary>
    private Flow Sweep(
        Cascade cascade, Forcing forcing, Emissions sources, Entering entering, ComplexMatrix start, ComplexMatrix end)
    {
        ComplexMatrix Outside(ComplexMatrix forced, int side) =>
            ComplexMatrix.Of(1, basis.Count, (_, n) => forcing.Incoming == (n, side) ? forced[0, n] + 1 : forced[0, n]);
        return cascade.Solve(
            sources,
            open.Left ? Outside(start.Row(0), -1) : entering.FromLeft,
            open.Right ? Outside(end.Row(end.Rows - 1), 1) : entering.FromRight);
    }

    private Cascade Factor(Link[] links, bool reduce)
    {
        double? negligible = reduce ? ErrorBudget.Sums(Math.Exp(-basis.Rung.Depth)) : null;
        if (keepFactors)
        {
            return _kept = _kept is null || reduce ? new(links, negligible) : _kept;
        }

        int size = Cascade.Size(links);
        if (t_storage is null || !t_storage.TryGetTarget(out double[]? storage) || storage.Length < size)
        {
            t_storage = new(storage = GC.AllocateUninitializedArray<double>(size + size / 8));
        }

        return new(links, negligible, storage);
    }

    private Link[] Links()
    {
        var (links, passages) = (new Link[stretches.Count], new ComplexMatrix(stretches.Count, basis.Count));
        for (int j = 0; j < links.Length; j++)
        {
            var modes = basis.Modes(stretches.Sections[j]);
            int alive = modes.Alive(stretches.Width(j), basis.Rung.Survival);
            for (int n = 0; n < alive; n += ComplexLanes.Count)
            {
                Trace.Wave(modes.Lanes[n / ComplexLanes.Count], stretches.Width(j))
                    .Store(passages.Real(j), passages.Imaginary(j), n);
            }

            links[j] = new(passages.Row(j, alive), basis.Junction(stretches.Sections[j], stretches.Sections[j + 1]));
        }

        return links;
    }

    /// <summary>
    /// A stretch emits the forced wave at its far end, less what would survive of that at its near end. Those at the
    /// near ends are returned too.
    /// </summary>
    private (Emissions Sources, ComplexMatrix Start, ComplexMatrix End) Emit(Link[] links, Forcing forcing)
    {
        int count = links.Length, m = basis.Count;
        ComplexMatrix right = new(count, m), left = new(count, m), start = new(count, m), end = new(count, m);
        ComplexMatrix survived = new(1, m);
        for (int j = 0; j < count; j++)
        {
            var forced = forcing.In(stretches.Sections[j], stretches.Middle(j));
            forced.At(stretches.Cuts[j], start.Row(j), left.Row(j));
            forced.At(stretches.Cuts[j + 1], right.Row(j), end.Row(j));
            int alive = links[j].Passage.Columns;
            foreach (var (near, far) in (ReadOnlySpan<(ComplexMatrix, ComplexMatrix)>)[(start, right), (end, left)])
            {
                near.Row(j, alive).CopyTo(survived);
                Entrywise.Scale(null, survived.Row(0, alive), links[j].Passage);
                Entrywise.Add(-1, survived, far.Row(j, alive));
            }
        }

        return (new(right, left), start, end);
    }
}
