using MetaCluster.Layered;

namespace MetaCluster.Kinds.Walls;

/// <summary>The continuous polynomials on a mesh that repeat with a Bloch phase.</summary>
internal sealed class WallSpace
{
    private readonly Dictionary<(int, int, int), int> _sides = [];
    private readonly double _bloch;
    private readonly int _interiors;

    public WallSpace(Triangulation mesh, int degree, double kx)
    {
        (Mesh, Triangles, Basis, _bloch) = (mesh, mesh.Triangles, TriangleBasis.Of(degree), kx * mesh.Period);
        foreach (var (from, to) in Triangles.SelectMany(
            own => new[] { (own.A, own.B), (own.B, own.C), (own.C, own.A) }))
        {
            _sides.TryAdd(
                IsForward(from, to) ? Triangulation.Key(from, to) : Triangulation.Key(to, from), _sides.Count);
        }

        _interiors = mesh.Points + _sides.Count * (degree - 1);
        Count = _interiors + Triangles.Length * Bubbles;
    }

    public Triangulation Mesh { get; }

    public Triangle[] Triangles { get; }

    public TriangleBasis Basis { get; }

    public int Count { get; }

    private int Bubbles => Basis.Count - 3 * Basis.Degree;

    /// <summary>For each function of a triangle, its unknown, and the factor by which that is seen there.</summary>
    public (int Number, Complex Factor)[] Of(int triangle) => Triangles[triangle] is var (a, b, c, _, _) ?
    [
        Of(a), Of(b), Of(c), .. Between(a, b), .. Between(b, c), .. Between(c, a),
        .. Enumerable.Range(_interiors + triangle * Bubbles, Bubbles).Select(number => (number, Complex.One)),
    ] : [];

    /// <summary>The same for the functions that do not vanish on one side.</summary>
    public (int Number, Complex Factor)[] Of(TriangleNode from, TriangleNode to) =>
        [Of(from), Of(to), .. Between(from, to)];

    /// <summary>The sides on the top or the bottom of the mesh.</summary>
    public (TriangleNode From, TriangleNode To)[] Boundary(Side side) =>
    [
        .. from own in Triangles
           from i in Enumerable.Range(0, 3)
           where Mesh.Left(own[i + 1], own[i]) is null
               && (Mesh[own[i + 1]] - Mesh[own[i]]).Real > 0 == (side == Side.Below)
           select (own[i], own[i + 1]),
    ];

    /// <summary>∇r and ∇s, as x + iy.</summary>
    public (Complex R, Complex S) Gradients(Triangle t) => Complex.ImaginaryOne / Mesh.Jacobian(t) is var turn
        ? (turn * (Mesh[t.A] - Mesh[t.C]), turn * (Mesh[t.B] - Mesh[t.A]))
        : default;

    private static bool IsForward(TriangleNode from, TriangleNode to) =>
        from.Point < to.Point || (from.Point == to.Point && from.Shift < to.Shift);

    private (int Number, Complex Factor) Of(TriangleNode node) =>
        (node.Point, Complex.FromPolarCoordinates(1, _bloch * node.Shift));

    private IEnumerable<(int, Complex)> Between(TriangleNode from, TriangleNode to)
    {
        var (first, last) = IsForward(from, to) ? (from, to) : (to, from);
        var (start, phase) =
            (Mesh.Points + _sides[Triangulation.Key(first, last)] * (Basis.Degree - 1), Of(first).Factor);
        return Enumerable.Range(0, Basis.Degree - 1)
            .Select(n => (start + n, first != from && n % 2 == 1 ? -phase : phase));
    }
}
