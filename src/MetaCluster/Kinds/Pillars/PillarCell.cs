using MetaCluster.Kinds.Structures;
using MetaCluster.Layered;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Pillars;

/// <summary>
/// The bodies of one cell, with k = 1. Where points near a face are observed, the stack gains a layer of the half
/// space's own material, so that they are read from the modes.
/// </summary>
internal sealed class PillarCell
{
    public PillarCell(Problem problem, Structure structure, IReadOnlyList<Row> rows)
    {
        var (shapes, (a, b), k) = (new BodyShapes(problem, structure), structure.Lattice!.Value, problem.K);
        Lattice = new(k * new Complex(a.X, a.Y), k * new Complex(b.X, b.Y));
        Fins = structure.HasFins ? new FinBodies(problem, structure, shapes).Gather(Lattice) : [];
        Bodies = structure.HasFins
            ? Array.ConvertAll(Fins, own => (own.Centre, own.Shape))
            : [.. Gather(problem, structure, shapes).Select(own => (own.Centre, Shape: shapes.Of(own.Radii)))
                .Where(body => body.Shape.Radii.Length > 0)];
        Gap = Fins.Length > 0
            ? FinSpacing.Gap(problem, Lattice, Fins)
            : Pairs().Select(p => Math.Max(0, p.Distance - p.Own - p.Other)).DefaultIfEmpty(1).Min();
        (Unpadded, Sections) = (shapes.Stack, shapes.Sections);

        // From here on the orders converge quickly.
        double near = Math.Min(1, Math.Sqrt(Lattice.Area) / 4);
        double Pad(Side side) => Unpadded.OpenSides.Contains(side)
            && rows.Any(row => Unpadded.SideOf(row.Y) == side && Distance(row) < near) ? near : 0;
        Geometry = shapes.Line(Bodies.Select(body => body.Shape), Gap).Padded(Pad(Side.Below), Pad(Side.Above));
    }

    public BravaisLattice Lattice { get; }

    public (Complex Centre, BodyShape Shape)[] Bodies { get; }

    /// <summary>The same bodies with their angles, unless all pillars are round.</summary>
    public FinBody[] Fins { get; }

    /// <summary>The problem's own layers, and their cross-sections.</summary>
    public LayerStack Unpadded { get; }

    public CrossSection[] Sections { get; }

    /// <summary>The padded layers on a line that crosses every body, which shows the mesh all walls and gaps.</summary>
    public Geometry Geometry { get; }

    /// <summary>The least distance between two walls that face each other.</summary>
    public double Gap { get; }

    /// <summary>The least bipolar coordinate ξ of a wall. Harmonic n on it is at most about exp(−nξ).</summary>
    public double Separation => Pairs().Select(p => Math.Acosh(Math.Max(
        1, (p.Distance * p.Distance + p.Own * p.Own - p.Other * p.Other) / (2 * p.Distance * p.Own))))
        .DefaultIfEmpty(double.PositiveInfinity).Min();

    public double Radius => Bodies.Select(body => body.Shape.Radius).DefaultIfEmpty().Max();

    /// <summary>That of a row in a half space from the problem's own layers.</summary>
    public double Distance(Row row) => Math.Max(-row.Y, row.Y - Unpadded.Height);

    private IEnumerable<(double Distance, double Own, double Other)> Pairs() =>
        from p in Bodies
        from q in Bodies
        let step = p.Centre - q.Centre
        select ((step - Lattice.Nearest(step, apart: true)).Magnitude, p.Shape.Radius, q.Shape.Radius);

    /// <summary>Each centre, and the radius there in each layer.</summary>
    private List<(Complex Centre, double[] Radii)> Gather(Problem problem, Structure structure, BodyShapes shapes)
    {
        var found = new List<(Complex Centre, double[] Radii)>();
        foreach (var (number, layer) in structure.Layers.Index())
        {
            foreach (var (x, y, diameter) in layer.Pillars.Where(pillar => pillar.Diameter > 0))
            {
                var centre = problem.K * new Complex(x, y);
                double slack = 4 * problem.K * Slicer.Slack(problem.Wavelength, Math.Abs(x) + Math.Abs(y));
                int index = found.FindIndex(own =>
                    (own.Centre - centre - Lattice.Nearest(own.Centre - centre)).Magnitude <= slack);
                if (index < 0)
                {
                    index = found.Count;
                    found.Add((centre, new double[structure.Layers.Length]));
                }

                found[index].Radii[number] = shapes.Radius(diameter);
            }
        }

        return found;
    }
}
