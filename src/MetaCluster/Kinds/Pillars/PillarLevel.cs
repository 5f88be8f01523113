using System.Collections.Concurrent;
using MetaCluster.Cascades;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Kinds.Pillars.Contours;
using MetaCluster.Kinds.Ridges;
using MetaCluster.Layered;
using MetaCluster.Physics.Waves;
using MetaCluster.Refining;
using static System.FormattableString;

namespace MetaCluster.Kinds.Pillars;

/// <summary>One level of a cell of pillars. The next has more modes, more harmonics and more retained modes.</summary>
internal sealed class PillarLevel : ILevel
{
    public const int MostOrders = 20_000;

    /// <summary>
    /// The half spaces are fitted to no smaller vertical wavenumber s. Their modes have β² = ε − s², and rounding would
    /// run those together.
    /// </summary>
    public const double Grazing = 1e-5;

    /// <summary>A first level has no more harmonics than the first, and no level more than the second.</summary>
    private const int MostAtFirst = 60, MostHarmonics = 80;

    /// <summary>A lattice's symmetry can leave every other harmonic empty.</summary>
    private const int LeastRise = 2;

    /// <summary>Seconds for a complex multiply-add, for m³ of an eigenproblem, and for a lattice sum.</summary>
    private const double ProductSeconds = 0.5e-9, EigenSeconds = 4e-9, SumSeconds = 60e-6;

    /// <summary>Typical of a cell: the share of the modes that is retained, and the iterations.</summary>
    private const double RetainedShare = 0.5, Iterations = 60;

    private readonly PillarPlan _plan;
    private readonly PillarCell _cell;
    private readonly IReadOnlyList<Wanted> _wanted;
    private readonly Lazy<PillarLevel> _next;
    private readonly ConcurrentDictionary<BodyShape, Lazy<FinResponse>> _responses = [];

    /// <summary>The heights that are observed inside the padded layers.</summary>
    private readonly double[] _inside;

    public PillarLevel(PillarPlan plan, MeshLevel meshLevel, IReadOnlyList<Wanted> wanted, int fewest)
    {
        (_plan, _cell, _wanted) = (plan, plan.Cell, wanted);
        var stack = _cell.Geometry.Stack;
        var wave = new IncidentVectorWave(plan.Problem, (PlaneWave)plan.Problem.Source);
        _inside = [.. plan.Rows.Rows.Select(row => row.Y).Where(z => stack.SideOf(z) is null).Distinct()];
        Basis = BasisCache.Of(_cell.Geometry, plan.Features, SpectrumOf(wave), _inside, meshLevel);
        bool IsAmongFins(double z) => z > -0.1 * _cell.Radius && z < _cell.Unpadded.Height + 0.1 * _cell.Radius;
        Spacing = _cell.Fins is [] ? null : new(_cell, meshLevel, plan.Features, _inside.Any(IsAmongFins));
        Most = Spacing?.Most ?? Math.Max(fewest, 2);
        while (Most < (fewest == 0 ? MostAtFirst : MostHarmonics) && Truncation > meshLevel.Accuracy)
        {
            Most++;
        }

        _next = new(() => new(plan, meshLevel with { Step = meshLevel.Step + 1 }, wanted, Most + LeastRise));
    }

    public Basis Basis { get; }

    /// <summary>Null if all pillars are round.</summary>
    public FinSpacing? Spacing { get; }

    /// <summary>The highest harmonic.</summary>
    public int Most { get; }

    /// <summary>
    /// A bound on the harmonics that are left out: those of the neighbours, those of a wave that passes, and any that
    /// can resonate inside. They count once in the field beside a wall, and twice in all else.
    /// </summary>
    public double Truncation
    {
        get
        {
            var media = _cell.Sections[0].Permittivities.Concat(Basis.Stack.OpenSides.Select(Basis.Stack.Permittivity));
            double n = Most + 1, x = _cell.Radius * Math.Sqrt(media.Max(epsilon => epsilon.Real));
            double passing = Math.Pow(Math.E * x / (2 * n), n) / Math.Sqrt(Math.Tau * n);
            return Spacing is not null ? 0 : Most < _cell.Radius * _plan.Features.HighestIndex ? 1
                : Math.Pow(Math.Clamp(passing, Math.Exp(-n * _cell.Separation), 1), _inside.Length > 0 ? 1 : 2);
        }
    }

