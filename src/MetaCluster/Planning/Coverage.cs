using MetaCluster.Fields;
using MetaCluster.Lattices;
using MetaCluster.Sheets;

namespace MetaCluster.Planning;

/// <summary>
/// The stretch of the sheet that the lattice must cover. A smooth window may cut off any integrand that oscillates under it,
/// so the flat part must hold every point of stationary phase, and the taper enough turns of the slowest oscillation.
/// </summary>
internal sealed class Coverage(Problem problem, Sheet sheet, Illumination illumination, IReadOnlyList<Row> rows)
{
    /// <summary>The paper's window falls less evenly than erfc, and needs this many times the taper.</summary>
    private const double PaperTaper = 3;

    private double Highest => rows.Select(row => row.Height).DefaultIfEmpty(0).Max();

    /// <summary>The sine of the angle at which the source falls on the sheet far from it.</summary>
    private double Sine => illumination switch
    {
        PlaneWaveIllumination wave => wave.Kx,
        BeamIllumination { Spread: < 0.05 } beam => Math.Sin(beam.Angle),
        _ => 0,
    };

    /// <summary>The window for densities that leave the extent as outgoing waves. `guidedDecay` is the slowest vertical decay of a background's guided wave.</summary>
    public Window Tails(double depth, double guidedDecay)
    {
        var (start, end) = WithDensities(sheet.Extent!.Value);
        double shortest = Window.TaperFor(1, depth);
        (double Flat, double Taper) Beyond(double edge, int direction)
        {
            var (flat, taper) = (0.0, shortest);
            foreach (var row in rows)
            {
                // Seen from ahead, a tail turns only at 1 − cos of the elevation: taper that slowly, or pass under the point.
                double run = direction > 0 ? row.Right - edge : edge - row.Left, distance = double.Hypot(run, row.Height);
                double slow = Window.TaperFor(row.Height * row.Height / (distance * (distance + run)), depth);
                bool tapers = run > 0 && slow < run && guidedDecay * row.Height > depth;
                (flat, taper) = tapers ? (flat, Math.Max(taper, slow)) : (Math.Max(flat, run), taper);
            }

            return (edge + direction * flat, taper);
        }

        var (left, right) = (Beyond(start, -1), Beyond(end, 1));
        return new(left.Flat, right.Flat, left.Taper, right.Taper, depth);
    }

    /// <summary>The window for densities that hold the incident wave too, on a sheet that is uniform beyond its extent.</summary>
    public Window Specular(double depth, bool paper, double scale = 1)
    {
        var (start, end) = Core(depth);
        double cosine = Math.Sqrt(1 - Sine * Sine), fresnel = Math.Sqrt(Window.TaperFor(1, depth) * Highest / Math.Pow(cosine, 3));
        double spread = illumination is BeamIllumination { Spread: < 0.05 } beam ? beam.Spread * Highest / (cosine * cosine) : 0;
        double margin = scale * (fresnel + spread), shift = Highest * Sine / cosine;
        double Taper(int side) => scale * (paper ? PaperTaper : 1) * (fresnel + Window.TaperFor(Math.Min(1, 1 + side * Sine), depth));
        return new(start - margin - Math.Max(shift, 0), end + margin - Math.Min(shift, 0), Taper(-1), Taper(1), paper ? 0 : depth);
    }

    /// <summary>The paper's window for a profile that goes on for ever, and may send light to the observer at any angle.</summary>
    public Window Unbounded(double depth, double scale)
    {
        var window = Specular(depth, true, scale);
        double margin = scale * (2 * Highest + Math.Min(sheet.Period ?? 0, 1e4)), taper = 2 * margin;
        return new(window.Start - margin, window.End + margin, window.Left + taper, window.Right + taper, 0);
    }

    private (double Start, double End) Core(double depth)
    {
        var ends = rows.SelectMany(row => new[] { row.Left, row.Right }).ToList();
        var source = illumination switch
        {
            LineIllumination line => (line.Position.X - Math.Abs(line.Position.Y), line.Position.X + Math.Abs(line.Position.Y)),
            BeamIllumination beam when beam.Spread >= 0.05 || problem.Pattern is not null => beam.Footprint(depth),
            _ => ((double, double)?)null,
        };
        ends.AddRange(new[] { source, sheet.Extent }.SelectMany(span => span is var (a, b) ? [a, b] : Array.Empty<double>()));
        return WithDensities((ends.DefaultIfEmpty(0).Min(), ends.DefaultIfEmpty(0).Max()));
    }

    private (double Start, double End) WithDensities((double Start, double End) span) => problem.Densities is { } x
        ? (Math.Min(span.Start, sheet.K * Math.Min(x.From, x.To)), Math.Max(span.End, sheet.K * Math.Max(x.From, x.To)))
        : span;
}
