using MetaCluster.Cascades;
using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Kinds.Rings;

/// <summary>
/// One harmonic of a run of concentric stretches, factored by the cascade that ridges use. "Left" is inwards. Between
/// runs only the free waves count, with the amplitudes of <see cref="RadialWaves"/> on the wall between them.
/// </summary>
internal sealed class RingRun
{
    private readonly CascadeStep[] _steps;
    private readonly PivotedCascade _cascade;

    /// <summary>What the source launches from each wall: for each load, as the rows that a cascade takes.</summary>
    private readonly (ComplexMatrix Outward, ComplexMatrix Inward)[] _launched;

    /// <param name="basis">The modes, with a transverse wavenumber of 0.</param>
    /// <param name="sections">Those of each cross-section, for the source's waves.</param>
    /// <param name="stretches">The run. The last cross-section is that beyond its last wall.</param>
    /// <param name="junctions">Those of the harmonic.</param>
    public RingRun(Basis basis, Func<int, CylinderModes> sections, Stretches stretches, RingJunctions junctions)
    {
        (Basis, Sections, Stretches, Junctions) = (basis, sections, stretches, junctions);
        Zones = new RingZone?[stretches.Count];
        _launched = Array.ConvertAll(Source.Loads, _ => (Rows(), Rows()));
        var steps = _steps = new CascadeStep[stretches.Count];
        for (int j = 0; j < steps.Length; j++)
        {
            (var wall, Zones[j]) = junctions.After(
                stretches, j, load => (_launched[load].Outward.Row(j + 1), _launched[load].Inward.Row(j)));
            steps[j] = wall with { Propagator = Propagator(j) };
        }

        double negligible = ErrorBudget.Sums(Math.Exp(-basis.MeshLevel.Depth));
        _cascade = new(steps, stretches.Cuts[0] > 0 ? new(steps[0].Propagator, basis.Count, negligible) : null);
    }

    private RingRun(RingRun run)
    {
        (Basis, Sections, Stretches, Junctions) = (run.Basis, run.Sections, run.Stretches, run.Junctions);
        (_steps, _cascade, Zones) = (run._steps, run._cascade, run.Zones);
        _launched = Array.ConvertAll(Source.Loads, _ => (Rows(), Rows()));
    }

    public Basis Basis { get; }

    public Func<int, CylinderModes> Sections { get; }

    public Stretches Stretches { get; }

    public RingJunctions Junctions { get; }

    public BesselSource Source => Junctions.Source;

    /// <summary>That which ends each stretch, if one does.</summary>
    public RingZone?[] Zones { get; }

    /// <summary>From the centre, its Right is the body's scattering matrix.</summary>
    public Junction Junction => _cascade.Reduced;

    /// <summary>What the run sends out when nothing enters: a row for each load, and one more for a probe.</summary>
    public Reduction Reduce(ResonanceProbe? probe)
    {
        int rows = _launched.Length + (probe is null ? 0 : 1);
        ComplexMatrix toLeft = new(rows, Basis.Count), toRight = new(rows, Basis.Count);
        for (int row = 0; row < rows; row++)
        {
            var (outward, inward) = Sweep(row, probe, Entering.None(Basis.Count, rows), whole: false);
            outward.Row(Stretches.Count).CopyTo(toRight.Row(row));
            _cascade.AddArriving(inward, toLeft.Row(row));
        }

        return new(Junction, toLeft, toRight);
    }

    /// <summary>The field, from what enters for each of those rows.</summary>
    public RingField Solve(Entering entering, ResonanceProbe? probe)
    {
        var free = Waves(entering);
        SolvedZone? Solved(RingZone? zone, int j) =>
            zone is null ? null : new(zone, [.. free.Zip(Source.Loads, (own, load) => State(j, own, load))]);
        return new(Basis, Sections, Stretches, Source, free)
        {
            Gain = probe?.Gain(Stretches, Sweep(_launched.Length, probe, entering, whole: true)) ?? 0,
            Zones = [.. Zones.Select(Solved)],
        };
    }

    /// <summary>That of a stretch's zone, from the free waves of a load.</summary>
    public ZoneState State(int stretch, (ComplexMatrix Outward, ComplexMatrix Inward) free, Jones load)
    {
        var (inner, outer) = (WallOf(stretch, isInner: true), WallOf(stretch + 1, isInner: false));
        return new(
            inner.Shape(AtWall(free, stretch, isInner: true), load, Source.Weights(inner.Radius)),
            outer.Shape(AtWall(free, stretch + 1, isInner: false), load, Source.Weights(outer.Radius)),
            Sections(0).Sheet(Source, load));
    }

