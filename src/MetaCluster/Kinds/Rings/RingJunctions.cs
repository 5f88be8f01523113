using System.Collections.Concurrent;
using MetaCluster.Cascades;
using MetaCluster.Layered;
using MetaCluster.Leaning;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Kinds.Rings;

/// <summary>
/// The scattering matrices of one harmonic's walls, and the waves that the source launches from them. Away from the
/// axis both are smooth in the curvature 1/r, and are interpolated linearly between a few that all blocks of a process
/// share.
/// </summary>
internal sealed class RingJunctions(Basis basis, Func<int, CylinderModes> sections, BesselSource source)
{
    /// <summary>What rounding may change at a wall, over the level's accuracy. A resonance magnifies it.</summary>
    private const double Slack = 1e-4;

    /// <summary>In radians: a wider zone bends more with the curvature than a wall does.</summary>
    private const double WideZone = 3;

    private readonly ConcurrentDictionary<(int Inner, int Outer, Zone?, int Node), Lazy<Wall>> _nodes = [];
    private readonly double[] _slowest = new double[basis.Sections.Length];

    public BesselSource Source => source;

    /// <summary>Whether the field is read inside the zones, or their heat.</summary>
    public bool ReadsZones { get; init; }

    /// <summary>
    /// The step in curvature for modes down to a |β|, or 0 where a stretch is too near the axis to gain from it. A
    /// matrix bends by about ((n + 1)/β)² of the step's square.
    /// </summary>
    public static double Spacing(Basis basis, int n, double slowest, double from, double to)
    {
        double step =
            slowest * Math.Min(1.5 * Math.Sqrt(basis.MeshLevel.Accuracy) / (n + 1), 0.5 / RadialWaves.Large(n));
        return RadialWaves.IsLarge(n, slowest, from) && basis.Sections.Length * (1 / from - 1 / to) < step ? step : 0;
    }

    /// <summary>
    /// The wall that ends a stretch, and its zone. It adds what is launched there to a row for each load, both ways.
    /// </summary>
    public (CascadeStep Step, RingZone? Zone) After(
        Stretches stretches, int j, Func<int, (ComplexMatrix Outward, ComplexMatrix Inward)> rows)
    {
        var (to, zone) = (stretches.Cuts[j + 1], stretches.ZoneOf(j));
        var (start, other, share, weights) = Blend(stretches, j, to);
        void Launch(Wall wall, double part)
        {
            var by = new ComplexMatrix(1, weights.Columns);
            Entrywise.Set(part, weights, by);
            for (int load = 0; load < source.Loads.Length; load++)
            {
                var (outward, inward) = rows(load);
                RowProduct.Set(outward, by, wall.Outward.Slice(load * by.Columns, by.Columns, 0, basis.Count), outward);
                RowProduct.Set(inward, by, wall.Inward.Slice(load * by.Columns, by.Columns, 0, basis.Count), inward);
            }
        }

        Launch(start, 1 - share);
        if (other is not null)
        {
            Launch(other, share);
        }

        var own = zone is null ? null : ZoneOf(to, start, other, share);
        for (int load = 0; load < source.Loads.Length; load++)
        {
            own?.Launch(sections(0).Sheet(source, source.Loads[load]), rows(load).Outward, rows(load).Inward);
        }

        return (new(default, start.Junction) { Other = other?.Junction, Share = share }, own);
    }

    /// <summary>The zone of a stretch, were it to end at another radius.</summary>
    public RingZone Moved(Stretches stretches, int j, double r)
    {
        var (start, other, share, _) = Blend(stretches, j, r);
        return ZoneOf(r, start, other, share);
    }

    private static RingZone ZoneOf(double r, Wall start, Wall? other, double share) =>
        new(r, other is null ? [start.Zone!]
            : [start.Zone! with { Share = 1 - share }, other.Zone! with { Share = share }]);

    /// <summary>A stretch's wall at a radius, as one and a share of another; and what weighs their rows.</summary>
    private (Wall Start, Wall? Other, double Share, ComplexMatrix By) Blend(Stretches stretches, int j, double r)
    {
        var (from, to, zone) = (stretches.Cuts[j], stretches.Cuts[j + 1], stretches.ZoneOf(j));
        var (inner, outer, weights) = (stretches.Sections[j], stretches.Sections[j + 1], source.Weights(r));
        weights = zone is null ? weights : ComplexMatrix.Beside(source.Weights(r - zone.Width), weights);
        double step = Spacing(basis, source.Harmonic, Math.Min(Slowest(inner), Slowest(outer)), from, to)
            / Math.Max(1, zone?.Width / WideZone ?? 1);
        if (step == 0)
        {
            return (Exact((inner, from), (outer, to), zone, r, weights), null, 0, ComplexMatrix.Identity(1));
        }

        Wall Node(int node) => _nodes.GetOrAdd((inner, outer, zone, node), _ => new(() => Exact(
            (inner, from), (outer, from), zone, 1 / (node * step), ComplexMatrix.Identity(weights.Columns)))).Value;
        int below = (int)(1 / (to * step));
        return (Node(below), Node(below + 1), 1 / (r * step) - below, weights);
    }

    private double Slowest(int section) => _slowest[section] > 0
        ? _slowest[section]
        : _slowest[section] = basis.Modes(section).Wavenumbers.Min(Complex.Abs);

    /// <summary>
    /// At a radius, between cross-sections whose stretches start where given. A zone has weights for each of its sides.
    /// </summary>
    private Wall Exact((int, double) inside, (int, double) outside, Zone? zone, double r, ComplexMatrix weights)
    {
        RingWall Side((int Section, double Start) side, double at) =>
            RingWall.At(sections(side.Section), source.Harmonic, side.Start, at);
        RingWall inner = Side(inside, r - (zone?.Width ?? 0)), outer = Side(outside, r);
        var (count, half) = (basis.Count, zone is null ? 0 : weights.Columns / 2);
        var condensed = zone is null ? null : basis.Condense(zone, source.Harmonic / r, 1 / r, isLit: true);
        var (back, on) =
            condensed is null ? default : WallMatch.Solve(condensed, inner.Beside(false), outer.Beside(true));
        var junction = condensed is null
            ? RingWall.Between(inner, outer, Slack * basis.MeshLevel.Accuracy)
            : LeaningWall.JunctionOf(back, on);
        ComplexMatrix Part(int first) => weights.Slice(0, weights.Rows, first, weights.Columns - half);
        var (outward, inward) = RingWall.Launched(inner, outer, junction, source.Loads, (Part(0), Part(half)));
        return new(junction, outward, inward, condensed is null ? null : new(
            1,
            new(condensed, ReadsZones),
            on.Slice(2 * count, condensed.Loads, 0, count).Copy(),
            back.Slice(2 * count, condensed.Loads, 0, count).Copy()));
    }

    /// <summary>A wall's scattering matrix, and the waves that it launches.</summary>
    private sealed record Wall(Junction Junction, ComplexMatrix Outward, ComplexMatrix Inward, ZoneShare? Zone);
}
