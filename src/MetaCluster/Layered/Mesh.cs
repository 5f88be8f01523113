using MetaCluster.Numerics.Dense;

namespace MetaCluster.Layered;

/// <summary>The value at a node: one unknown plus a share of a jump. A negative index stands for none.</summary>
internal readonly record struct MeshNode(int Unknown, int Jump = -1, double Share = 0)
{
    public IEnumerable<(int Unknown, double Weight)> Terms =>
        new (int Unknown, double)[] { (Unknown, 1), (Jump, Share) }.Where(term => term.Unknown >= 0);

    public Complex In(in ComplexMatrix row) =>
        (Unknown < 0 ? 0 : row[0, Unknown]) + (Jump < 0 ? 0 : Share * row[0, Jump]);
}

/// <summary>
/// The vertical mesh: polynomial elements in the layers, and a chain in each half space. All cross-sections and both
/// polarizations share it. A face has one unknown for the mean of u, and one for its jump if any film lets it jump.
/// </summary>
internal sealed class Mesh
{
    private const double Epsilon = 1.1e-16;

    private readonly int[] _means, _jumps;
    private readonly List<(Element Element, MeshNode[] Nodes)> _elements = [];
    private readonly List<(Side Side, Complex Length, MeshNode[] Nodes)> _links = [];

    public Mesh(Geometry geometry, LayerElements layers, Func<Side, Complex[]> halfSpace)
    {
        Stack = geometry.Stack;
        int faces = Stack.Faces.Length;
        Element[][] cut = [.. Enumerable.Range(0, faces - 1).Select(layer => layers.Of(layer).ToArray())];
        _means = [.. Enumerable.Range(0, faces).Select(f => f < cut.Length && cut[f] is [] ? -1 : Size++)];
        _jumps =
        [
            .. Enumerable.Range(0, faces)
            .Select(f => geometry.Sections.Any(s => s.Interfaces[f].HasJump) ? Size++ : -1),
        ];
        for (int layer = 0; layer < faces - 1; layer++)
        {
            Element[] elements = cut[layer];
            var last = Beside(layer, Side.Above);
            foreach (var (i, element) in elements.Index())
            {
                MeshNode[] inner = [.. Enumerable.Range(1, element.Degree - 1).Select(_ => new MeshNode(Size++))];
                var next = i < elements.Length - 1 ? new MeshNode(Size++) : Beside(layer + element.Layers, Side.Below);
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
                var next = new MeshNode(i < lengths.Length - 1 ? Size++ : -1);
                _links.Add((side, length, [last, next]));
                last = next;
            }
        }

        Spans = _elements.Select(own => own.Element).Where(element => element.Layers > 1)
            .ToDictionary(element => element.Layer, element => new PartialIntegrals(element, Stack));
        double shortest = _elements.Select(e => e.Element.Length / (e.Element.Degree * e.Element.Degree))
            .Concat(_links.Select(link => link.Length.Magnitude)).Min();
        Rounding = Epsilon / Math.Min(shortest, 1);
        Sectors = Sector.Of(Size, !Stack.IsVector && Spans.Count == 0 && IsSymmetric(geometry) ? Symmetrise() : null);
    }

    public LayerStack Stack { get; }

    public int Size { get; private set; }

    public Sector[] Sectors { get; }

    /// <summary>From the bottom up.</summary>
    public IReadOnlyList<(Element Element, MeshNode[] Nodes)> Elements => _elements;

    /// <summary>Of each element that spans several layers, by the lowest of them.</summary>
    public Dictionary<int, PartialIntegrals> Spans { get; }

    /// <summary>Each chain from its face outwards, with the inner node first.</summary>
    public IReadOnlyList<(Side Side, Complex Length, MeshNode[] Nodes)> Links => _links;

    /// <summary>The unknowns of a face. Each is negative where it has none.</summary>
    public (int Mean, int Jump) Face(int face) => (_means[face], _jumps[face]);

    /// <summary>
    /// Rounding in A acts like a film of this strength: that of a double, over the least distance between nodes.
    /// </summary>
    public double Rounding { get; }

