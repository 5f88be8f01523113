using MetaCluster.Cascades;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Kinds.Ridges.Faces;
using MetaCluster.Kinds.Ridges.Runs;
using MetaCluster.Layered;
using MetaCluster.Physics.Observing;
using MetaCluster.Physics.Waves;
using MetaCluster.Refining;
using static System.FormattableString;

namespace MetaCluster.Kinds.Ridges;

/// <summary>One setting of the sideways modal method: its size, its cost, and what comes after it.</summary>
internal sealed class ModalLevel : ILevel
{
    /// <summary>The parameter that widens the window of an endless problem. Parameter 0 climbs the levels.</summary>
    public const int WindowParameter = 1;

    /// <summary>The eigenproblems take minutes beyond this many modes.</summary>
    public const int MostModes = 1000;

    /// <summary>
    /// A run shorter than the first is not worth the coupling that a block of its own costs; for the second, that
    /// coupling is a few per cent.
    /// </summary>
    private const int FewestStretches = 100, AmpleStretches = 1000;

    /// <summary>
    /// The most bytes of factors in one block, and the most that all blocks keep rather than recompute; four times that
    /// for a gradient.
    /// </summary>
    private const double BlockBytes = 64 << 20, KeptBytes = 256 << 20;

    /// <summary>Modes that are worse conditioned would magnify the shifts of a symmetric cascade too far.</summary>
    private const double MostCondition = 2e3;

    // The model of cost, fitted to the reference cases on one core with AVX2.

    /// <summary>The share of the modes that survive a typical stretch.</summary>
    private const double RetainedShare = 0.7;

    /// <summary>Seconds for one complex multiply-add in a product, and for m³ of an eigenproblem.</summary>
    private const double ProductSeconds = 0.4e-9, EigenSeconds = 12e-9;

    /// <summary>
    /// Seconds for a stretch's propagator and traces, for a lattice node of one row, for a point near a face, and for
    /// any other.
    /// </summary>
    private const double StretchSeconds = 10e-6, NodeSeconds = 30e-9, NearSeconds = 40e-6, PointSeconds = 1e-6;

    /// <summary>The m³ that the two ends of an endless line take: some 25 doublings and an eigenproblem each.</summary>
    private const double ClosureProducts = 500;

    private readonly ModalPlan _plan;
    private readonly LevelSetting _setting;
    private readonly IReadOnlyList<Wanted> _wanted;
    private readonly Discretisation _level;
    private readonly double _stretches, _length, _modes;

    public ModalLevel(ModalPlan plan, LevelSetting setting, IReadOnlyList<Wanted> wanted, int parameter)
    {
        (_plan, _setting, _wanted, Parameter, _level) = (plan, setting, wanted, parameter, plan.Discretise(setting));
        _length = _level.Cover(plan.Problem.Source) is { Trace: var window }
            ? window.End + window.Right - window.Start + window.Left
            : _level.Span.End - _level.Span.Start;
        double longest = plan.Problem.Source is PlaneWave ? Stretches.Longest : Load.Segment;
        _stretches = _level.Edges + _length / longest + 1;
        _modes = _level.Basis.Count;
        double few = plan.Problem.BlocksFor(_stretches, FewestStretches, AmpleStretches);

        // Short blocks do twice the work of a lone one, so two or three would gain nothing.
        Blocks = (int)Math.Min(
            1e6, Math.Max(few < 4 && plan.Problem.Blocks is null ? 1 : few, Math.Ceiling(FactorBytes / BlockBytes)));

        // A block at work holds its own junctions, and every block its couplings. This balances the two.
        Blocks = IsCrowded ? Math.Max(Blocks, (int)Math.Sqrt(_stretches)) : Blocks;
    }

    public int Parameter { get; }

    public long Nodes => (long)(Math.Max(1, _level.Edges) * _level.Basis.Unknowns);

    public int Blocks { get; }

    public int Modes => _level.Basis.Unknowns;

    public string Words => Invariant($"{Modes} modes at {_level.Edges:N0} edges");

    /// <summary>
    /// A symmetric cascade pays where many edges share a junction. Its shifts would spoil a fine gradient, and would
    /// add up for ever round a periodic cell.
    /// </summary>
    public bool IsSymmetric => _level.Basis.MeshLevel is { Accuracy: >= ShiftedJunction.FinestAccuracy, LeastDepth: 0 }
        && _level.Basis.Condition < MostCondition && _level.IsOpen(Part.Device)
            && ShiftedBytes <= 2 * Math.Min(FactorBytes, BlockBytes);

