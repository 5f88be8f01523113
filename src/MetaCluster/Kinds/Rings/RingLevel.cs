using MetaCluster.Distributed.Blocks;
using MetaCluster.Kinds.Ridges;
using MetaCluster.Refining;
using static System.FormattableString;

namespace MetaCluster.Kinds.Rings;

/// <summary>One level of a lens of rings: its size, its cost, and what comes after it.</summary>
internal sealed class RingLevel(RingPlan plan, int step, IReadOnlyList<Wanted> wanted) : ILevel
{
    /// <summary>Seconds for a complex multiply-add in a product, and for m³ of an eigenproblem.</summary>
    private const double ProductSeconds = 0.4e-9, EigenSeconds = 4e-9;

    /// <summary>Seconds for one radial wave at one radius, and for one node of a Hankel transform.</summary>
    private const double WaveSeconds = 100e-9, NodeSeconds = 3e-6;

    /// <summary>The radii at which a stretch is sampled, besides those that its width needs.</summary>
    private const double Samples = 30;

    private readonly RingDiscretisation _level = plan.Discretise(step);

    public long Nodes => (long)Walls * Modes * _level.Harmonics;

    public int Blocks => _level.Shares * _level.Lanes;

    public string Words => Invariant($"{Modes} modes at {Walls:N0} wall{(Walls == 1 ? "" : "s")}")
        + (_level.Harmonics > 1 ? Invariant($" in {_level.Harmonics:N0} harmonics") : "");

    private int Modes => _level.Basis.Unknowns;

    private int Walls => plan.Stretches.Count;

    /// <summary>The Bessel waves of the source.</summary>
    private double Waves => plan.Problem.Source is GaussianBeam beam
        ? new BesselBeam(plan, _level.Basis, beam).Nodes(plan.Radius, 0)
        : 1;

    /// <summary>The largest radius that is observed.</summary>
    private double Widest =>
        plan.Rows.Rows.Select(row => double.Hypot(Math.Max(-row.Left, row.Right), row.Across)).Append(0).Max();

    public Cost CostOf(IReadOnlyList<Wanted> wanted)
    {
        var (probes, others) =
            (wanted.Count * ObservingSeconds(plan.Rows.Probes), wanted.Count * ObservingSeconds(plan.Rows.Others));
        double numbers = 4 * _level.Harmonics * Lattice(plan.Radius) + 40.0 * plan.Rows.Points
            + 30.0 * (plan.Problem.Pattern?.Count ?? 0);
        Cost[] parts = [.. wanted.Select(own => own.Order == Order.Exact ? Cascading() : Cells())];
        return new(
            16 * (wanted.Count * numbers + 100 * Lattice(Math.Max(plan.Radius, Widest)) + BeamNodes)
            + parts.Sum(part => part.Bytes),
            parts.Sum(part => part.Seconds) + probes + others)
        {
            ProbeSeconds = probes,
            LastSeconds = others,
        };
    }

    public ILevel? Finer(IReadOnlyList<Wanted> wanted, ErrorHistory worst) =>
        new RingLevel(plan, step + 1, wanted) is var next
        && (step == 0 || (next.Modes <= ModalLevel.MostModes && _level.Basis.MeshLevel.Accuracy > ErrorBudget.Finest))
            ? next
            : null;

    public void Anticipate()
    {
        var next = plan.Discretise(step + 1).Basis;
        for (int section = 0; section < next.Sections.Length && wanted.Any(own => own.Order == Order.Exact); section++)
        {
            next.Modes(section);
        }
    }

    public (string Key, string Cause) TooLarge() =>
        plan.Rows.Points > (double)Walls * Modes * Modes
            ? ("observe", Invariant($"Too many points are observed: {plan.Rows.Points:N0}"))
        : Lattice(Widest) > Math.Max(2 * Lattice(plan.Radius), Modes * Modes) || BeamNodes > Waves * Modes * Modes
            ? ("observe", Invariant($"The farthest point is too far: {plan.Rows.Farthest / Math.Tau:G3} wavelengths"))
        : Waves > Math.Max(Walls, 10 * Modes)
            ? ("source.waist", Invariant($"The beam is too narrow for its focus or the lens: {Waves:N0} Bessel waves"))
        : _level.Harmonics > Modes
            ? ("source.angle", $"The lens is too wide for light at this angle: {Words}")
        : ("structure", $"The device is too large: {Words}");