    public int Modes => Basis.Unknowns;

    public long Nodes => (long)Math.Max(1, Slots) * Modes;

    public int Blocks => 1;

    public string Words => Spacing is null
        ? Invariant($"{Modes} modes in {2 * Most + 1} harmonics")
        : Invariant($"{Modes} modes in {4 * Functions.Max()} functions on a wall");

    /// <summary>Those of one parity, on each shape of fin.</summary>
    private int[] Functions => field ??= [.. _cell.Fins.Select(fin => fin.Shape).Distinct()
        .Select(shape =>
            shape.Outlines.Zip(Spacing!.Orders(shape), (own, orders) => new Contour(own, orders).Count).Sum())];

    private int Slots => _cell.Bodies.Length * (2 * Most + 1);

    /// <summary>The wavenumber of the last order that leaves a face, or reaches a point that is observed.</summary>
    public double Reach(Side side) => _plan.Rows.Rows.Where(row => Basis.Stack.SideOf(row.Y) == side)
        .Select(row => Basis.MeshLevel.Depth / _cell.Distance(row)).Append(0.1)
        .Max(decay => double.Hypot(Math.Sqrt(Basis.Stack.Permittivity(side).Magnitude), decay));

    public Cost CostOf(IReadOnlyList<Wanted> wanted)
    {
        double modes = Modes, retained = RetainedShare * modes, bodies = _cell.Bodies.Length, slots = Slots;
        double walls = Spacing is not null ? 0
            : (Most + 1.0) * _cell.Bodies.Select(body => body.Shape).Distinct().Sum(s => s.Radii.Length);
        double orders = Basis.Stack.OpenSides.Sum(side => Math.Pow(Reach(side), 2))
            * _cell.Lattice.Area / (4 * Math.PI);
        double steps = Math.Min(CellSystem.MostIterations, Iterations * Math.Sqrt(bodies));
        double Observing(int[] rows)
        {
            var inside = _plan.Rows[rows].ToLookup(row => Basis.Stack.SideOf(row.Y) is null);
            double columns = inside[true].Select(row => row with { Y = 0 }).Distinct().Sum(row => (double)row.Count);
            double terms = inside.Sum(own => (own.Key ? 3 * modes : orders / 4) * own.Sum(row => (double)row.Count));
            return columns * bodies * retained * SumSeconds + 100 * ProductSeconds * terms;
        }

        double products = 3 * walls * Math.Pow(modes, 3) + 20 * orders * slots * modes
            + 4 * steps * slots * retained * (slots + retained + 4 * steps) + 50 * slots * slots * retained;
        var fins = Spacing is null ? ZoneCost() : FinCost(retained, steps);
        var (probes, others) = (Observing(_plan.Rows.Probes), Observing(_plan.Rows.Others));
        return new(
            16 * (modes * modes * (16 * Basis.Sections.Length + 3 * walls) + slots * modes * (slots + steps)
                + orders * (modes + 40 * Most) + 12.0 * _plan.Rows.Points) + fins.Bytes,
            fins.Seconds + products * ProductSeconds + Basis.Sections.Length * Math.Pow(modes, 3) * EigenSeconds
                + bodies * bodies * retained * SumSeconds + probes + others)
        {
            ProbeSeconds = probes,
            LastSeconds = others,
        };
    }

    public ILevel? Finer(IReadOnlyList<Wanted> wanted, ErrorHistory worst)
    {
        var (own, next) = (Basis.MeshLevel, _next.Value);
        return own.Step == 0
            || (next.Modes <= ModalLevel.MostModes && next.Most <= MostHarmonics && own.Accuracy > ErrorBudget.Finest)
            ? next
            : null;
    }

