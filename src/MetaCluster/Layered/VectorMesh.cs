using MathNet.Numerics.Integration;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Interpolants;

namespace MetaCluster.Layered;

/// <summary>
/// The vertical mesh for a vector field. E along the surface is continuous, on the mesh's own unknowns. Its slope, Ez
/// and H along the surface are one degree lower and may jump. They are held at the Gauss points of each element and
/// the middle of each link, so that the derivative D is exact and their mass matrix N is diagonal.
/// </summary>
internal sealed class VectorMesh
{
    private readonly int[] _firsts;

    public VectorMesh(Mesh mesh)
    {
        (Mesh, _firsts) = (mesh, new int[mesh.Elements.Count]);
        Points = mesh.Elements.Sum(own => own.Element.Degree) + mesh.Links.Count;
        (Slope, Weights, Layers) = (new(mesh.Size, Points), new Complex[Points], new int[Points]);
        var (slope, point) = (Slope, 0);
        foreach (var (number, ((layer, _, length, degree), nodes)) in mesh.Elements.Index())
        {
            _firsts[number] = point;
            foreach (var (t, weight) in Gauss(degree))
            {
                foreach (var (node, value) in nodes.Zip(LobattoBasis.Of(degree).At(t).Slopes))
                {
                    slope[node.Unknown, point] = value * 2 / length;
                }

                (Weights[point], Layers[point++]) = (weight * length / 2, layer);
            }
        }

        foreach (var (side, length, nodes) in mesh.Links)
        {
            var rise = (side == Side.Above ? 1 : -1) / length;
            slope[nodes[0].Unknown, point] = -rise;
            if (nodes[1].Unknown >= 0)
            {
                slope[nodes[1].Unknown, point] = rise;
            }

            (Weights[point], Layers[point++]) = (length, -1);
        }
    }

    public Mesh Mesh { get; }

    /// <summary>The number of points, which is one more than that of the mesh's unknowns between two chains.</summary>
    public int Points { get; }

    /// <summary>Dᵀ: a row of the mesh's unknowns times this is its slope at the points.</summary>
    public ComplexMatrix Slope { get; }

    /// <summary>N.</summary>
    public Complex[] Weights { get; }

    /// <summary>The layer of each point, or −1 in a half space.</summary>
    public int[] Layers { get; }

    /// <summary>The permittivity at each point.</summary>
    public Complex[] Permittivities(CrossSection section) =>
    [
        .. Layers.TakeWhile(layer => layer >= 0).Select(layer => section.Permittivities[layer]),
        .. Mesh.Links.Select(link => Mesh.Stack.Permittivity(link.Side)),
    ];

    /// <summary>
    /// ∫wφφᵀ with a weight w at each point, which is the same throughout an element, and one on each face.
    /// </summary>
    public ComplexMatrix Mass(Complex[] atPoints, Func<int, Complex> onFace)
    {
        var mass = new ComplexMatrix(Mesh.Size, Mesh.Size);
        void Add(MeshNode[] nodes, Func<int, int, Complex> entry)
        {
            for (int i = 0; i < nodes.Length; i++)
            {
                for (int j = 0; j < nodes.Length && nodes[i].Unknown >= 0; j++)
                {
                    if (nodes[j].Unknown >= 0)
                    {
                        mass[nodes[i].Unknown, nodes[j].Unknown] += entry(i, j);
                    }
                }
            }
        }

        foreach (var (number, ((_, _, length, degree), nodes)) in Mesh.Elements.Index())
        {
            Add(nodes, (i, j) => atPoints[_firsts[number]] * (LobattoBasis.Of(degree).Mass[i, j] * length / 2));
        }

        foreach (var (number, (_, length, nodes)) in Mesh.Links.Index())
        {
            Add(nodes, (_, _) => atPoints[Points - Mesh.Links.Count + number] * length / 4);
        }

        for (int face = 0; face < Mesh.Stack.Faces.Length; face++)
        {
            Add([new(Mesh.Face(face).Mean)], (_, _) => onFace(face));
        }

        return mass;
    }

    /// <summary>The point in the link next to a face, and that link.</summary>
    public (int Point, Complex Length, MeshNode[] Nodes) Beside(Side side)
    {
        var (number, (_, length, nodes)) = Mesh.Links.Index().First(link => link.Item.Side == side);
        return (Points - Mesh.Links.Count + number, length, nodes);
    }

    /// <summary>The weights of the points that give the value at a height inside the stack, from above.</summary>
    public double[] At(double y)
    {
        int number = Mesh.Holding(y);
        var (element, weights) = (Mesh.Elements[number].Element, new double[Points]);
        Broken(element.Degree, 2 * (y - element.Y) / element.Length - 1).CopyTo(weights, _firsts[number]);
        return weights;
    }

    /// <summary>The Lagrange polynomials on so many Gauss points of [−1, 1].</summary>
    public static double[] Broken(int count, double t)
    {
        double[] nodes = [.. Gauss(count).Select(point => point.Node)];
        return [.. nodes.Select((_, own) => Lagrange.At(nodes, own, t))];
    }

    private static IEnumerable<(double Node, double Weight)> Gauss(int count) =>
        count > 1 && new GaussLegendreRule(-1, 1, count) is var rule ? rule.Abscissas.Zip(rule.Weights) : [(0, 2)];
}
