using MetaCluster.Dense;
using MetaCluster.Scattering;

namespace MetaCluster.Modal;

/// <summary>
/// A stretch and the junction at its right end. Passage is the factor exp(iβ·width) of each mode that survives the
/// stretch, as a row.
/// </summary>
internal readonly record struct Link(ComplexMatrix Passage, Junction Junction);

/// <summary>
/// A run of links, solved directly by sweeping the reflection R of all that lies to the left. At a junction with
/// reflection r, the waves bounce as W = (1 − R·r)⁻¹·R, which is all that is kept. Nothing here grows or is singular
/// at any width.
/// See (3) of docs/structure-method.md.
/// </summary>
internal sealed class Cascade
{
    private readonly Link[] _links;
    private readonly ComplexMatrix[] _bounces;
    private readonly int _count;

    /// <summary>Factors the run.</summary>
    /// <param name="links">The run.</param>
    /// <param name="negligible">
    /// The amplitude below which a wave from the left is not followed; null if <see cref="Reduced"/> need not answer
    /// any.
    /// </param>
    /// <param name="mirror">Whether half of each symmetric matrix is taken from the other half.</param>
    /// <param name="storage">Holds the factors.</param>
    /// <param name="offset">Where in it they start. They take <see cref="Size"/> doubles.</param>
    public Cascade(Link[] links, double? negligible, bool mirror, double[] storage, int offset)
    {
        (_links, _count) = (links, links[0].Junction.Left.Rows);
        _bounces = new ComplexMatrix[links.Length];
        for (int j = 0; j < links.Length; offset += ComplexMatrix.Size(Alive(j), Alive(j)), j++)
        {
            _bounces[j] = ComplexMatrix.Over(storage, offset, Alive(j), Alive(j));
        }

        Reduced = Factor(negligible is { } least ? new(links[0].Passage, _count, least) : null, mirror);
    }

    /// <summary>From the left end of the first link to just beyond the last junction.</summary>
    public Junction Reduced { get; }

    public static int Size(Link[] links) =>
        links.Sum(link => ComplexMatrix.Size(link.Passage.Columns, link.Passage.Columns));

    /// <summary>
    /// Turns the waves that sources launch into all the waves. Every matrix is symmetric or has its transpose at hand,
    /// so vectors are rows and multiply from the left.
    /// </summary>
    /// <param name="rightward">Row j starts from the left end of link j. One more row leaves the run.</param>
    /// <param name="leftward">Row j starts from the right end of link j. One more row enters the run.</param>
    /// <param name="whole">If not, only what leaves the run is found: that row, and the living modes of link 0.</param>
    public void Solve(in ComplexMatrix rightward, in ComplexMatrix leftward, bool whole)
    {
        var work = Workspace.For(_count);
        ComplexMatrix arrivals = work.Arrivals(_links.Length), q = work.Product.Row(0), y = work.Product.Row(1);
        ComplexMatrix onward = work.Product.Row(2);

        // Forwards, as though nothing came back from further right.
        rightward.Row(0).CopyTo(onward);
        for (int j = 0; j < _links.Length; j++)
        {
            var (passage, junction) = _links[j];
            int k = passage.Columns, next = Alive(j + 1);
            ComplexMatrix p = arrivals.Row(j, k), returning = y.Corner(1, k), ahead = onward.Corner(1, next);
            ref var coming = ref _bounces[Math.Min(j + 1, _links.Length - 1)];
            RowProduct.Scale(onward, passage, p);
            RowProduct.Prefetch(coming, 0, 3);
            RowProduct.Set(leftward.Row(j), p, junction.Left, returning);
            RowProduct.Prefetch(coming, 1, 3);
            RowProduct.Set(p, returning, _bounces[j], p);
            RowProduct.Prefetch(coming, 2, 3);
            RowProduct.Set(rightward.Row(j + 1), p, junction.Leftward, ahead);
        }

        leftward.Row(_links.Length).CopyTo(q);
        for (int j = _links.Length - 1; j >= 0; j--)
        {
            var (passage, junction) = _links[j];
            int k = passage.Columns;
            ComplexMatrix p = arrivals.Row(j, k), opposite = q.Corner(1, Alive(j + 1));
            ComplexMatrix back = leftward.Row(j, whole ? _count : k), through = y.Corner(1, back.Columns);
            ref var coming = ref _bounces[Math.Max(j - 1, 0)];
            RowProduct.Prefetch(coming, 0, 3);
            RowProduct.Set(default, opposite, junction.Rightward, through);
            RowProduct.Prefetch(coming, 1, 3);
            RowProduct.Set(p, y.Corner(1, k), _bounces[j], p);
            RowProduct.Prefetch(coming, 2, 3);
            RowProduct.Set(through, p, junction.Left, through);
            Entrywise.Add(1, through, back);
            if (whole || j == _links.Length - 1)
            {
                var on = rightward.Row(j + 1);
                RowProduct.Set(on, p, junction.Leftward, on);
                RowProduct.Set(on, opposite, junction.Right, on);
            }

            RowProduct.Scale(back, passage, q.Corner(1, k));
        }
    }

