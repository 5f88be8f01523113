using MetaCluster.Numerics;

namespace MetaCluster.Designs;

/// <summary>A round pillar or hole: it has a centre and a diameter.</summary>
internal sealed class PillarShape : ShapeKind
{
    public const int X = 0, Y = 1, Diameter = 2;

    private PillarShape()
        : base(
            "pillar",
            new("x", "x", ParameterRole.Position),
            new("y", "y", ParameterRole.Position),
            new("size", "diameter", ParameterRole.Size))
    {
    }

    public static PillarShape Kind { get; } = new();

    public override bool IsCurved => true;

    public override void Trace(ReadOnlySpan<double> shape, int part, double tolerance, List<Vertex> outline)
    {
        var circle = new Circle(new(shape[X], shape[Y]), shape[Diameter] / 2, tolerance);
        circle.Trace(0, circle.Sides - 1, outline);
    }

    /// <summary>Neighbours are those whose gap is less than the smaller one's diameter.</summary>
    public override IEnumerable<(Vertex From, Vertex To)> Gaps(ShapeSet shapes)
    {
        var (x, y, size) = (shapes.Column(X), shapes.Column(Y), shapes.Column(Diameter));
        Complex[] centres = [.. x.Zip(y, (a, b) => new Complex(a, b))];
        var (near, found) = (new Neighbourhood(centres, 2 * size.DefaultIfEmpty().Average()), new List<int>());
        for (int i = 0; i < centres.Length; i++)
        {
            // Of two pillars, the wider finds the other within twice its diameter.
            foreach (int j in near.Within(centres[i], 2 * size[i], found))
            {
                double dx = x[j] - x[i], dy = y[j] - y[i], distance = Math.Sqrt(dx * dx + dy * dy);
                double gap = distance - (size[i] + size[j]) / 2;
                if (gap > 0 && gap < size[j] && (size[j] < size[i] || (size[j] == size[i] && j > i)))
                {
                    double from = size[i] / 2 / distance, to = from + gap / distance;
                    yield return (new(x[i] + from * dx, y[i] + from * dy), new(x[i] + to * dx, y[i] + to * dy));
                }
            }
        }
    }
}
