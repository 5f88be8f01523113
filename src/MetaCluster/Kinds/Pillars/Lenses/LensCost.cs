using MetaCluster.Kinds.Pillars.Near;
using MetaCluster.Kinds.Pillars.Radiating;
using MetaCluster.Kinds.Pillars.Reducing;
using MetaCluster.Layered;
using MetaCluster.Physics.Waves;
using MetaCluster.Refining;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>
/// What a level of a lens will take, fitted to the reference lenses on one core with AVX2. It is told from the first
/// level's basis, which is the only one that has to be built for it.
/// </summary>
internal sealed class LensCost(LensPlan plan, MeshLevel level)
{
    /// <summary>Seconds for m³ of the reduction, for a pair of pillars, and for a pair of their components.</summary>
    private const double ReductionSeconds = 250e-9, PairSeconds = 100e-9, PairEntrySeconds = 0.1e-9;

    /// <summary>Seconds at a Fourier point for an entry that is built, one that is used, and a component.</summary>
    private const double BuildSeconds = 8e-9, EntrySeconds = 0.15e-9, LineSeconds = 4e-9;

    /// <summary>Seconds for a number of a Krylov vector, for m³ of the mean lattice, and to read a pillar.</summary>
    private const double VectorSeconds = 0.6e-9, InverseSeconds = 1e-9, PillarSeconds = 4e-6;

    /// <summary>Seconds for a pair of a fin's components in its response.</summary>
    private const double FinEntrySeconds = 0.2e-9;

    /// <summary>Each level adds this many times as many currents as the one before did.</summary>
    private const double Growth = 1.35;

    /// <summary>The components.</summary>
    public double Rank => First.Count + (First.Count - First.Leading(MeshLevel.Gain * First.Level.Cut))
        * Enumerable.Range(1, level.Step).Sum(step => Math.Pow(Growth, step));

    public int Modes => field > 0 ? field : field = new ReductionLevel(plan.Layout.Kinds, level).Basis.Unknowns;

    /// <summary>The Fourier points of one quadrant.</summary>
    public double Points => plan.Placement.Grid is { } grid ? 1.05 * (grid.Columns + 1) * (grid.Rows + 1) : 0;

    private PillarBasis First => HarmonicSeries.Of(plan.Layout.Kinds, plan.FirstLevel).Basis;

    private PillarKinds Kinds => plan.Layout.Kinds;

    private double Pillars => plan.Layout.Count;

    /// <summary>They grow with the currents that scatter strongly. A later level starts near the answer.</summary>
    private double Iterations => 0.0075 * Math.Pow(Math.Max(12, First.Leading(Kinds.OfFins ? 0.04 : 0.01)), 2)
        * (level.Step == 0 ? level.Survival : 3.5) * (plan.Placement.Grid is null ? 0.75 * Math.Pow(Pillars, 0.3) : 1);

    /// <summary>How many symmetry classes the source is expected to light.</summary>
    private int Classes
    {
        get
        {
            var wave = plan.Problem.Source.Central!;
            bool pure = plan.Placement.Grid?.Angle == 0 && wave.Azimuth % 90 == 0 && wave.Jones.P * wave.Jones.S == 0;
            return plan.Placement.Closure((wave.Angle == 0, pure) switch
            {
                (true, true) => [1],
                (true, false) => [1, 2],
                (false, true) => [0, wave.Azimuth % 180 == 0 ? 1 : 2],
                _ => [0, 1, 2, 3],
            }).Length;
        }
    }

