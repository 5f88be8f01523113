using MetaCluster.Layered;
using MetaCluster.Numerics.Quadrature;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Ridges.Runs;

/// <summary>
/// The stretch of x that a finite device is solved on. A smooth window may cut off whatever oscillates under it, so
/// the flat part holds the device, the observers, and all of the source that travels towards them.
/// </summary>
/// <param name="Source">The window of a beam or a line source. A plane wave has none.</param>
/// <param name="Trace">The window of the field on the faces, which only leaves beyond the other.</param>
internal sealed record Coverage(Window Source, Window Trace)
{
    /// <summary>Rays flatter than this slope are followed only as far as the widening says.</summary>
    private const double FlattestRay = 10;

    /// <summary>A slower wave than this gets a taper that is only as long as the widening says.</summary>
    private const double SlowestWave = 0.05;

    /// <summary>In radians: the least margin that the widening multiplies.</summary>
    private const double LeastMargin = 30;

    /// <summary>
    /// On a periodic scatterer: from the outermost observer or source to where the windows start to fall.
    /// </summary>
    public double Margin { get; init; }

    /// <summary>On a periodic scatterer: the heights of a line source and of the highest observer, added.</summary>
    public double Height { get; init; }

    /// <summary>That of a finite device.</summary>
    public static Coverage Of(
        Geometry geometry, IncidentField incident, IReadOnlyList<Row> rows, double depth, double widening)
    {
        var (stack, taper) = (geometry.Stack, Taper(geometry.Stack, depth, widening));
        var (start, end) = Core(geometry, incident, rows, depth, widening);
        (start, end) = (Math.Min(start, geometry.Bounds.Start), Math.Max(end, geometry.Bounds.End));
        if (incident.IsOneWave)
        {
            return new(Window.None, new(start, end, taper, taper, depth));
        }

        // Under a high observer the phase is stationary over a Fresnel zone.
        double highest = rows.Select(row => row.Height + stack.Height).Append(0).Max();
        highest = incident is IncidentLine line ? Math.Abs(line.Position.Y) + stack.Height : highest;
        double fresnel = Math.Sqrt(taper * highest), slope = taper + fresnel;
        var source = new Window(start - fresnel, end + fresnel, slope, slope, depth);
        return new(source, new(source.Start - slope, source.End + slope, taper, taper, depth));
    }

    /// <summary>
    /// Whether no window holds all that matters: a beam converges on the scatterer from far out, or the light runs so
    /// nearly along the edges that its wave across them has no end.
    /// </summary>
    public static bool IsOpenEnded(LayerStack stack, IncidentField incident, double depth) =>
        (stack.IsVector && Slowest(stack) < SlowestWave)
        || (incident is IncidentBeam beam && Run(stack, beam) < 0
            && Slopes(beam, depth).Any(slope => Math.Abs(slope) >= FlattestRay));

    /// <summary>
    /// The stretch of the lit face beyond which a beam is far weaker than exp(−depth). Any other source has no end.
    /// </summary>
    public static (double Start, double End) Lit(LayerStack stack, IncidentField incident, double depth)
    {
        if (incident is not IncidentBeam beam
            || Slopes(beam, 1.5 * depth) is var slopes && slopes.Any(slope => Math.Abs(slope) >= FlattestRay))
        {
            return (double.NegativeInfinity, double.PositiveInfinity);
        }

        var (start, end) = beam.Footprint(2 * depth, beam.Focus.Y);
        return (
            start + slopes.Min(slope => slope * Run(stack, beam)), end + slopes.Max(slope => slope * Run(stack, beam)));
    }

    /// <summary>
    /// That of a periodic scatterer under a beam or a line source. A Bloch wave may turn slowly against a grazing one,
    /// so the tapers widen too. The ends of the trace's taper are whole periods from the anchor of the closure.
    /// </summary>
    public static Coverage OfPeriods(
        Geometry geometry, IncidentField incident, IReadOnlyList<Row> rows, double depth, double widening)
    {
        var (start, end) = Core(geometry, incident, rows, depth, widening);
        if (incident is IncidentBeam beam)
        {
            var spot = beam.Footprint(depth, geometry.Stack.Face(beam.From));
            (start, end) = (Math.Min(start, spot.Start), Math.Max(end, spot.End));
        }

        var (stack, period, anchor) = (geometry.Stack, geometry.Period!.Value, SemiInfinite.Anchor(geometry).X);
        double height = Lift(stack, incident) + rows.Select(row => row.Height).Append(0).Max();
        double margin = widening * (1 + 2 * height), taper = widening * (Taper(stack, depth, 1) + period);
        double Laps(double length) => period * Math.Ceiling(length / period);
        var source = new Window(start - margin, end + margin, taper, taper, depth);
        var (first, last) = source.Support;
        var trace = new Window(
            anchor - Laps(anchor - first), anchor + Laps(last - anchor), Laps(taper), Laps(taper), depth);
        return new(source, trace) { Margin = margin, Height = height };
    }

    /// <summary>The distance of a line source from the lit face; 0 for any other source.</summary>
    public static double Lift(LayerStack stack, IncidentField incident) =>
        incident is IncidentLine line ? Math.Abs(line.Position.Y - stack.Face(line.From)) : 0;

    private static double Taper(LayerStack stack, double depth, double widening) =>
        Window.TaperFor(Math.Max(Slowest(stack), stack.IsVector ? SlowestWave / widening : 0), depth);

    /// <summary>The least rate at which a half space's field turns or decays along its face.</summary>
    private static double Slowest(LayerStack stack) =>
        stack.OpenSides.Where(stack.IsTransparent).Min(side => stack.Index(side).Magnitude);

    /// <summary>The observers, and the source as far as it travels towards them.</summary>
    private static (double Start, double End) Core(
        Geometry geometry, IncidentField incident, IReadOnlyList<Row> rows, double depth, double widening)
    {
        var ends = rows.SelectMany(row => new[] { row.Left, row.Right }).ToList();
        if (incident is IncidentLine line)
        {
            ends.Add(line.Position.X);
        }
        else if (incident is IncidentBeam beam)
        {
            // Past its focus a beam only spreads outwards. Before it, each ray runs inwards.
            var (start, end) = beam.Footprint(depth, beam.Focus.Y);
            double run = Math.Min(0, Run(geometry.Stack, beam));
            double extra = IsOpenEnded(geometry.Stack, beam, depth)
                ? (widening - 1) * (LeastMargin - FlattestRay * run)
                : 0;
            ends.AddRange(
                Slopes(beam, depth).Append(0)
                    .SelectMany(slope => new[] { start + run * slope - extra, end + run * slope + extra }));
        }

        return ends.Count > 0 ? (ends.Min(), ends.Max()) : (geometry.Start, geometry.End);
    }

    /// <summary>From a beam's focus on to the lit face.</summary>
    private static double Run(LayerStack stack, IncidentBeam beam) =>
        (beam.Focus.Y - stack.Face(beam.From)) * (beam.From == Side.Above ? 1 : -1);

    /// <summary>tan θ of the outermost rays that are stronger than exp(−depth).</summary>
    private static double[] Slopes(IncidentBeam beam, double depth)
    {
        double spread = beam.SpreadTo(depth), limit = Math.Atan(FlattestRay * (1 + 1e-9));
        return [Math.Tan(Math.Max(beam.Angle - spread, -limit)), Math.Tan(Math.Min(beam.Angle + spread, limit))];
    }
}
