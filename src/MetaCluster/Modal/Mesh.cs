using MetaCluster.Dense;

namespace MetaCluster.Modal;

/// <summary>
/// The unknowns U(x) along y, which obey B·U″ + A·U = −f, with B = ∫pφφᵀ and A = ∫qφφᵀ − ∫pφ′φ′ᵀ.
/// A face has one unknown for the mean of u, and one for its jump if any cross-section lets it jump.
/// See (1) of docs/structure-method.md.
/// </summary>
internal sealed class Mesh
{
    private const double Epsilon = 1.1e-16;

    private readonly int[] _means, _jumps;
    private readonly List<(Element Element, Node[] Nodes)> _elements = [];
    private readonly List<(Side Side, Complex Length, Node[] Nodes)> _links = [];

    public Mesh(Geometry geometry, LayerElements layers, Func<Side, Complex[]> halfSpace)
    {
        Stack = geometry.Stack;
        int faces = Stack.Faces.Length;
        _means = [.. Enumerable.Range(0, faces).Select(_ => Size++)];
        _jumps =
        [
            .. Enumerable.Range(0, faces)
            .Select(f => geometry.Sections.Any(s => s.Interfaces[f].HasJump) ? Size++ : -1),
        ];
        for (int layer = 0; layer < faces - 1; layer++)
        {
            Element[] elements = [.. layers.Of(layer)];
            var last = Beside(layer, Side.Above);
            foreach (var (i, element) in elements.Index())
            {
                Node[] inner = [.. Enumerable.Range(1, element.Degree - 1).Select(_ => new Node(Size++))];
                var next = i < elements.Length - 1 ? new Node(Size++) : Beside(layer + 1, Side.Below);
                _elements.Add((element, [last, .. inner, next]));
                last = next;
            }
        }

        foreach (var side in Stack.OpenSides)
        {
            var (lengths, last) = (halfSpace(side), Outer(side));
            foreach (var (i, length) in lengths.Index())
            {
                // The chain ends with u = 0.
                var next = new Node(i < lengths.Length - 1 ? Size++ : -1);
                _links.Add((side, length, [last, next]));
                last = next;
            }
        }

        double shortest = _elements.Select(e => e.Element.Length / (e.Element.Degree * e.Element.Degree))
            .Concat(_links.Select(link => link.Length.Magnitude)).Min();
        Rounding = Epsilon / Math.Min(shortest, 1);
    }

    public LayerStack Stack { get; }

    public int Size { get; private set; }

    /// <summary>
    /// Rounding in A acts like a film of this strength: that of a double, over the least distance between nodes.
    /// </summary>
    public double Rounding { get; }

    /// <summary>Whether each unknown is free in a cross-section, rather than forced to 0.</summary>
    public bool[] Free(CrossSection section)
    {
        bool[] free = [.. Enumerable.Repeat(true, Size)];
        foreach (var (face, film) in section.Interfaces.Index())
        {
            free[_means[face]] = film.HasMean && !(face == 0 && Stack.Below is null && !Stack.Hz);
            if (_jumps[face] >= 0)
            {
                free[_jumps[face]] = film.HasJump;
            }
        }

        return free;
    }

    /// <summary>
    /// Sets of sums of the free unknowns that A and B do not couple. A lone face between like half spaces has an even
    /// and an odd set, whose modes may share their wavenumbers. Any other mesh has one.
    /// </summary>
    public (string Parity, (int Unknown, double Weight)[][] Sums)[] Symmetries(bool[] free)
    {
        (int, double)[][] Alone(params IEnumerable<int> unknowns) =>
            [.. unknowns.Where(i => i >= 0 && free[i]).Select(i => new[] { (i, 1.0) })];
        if (_means.Length > 1 || Stack.Below != Stack.Above)
        {
            return [("none", Alone(Enumerable.Range(0, Size)))];
        }

        int[] Chain(Side side) =>
            [.. _links.Where(link => link.Side == side).Select(link => link.Nodes[1].Unknown).SkipLast(1)];
        IEnumerable<(int, double)[]> Paired(double sign) =>
            Chain(Side.Above).Zip(Chain(Side.Below), (above, below) => new[] { (above, 1.0), (below, sign) });
        return [("even", [.. Alone(_means), .. Paired(1)]), ("odd", [.. Alone(_jumps), .. Paired(-1)])];
    }