    /// <summary>Mixtures are all retained, and their folded junctions take as much again.</summary>
    private double Retained => (_level.Basis.IsMixed ? 1.3 : RetainedShare) * _modes;

    private double FactorBytes => (_level.Basis.IsMixed ? 48 : 16) * Retained * Retained * SectorShare(2) * _stretches;

    private bool IsCrowded => _level.Basis.IsCrowded;

    private bool KeepsFactors => !IsCrowded && FactorBytes <= (_plan.Problem.Objective is null ? 1 : 4) * KeptBytes;

    private double ShiftedBytes => 2 * Junctions * SectorShare(3) * ShiftedJunction.Bytes(_modes);

    private int Radiating => _level.Projection.Radiating.Length;

    /// <summary>Derivatives share the lattice of u, but each component and carrier has its own.</summary>
    private int Lattices => _level.Stack.IsVector ? _level.Projection.Fields * 4 / 3 : 1;

    private double Sections => _level.Basis.Sections.Length;

    private double Junctions => Math.Min(Sections * (Sections - 1) / 2, _level.Edges) + 1 + _plan.Zones.Length / 2;

    private double LatticeNodes => _length * 2 / Math.PI * _level.Stack.OpenSides.Max(side => _level.Kernel(side).Band);

    public Cost CostOf(IReadOnlyList<Wanted> wanted)
    {
        bool exact = wanted.Any(result => result.Order == Order.Exact);
        bool cells = wanted.Any(result => result.Order != Order.Exact);
        double probes = wanted.Count * ObservingSeconds(_plan.Rows.Probes);
        double others = wanted.Count * ObservingSeconds(_plan.Rows.Others);
        double traces = wanted.Count * Lattices * (_stretches + _length / 4) * StretchSeconds;
        var zones = Array.ConvertAll(_plan.Zones, zone => ZoneLimits.Cost(_level.Basis.MeshOf(zone).Nodes, _modes));
        double inputs = _plan.Zones is [] ? 0 : 16 * (2 * _modes + 100) * _level.Edges;
        return new(
            Bytes(exact, wanted.Count) + zones.Sum(own => own.Bytes) + inputs,
            SolvingSeconds(exact, cells) + zones.Sum(own => own.Seconds) + traces + probes + others)
        {
            ProbeSeconds = probes,
            LastSeconds = others,
        };
    }

    public ILevel? Finer(IReadOnlyList<Wanted> wanted, ErrorHistory worst)
    {
        if (worst.WorstParameter == WindowParameter)
        {
            return new ModalLevel(_plan, _setting with { Widenings = _setting.Widenings + 1 }, wanted, WindowParameter);
        }

        var next = new ModalLevel(_plan, _setting with { Step = _setting.Step + 1 }, wanted, 0);
        return _setting.Step == 0 || (next.Modes <= MostModes && _level.Basis.MeshLevel.Accuracy > ErrorBudget.Finest)
            ? next
            : null;
    }

    public (string Key, string Cause) TooLarge()
    {
        var (geometry, points) = (_plan.Geometry, _plan.Rows.Points);
        if (_plan.Problem.Source is GaussianBeam beam && _level.Incident(beam) is IncidentBeam incident
            && incident.Footprint(_level.Depth) is var (start, end) && end - start > _length / 2
            && geometry.End - geometry.Start < _length / 2)
        {
            return ("source.waist", Invariant(
                $"The beam is too wide: the {_length / Math.Tau:G3} wavelengths under it"));
        }

        string far = "The faces must be covered out to the farthest point observed, which is too far";
        return points > 10 * _stretches * _modes ? ("observe", Invariant($"Too many points are observed: {points:N0}"))
            : IsCrowded ? ("structure.layer", Invariant($"The layers make {Sections:N0} cross-sections, of {Words}"))
            : geometry.End - geometry.Start < _length / 2
                ? ("observe", Invariant($"{far}: {_length / Math.Tau:G3} wavelengths"))
                : (_plan.Problem.Scatterer.Section, $"The device is too large: {Words}");
    }

