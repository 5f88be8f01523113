using MetaCluster.Distributed.Blocks;
using MetaCluster.Layered;
using MetaCluster.Numerics.Special;
using MetaCluster.Physics.Observing;
using MetaCluster.Physics.Waves;
using MetaCluster.Refining;

namespace MetaCluster.Kinds.Ridges;

/// <summary>
/// Layers without edges under a plane wave, in closed form. Every level is the same, and needs no blocks: the error is
/// rounding alone, which a resonance magnifies.
/// </summary>
internal sealed class PlainStack(Problem problem, Geometry geometry, ObservedRows rows, IReadOnlyList<Wanted> active)
    : ILevel, IOpenLevel
{
    /// <summary>The rounding of a phase or a product, with a margin of a few.</summary>
    private const double Rounding = 5e-16;

    /// <summary>A rounding error that is magnified to this may have moved a resonance by more than its width.</summary>
    private const double Detuned = 0.1;

    private readonly LayerStack _stack = geometry.Stack;
    private readonly CrossSection _section = geometry.Sections[geometry.SectionAt(0)];
    private readonly Projection _projection = new(problem);
    private IncidentPlaneWave _wave = null!;
    private BareField _field = null!;

    public long Nodes => _stack.Faces.Length;

    public int Blocks => 1;

    public string Words => "a plain stack";

    /// <summary>The harmonics that could leave on each side of the zeroth.</summary>
    private double Reach => geometry.Period * _stack.OpenSides.Max(side => _stack.Index(side).Real) / Math.PI ?? 0;

    /// <summary>Whether a problem on a geometry is of this kind.</summary>
    public static bool Suits(Problem problem, Geometry geometry) =>
        geometry.IsUniform && problem is { Source: PlaneWave, Objective: null };

    public Cost CostOf(IReadOnlyList<Wanted> wanted)
    {
        double values = wanted.Count
            * (rows.Points * (double)_projection.Fields + 2.0 * _projection.Radiating.Length
                * (problem.Pattern?.Count ?? 0) + 10 * Reach);
        return new(48 * values, 30e-9 * values);
    }

    public ILevel? Finer(IReadOnlyList<Wanted> wanted, ErrorHistory worst) =>
        worst.Changes[0] is [] ? new PlainStack(problem, geometry, rows, wanted) : null;

    public (string Key, string Cause) TooLarge() => Reach > rows.Points
        ? ($"{problem.Scatterer.Section}.period", "The period is too long: its diffraction orders")
        : ("observe", "Too many points are observed: they");

    public IOpenLevel Open(IBlockExchange exchange, Action<string, double> report, CancellationToken cancellation) =>
        this;

    public Dictionary<Wanted, Observation> Solve(Source source)
    {
        _wave = (IncidentPlaneWave)_projection.Incident(source);
        _field = new(_stack, _section, _wave, _projection.Vector(source));
        return active.ToDictionary(wanted => wanted, wanted => Summarise(source, wanted));
    }

    public void Observe(IReadOnlyDictionary<Wanted, Observation> observations, int[] indices)
    {
        foreach (var (number, field) in observations.Values.SelectMany(own => own.Fields.Index()))
        {
            var (component, derivative) = _projection.Field(number);
            foreach (var (index, row) in indices.Zip(rows[indices]))
            {
                var value = _field.At(row.Y, component, derivative == Derivative.Y)
                    * (derivative == Derivative.X ? new Complex(0, _wave.Kx) * _stack.P(_field.Permittivity(row.Y))
                        : 1);
                double across = (_stack.Transverse ?? 0) * row.Across;
                field[index] = new Complex[row.Count];
                for (int i = 0; i < row.Count; i++)
                {
                    field[index]![i] = value * Complex.FromPolarCoordinates(1, _wave.Kx * row[i] + across);
                }
            }
        }
    }

    public double Floor(Wanted result, Observation observation, double incident)
    {
        double optical = _stack.Thicknesses.Zip(_section.Permittivities, (t, e) => t * Complex.Sqrt(e).Magnitude).Sum();
        double magnified = Rounding * (Nodes + optical) * Math.Max(1, _field.Gain);
        bool isLit = rows.Rows.Any(row => _stack.SideOf(row.Y) == _wave.From);
        return (magnified < Detuned ? magnified : double.PositiveInfinity)
            + ErrorBudget.Floor(
                0, rows.Farthest * Math.Sqrt(_stack.OpenSides.Max(s => _stack.Permittivity(s).Magnitude)))
            + (isLit && observation.Largest > 0 ? Rounding * observation.Incident / observation.Largest : 0);
    }

    private Observation Summarise(Source source, Wanted wanted)
    {
        var observation = _projection.Observation(rows, source);
        if (problem.HasOrders)
        {
            // Without a period there is the zeroth alone.
            var (most, period) = ((int)Math.Ceiling(Reach), geometry.Period ?? double.PositiveInfinity);
            double[] xi = [.. Enumerable.Range(-most, 2 * most + 1).Select(m => _wave.Kx + m * Math.Tau / period)];
            PeriodicOrders.Add(observation, problem, source, component =>
            {
                Complex[] On(Side side) => [.. xi.Select((_, m) => m == most ? _field.OnFace(side, component) : 0)];
                return new(_projection.Spaces, -most, xi, On(Side.Above), On(Side.Below));
            });
            if (problem.Power && wanted.Order == Order.Exact)
            {
                double supplied = _wave.Flux * _projection.Intensity(source);
                double[] heat = [.. _field.Heat().Select(part => part / supplied)];
                PowerFlow.OfPeriod(observation, _stack, [_section], heat);
                if (problem.Scatterer.IsPlain)
                {
                    PowerFlow.Itemise(observation, _stack, [_section], heat);
                }
            }
        }

        if (problem.Pattern is { } angles)
        {
            _projection.SetPattern(observation, _ => new(angles, new Complex[angles.Count], new Complex[angles.Count]));
        }

        return observation;
    }
}
