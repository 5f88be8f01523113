using MetaCluster.Kinds.Structures;

namespace MetaCluster.Designs.Structures;

/// <summary>
/// The patches that stand for a lens. The light on the lens is a sum of narrow Gaussian beams, so the field at the
/// focus is the sum of what each sends there, and each lights only a patch.
/// </summary>
internal sealed class PatchPlan(CellMap map, Pattern pattern, FocalFrame frame)
{
    private const int Count = 24;

    /// <summary>A beam's waist is so many pitches, and no less than so many wavelengths.</summary>
    private const double Waist = 6, LeastWaist = 2.5;

    /// <summary>In waists. A patch half as wide again gives the same judgement.</summary>
    private const double Radius = 7.0 / 3;

    private const double Tolerance = 1e-2;

    /// <summary>The radius of a patch.</summary>
    public double Reach => Radius * BeamWaist;

    /// <summary>
    /// Each has a radius of its own, and stands for an equal share of the field at the focus. Three in a row are a
    /// third of a turn apart, both round the lens and in their zones, so that what varies with either averages out.
    /// </summary>
    public Vertex[] Centres => field ??= Place();

    private double BeamWaist => Math.Max(Waist * map.Sites.Pitch, LeastWaist * frame.Outlet.Wavelength);

    public Problem Patch(Problem whole, Vertex centre)
    {
        var square = map.Patch((centre.X - Reach, centre.X + Reach), (centre.Y - Reach, centre.Y + Reach)).Cells;
        double Apart(int i) => double.Hypot(square[i][0] - centre.X, square[i][1] - centre.Y);
        int[] kept =
        [
            .. Enumerable.Range(0, square.Count).Where(i => Apart(i) <= Reach && square.Kind.LeastSize(square[i]) > 0)
                .OrderBy(Apart),
        ];

        // Two round pillars in the dark take the extreme sizes, so that all patches share one set of currents.
        double[] sizes = square.Kind == PillarShape.Kind && kept is [.., var dark, _] && Apart(dark) > 0.9 * Reach
            ? Array.FindAll(map.Palette.Cells.Column(PillarShape.Diameter), size => size > 0)
            : [];
        var pillars = ShapeSet.Of(square.Kind, kept.Length, (i, parameter) =>
            sizes is [] || parameter != PillarShape.Diameter || i < kept.Length - 2 ? square[kept[i]][parameter]
            : i == kept.Length - 1 ? sizes.Min() : sizes.Max());
        var axis = whole.Source.Central!;
        return whole.Bare() with
        {
            Scatterer = pattern.Fill((Structure)whole.Scatterer, pillars),
            Source = new GaussianBeam(BeamWaist, axis.Angle, new(centre.X, frame.Light.Sides.Inlet.Face), axis.From)
            {
                Across = centre.Y,
                Azimuth = axis.Azimuth,
                Jones = axis.Jones,
            },
            Orders = [Order.Series(0), Order.Exact],
            Locations = [frame.Focus],
            Tolerance = Tolerance,
        };
    }

    private Vertex[] Place()
    {
        var points = (
            from node in frame.Pupil.Quadrature()
            let at = new Vertex(node.X, node.Y)
            orderby frame.Radius(at)
            let weight = node.Area * frame.Lit(at.X, at.Y).Magnitude / Math.Pow(frame.Ray(at, frame.Focus).Length, 2)
            select (At: at, Weight: weight)).ToArray();
        var (total, passed, centres) = (points.Sum(point => point.Weight), 0.0, new List<Vertex>());
        foreach (var (at, weight) in points)
        {
            for (passed += weight; centres.Count < Count && passed >= (centres.Count + 0.5) * total / Count;)
            {
                centres.Add(InZone(Round(at, centres.Count), centres.Count));
            }
        }

        return [.. centres.OrderBy(frame.Radius)];
    }

    /// <summary>A patch's place on the lit arcs of the circle through a point, off the lattice's axes.</summary>
    private Vertex Round(Vertex through, int patch)
    {
        const int Steps = 360;
        double radius = frame.Radius(through), dim = 0.5 * frame.Lit(through.X, through.Y).Magnitude;
        Vertex[] arcs =
        [
            .. from step in Enumerable.Range(0, Steps)
               let turn = double.SinCosPi(2.0 * step / Steps)
               let at = new Vertex(frame.Centre.X + radius * turn.CosPi, frame.Centre.Y + radius * turn.SinPi)
               where frame.Pupil.Contains(at.X, at.Y) && frame.Lit(at.X, at.Y).Magnitude >= dim
               select at,
        ];
        return arcs is [] ? through : arcs[(15 + 120 * (patch % 3) + 30 * (patch / 3)) % Steps * arcs.Length / Steps];
    }

    /// <summary>Moves a patch to its third of the zone, if that keeps it in its share of the lens.</summary>
    private Vertex InZone(Vertex at, int patch)
    {
        var ((ray, length), tilt, k) = (frame.Ray(at, frame.Focus), frame.Light.Tilt, frame.Outlet.K);
        double x = tilt.X - k * ray.X, y = tilt.Y - k * ray.Y, square = x * x + y * y;
        double miss = Math.IEEERemainder(Math.Tau * patch / 3 - k * length - tilt.X * at.X - tilt.Y * at.Y, Math.Tau);
        var moved = new Vertex(at.X + miss * x / square, at.Y + miss * y / square);
        return Math.PI / Math.Sqrt(square) < frame.Pupil.Reach / Count && frame.Pupil.Contains(moved.X, moved.Y)
            ? moved
            : at;
    }
}
