using MetaCluster.Cascades;
using MetaCluster.Kinds.Pillars.Reducing;
using MetaCluster.Physics.Waves;
using MetaCluster.Refining;

namespace MetaCluster.Kinds.Pillars.Near;

/// <summary>A model of what the near field costs, in the seconds of one core with AVX2.</summary>
/// <param name="kinds">The pillars.</param>
/// <param name="pillars">Their number.</param>
/// <param name="bounds">A circle that holds them.</param>
/// <param name="modes">Those of the level.</param>
/// <param name="survival">ln(1/accuracy) of the level.</param>
internal sealed class NearCost(
    PillarKinds kinds, int pillars, (Complex Centre, double Radius) bounds, double modes, double survival)
{
    /// <summary>For m³ of a body's answer, and for m² of it that is applied.</summary>
    private const double Solving = 2e-9, Applying = 0.6e-9;

    /// <summary>For a mode: from a tile, from a near pillar, into a tile, and at a point.</summary>
    private const double FromTile = 8e-9, FromPillar = 4e-9, IntoTile = 5e-8, Reading = 8e-9;

    /// <summary>For a mode, from the walls of the fins that are within reach.</summary>
    private const double FromWalls = 2e-5;

    /// <summary>The pillars in a tile, the near ones, and the sizes of a family that are solved.</summary>
    private const double Tile = 64, Nearby = 200, Nodes = 17;

    /// <summary>What arrives at a pillar takes so many times as long as what arrives at a point.</summary>
    private const double Wider = 3;

    private readonly double _reach = 2 * kinds.Radii[^1] + Math.Min(kinds.Gap, ReductionLevel.WidestGap);

    private double Harmonics =>
        Math.Min(HarmonicSeries.MostHarmonics, 1 + survival / Math.Acosh(_reach / (2 * kinds.Radii[^1])));

    private double Sizes =>
        kinds.Families.Sum(own => own.Sections.Length * (own.Sizes.Length > 0 ? own.Sizes.Length : Nodes));

    /// <summary>That of solving the bodies, which all results share.</summary>
    public Cost Answers =>
        new(24 * Sizes * Harmonics * modes * modes, Solving * Sizes * Harmonics * Math.Pow(modes, 3));

    /// <summary>That of the bodies' leaning walls, of which so many harmonics are held at once, or else all.</summary>
    public Cost Zones(Basis basis, double? held = null)
    {
        var each = Array.ConvertAll(kinds.Families, own => own.Shape(own.Most[^1]).ZoneCost(basis, modes));
        return new(
            Sizes * (held ?? Harmonics) * each.Average(own => own.Bytes),
            Sizes * Harmonics * each.Average(own => own.Seconds));
    }

    /// <summary>That of some rows, for one result.</summary>
    public Cost Of(IEnumerable<Row> rows)
    {
        double radius = bounds.Radius + _reach / 2, density = pillars / (Math.PI * radius * radius);
        var (columns, within, points, solved, last) = (0.0, 0.0, 0.0, 0.0, double.NegativeInfinity);
        foreach (var (line, heights) in rows.CountBy(row => row with { Y = 0 }).OrderBy(own => own.Key.Across))
        {
            double half = Math.Sqrt(Math.Max(0, radius * radius - Math.Pow(line.Across - bounds.Centre.Imaginary, 2)));
            double chord =
                Math.Min(line.Right, bounds.Centre.Real + half) - Math.Max(line.Left, bounds.Centre.Real - half);
            double step = Math.Abs(line.Step), count = chord < 0 || half == 0 ? 0 : step > 0 ? chord / step + 1 : 1;
            double breadth = line.Count > 1 ? Math.Min(line.Across - last, 2 * _reach) : 2 * _reach;
            solved += density * Math.Min(count * Math.PI * _reach * _reach, Math.Max(0, chord + _reach) * breadth);
            (columns, within, points, last) =
                (columns + line.Count, within + count, points + line.Count * heights, line.Across);
        }

        solved = Math.Min(solved, pillars);
        double far = FromTile * pillars / Tile, near = FromPillar * Math.Min(pillars, Nearby) + 30 * Reading
            + (kinds.OfFins ? FromWalls : 0);
        double seconds = modes * (columns * far + within * near + Wider * solved * (far + near) + points * Reading)
            + solved * Nodes * Harmonics * modes * modes * Applying + modes * pillars * IntoTile;
        double held = Math.Min(solved, 3 * NearRows.MostColumns);
        return columns == 0 ? default
            : new(200 * held * Harmonics * modes + 10 * modes * pillars + 200 * points, seconds);
    }
}
