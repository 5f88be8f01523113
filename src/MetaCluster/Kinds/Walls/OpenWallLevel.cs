using MetaCluster.Kinds.Ridges;
using MetaCluster.Layered;
using MetaCluster.Physics.Observing;
using MetaCluster.Physics.Waves;
using MetaCluster.Refining;

namespace MetaCluster.Kinds.Walls;

/// <summary>
/// A level of a grating's triangles at work: it solves, observes, and says what its changes cannot show.
/// </summary>
internal sealed class OpenWallLevel(
    WallPlan plan, WallLevel level, IReadOnlyList<Wanted> wanted, CancellationToken cancellation) : IOpenLevel
{
    /// <summary>A mesh that errs by more than this share of the way to a resonance may have missed it.</summary>
    private const double MostDetuning = 0.1;

    /// <summary>That of the elimination, away from any resonance, with a margin.</summary>
    private const double Rounding = 1e-13;

    private readonly Projection _projection = new(plan.Problem);
    private readonly double _beta = plan.Stack.Transverse ?? 0;
    private Dictionary<Side, (WallPort Port, Complex[] E, Complex[] H)> _leaving = [];
    private IncidentPlaneWave _wave = null!;
    private (Complex E, Complex H) _incident;
    private WallSpace _space = null!;
    private WallField _field = null!;
    private double _gain;

    private double Densest => plan.Permittivities.Max(own => Math.Max(1, own.Real));

    public Dictionary<Wanted, Observation> Solve(Source source)
    {
        var (stack, vector) = (plan.Stack, _projection.Vector(source));
        _wave = (IncidentPlaneWave)_projection.Incident(source);
        _incident = vector is not null
            ? (BareField.Incident(vector, FieldComponent.Ey), BareField.Incident(vector, FieldComponent.Hy))
            : stack.Hz ? (0, 1) : (1, 0);
        _space = new(plan.Mesher.Graded(level.Rings), level.Degree, _wave.Kx);
        var ports = stack.OpenSides.ToDictionary(
            side => side, side => new WallPort(_space, stack, side, _wave.Kx, level.Reach(side)));
        var arriving = Complex.FromPolarCoordinates(1, _wave.Ky * ports[_wave.From].Height);
        var system = new GalerkinSystem(_space, stack, ports);
        var (lit, noise) = system.Solve(_wave.From, (arriving * _incident.E, arriving * _incident.H), cancellation);
        _field = new(_space, system.Magnetic, _beta, lit);
        _gain = Gain(new(_space, system.Magnetic, _beta, noise));
        _leaving = ports.ToDictionary(
            own => own.Key, own => (own.Value, _field.On(own.Value, false), _field.On(own.Value, true)));
        var (port, e, h) = _leaving[_wave.From];
        (e[port.Most], h[port.Most]) = (e[port.Most] - arriving * _incident.E, h[port.Most] - arriving * _incident.H);
        return wanted.ToDictionary(own => own, _ => Summarise(source));
    }

    public void Observe(IReadOnlyDictionary<Wanted, Observation> observations, int[] rows)
    {
        foreach (var (index, row) in rows.Zip(plan.Rows[rows]))
        {
            cancellation.ThrowIfCancellationRequested();
            AxialField[] fields = row.Y > plan.Slabs.Heights[^1] - Slabs.Slack ? Beyond(row, Side.Above)
                : row.Y >= plan.Slabs.Heights[0] ? [.. _field.Along(row, _wave.Kx)]
                : plan.Stack.Below is null ? [.. Enumerable.Repeat(new AxialField(default, default, 1, 0), row.Count)]
                : Beyond(row, Side.Below);
            var across = Complex.FromPolarCoordinates(1, _beta * row.Across);
            foreach (var (number, field) in observations.Values.SelectMany(own => own.Fields.Index()))
            {
                var (component, derivative) = _projection.Field(number);
                field[index] = Array.ConvertAll(fields, own => across * own.Of(component, derivative));
            }
        }
    }

    /// <summary>
    /// Long phases; an order that grazes; and rounding, as a resonance or a small ε − ky² magnifies it.
    /// </summary>
    public double Floor(Wanted result, Observation observation, double incident)
    {
        double dimming = observation.Largest > 0 ? Math.Max(1, observation.Incident / observation.Largest) : 1;
        return ErrorBudget.Floor(0, plan.Rows.Farthest * Math.Sqrt(Densest))
            + _leaving.Values.Max(own => own.Port.Away.Max(Medium.Blur))
            + dimming * Rounding * Math.Max(1, _gain) / Math.Min(1, plan.Stack.IsVector ? plan.Cutoff : 1);
    }

    public double[] Unseen(Wanted result) =>
        [_gain * level.Accuracy * Densest < MostDetuning ? 0 : double.PositiveInfinity];

    /// <summary>
    /// About 1/d, where d is the change of permittivity that would bring a mode into step. Noise on n independent
    /// triangles puts 1/√n of itself into any one mode.
    /// </summary>
    private double Gain(WallField noise)
    {
        var within = _space.Triangles.Index().Where(own => own.Item.Region.Layer >= 0).ToList();
        double[] areas =
            [.. within.GroupBy(own => own.Item.Origin, own => _space.Mesh.Jacobian(own.Item) / 2)
                .Select(Enumerable.Sum)];
        return Math.Sqrt(within.Sum(own => noise.Energy(own.Index)) * areas.Sum() / areas.Sum(own => own * own));
    }

    /// <summary>The orders that leave through a side, each at x = 0 and a height.</summary>
    private AxialField[] Orders(Side side, double y) => _leaving[side] is var (port, e, h) ?
    [
        .. from m in Enumerable.Range(0, port.Xi.Length)
           let rise = port.Sign * port.Away[m]
           let wave = Axial.Wave(Complex.Exp(Complex.ImaginaryOne * rise * (y - port.Height)), port.Xi[m], rise)
           select new AxialField(e[m] * wave, h[m] * wave, port.Permittivity, _beta),
    ] : [];

    private AxialField[] Beyond(Row row, Side side)
    {
        var (port, orders) = (_leaving[side].Port, Orders(side, row.Y));
        return [.. Enumerable.Range(0, row.Count).Select(i =>
        {
            var wave = side != _wave.From ? default
                : Axial.Wave(Complex.FromPolarCoordinates(1, _wave.Kx * row[i] + _wave.Ky * row.Y), _wave.Kx, _wave.Ky);
            var (e, h) = (_incident.E * wave, _incident.H * wave);
            for (int m = 0; m < orders.Length; m++)
            {
                var phase = Complex.FromPolarCoordinates(1, port.Xi[m] * row[i]);
                (e, h) = (e + phase * orders[m].E, h + phase * orders[m].H);
            }

            return new AxialField(e, h, port.Permittivity, _beta);
        })];
    }

    private Observation Summarise(Source source)
    {
        var (observation, stack) = (_projection.Observation(plan.Rows, source), plan.Stack);
        int most = _leaving.Values.Max(own => own.Port.Most);
        double[] xi =
            [.. Enumerable.Range(-most, 2 * most + 1).Select(m => _wave.Kx + m * Math.Tau / plan.Slabs.Period)];
        PeriodicOrders.Add(observation, plan.Problem, source, component =>
        {
            // Only those that propagate are carried back to the faces.
            Complex[] On(Side side)
            {
                var values = new Complex[xi.Length];
                foreach (var (m, own) in _leaving.ContainsKey(side) ? Orders(side, stack.Face(side)).Index() : [])
                {
                    var port = _leaving[side].Port;
                    values[most - port.Most + m] = (port.Away[m] * port.Away[m]).Real >= 0 ? own.Of(component) : 0;
                }

                values[most] += side != _wave.From ? 0 : BareField.Incident(_projection.Vector(source), component)
                    * Complex.FromPolarCoordinates(1, _wave.Ky * stack.Face(side));
                return values;
            }

            return new(_projection.Spaces, -most, xi, On(Side.Above), On(Side.Below));
        });
        if (plan.Problem.Power)
        {
            double supplied = plan.Slabs.Period * _wave.Flux * _projection.Intensity(source);
            double[] heat = new double[2 * stack.Thicknesses.Length + 1];
            foreach (var (i, (layer, epsilon)) in _space.Triangles.Select(own => own.Region).Index())
            {
                heat[Math.Max(0, layer)] += layer < 0 || epsilon.Imaginary == 0 ? 0
                    : epsilon.Imaginary * _field.Integrate(i, own => own.Intensity) / supplied;
            }

            PowerFlow.OfPeriod(observation, stack, [plan.Background], heat);
        }

        return observation;
    }
}
