using MetaCluster.Cascades;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Kinds.Ridges;
using MetaCluster.Layered;
using MetaCluster.Physics.Observing;
using MetaCluster.Refining;

namespace MetaCluster.Kinds.Rings;

/// <summary>
/// A level on its blocks. They solve the harmonics, and all outside the rings follows from their replies.
/// </summary>
internal sealed class OpenRingLevel(
    RingDiscretisation level, IBlockTeam<RingBlock> team, IReadOnlyList<Wanted> wanted, Action<string, double> report)
    : IOpenLevel
{
    private readonly RingPlan _plan = level.Plan;
    private readonly Basis _basis = level.Basis;
    private readonly Dictionary<Order, SolvedHarmonic[]> _solved = [];
    private RingLight _light = null!;
    private LocallyPeriodicRings _cells = null!;

    private int Rounds => (_light.Harmonics.Length - 1) / level.Lanes + 1;

    public Dictionary<Wanted, Observation> Solve(Source source)
    {
        report("modes", 0);
        _light = level.Light(source);
        if (wanted.Any(own => own.Order == Order.Exact))
        {
            // The blocks would ask for the same modes in the same order, and wait for each other.
            SpareThreads.Ahead(() => SpareThreads.For(_basis.Sections.Length, section => _basis.Modes(section)));
        }

        team.Broadcast(new LightRings(_basis.MeshLevel.Step, source));
        return wanted.ToDictionary(own => own, own =>
        {
            var (problem, isExact) = (_plan.Problem, own.Order == Order.Exact);
            var radiation =
                new RingRadiation(level, _light, _solved[own.Order] = isExact ? Cascade() : Cells(), report);
            var observation = new Observation(_plan.Rows.Rows.Count, problem.Components, 3)
            {
                Incident = Math.Sqrt(source.Field.Intensity),
                VectorPattern = problem.Pattern is { } angles ? radiation.Pattern(angles) : [],
            };
            if (problem.Power && isExact)
            {
                radiation.Balance(observation);
            }

            return observation;
        });
    }

    public void Observe(IReadOnlyDictionary<Wanted, Observation> observations, int[] rows)
    {
        Circles[] all =
            [.. Circles.Of(_plan, rows).Where(own => own.Side != Side.Below || _basis.Stack.Below is not null)];
        foreach (var observation in observations.Values)
        {
            Array.ForEach(rows, index => Start(observation, index));
        }

        foreach (var circles in _light.Beam is null ? [] : all)
        {
            report("fields", 0);
            var bare = _light.Beam!.At(circles, Spots(circles));
            foreach (var observation in observations.Values)
            {
                circles.Add(_plan.Rows, _light, _light.Harmonics[0], bare, observation);
            }
        }

        foreach (var (result, observation) in observations)
        {
            Action<Circles[], Observation> addInside = result.Order == Order.Exact ? AddModes : SetCells;
            addInside(Array.FindAll(all, own => own.Side is null), observation);
            AddRadiated(Array.FindAll(all, own => own.Side is not null), _solved[result.Order], observation);
            foreach (var (index, row) in rows.Zip(_plan.Rows[rows]))
            {
                int[] corners = [.. Corners.On(_plan.Geometry, row, i => RingPlan.OffAxis(row, i))];
                for (int field = 0; field < observation.Fields.Length; field++)
                {
                    observation.Blank(field, index, corners);
                }
            }
        }
    }

    /// <summary>The problem's objective, and its derivative by each cut of the plan's stretches, with k = 1.</summary>
    public Sensitivity Differentiate()
    {
        var observations = Solve(_plan.Problem.Source);
        Observe(observations, _plan.Rows.Probes);
        var goal = RingGoal.Of(level, _light, _solved[Order.Exact], observations.Values.Single());
        double[] slopes = new double[_plan.Stretches.Count + 1];
        foreach (var (round, own) in Enumerable.Range(0, _light.Harmonics.Length).Chunk(level.Lanes).Index())
        {
            var kernels = Array.ConvertAll(own, h => goal.Kernel(h));
            Couple(new CoupleRingAdjoint(round, kernels[0]));
            foreach (var runs in Ask(new WallSlopes(round, kernels), round))
            {
                for (int run = 0, first = 0; run < runs.Length; first += runs[run++].Length - 1)
                {
                    foreach (var (cut, slope) in runs[run].Index())
                    {
                        slopes[first + cut] += 2 * slope.Real;
                    }
                }
            }
        }

        return new(goal.Value, slopes);
    }

    public double Floor(Wanted result, Observation observation, double incident) =>
        ErrorBudget.Floor(
            Math.Exp(-_basis.MeshLevel.Depth),
            Math.Max(_plan.Rows.Farthest, _plan.Radius) * _basis.Features.HighestIndex)
        + (observation.Largest > 0 ? ErrorBudget.Shadow(incident * observation.Incident, observation.Largest) : 0)
        + OpenModalLevel.Rounding(_basis, Gain(result), ZoneLimits.Pinch(_plan.Zones))
        + _basis.Features.Unresolved;

    public double[] Unseen(Wanted wanted) => [_basis.Places(Gain(wanted)) ? 0 : double.PositiveInfinity];

    /// <summary>A first level is never the last, and is not probed.</summary>
    private double Gain(Wanted result) => _basis.MeshLevel.Step == 0 ? 0 : Math.Max(
        _solved[result.Order].Max(harmonic => harmonic.Gain),
        _light.Bare?.Gain ?? _basis.Stack.Polarizations(_basis.Sections[0])
            .Max(own => LayeredMedium.At(own.Stack, own.Section, _light.Source.From, 0).Gain));

    private SolvedHarmonic[] Cascade()
    {
        var solved = new List<SolvedHarmonic>();
        for (int round = 0; round < Rounds; round++)
        {
            report("exact field", (double)round / Rounds);
            Couple(new CoupleRings(round));
            solved.AddRange(Ask(new FetchHarmonic(round), round).Select(SolvedHarmonic.Join));
        }

        return [.. solved];
    }

    private SolvedHarmonic[] Cells()
    {
        report("cells", 0);
        _cells = new(level, _light, [.. team.Ask(new SolveRingCells()).SelectMany(share => share)]);
        return Array.ConvertAll(_light.Harmonics, harmonic =>
        {
            report("cells", (double)harmonic.Harmonic / (_light.Harmonics.Length + 1));
            return _cells.Solve(harmonic);
        });
    }

    private void Couple(IScatteringScan<RingBlock> scan)
    {
        if (level.Shares > 1)
        {
            team.Scan(scan, all => Entering.None(all.ToLeft.Columns, all.ToLeft.Rows));
            team.Milestone();
        }
    }

    private Spot[] Spots(Circles circles) => circles.Spots(_plan.Problem.Components);

    private void AddModes(Circles[] inside, Observation observation)
    {
        for (int round = 0; round < Rounds; round++)
        {
            foreach (var circles in inside)
            {
                double[] inner = Array.FindAll(circles.Radii, r => r < _plan.Radius);
                double[] outer = circles.Radii[inner.Length..];
                var read = new ReadCircles(round, inner, Spots(circles));
                foreach (var (h, runs) in Ask(read, round).Select((runs, lane) => (round * level.Lanes + lane, runs)))
                {
                    var beyond = RingField.Beyond(
                        _basis, _light.Section, _light.Harmonics[h], _plan.Radius, circles.Radii[^1] + _plan.Radius,
                        _solved[Order.Exact][h].Leaving);
                    Cylindrical[] values = [.. runs.SelectMany(run => run), .. beyond.At(outer, read.Spots)];
                    circles.Add(_plan.Rows, _light, _light.Harmonics[h], values, observation);
                }
            }
        }
    }

    /// <summary>A cell's field takes the place of the background's.</summary>
    private void SetCells(Circles[] inside, Observation observation)
    {
        foreach (var circles in inside)
        {
            report("fields", 0);
            foreach (int index in circles.Rows.SelectMany(own => own))
            {
                var row = _plan.Rows.Rows[index];
                foreach (int i in Enumerable.Range(0, row.Count)
                    .Where(i => _cells.Covers(double.Hypot(row[i], row.Across))))
                {
                    Array.ForEach(observation.Fields, field => field[index]![i] = 0);
                }
            }

            var values = _cells.Inside(circles.Radii, Spots(circles));
            Array.ForEach(_light.Harmonics, own => circles.Add(_plan.Rows, _light, own, values(own), observation));
        }
    }

    private void AddRadiated(Circles[] outside, SolvedHarmonic[] solved, Observation observation)
    {
        foreach (var (h, harmonic) in _light.Harmonics.Index())
        {
            foreach (var side in outside.GroupBy(own => own.Side!.Value))
            {
                var field = new FaceSpectrum(level, _light, harmonic, solved[h], side.Key)
                    .Within(side.Max(circles => circles.Radii[^1]));
                foreach (var (number, circles) in side.Index())
                {
                    report("fields", (h + (double)number / outside.Length) / solved.Length);
                    circles.Add(_plan.Rows, _light, harmonic, field(circles, Spots(circles)), observation);
                }
            }
        }
    }

    /// <summary>For each harmonic of a round, the replies of its runs from the axis outwards.</summary>
    private IEnumerable<T[]> Ask<T>(IRequest<RingBlock, T> request, int round) => team
        .Ask(request, ..(level.Shares * Math.Min(level.Lanes, _light.Harmonics.Length - round * level.Lanes)))
        .Chunk(level.Shares);

    /// <summary>Fills a row with a plane wave's field in the background, or with nothing.</summary>
    private void Start(Observation observation, int index)
    {
        var (row, wave) = (_plan.Rows.Rows[index], _light.Plane);
        Complex[] phases = [.. Enumerable.Range(0, row.Count).Select(i =>
            wave is null ? 0 : Complex.FromPolarCoordinates(1, wave.Kx * row[i] + wave.Ky * row.Across))];
        for (int field = 0; field < observation.Fields.Length; field++)
        {
            var bare = _light.Bare?.At(row.Y, FieldComponent.Ex + field) ?? 0;
            observation.Fields[field][index] = Array.ConvertAll(phases, phase => phase * bare);
        }
    }
}
