using MetaCluster.Cascades;
using MetaCluster.Kinds.Structures;
using MetaCluster.Layered;
using MetaCluster.Refining;

namespace MetaCluster.Kinds.Pillars;

/// <summary>
/// Concentric walls, outwards, and the cross-section inside each. The background lies beyond. Until it is cut, each
/// radius is that at half height plus the stack's flare, so the last holds the whole body.
/// </summary>
internal sealed record BodyShape(double[] Radii, int[] Sections)
{
    /// <summary>
    /// Each wall in the body's own frame, unless all pillars are round. Radii are then those of their circles.
    /// </summary>
    public Footprint[] Outlines { get; init; } = [];

    /// <summary>Once it is cut: the zone that ends at each radius, if one does.</summary>
    public Zone?[] Zones { get; private init; } = [];

    public double Radius => Radii[^1];

    /// <summary>The least distance between two of the outlines.</summary>
    public double Clearance => Outlines.Skip(1).Zip(Outlines, (outer, inner) => outer.Around(inner).Least)
        .Append(double.PositiveInfinity).Min();

    /// <summary>The round body that is as narrow.</summary>
    public BodyShape Narrowed => Outlines is []
        ? this : new(Array.ConvertAll(Outlines, own => Math.Min(own.Half.X, own.Half.Y)), Sections);

    public int Outside(int wall) => wall + 1 < Radii.Length ? Sections[wall + 1] : 0;

    public Zone? ZoneOf(int wall) => Zones is [] ? null : Zones[wall];

    /// <summary>The radius on the inner side of a wall, or on its outer one.</summary>
    public double Beside(int wall, bool inside) => Radii[wall] - (inside ? ZoneOf(wall)?.Width ?? 0 : 0);

    /// <summary>
    /// With a zone for its leaning walls, and a last wall at its own radius even if nothing changes there.
    /// </summary>
    public BodyShape Cut(LayerStack stack, CrossSection[] sections)
    {
        if (stack.Leans is [])
        {
            return this;
        }

        double flare = stack.Flare;
        var cut = new ZoneCutter(stack, sections).Cut(
            new([0, .. Radii.Select(r => r - flare), 2 * Radius], [.. Sections, 0, 0]), open: true, stack.Margin);
        int count = cut.Count - (Radius - cut.Cuts[^2] < 1e-8 ? 1 : 0);
        return new([.. cut.Cuts[1..count], Radius], cut.Sections[..count]) { Zones = cut.Zones[..count] };
    }

    /// <summary>That of its zones, in one harmonic.</summary>
    public Cost ZoneCost(Basis basis, double modes)
    {
        var each = Cut(basis.Stack, basis.Sections).Zones.OfType<Zone>()
            .Select(zone => ZoneLimits.Cost(basis.MeshOf(zone).Nodes, modes)).ToList();
        return new(each.Sum(own => own.Bytes), each.Sum(own => own.Seconds));
    }

    public bool Equals(BodyShape? other) => other is not null && Radii.SequenceEqual(other.Radii)
        && Sections.SequenceEqual(other.Sections) && Outlines.SequenceEqual(other.Outlines);

    public override int GetHashCode() => Radii.Aggregate(0, HashCode.Combine);
}

/// <summary>
/// Makes the pillars that share a centre into one body, and numbers the cross-sections that it meets.
/// </summary>
internal sealed class BodyShapes(Problem problem, Structure structure)
{
    private readonly List<CrossSection> _sections = [new Slicer(problem, structure).Background];
    private double? _flare;

    public LayerStack Stack { get; } = new Slicer(problem, structure).Stack with { Transverse = 0 };

    public CrossSection[] Sections => [.. _sections];

    /// <summary>The radius that stands for a diameter at half height.</summary>
    public double Radius(double diameter) => problem.K * diameter / 2 + (_flare ??= Stack.Flare);

    /// <summary>From such a radius in each layer, which is 0 where there is no pillar.</summary>
    public BodyShape Of(double[] radii)
    {
        var (walls, inside, bare) = (new List<double>(), new List<int>(), _sections[0]);
        foreach (double radius in radii.Where(radius => radius > 0).Distinct().OrderDescending())
        {
            var section = bare with
            {
                Permittivities = [.. structure.Layers.Select((layer, i) => radii[i] < radius
                    ? bare.Permittivities[i]
                    : problem.InPhysics(layer.RidgeIndex * layer.RidgeIndex) + Complex.Zero)],
            };
            if (!_sections.Contains(section))
            {
                _sections.Add(section);
            }

            if (_sections.IndexOf(section) != inside.FirstOrDefault())
            {
                walls.Insert(0, radius);
                inside.Insert(0, _sections.IndexOf(section));
            }
        }

        return new([.. walls], [.. inside]);
    }

    /// <summary>The layers on a line that crosses some bodies, which shows the mesh all their walls and gaps.</summary>
    public Geometry Line(IEnumerable<BodyShape> shapes, double gap)
    {
        var (steps, x) = (new List<(double Edge, int After)>(), 0.0);
        foreach (var shape in shapes.Distinct().Select(own => own.Narrowed))
        {
            double centre = x + shape.Radius;
            steps.AddRange(shape.Radii.Select((radius, j) => (centre - radius, shape.Sections[j])).Reverse());
            steps.AddRange(shape.Radii.Select((radius, j) => (centre + radius, shape.Outside(j))));
            x = centre + shape.Radius + Math.Max(gap, Features.ShortestLength);
        }

        return new(Stack, Sections, [.. steps.Select(s => s.Edge)], [.. steps.Select(s => s.After)], x > 0 ? x : null);
    }
}
