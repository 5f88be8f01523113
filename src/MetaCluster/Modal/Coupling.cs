using MetaCluster.Dense;

namespace MetaCluster.Modal;

/// <summary>Joins reduced runs end to end, into a line or a ring, and finds the waves that enter each.</summary>
internal sealed class Coupling
{
    private readonly Junction _whole;
    private readonly Cascade? _cascade;
    private readonly int _count;

    /// <summary>The runs are themselves a cascade, of links that have no width.</summary>
    public Coupling(Junction[] runs, bool ring)
    {
        _count = runs[0].Left.Rows;
        var passage = ComplexMatrix.Of(1, _count, (_, _) => 1);
        _cascade = runs.Length == 1 ? null : new([.. runs.Select(run => new Link(passage, run))], ring ? 0 : null);
        _whole = _cascade?.Reduced ?? runs[0];
    }

    /// <summary>`bloch` is the factor by which the field grows over a ring; null for a line.</summary>
    public Entering[] Solve(Reduction[] runs, Complex? bloch)
    {
        int count = runs.Length;
        var ends = new Entering(new(1, _count), new(1, _count));
        if (_cascade is null)
        {
            return [bloch is { } only ? Close(runs[0].ToLeft, runs[0].ToRight, only) : ends];
        }

        var sources = new Emissions(new(count, _count), new(count, _count));
        for (int j = 1; j < count; j++)
        {
            runs[j - 1].ToRight.CopyTo(sources.Right.Row(j));
            runs[j].ToLeft.CopyTo(sources.Left.Row(j));
        }

        var flow = _cascade.Solve(sources, ends.FromLeft, ends.FromRight);
        if (bloch is { } turn)
        {
            Entrywise.Add(1, runs[0].ToLeft, flow.ToLeft);
            Entrywise.Add(1, runs[^1].ToRight, flow.ToRight);
            ends = Close(flow.ToLeft, flow.ToRight, turn);
            flow = _cascade.Solve(sources, ends.FromLeft, ends.FromRight);
        }

        Entrywise.Add(1, sources.Right, flow.Rightward);
        Entrywise.Add(1, sources.Left, flow.Leftward);
        ComplexMatrix FromRight(int j) => j + 1 < count ? flow.Leftward.Row(j + 1) : ends.FromRight;
        return [.. Enumerable.Range(0, count).Select(j => new Entering(flow.Rightward.Row(j), FromRight(j)))];
    }

    /// <summary>
    /// What leaves one end of a ring enters the other: bloch·a = T·a + R′·q + toRight, q/bloch = R·a + Tᵀ·q + toLeft.
    /// </summary>
    private Entering Close(ComplexMatrix toLeft, ComplexMatrix toRight, Complex bloch)
    {
        int m = _count;
        ComplexMatrix system = new(2 * m, 2 * m), sent = new(2 * m, 1);
        _whole.Rightward.CopyTo(system.Slice(0, m, 0, m));
        _whole.Right.CopyTo(system.Slice(0, m, m, m));
        _whole.Left.CopyTo(system.Slice(m, m, 0, m));
        _whole.Leftward.CopyTo(system.Slice(m, m, m, m));
        for (int n = 0; n < m; n++)
        {
            system[n, n] -= bloch;
            system[m + n, m + n] -= 1 / bloch;
            (sent[n, 0], sent[m + n, 0]) = (-toRight[0, n], -toLeft[0, n]);
        }

        var waves = GaussJordan.Solve(system, sent);
        return new(ComplexMatrix.Of(1, m, (_, n) => waves[n, 0]), ComplexMatrix.Of(1, m, (_, n) => waves[m + n, 0]));
    }
}
