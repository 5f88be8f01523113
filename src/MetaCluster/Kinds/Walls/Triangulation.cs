using static MetaCluster.Kinds.Structures.RidgeOutlines;

namespace MetaCluster.Kinds.Walls;

/// <summary>A point of a mesh, or its image so many periods along.</summary>
internal readonly record struct TriangleNode(int Point, int Shift)
{
    public TriangleNode Moved(int periods) => new(Point, Shift + periods);
}

/// <summary>
/// Its nodes run anticlockwise. `Origin` numbers the triangle that it was cut from to grade a corner.
/// </summary>
internal sealed record Triangle(TriangleNode A, TriangleNode B, TriangleNode C, Region Region, int Origin = 0)
{
    public TriangleNode this[int i] => (i % 3) switch { 0 => A, 1 => B, _ => C };
}

/// <summary>Triangles that fill one period. It is a cylinder, with no seam, so a ridge may lean over any end.</summary>
internal sealed class Triangulation(double period)
{
    private readonly List<Complex> _points = [];
    private readonly List<Triangle?> _made = [];

    /// <summary>The triangle to the left of each directed side, and which of its sides that is.</summary>
    private readonly Dictionary<(int, int, int), (int Triangle, int Side)> _sides = [];

    public double Period => period;

    public int Points => _points.Count;

    public int Count => _sides.Count / 3;

    /// <summary>In the order in which they were made. One that has been replaced is null.</summary>
    public IReadOnlyList<Triangle?> Made => _made;

    public Triangle[] Triangles => [.. _made.OfType<Triangle>()];

    public Complex this[TriangleNode node] => _points[node.Point] + node.Shift * period;

    public static (int, int, int) Key(TriangleNode from, TriangleNode to) =>
        (from.Point, to.Point, to.Shift - from.Shift);

    public Triangulation Copy()
    {
        var copy = new Triangulation(period);
        copy._points.AddRange(_points);
        Array.ForEach(Triangles, own => copy.Add(own with { Origin = copy.Count }));
        return copy;
    }

    public TriangleNode Add(Complex point)
    {
        _points.Add(point);
        return new(_points.Count - 1, 0);
    }

    public void Add(Triangle triangle)
    {
        for (int i = 0; i < 3; i++)
        {
            _sides.Add(Key(triangle[i], triangle[i + 1]), (_made.Count, i));
        }

        _made.Add(triangle);
    }

    public void Remove(Triangle triangle)
    {
        _made[_sides[Key(triangle.A, triangle.B)].Triangle] = null;
        for (int i = 0; i < 3; i++)
        {
            _sides.Remove(Key(triangle[i], triangle[i + 1]));
        }
    }

    /// <summary>The triangle that starts with this side, in the period of its nodes; or null at a boundary.</summary>
    public Triangle? Left(TriangleNode from, TriangleNode to) =>
        _sides.TryGetValue(Key(from, to), out var found) && _made[found.Triangle] is { } own
            ? own with { A = from, B = to, C = own[found.Side + 2].Moved(from.Shift - own[found.Side].Shift) }
            : null;

    /// <summary>Halves a side, and the triangles on it. It returns their outer sides.</summary>
    public List<(TriangleNode, TriangleNode)> Split(TriangleNode from, TriangleNode to)
    {
        var (middle, outer) = (Add((this[from] + this[to]) / 2), new List<(TriangleNode, TriangleNode)>());
        foreach (var own in new[] { Left(from, to), Left(to, from) }.OfType<Triangle>())
        {
            Remove(own);
            Add(own with { B = middle });
            Add(own with { A = middle });
            outer.AddRange([(own.B, own.C), (own.C, own.A)]);
        }

        return outer;
    }

    /// <summary>Lawson's flips, from these sides on, until each region is Delaunay's.</summary>
    public void Flip(IEnumerable<(TriangleNode From, TriangleNode To)> sides)
    {
        double Cotangent(Triangle t) => Complex.Conjugate(this[t.A] - this[t.C]) * (this[t.B] - this[t.C]) is var z
            ? z.Real / z.Imaginary
            : 0;
        for (var open = new Stack<(TriangleNode From, TriangleNode To)>(sides); open.TryPop(out var side);)
        {
            if ((Left(side.From, side.To), Left(side.To, side.From)) is ({ } left, { } right)
                && left.Region == right.Region && Cotangent(left) + Cotangent(right) < -1e-4)
            {
                Remove(left);
                Remove(right);
                Add(left with { B = right.C });
                Add(left with { A = right.C });
                Array.ForEach([(left.B, left.C), (left.C, left.A), (right.B, right.C), (right.C, right.A)], open.Push);
            }
        }
    }

    /// <summary>Twice its area.</summary>
    public double Jacobian(Triangle t) => Cross(this[t.B] - this[t.A], this[t.C] - this[t.A]);
}