    /// <summary>A stretch at its outer end, where it is a wall's inner side, or at its start.</summary>
    public RingWall WallOf(int stretch, bool isInner) => RingWall.At(
        Sections(Stretches.Sections[stretch]), Source.Harmonic, Stretches.Cuts[stretch],
            isInner ? Stretches.End(stretch) : Stretches.Cuts[stretch]);

    /// <summary>Its free waves there.</summary>
    public (ComplexMatrix Outward, ComplexMatrix Inward) AtWall(
        (ComplexMatrix Outward, ComplexMatrix Inward) free, int stretch, bool isInner) => isInner
        ? (Across(stretch, free.Outward), free.Inward.Row(stretch))
        : (free.Outward.Row(stretch), stretch < Stretches.Count ? Across(stretch, free.Inward)
            : free.Inward.Row(stretch).Copy());

    /// <summary>For each load, the free waves of each stretch, at the wall from which each starts.</summary>
    public (ComplexMatrix Outward, ComplexMatrix Inward)[] Waves(Entering entering) =>
        [.. _launched.Select((_, row) => Sweep(row, null, entering, whole: true))];

    /// <summary>
    /// The same run without its source. Such waves arrive at their own walls instead, reversed, and the zones have
    /// other loads.
    /// </summary>
    public RingRun Reversed((ComplexMatrix Outward, ComplexMatrix Inward)[] waves, ZoneLoad[] loads)
    {
        var (reversed, room) = (new RingRun(this), new ComplexMatrix(1, Basis.Count));
        void Scatter(in CascadeStep step, Func<Junction, ComplexMatrix> part, in ComplexMatrix x, in ComplexMatrix sum)
            => step.Scatter(sum, x, part, sum, room);

        for (int j = 0; j < _steps.Length; j++)
        {
            foreach (var (own, (outward, inward), load) in waves.Zip(reversed._launched, loads))
            {
                Zones[j]?.Launch(load, outward.Row(j + 1), inward.Row(j));
                Scatter(_steps[j], wall => wall.Leftward, own.Inward.Row(j), outward.Row(j + 1));
                Scatter(_steps[j], wall => wall.Right, own.Outward.Row(j + 1), outward.Row(j + 1));
                Scatter(_steps[j], wall => wall.Left, own.Inward.Row(j), inward.Row(j));
                Scatter(_steps[j], wall => wall.Rightward, own.Outward.Row(j + 1), inward.Row(j));
            }
        }

        return reversed;
    }

    /// <summary>Room for the waves of each stretch, and for those beyond.</summary>
    public ComplexMatrix Rows() => new(Stretches.Count + 1, Basis.Count);

    /// <summary>What reaches the other wall of a stretch, from its row.</summary>
    private ComplexMatrix Across(int stretch, ComplexMatrix rows)
    {
        var (arriving, propagator) = (new ComplexMatrix(1, Basis.Count), _steps[stretch].Propagator);
        RowProduct.Scale(rows.Row(stretch), propagator, arriving.Corner(1, propagator.Columns));
        return arriving;
    }

    /// <summary>The cascade keeps its factor behind the propagator. Nothing passes through the centre.</summary>
    private ComplexMatrix Propagator(int j)
    {
        var (modes, from, to) = (Basis.Modes(Stretches.Sections[j]), Stretches.Cuts[j], Stretches.End(j));
        int retained = modes.Retained(Basis.Sectors[0], from > 0 ? to - from : 1e30, Basis.MeshLevel.Survival);
        double[] storage = new double[ComplexMatrix.Size(1, retained) + PivotedCascade.Size(retained)];
        var row = ComplexMatrix.Over(storage, 0, 1, retained);
        for (int k = 0, n = Source.Harmonic; k < retained && from > 0; k++)
        {
            var beta = modes.Wavenumbers[k];
            row[0, k] = RadialWaves.Of(n, beta, from, from).To(RadialWaves.Of(n, beta, from, to), beta, to - from);
        }

        return row;
    }

    private (ComplexMatrix Outward, ComplexMatrix Inward) Sweep(
        int row, ResonanceProbe? probe, Entering entering, bool whole)
    {
        var (outward, inward) =
            row < _launched.Length ? (_launched[row].Outward.Copy(), _launched[row].Inward.Copy()) : (Rows(), Rows());
        if (row == _launched.Length)
        {
            probe!.Launch(Stretches, outward, inward);
        }

        Entrywise.Add(1, entering.FromLeft.Row(row), outward.Row(0));
        entering.FromRight.Row(row).CopyTo(inward.Row(Stretches.Count));
        _cascade.Solve(outward, inward, whole);
        return (outward, inward);
    }
}