    /// <summary>What of a row that starts from the right end of the first link reaches its left end.</summary>
    public void AddArriving(in ComplexMatrix started, in ComplexMatrix arriving)
    {
        var survived = Workspace.For(_count).Product.Row(0, Alive(0));
        RowProduct.Scale(started, _links[0].Passage, survived);
        Entrywise.Add(1, survived, arriving.Corner(1, Alive(0)));
    }

    private int Alive(int link) => link < _links.Length ? _links[link].Passage.Columns : _count;

    private Junction Factor(Throughput? throughput, bool mirror)
    {
        var work = Workspace.For(_count);
        var reflection = work.Reflection;
        reflection.Clear();
        for (int j = 0; j < _links.Length; j++)
        {
            int k = Alive(j), next = Alive(j + 1);
            var (junction, bounce) = (_links[j].Junction, _bounces[j]);
            ComplexMatrix? passage = j + 1 < _links.Length ? _links[j + 1].Passage : null;
            Bounce(reflection.Corner(k, k), junction.Left.Corner(k, k), work, mirror, bounce);
            throughput?.Cross(junction, bounce, passage);
            MatrixProduct.Set(bounce, junction.Leftward.Corner(k, next), work.Product.Corner(k, next));
            junction.Right.Corner(next, next).CopyTo(reflection);
            if (mirror)
            {
                MatrixProduct.AddLower(junction.Rightward, work.Product.Corner(k, next), reflection.Corner(next, next));
                Entrywise.Mirror(reflection.Corner(next, next));
            }
            else
            {
                MatrixProduct.Add(junction.Rightward, work.Product.Corner(k, next), reflection.Corner(next, next));
            }

            Entrywise.Scale(passage, reflection.Corner(next, next), passage);
        }

        ComplexMatrix right = new(_count, _count), none = new(_count, _count);
        reflection.CopyTo(right);
        var (left, rightward) = throughput?.Finish() ?? (none, none);
        return Junction.Of(left, right, rightward);
    }

    /// <summary>W = (1 − R·r)⁻¹·R, from (R·r − 1)·W = −R.</summary>
    private static void Bounce(
        in ComplexMatrix behind, in ComplexMatrix ahead, Workspace work, bool mirror, in ComplexMatrix bounce)
    {
        int k = behind.Rows;
        ComplexMatrix both = work.Both.Corner(k, 2 * k), system = both.Corner(k, k), solution = both.Slice(0, k, k, k);
        behind.CopyTo(solution);
        MatrixProduct.Set(behind, ahead, system);
        for (int i = 0; i < k; i++)
        {
            system[i, i] -= 1;
        }

        work.Elimination.Eliminate(both, lower: mirror);
        if (mirror)
        {
            Entrywise.Mirror(solution);
        }

        Entrywise.Set(-1, solution, bounce);
    }

    /// <summary>Each thread's scratch matrices, kept for the last two sizes, since sectors take turns.</summary>
    private sealed class Workspace(int size)
    {
        [ThreadStatic]
        private static Workspace? t_last, t_other;

        private ComplexMatrix _arrivals;

        public ComplexMatrix Reflection { get; } = ComplexMatrix.Aligned(size, size);

        public ComplexMatrix Product { get; } = ComplexMatrix.Aligned(size, size);

        public ComplexMatrix Both { get; } = ComplexMatrix.Aligned(size, 2 * size);

        public GaussJordan Elimination { get; } = new(2 * size);

        public static Workspace For(int size)
        {
            if (t_last?.Product.Rows != size)
            {
                (t_last, t_other) = (t_other?.Product.Rows == size ? t_other : new(size), t_last);
            }

            return t_last;
        }

        public ComplexMatrix Arrivals(int links) =>
            _arrivals.Rows >= links ? _arrivals : _arrivals = ComplexMatrix.Aligned(links + links / 8, size);
    }
}
