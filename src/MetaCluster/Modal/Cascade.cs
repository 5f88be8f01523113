using MetaCluster.Dense;
using MetaCluster.Scattering;

namespace MetaCluster.Modal;

/// <summary>
/// A stretch and the junction at its right end. Passage is the factor exp(iβ·width) of each mode that survives the
/// stretch, as a row.
/// </summary>
internal readonly record struct Link(ComplexMatrix Passage, Junction Junction);

/// <summary>What the sources inside each link send to its right end and to its left end: a row a link.</summary>
internal sealed record Emissions(ComplexMatrix Right, ComplexMatrix Left);

/// <summary>
/// The waves that start from each link's left end and from its right end, and those that leave the run.
/// </summary>
internal sealed record Flow(
    ComplexMatrix Rightward, ComplexMatrix Leftward, ComplexMatrix ToRight, ComplexMatrix ToLeft);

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
    /// <param name="storage">At least <see cref="Size"/> doubles, which the cascade takes over; or null.</param>
    public Cascade(Link[] links, double? negligible, double[]? storage = null)
    {
        (_links, _count) = (links, links[0].Junction.Left.Rows);
        storage ??= GC.AllocateUninitializedArray<double>(Size(links));
        _bounces = new ComplexMatrix[links.Length];
        for (int j = 0, offset = 0; j < links.Length; offset += ComplexMatrix.Size(Alive(j), Alive(j)), j++)
        {
            _bounces[j] = ComplexMatrix.Over(storage, offset, Alive(j), Alive(j));
        }

        Reduced = Factor(negligible is { } least ? new(links[0].Passage, _count, least) : null);
    }

    /// <summary>From the left end of the first link to just beyond the last junction.</summary>
    public Junction Reduced { get; }

    public static int Size(Link[] links) =>
        links.Sum(link => ComplexMatrix.Size(link.Passage.Columns, link.Passage.Columns));

    /// <summary>The waves everywhere, given the sources and the two rows of waves that enter the run.</summary>
    public Flow Solve(Emissions sources, ComplexMatrix fromLeft, ComplexMatrix fromRight)
    {
        // Every matrix is symmetric or has its transpose at hand, so vectors are rows and multiply from the left.
        int links = _links.Length, m = _count;
        ComplexMatrix rightward = new(links + 1, m), leftward = new(links, m), p = new(1, m), q = new(1, m);
        ComplexMatrix y = new(1, m);
        fromLeft.CopyTo(rightward);

        // Forwards, as though nothing came back from further right. `leftward` holds what then arrives at each
        // junction.
        for (int j = 0; j < links; j++)
        {
            var (passage, junction) = _links[j];
            int k = Alive(j), next = Alive(j + 1);
            var arriving = leftward.Row(j);
            Cross(rightward.Row(j), passage, sources.Right.Row(j), arriving);
            var opposite = j + 1 < links ? sources.Left.Row(j + 1) : fromRight;
            MatrixProduct.Set(arriving, junction.Left, y.Row(0, k));
            MatrixProduct.Add(opposite, junction.Rightward, y.Row(0, k));
            MatrixProduct.Add(y, _bounces[j], arriving.Row(0, k));
            MatrixProduct.Set(arriving, junction.Leftward, rightward.Row(j + 1, next));
            MatrixProduct.Add(opposite, junction.Right, rightward.Row(j + 1, next));
        }

        fromRight.CopyTo(q);
        for (int j = links - 1; j >= 0; j--)
        {
            var (passage, junction) = _links[j];
            int k = Alive(j);
            leftward.Row(j).CopyTo(p);
            if (j + 1 < links)
            {
                var returned = leftward.Row(j + 1, Alive(j + 1));
                returned.CopyTo(q);
                Entrywise.Scale(null, q.Row(0, returned.Columns), _links[j + 1].Passage);
                MatrixProduct.Set(q, junction.Rightward.Corner(returned.Columns, k), y.Row(0, k));
                MatrixProduct.Add(y, _bounces[j], p.Row(0, k));
                Cross(leftward.Row(j + 1), _links[j + 1].Passage, sources.Left.Row(j + 1), q);
            }

            MatrixProduct.Set(p, junction.Left, leftward.Row(j));
            MatrixProduct.Add(q, junction.Rightward, leftward.Row(j));
            MatrixProduct.Set(p, junction.Leftward, rightward.Row(j + 1));
            MatrixProduct.Add(q, junction.Right, rightward.Row(j + 1));
        }

        Cross(leftward.Row(0), _links[0].Passage, sources.Left.Row(0), q);
        return new(rightward.Corner(links, m), leftward, rightward.Row(links), q);
    }

    /// <summary>What arrives at the far end of a link: what started and survives, and what the link emits.</summary>
    private static void Cross(
        in ComplexMatrix started, in ComplexMatrix passage, in ComplexMatrix emitted, in ComplexMatrix arriving)
    {
        arriving.Clear();
        started.Row(0, passage.Columns).CopyTo(arriving);
        Entrywise.Scale(null, arriving.Row(0, passage.Columns), passage);
        Entrywise.Add(1, emitted, arriving);
    }

    private int Alive(int link) => link < _links.Length ? _links[link].Passage.Columns : _count;

    private Junction Factor(Throughput? throughput)
    {
        var work = Workspace.For(_count);
        var reflection = work.Reflection;
        reflection.Clear();
        for (int j = 0; j < _links.Length; j++)
        {
            int k = Alive(j), next = Alive(j + 1);
            var (junction, bounce) = (_links[j].Junction, _bounces[j]);
            ComplexMatrix? passage = j + 1 < _links.Length ? _links[j + 1].Passage : null;
            Bounce(reflection.Corner(k, k), junction.Left.Corner(k, k), work, bounce);
            throughput?.Cross(junction, bounce, passage);
            MatrixProduct.Set(bounce, junction.Leftward.Corner(k, next), work.Product.Corner(k, next));
            junction.Right.Corner(next, next).CopyTo(reflection);
            MatrixProduct.Add(junction.Rightward, work.Product.Corner(k, next), reflection.Corner(next, next));
            Entrywise.Scale(passage, reflection.Corner(next, next), passage);
        }

        ComplexMatrix right = new(_count, _count), none = new(_count, _count);
        reflection.CopyTo(right);
        var (left, rightward) = throughput?.Finish() ?? (none, none);
        return Junction.Of(left, right, rightward);
    }

    /// <summary>W = (1 − R·r)⁻¹·R, from (R·r − 1)·W = −R.</summary>
    private static void Bounce(in ComplexMatrix behind, in ComplexMatrix ahead, Workspace work, in ComplexMatrix bounce)
    {
        int k = behind.Rows;
        ComplexMatrix both = work.Both.Corner(k, 2 * k), system = both.Corner(k, k), solution = both.Slice(0, k, k, k);
        behind.CopyTo(solution);
        MatrixProduct.Set(behind, ahead, system);
        for (int i = 0; i < k; i++)
        {
            system[i, i] -= 1;
        }

        work.Elimination.Eliminate(both);
        bounce.Clear();
        Entrywise.Add(-1, solution, bounce);
    }

    /// <summary>Each thread's scratch matrices, kept for as long as the size stays the same.</summary>
    private sealed class Workspace(int size)
    {
        [ThreadStatic]
        private static Workspace? t_last;

        public ComplexMatrix Reflection { get; } = ComplexMatrix.Aligned(size, size);

        public ComplexMatrix Product { get; } = ComplexMatrix.Aligned(size, size);

        public ComplexMatrix Both { get; } = ComplexMatrix.Aligned(size, 2 * size);

        public GaussJordan Elimination { get; } = new(2 * size);

        public static Workspace For(int size) => t_last = t_last?.Product.Rows == size ? t_last : new(size);
    }
}