    /// <summary>A and B of a cross-section: of its layers and films alone, or with the half spaces.</summary>
    public (ComplexMatrix A, ComplexMatrix B) Matrices(CrossSection section, bool halfSpaces = true)
    {
        ComplexMatrix a = new(Size, Size), b = new(Size, Size);
        void Add(Node[] nodes, Complex permittivity, Func<int, int, (Complex Mass, Complex Stiffness)> integrals)
        {
            Complex p = Stack.P(permittivity), q = Stack.Q(permittivity);
            var terms =
                nodes.SelectMany((node, i) => node.Terms.Select(term => (Node: i, term.Unknown, term.Weight))).ToList();
            foreach (var (row, column) in terms.SelectMany(_ => terms, (row, column) => (row, column)))
            {
                var (mass, stiffness) = integrals(row.Node, column.Node);
                a[row.Unknown, column.Unknown] += row.Weight * column.Weight * (q * mass - p * stiffness);
                b[row.Unknown, column.Unknown] += row.Weight * column.Weight * p * mass;
            }
        }

        foreach (var ((layer, _, length, degree), nodes) in _elements)
        {
            var basis = LobattoBasis.Of(degree);
            Add(
                nodes, section.Permittivities[layer],
                (i, j) => (basis.Mass[i, j] * length / 2, basis.Stiffness[i, j] * 2 / length));
        }

        foreach (var (side, length, nodes) in halfSpaces ? _links : [])
        {
            Add(nodes, Stack.Permittivity(side), (i, j) => (length / 4, (i == j ? 1 : -1) / length));
        }

        foreach (var (face, film) in section.Interfaces.Index())
        {
            a[_means[face], _means[face]] += film.HasMean ? Complex.ImaginaryOne * film.Mean : 0;
            if (film.HasJump)
            {
                a[_jumps[face], _jumps[face]] += Complex.ImaginaryOne * film.Jump;
            }
        }

        return (a, b);
    }

    /// <summary>The weights that give u on the outer face of a side.</summary>
    public double[] OnFace(Side side) => Weights([Outer(side)], [1]);

    /// <summary>
    /// The layer at a height inside the stack, and the weights that give u or ∂u/∂y there, from above.
    /// </summary>
    public (int Layer, double[] Weights) At(double y, bool slope)
    {
        var (element, nodes) = _elements.FindLast(e => e.Element.Y <= y);
        var basis = LobattoBasis.Of(element.Degree).At(2 * (y - element.Y) / element.Length - 1);
        return (
            element.Layer,
            Weights(nodes, slope ? [.. basis.Slopes.Select(d => d * 2 / element.Length)] : basis.Values));
    }

    private Node Outer(Side side) => Beside(side == Side.Above ? _means.Length - 1 : 0, side);

    private Node Beside(int face, Side side) => new(_means[face], _jumps[face], side == Side.Above ? 0.5 : -0.5);

    private double[] Weights(Node[] nodes, double[] values)
    {
        double[] weights = new double[Size];
        foreach (var (node, value) in nodes.Zip(values))
        {
            foreach (var (unknown, weight) in node.Terms)
            {
                weights[unknown] += weight * value;
            }
        }

        return weights;
    }

    /// <summary>The value at a node: one unknown plus a share of a jump. A negative index stands for none.</summary>
    private readonly record struct Node(int Unknown, int Jump = -1, double Share = 0)
    {
        public IEnumerable<(int Unknown, double Weight)> Terms =>
            new (int Unknown, double)[] { (Unknown, 1), (Jump, Share) }.Where(term => term.Unknown >= 0);
    }
}