    public IOpenLevel Open(IBlockExchange exchange, Action<string, double> report, CancellationToken cancellation) =>
        new OpenRingLevel(
            _level,
            new BlockTeam<RingBlock>(exchange, RingMessages.Protocol, Blocks, 0, cancellation),
            wanted,
            (stage, done) =>
            {
                cancellation.ThrowIfCancellationRequested();
                report(stage, done);
            });

    /// <summary>The numbers that the bare field of a beam takes at the farthest point.</summary>
    private double BeamNodes => plan.Problem.Source is GaussianBeam beam
        ? 100 * new BesselBeam(plan, _level.Basis, beam).Nodes(Widest, plan.Rows.Farthest)
        : 0;

    private Cost Cascading()
    {
        double modes = _level.Basis.Count, cube = Math.Pow(modes, 3), sections = _level.Basis.Sections.Length;
        double harmonics = _level.Harmonics, atOnce = Math.Min(4, Blocks) / (double)_level.Shares, waves = Waves;
        double passes = _level.Shares == 1 ? 1 : _level.KeepsRuns ? 1.4 : 2.4;
        double products = passes * cube * (4 * Walls * Math.Pow(RingDiscretisation.RetainedShare, 3)
            + 10 * _level.Junctions) + 8 * _level.Shares * cube + Walls * modes * (40 * modes + 24 * waves);
        double samples = Samples * Walls + 4 * Lattice(plan.Radius);
        double seconds = sections * cube * (EigenSeconds + 4 * waves * ProductSeconds)
            + harmonics * (_level.Junctions * _level.ZoneCost.Seconds + products * ProductSeconds
                + samples * (modes + waves) * WaveSeconds);
        double kept = (_level.KeepsRuns && _level.Lanes == 1 ? 1 : atOnce) * _level.RunBytes
            + (_level.KeepsFields ? harmonics : _level.IsReadInside ? _level.Lanes : 0) * _level.FieldBytes;
        double numbers = modes * modes * (14 * sections + 12 * _level.Shares + 30) + 16 * sections * modes * waves;
        return new(16 * numbers + Math.Min(4, Blocks) * _level.ZoneCost.Bytes + 1.3 * kept
            + 3 * atOnce * _level.FieldBytes, seconds);
    }

    /// <summary>Each of a cell's two scalar gratings has half the modes.</summary>
    private Cost Cells()
    {
        double cells = plan.Radius / plan.Grid!.Value.Pitch + 1, modes = _level.Basis.Count;
        double samples = 4 * cells + Lattice(plan.Radius);
        return new(
            600 * cells + 16 * 10 * _level.Basis.Sections.Length * modes * modes,
            Math.Min(cells, Walls) * 5 * Math.Pow(modes, 3) * ProductSeconds
            + _level.Harmonics * samples * (5 + Waves) * WaveSeconds);
    }

    /// <summary>The nodes on all observed faces, out to a radius.</summary>
    private double Lattice(double radius) => _level.Faces.Sum(face => 2 / Math.PI * face.Band * (radius + 100));

    private double ObservingSeconds(int[] indices)
    {
        var rows = plan.Rows[indices].ToLookup(row => _level.Basis.Stack.SideOf(row.Y) is null);
        double heights = rows[false].Select(row => row.Y).Distinct().Count();
        double points = rows.Sum(own => (own.Key ? Modes : 3) * own.Sum(row => (double)row.Count));
        double nodes = heights == 0 ? 0 : (5 + heights / 5) * Lattice(Math.Max(plan.Radius, Widest));
        return _level.Harmonics * (points * WaveSeconds + nodes * NodeSeconds);
    }
}