    public void Anticipate()
    {
        var next = _next.Value;
        SpareThreads.For(next.Basis.Sections.Length, section => SectionWaves.Of(next.Basis, section));
        foreach (var shape in _cell.Fins.Select(fin => fin.Shape))
        {
            SpareThreads.For(4, parity => _ = next.Response(shape)[parity]);
        }
    }

    /// <summary>That of a shape of fin.</summary>
    public FinResponse Response(BodyShape shape) => _responses.GetOrAdd(shape, _ => new(() =>
    {
        var orders = Spacing!.Orders(shape);
        return SharedWork.Get(
            (Basis, shape, string.Concat(orders)), () => new FinResponse(Basis, shape, orders), made => made.Bytes);
    })).Value;

    public (string Key, string Cause) TooLarge() => _plan.Rows.Points > (double)Nodes * Slots
        ? ("observe", Invariant($"Too many points are observed: {_plan.Rows.Points:N0}"))
        : ("structure", Invariant($"The cell is too large: {_cell.Bodies.Length:N0} pillars with {Words}"));

    public IOpenLevel Open(IBlockExchange exchange, Action<string, double> report, CancellationToken cancellation) =>
        new OpenPillarLevel(_plan, this, _wanted, report, cancellation);

    /// <summary>That of the zones of leaning walls, in all harmonics.</summary>
    private Cost ZoneCost()
    {
        var each =
            _cell.Bodies.Select(body => body.Shape).Distinct().Select(own => own.ZoneCost(Basis, Modes)).ToList();
        return new((Most + 1) * each.Sum(own => own.Bytes), (Most + 1) * each.Sum(own => own.Seconds));
    }

    /// <summary>The walls' systems, a solve with them in each step, and the images that meet wall to wall.</summary>
    private Cost FinCost(double retained, double steps)
    {
        var close = Spacing!.Close;
        double ports = 8 * Functions.Max(), each = FinResponse.BytesOf(Modes, Functions.Max());
        double blocks = 16 * ports * ports * retained * close.Length;
        return new(
            Functions.Sum(own => FinResponse.BytesOf(Modes, own)) + blocks
                + 16 * steps * ports * retained * _cell.Fins.Length,
            ProductSeconds * (Functions.Sum(own => FinResponse.ProductsOf(Modes, own))
                + steps * (each * _cell.Fins.Length + blocks) / 4
                + 400 * Math.Pow(ports, 3) * close.Sum(own => own.Sites.Length)));
    }

    /// <summary>The orders that may be guided count singly, and the rest as a continuum.</summary>
    private Spectrum SpectrumOf(IncidentVectorWave wave)
    {
        const int MostSingly = 120;
        var (bloch, reciprocal) = (new Complex(wave.Kx, wave.Ky), _cell.Lattice.Reciprocal.Reduced);
        double reach = 1.5 * _plan.Features.HighestIndex + reciprocal.A.Magnitude;
        double Lifted(double size) => _cell.Unpadded.OpenSides.Select(_cell.Unpadded.Permittivity)
            .Where(epsilon => (epsilon - size * size).Magnitude < Grazing * Grazing)
            .Select(epsilon => Math.Sqrt(epsilon.Real + Math.CopySign(Grazing * Grazing, size * size - epsilon.Real)))
            .FirstOrDefault(size);
        double[] sizes =
            [.. reciprocal.Within(-bloch, reach).Select(order => Lifted((bloch + order.At).Magnitude)).Distinct()];
        double[] grazing = [.. _cell.Unpadded.OpenSides.Select(side =>
            sizes.Append(bloch.Magnitude).MinBy(size => Math.Abs(size - _cell.Unpadded.Index(side).Real)))];
        return sizes.Length <= MostSingly ? new(bloch.Magnitude, sizes, reach) : new(bloch.Magnitude, grazing, 0);
    }
}