    /// <summary>Whether each unknown is free in a cross-section, rather than forced to 0.</summary>
    public bool[] Free(CrossSection section)
    {
        bool[] free = [.. Enumerable.Repeat(true, Size)];
        foreach (var (face, film) in section.Interfaces.Index().Where(own => _means[own.Index] >= 0))
        {
            free[_means[face]] = film.HasMean && !(face == 0 && Stack.Below is null && !Stack.Hz);
            if (_jumps[face] >= 0)
            {
                free[_jumps[face]] = film.HasJump;
            }
        }

        return free;
    }

    /// <summary>The weights that give u on the outer face of a side.</summary>
    public double[] OnFace(Side side) => Weights([Outer(side)], [1]);

    /// <summary>The weights that give u or ∂u/∂y at a height inside the stack, from above.</summary>
    public double[] At(double y, bool slope)
    {
        var (element, nodes) = _elements[Holding(y)];
        var basis = LobattoBasis.Of(element.Degree).At(2 * (y - element.Y) / element.Length - 1);
        return Weights(nodes, slope ? [.. basis.Slopes.Select(d => d * 2 / element.Length)] : basis.Values);
    }

    /// <summary>The number of the element that holds a height, or starts there.</summary>
    public int Holding(double y) => _elements.FindLastIndex(e => e.Element.Y <= y);

    /// <summary>A weighted sum of the unknowns, for each row of shapes. The sums form one row.</summary>
    public static ComplexMatrix Read(in ComplexMatrix shapes, double[] weights)
    {
        var values = new ComplexMatrix(1, shapes.Rows);
        for (int i = 0; i < weights.Length; i++)
        {
            for (int n = 0; n < shapes.Rows && weights[i] != 0; n++)
            {
                values[0, n] += weights[i] * shapes[n, i];
            }
        }

        return values;
    }

    /// <summary>Whether every cross-section is its own mirror image, and the elements too but for rounding.</summary>
    private bool IsSymmetric(Geometry geometry)
    {
        static bool IsPalindrome<T>(IEnumerable<T> values) => values.SequenceEqual(values.Reverse());
        IEnumerable<Complex> Chain(Side side) => _links.Where(link => link.Side == side).Select(link => link.Length);
        bool AreImages(Element a, Element b) => a.Degree == b.Degree && a.Layer + b.Layer == _means.Length - 2
            && Math.Abs(a.Length - b.Length) <= 8 * Epsilon * Stack.Height;
        var elements = _elements.Select(pair => pair.Element);
        return Stack.Below == Stack.Above && Stack.Leans is []
            && Chain(Side.Above).SequenceEqual(Chain(Side.Below))
            && geometry.Sections.All(s => IsPalindrome(s.Permittivities) && IsPalindrome(s.Interfaces))
            && elements.Zip(elements.Reverse(), AreImages).All(alike => alike);
    }

    /// <summary>Gives each element its image's very length, and returns the image and sign of each unknown.</summary>
    private (int Image, int Sign)[] Symmetrise()
    {
        var mirror = new (int, int)[Size];
        void Pair(int a, int b, int sign = 1)
        {
            if (a >= 0)
            {
                (mirror[a], mirror[b]) = ((b, sign), (a, sign));
            }
        }

        for (int low = 0, high = _elements.Count - 1; low <= high; low++, high--)
        {
            var (element, nodes) = _elements[high];
            _elements[high] = (element with { Length = _elements[low].Element.Length }, nodes);
            foreach (var (node, image) in _elements[low].Nodes.Zip(nodes.Reverse()))
            {
                Pair(node.Unknown, image.Unknown);
            }
        }

        for (int face = 0; face < _means.Length; face++)
        {
            Pair(_means[face], _means[^(face + 1)]);
            Pair(_jumps[face], _jumps[^(face + 1)], -1);
        }

        for (int link = 0, chain = _links.Count / 2; link < chain; link++)
        {
            Pair(_links[link].Nodes[1].Unknown, _links[chain + link].Nodes[1].Unknown);
        }

        return mirror;
    }

    private MeshNode Outer(Side side) => Beside(side == Side.Above ? _means.Length - 1 : 0, side);

    private MeshNode Beside(int face, Side side) => new(_means[face], _jumps[face], side == Side.Above ? 0.5 : -0.5);

    private double[] Weights(MeshNode[] nodes, double[] values)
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
}
