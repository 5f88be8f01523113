using MathNet.Numerics.Integration;
using MetaCluster.Layered;

namespace MetaCluster.Leaning;

/// <summary>A band's functions at one height: the continuous ones, their slopes, and those of Ez.</summary>
internal sealed record HeightSample(double Y, Complex Weight, double[] Values, Complex[] Slopes, double[] Broken);

/// <summary>A piece of the vertical mesh: an element of a layer, a link of a chain, or a film.</summary>
/// <param name="Unknowns">Those of the mesh that it touches.</param>
/// <param name="FirstPoint">Its first point of the vector mesh.</param>
/// <param name="Samples">Its quadrature.</param>
/// <param name="Medium">Its p and q in a cross-section. A vector field has 1 and ε.</param>
internal sealed record ZoneBand(
    int[] Unknowns, int FirstPoint, HeightSample[] Samples, Func<CrossSection, (Complex P, Complex Q)> Medium)
{
    /// <summary>The layer of an element, and otherwise −1.</summary>
    public int Layer { get; init; } = -1;

    /// <summary>What its heat counts with: its layer, or after all layers a film's face. A link has −1.</summary>
    public int Sink { get; init; } = -1;
}

/// <summary>The vertical mesh as bands.</summary>
internal sealed class Bands
{
    private readonly ZoneBand[] _elements;

    public Bands(Mesh mesh, VectorMesh? vector)
    {
        (Mesh, Vector, _elements) = (mesh, vector, new ZoneBand[mesh.Elements.Count]);
        var (stack, point, layers) = (mesh.Stack, 0, mesh.Stack.Thicknesses.Length);
        foreach (var (number, (element, nodes)) in mesh.Elements.Index())
        {
            var rule = new GaussLegendreRule(-1, 1, element.Degree + 1);
            _elements[number] = new(UnknownsOf(nodes), point, [], own => MediumOf(own.Permittivities[element.Layer]))
            {
                Layer = element.Layer,
                Sink = element.Layer,
            };
            _elements[number] = _elements[number] with
            {
                Samples = [.. rule.Abscissas.Zip(rule.Weights, (t, w) => Sample(number, t, w * element.Length / 2))],
            };
            point += element.Degree;
        }

        Chains = stack.OpenSides.ToDictionary(side => side, side => mesh.Links.Index()
            .Where(link => link.Item.Side == side)
            .Select(link => Link(side, link.Item.Length, link.Item.Nodes, point + link.Index)).ToArray());
        IEnumerable<ZoneBand> Films(int face)
        {
            ZoneBand Film(int unknown, Func<Interface, Complex> strength) => new(
                [unknown], 0, [new(stack.Faces[face], 1, [1], [0], [])],
                own => (0, Complex.ImaginaryOne * strength(own.Interfaces[face])))
            {
                Sink = layers + face,
            };
            yield return Film(mesh.Face(face).Mean, film => film.HasMean ? film.Mean : 0);
            if (mesh.Face(face).Jump >= 0)
            {
                yield return Film(mesh.Face(face).Jump, film => film.HasJump ? film.Jump : 0);
            }
        }

        Inner = [.. Enumerable.Range(0, layers + 1)
            .SelectMany(face => Films(face).Concat(_elements.Where(band => band.Layer == face)))];
    }

    public Mesh Mesh { get; }

    /// <summary>Null for a scalar field.</summary>
    public VectorMesh? Vector { get; }

    public LayerStack Stack => Mesh.Stack;

    /// <summary>The unknowns on a cut: those of u, or those of Ey and then of E up the cut.</summary>
    public int OnCut => Mesh.Size + (Vector?.Points ?? 0);

    /// <summary>The films and the elements, from the bottom up.</summary>
    public ZoneBand[] Inner { get; }

    /// <summary>Each from its face outwards.</summary>
    public Dictionary<Side, ZoneBand[]> Chains { get; }

    /// <summary>The element that holds some heights, sampled there.</summary>
    public ZoneBand At(params double[] heights)
    {
        int number = Mesh.Holding(heights[0]);
        var (_, start, length, _) = Mesh.Elements[number].Element;
        return _elements[number] with
        {
            Samples =
            Array.ConvertAll(heights, y => Sample(number, 2 * (y - start) / length - 1, 1))
        };
    }

    /// <summary>The first link of a chain, sampled on the face and then at its middle.</summary>
    public ZoneBand Beside(Side side)
    {
        var (link, nodes) = (Chains[side][0], Mesh.Links.First(own => own.Side == side).Nodes);
        return link with { Samples = [link.Samples[0] with { Values = Spread(nodes, [1.0, 0]) }, link.Samples[0]] };
    }

    private static int[] UnknownsOf(MeshNode[] nodes) =>
        [.. nodes.SelectMany(node => node.Terms).Select(term => term.Unknown).Distinct()];

    /// <summary>From the nodes' functions to those of the unknowns.</summary>
    private static double[] Spread(MeshNode[] nodes, double[] values)
    {
        int[] unknowns = UnknownsOf(nodes);
        double[] sums = new double[unknowns.Length];
        for (int i = 0; i < nodes.Length; i++)
        {
            foreach (var (unknown, weight) in nodes[i].Terms)
            {
                sums[Array.IndexOf(unknowns, unknown)] += weight * values[i];
            }
        }

        return sums;
    }

    private (Complex, Complex) MediumOf(Complex permittivity) => (Stack.P(permittivity), Stack.Q(permittivity));

    private HeightSample Sample(int number, double t, double weight)
    {
        var (element, nodes) = Mesh.Elements[number];
        var ((values, slopes), y) = (LobattoBasis.Of(element.Degree).At(t), element.Y + (t + 1) / 2 * element.Length);
        return new(
            y,
            weight,
            Spread(nodes, values),
            [.. Spread(nodes, slopes).Select(slope => new Complex(slope * 2 / element.Length, 0))],
            Vector is null ? [] : VectorMesh.Broken(element.Degree, t));
    }

    private ZoneBand Link(Side side, Complex length, MeshNode[] nodes, int point)
    {
        Complex[] slopes = [.. Spread(nodes, [-1, 1]).Select(step => (side == Side.Above ? step : -step) / length)];
        HeightSample middle =
            new(Stack.Face(side), length, Spread(nodes, [0.5, 0.5]), slopes, Vector is null ? [] : [1]);
        return new(UnknownsOf(nodes), point, [middle], _ => MediumOf(Stack.Permittivity(side)));
    }
}
