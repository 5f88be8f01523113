using MetaCluster.Distributed.Blocks;
using MetaCluster.Kinds.Ridges;
using MetaCluster.Layered;
using MetaCluster.Physics.Observing;
using MetaCluster.Physics.Waves;
using MetaCluster.Refining;

namespace MetaCluster.Kinds.Pillars;

/// <summary>A level of a cell of pillars at work: it solves, observes, and says what its changes cannot show.</summary>
internal sealed class OpenPillarLevel(
    PillarPlan plan,
    PillarLevel level,
    IReadOnlyList<Wanted> wanted,
    Action<string, double> report,
    CancellationToken cancellation)
    : IOpenLevel
{
    /// <summary>Broad modes add up to gains this large, and magnify no error.</summary>
    private const double Ordinary = 100;

    /// <summary>The rounding of a lattice sum's pole, with a margin.</summary>
    private const double PoleRounding = 1e-14;

    private readonly PillarCell _cell = plan.Cell;
    private readonly LayerStack _stack = level.Basis.Stack;
    private readonly HalfSpaces _spaces = HalfSpaces.Of(plan.Problem);
    private Dictionary<Side, FaceOrders> _faces = [];
    private LitCell _field = null!;
    private double _gain;

    public int Iterations => _field.System.Iterations;

    /// <summary>That of the last solve.</summary>
    public LitCell Field => _field;

    public Dictionary<Wanted, Observation> Solve(Source source)
    {
        var (basis, wave) = (level.Basis, new IncidentVectorWave(plan.Problem, (PlaneWave)source));
        report("modes", 0);
        var (from, kappa) = (source.From, Math.Abs(wave.Meridional.Kx));
        var lit = SharedWork.Get(
            (basis, from, kappa), () => new LitSections(basis, from, kappa), _ => (long)basis.Bytes);
        double gap = _cell.Gap;
        int retained = Math.Max(1, lit[0].Beta.Count(beta => beta.Imaginary * gap < basis.MeshLevel.Survival));
        report("pillars", 0.3);
        var bloch = new Complex(wave.Kx, wave.Ky);
        CellSystem system = level.Spacing is { } spacing
            ? new FinScattering(_cell, lit, bloch, spacing, level.Response, retained, cancellation)
            : new MultipleScattering(_cell, lit, bloch, level.Most, retained, cancellation);
        void Light()
        {
            _field = system.Light(lit, wave);
            _faces = _stack.OpenSides.ToDictionary(own => own, own => new FaceOrders(_field, own, level.Reach(own)));
        }

        // A first level is never the last.
        void Probe() => _gain = basis.MeshLevel.Step == 0
            ? 0
            : Math.Max(system.Gain(), new BareField(_cell.Unpadded, _cell.Sections[0], wave.Meridional, wave).Gain);
        Action[] both = [Light, Probe];
        SpareThreads.For(both.Length, i => both[i]());
        return wanted.ToDictionary(result => result, _ => Summarise(source, wave));
    }

    public void Observe(IReadOnlyDictionary<Wanted, Observation> observations, int[] rows)
    {
        int count = plan.Problem.Components ? 6 : 3, done = 0;

        // Rows that differ only in height share their waves.
        foreach (var stacked in rows.GroupBy(index => plan.Rows.Rows[index] with { Y = 0 }))
        {
            WaveColumn Over(int i)
            {
                cancellation.ThrowIfCancellationRequested();
                return _field.Over(new(stacked.Key[i], stacked.Key.Across));
            }

            var columns = new Lazy<WaveColumn[]>(() => [.. Enumerable.Range(0, stacked.Key.Count).Select(Over)]);
            foreach (int index in stacked)
            {
                report("fields", (double)done++ / rows.Length);
                var (row, z) = (plan.Rows.Rows[index], plan.Rows.Rows[index].Y);
                Complex[][] values = _stack.SideOf(z) is { } side
                    ? Outside(row, side, count)
                    : [.. Enumerable.Range(0, count).Select(c =>
                        Array.ConvertAll(columns.Value, own => _field.Read(own, new(FieldComponent.Ex + c, null, z))))];
                int[] edges = [.. FinEdges.On(_cell, row)];
                foreach (var observation in observations.Values)
                {
                    foreach (var (number, field) in observation.Fields.Index())
                    {
                        field[index] = values[number];
                        observation.Blank(number, index, edges);
                    }
                }
            }
        }
    }

    /// <summary>
    /// Sums and long phases; rounding, as resonances, small β and the poles of the lattice sums magnify it; the
    /// residual; an order that grazes; what is finer than any mesh; and harmonics beyond the limit.
    /// </summary>
    public double Floor(Wanted result, Observation observation, double incident)
    {
        var (basis, excess) = (level.Basis, Math.Max(1, _gain / Ordinary));
        double smallest = basis.Sections.Select((_, i) => _field.Lit[i].Beta.Min(Complex.Abs)).Append(1).Min();
        double farthest = _cell.Bodies.Select(body => body.Centre.Magnitude).Append(plan.Rows.Farthest).Max();
        double blur = _faces.Max(face => face.Value.Orders.Max(order =>
            Vertical(face.Key, order) is var s && s.Magnitude < PillarLevel.Grazing
                ? 2 * PillarLevel.Grazing
                : Medium.Blur(s)));
        double rounding = basis.Mesh.Rounding * Math.Max(_gain * basis.Features.HighestIndex, Math.Pow(smallest, -2))
            + PoleRounding * _faces.Values.Max(face => face.Nearness);
        double dimming = observation.Largest > 0 ? Math.Max(1, observation.Incident / observation.Largest) : 1;
        return ErrorBudget.Floor(Math.Exp(-basis.MeshLevel.Depth), farthest * basis.Features.HighestIndex)
            + dimming * rounding + excess * (10 * _field.System.Residual + blur) + basis.Features.Unresolved
            + (level.Spacing?.Rounding ?? 0) + (level.Truncation > basis.MeshLevel.Accuracy ? level.Truncation : 0);
    }

    public double[] Unseen(Wanted result) => [level.Basis.Places(_gain) ? 0 : double.PositiveInfinity];

    private Complex Vertical(Side side, (int I, int J, Complex K) order) =>
        _spaces[side]!.Value.Vertical(order is (0, 0, _) ? _field.Wave.Meridional.Kx : order.K.Magnitude);

    private Observation Summarise(Source source, IncidentVectorWave wave)
    {
        var lit = wave.Meridional.From;
        var observation = new Projection(plan.Problem).Observation(plan.Rows, source);
        observation.Residual = _field.System.Residual;
        observation.VectorOrders =
        [
            .. from side in new[] { lit, HalfSpaces.Opposite(lit) }.Where(_faces.ContainsKey)
               from own in _faces[side].Orders.Zip(_faces[side].Fields)
               let away = Vertical(side, own.First)
               where (away * away).Real > 0
               let pad = side == Side.Above ? _stack.Height - _spaces.Thickness : -_stack.Bottom
               select VectorOrders.Of(
                   wave,
                   _spaces,
                   side,
                   (own.First.I, own.First.J),
                   (own.First.K.Real, own.First.K.Imaginary, away),
                   Array.ConvertAll(own.Second, e => e * Complex.Exp(new Complex(0, -pad) * away))),
        ];
        if (plan.Problem.Power)
        {
            PowerFlow.OfPeriod(observation, _cell.Unpadded, _cell.Sections, CellHeat.Of(_field));
        }

        return observation;
    }

    /// <summary>The orders and the incident wave, each with H = k × E.</summary>
    private Complex[][] Outside(Row row, Side side, int count)
    {
        Complex[][] values = [.. Enumerable.Range(0, count).Select(_ => new Complex[row.Count])];
        void Add(Complex k, Complex kz, Complex[] e, double rise)
        {
            var (kx, ky) = (k.Real, k.Imaginary);
            Complex[] all = [.. e, ky * e[2] - kz * e[1], kz * e[0] - kx * e[2], kx * e[1] - ky * e[0]];
            var start = Complex.Exp(Complex.ImaginaryOne * (ky * row.Across + kz * rise));
            for (int i = 0; i < row.Count; i++)
            {
                var phase = start * Complex.FromPolarCoordinates(1, kx * row[i]);
                for (int c = 0; c < count; c++)
                {
                    values[c][i] += all[c] * phase;
                }
            }
        }

        var (wave, rise) = (_field.Wave, row.Y - _stack.Face(side));
        foreach (var (order, e) in _faces.TryGetValue(side, out var face) ? face.Orders.Zip(face.Fields) : [])
        {
            Add(order.K, Vertical(side, order) * (side == Side.Above ? 1 : -1), e, rise);
        }

        if (side == wave.Meridional.From)
        {
            Complex[] e = [.. Enumerable.Range(0, 3).Select(c => BareField.Incident(wave, FieldComponent.Ex + c))];
            Add(_field.Bloch, wave.Meridional.Ky, e, row.Y);
        }

        return values;
    }
}