    public IOpenLevel Open(IBlockExchange exchange, Action<string, double> report, CancellationToken cancellation)
    {
        int sections = _level.Basis.Sections.Length, finders = (int)_plan.Problem.BlocksFor(sections, 1, 1);
        int observers = Math.Max(finders, DistributedRows.Observers(_plan.Problem, _plan.Rows.Points));
        var team = new BlockTeam<ModalBlock>(exchange, ModalMessages.Protocol, Blocks, observers, cancellation);
        report("modes", 0);
        team.Broadcast(new Discretise(_setting, new(KeepsFactors, IsSymmetric)));
        int shares = Math.Min(team.Size, sections);
        double degeneracy = team.Ask(new FindModes(shares), ..shares).Max(Enumerable.Max);
        return new OpenModalLevel(_plan.Problem, _plan.Rows, _plan.Grid, _level, team, _wanted, report)
        {
            Degeneracy = Math.Max(degeneracy, ZoneLimits.Pinch(_plan.Zones)),
        };
    }

    /// <summary>
    /// Factors that are not kept, and the sources of the stretches, are held for a few blocks at once.
    /// </summary>
    private double Bytes(bool exact, int results)
    {
        var (problem, points) = (_plan.Problem, _plan.Rows.Points);
        double atOnce = Math.Min(1, 4.0 / Blocks);
        double matrices = _modes * _modes * (8 * Sections + 5 * Junctions + 8 * Blocks + 30);
        matrices = !IsCrowded ? matrices : _modes * _modes
            * ((_level.Stack.IsVector ? 4 : 1.1) * Sections + 4 * _stretches * atOnce + 13 * Blocks + 30);
        double amplitudes = _stretches * _modes * (2 + 5 * atOnce);
        double observed = LatticeNodes * Lattices * (points > DistributedRows.FewPoints ? 24 : 2)
            + points * 3.0 * _level.Projection.Fields + 6.0 * Radiating * (problem.Pattern?.Count ?? 0);
        double factors = exact ? 1.5 * FactorBytes * (KeepsFactors ? 1 : atOnce) : 0;
        factors += IsSymmetric ? ShiftedBytes : 0;
        return 16 * (matrices + amplitudes + results * observed) + factors + 100 * _stretches;
    }

    /// <summary>
    /// An edge takes 4·k³ to factor, about 1.5·k³ more in a block's reduction, and 4·k³ to factor again.
    /// A symmetric cascade is counted the same, or refinement would take the step to a pivoted one for too expensive.
    /// </summary>
    private double SolvingSeconds(bool exact, bool cells)
    {
        double passes = Blocks == 1 && _level.IsOpen(Part.Device) ? 4 : KeepsFactors ? 5.5 : 9.5;
        double distinct = !cells ? 0 : _plan.Problem.Source is LineSource ? _stretches / 2 : _plan.DistinctWidths;
        double cube = Math.Pow(_modes, 3), edges = exact ? passes * _stretches * Math.Pow(Retained, 3) : 0;
        double products = SectorShare(3) * (edges + 12 * Junctions * cube) + (20 * distinct + 8 * Blocks) * cube;
        products += _level.Repeated is null ? 0 : ClosureProducts * cube;
        return products * ProductSeconds + SectorShare(3) * Sections * cube * EigenSeconds
            * (_level.Stack.IsSheared ? 8 : _level.Stack.IsVector ? 1.0 / 3 : 1);
    }

    /// <summary>What is left of a cost that goes as a power of the modes, when each sector is taken alone.</summary>
    private double SectorShare(int power) => _level.Basis.Sectors.Sum(sector => Math.Pow(sector.Count / _modes, power));

    private double ObservingSeconds(int[] indices)
    {
        var (stack, nodes) = (_level.Stack, LatticeNodes);
        var rows = _plan.Rows[indices].Select(row => row with { Across = 0 }).Distinct();
        bool IsNear(Row row) => stack.SideOf(row.Y) is { } side && stack.OpenSides.Contains(side)
            && _level.Kernel(side).IsNear(Math.Abs(row.Y - stack.Face(side)));
        double onRows = rows.Sum(row =>
            Math.Min(row.Count, 6) * nodes * NodeSeconds + row.Count * (IsNear(row) ? NearSeconds : PointSeconds));
        return onRows * _level.Projection.Fields;
    }
}