    public Cost Of(IReadOnlyList<Wanted> wanted)
    {
        var (grid, rank, points, classes) = (plan.Placement.Grid, Rank, Points, Classes);
        double dimension = Pillars * rank * (grid is null ? 1 : classes / 4.0), leading = plan.Leading(First, rank);
        double iterations = wanted.Any(own => own.Order == Order.Exact) ? Iterations : 0;
        double orders = wanted.Max(own => own.Order.Corrections ?? 0), steps = iterations + orders;
        double basis = Math.Max(orders, Math.Min(iterations, LensSystem.RestartFor(dimension)));
        (points, steps) = steps == 0 ? (0, 0) : (points, steps + 2);

        // The entries of a Fourier block that are kept, those of the mean lattice, and the bytes of each.
        double means = leading * (leading + 1) / 2, size = LensBlock.IsSingle(level.Accuracy) ? 8 : 16;
        double entries = Math.Max(means, Math.Min(1, 5.2 / Math.Sqrt(rank)) * rank * (rank + 1) / 2);
        double seconds = ReductionSeconds * Math.Pow(Modes, 3) * Math.Max(1, plan.Layout.Kinds.Families.Length / 20.0)
            + Pillars * PillarSeconds + steps * dimension * (basis / 2 + 15) * VectorSeconds
            + (grid is null ? steps * Pillars * Pillars * (PairSeconds + rank * rank * PairEntrySeconds) : 0)
            + points * ((entries + means) * BuildSeconds + Math.Pow(leading, 3) * InverseSeconds)
            + points * size / 8 * steps * classes * ((entries + means) * EntrySeconds + (rank + leading) * LineSeconds);
        double stored = size == 8 ? (entries + 3 * means) / 2 : entries + means;
        var (probes, others) = Observing(wanted.Count);
        var fins = Kinds.OfFins ? FinReduction.CostOf(new(Kinds, level), First.SolvedFins) : default;
        seconds += fins.Seconds + (Kinds.OfFins ? steps * Pillars * rank * rank * FinEntrySeconds : 0);
        double bytes = points * size * (stored + classes * rank) + 16 * dimension * (basis + 9 + wanted.Count)
            + Pillars * (16 * rank + 300) + Math.Max(probes.Bytes, others.Bytes) + 8000.0 * Modes * Modes
            + fins.Bytes + 4 * rank * rank * plan.Layout.FinSizes;
        return new(bytes, seconds + probes.Seconds + others.Seconds)
        {
            ProbeSeconds = probes.Seconds,
            LastSeconds = others.Seconds,
        };
    }

    /// <summary>The cost of so many results. Near rows over the line of a probe come with the probes.</summary>
    private (Cost Probes, Cost Others) Observing(int results)
    {
        var (kinds, bounds) = (plan.Layout.Kinds, plan.Placement.Bounds);
        var near = new NearCost(kinds, (int)Pillars, bounds, Modes, level.Survival);
        bool IsNear(Row row) => NearRows.Holds(kinds.Geometry.Stack, row.Y);
        var lines = plan.Rows[plan.Rows.Probes].Where(IsNear).Select(row => row with { Y = 0 }).ToHashSet();
        Cost Of(int[] rows, bool probed)
        {
            Row[] far = [.. plan.Rows[rows].Where(row => !IsNear(row))];
            var waves = Radiator.Forecast(
                plan.Problem, far, (int)Pillars, (int)Rank, plan.Placement.Grid, bounds.Radius, level.Depth);
            var modes =
                near.Of(plan.Rows.Rows.Where(row => IsNear(row) && lines.Contains(row with { Y = 0 }) == probed));
            var answers = probed && lines.Count > 0 ? near.Answers : default;
            return new(
                waves.Bytes + modes.Bytes + (lines.Count > 0 ? near.Answers.Bytes : 0),
                results * (waves.Seconds + modes.Seconds) + answers.Seconds);
        }

        var (probes, others) = (Of(plan.Rows.Probes, true), Of(plan.Rows.Others, false));
        var zones = kinds.Geometry.Stack.Leans is [] ? default
            : near.Zones(
                new ReductionLevel(kinds, level).Basis, plan.Rows.Rows.Any(IsNear) ? null : HarmonicSeries.AtOnce);
        return (new(Math.Max(probes.Bytes, others.Bytes) + zones.Bytes, probes.Seconds + zones.Seconds), others);
    }
}
