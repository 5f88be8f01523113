using MetaCluster.Cascades;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Wire;
using MetaCluster.Kinds.Ridges.Faces;
using MetaCluster.Kinds.Ridges.Runs;
using MetaCluster.Layered;

namespace MetaCluster.Kinds.Ridges;

/// <summary>
/// A run of edges. It sends its neighbours only its scattering matrix, and is solved from the waves that enter it.
/// With its stretches, the level and the source, those waves are its whole state: the field is found when asked for.
/// </summary>
internal sealed class ModalBlock(ModalPlan plan, int index) : IRestorable
{
    private readonly Dictionary<Part, Assign> _shares = [];
    private readonly Dictionary<Part, Run> _runs = [];
    private readonly Dictionary<Part, Entering> _entering = [];
    private readonly Dictionary<Part, IField> _fields = [];
    private readonly Dictionary<(Part, Side, FieldComponent), FaceLattice> _lattices = [];
    private Discretise? _setting;
    private Illuminate? _light;
    private Partition? _partition;
    private Discretisation? _level;
    private Forcing? _forcing, _adjoint;

    public int Index => index;

    public Discretisation Level => _level ?? throw new InvalidOperationException("The block has no level yet.");

    public Partition Partition => _partition ?? throw new InvalidOperationException("The block has no source yet.");

    public Source Source => _light!.Source;

    /// <summary>Where the cells of the locally periodic approximation start.</summary>
    public double FirstCell => plan.Grid!.Value.Start(plan.Grid.Value.Over(Level.Geometry).First);

    private Forcing Forcing => _forcing ??= new(Level.Basis, Level.Load(Source)) { Incoming = Incoming() };

    public void Save(Stream destination)
    {
        var w = new WireWriter();
        w.List<Discretise>(_setting is null ? [] : [_setting], setting => setting.Write(w));
        w.List<Illuminate>(_light is null ? [] : [_light], light => light.Write(w));
        w.List([.. _shares.Values], share => share.Write(w));
        w.List(
            [.. _entering.OrderBy(pair => pair.Key)],
            pair => w.Integer((int)pair.Key).Matrix(pair.Value.FromLeft).Matrix(pair.Value.FromRight));
        w.Save(destination);
    }

    public void Load(Stream source)
    {
        var r = WireReader.Load(source);
        Array.ForEach(r.List(() => Ridges.Discretise.Read(r)), Discretise);
        Array.ForEach(r.List(() => Ridges.Illuminate.Read(r)), Illuminate);
        Array.ForEach(r.List(() => Ridges.Assign.Read(r)), Assign);
        foreach (var (part, waves) in r.List(() => (r.Choice<Part>(), new Entering(r.Matrix(), r.Matrix()))))
        {
            Enter(part, waves);
        }
    }

    public void Discretise(Discretise setting) => (_setting, _level) = (setting, plan.Discretise(setting.Setting));

    public void Illuminate(Illuminate light)
    {
        (_light, _partition, _forcing, _adjoint) = (light, Level.Partition(light.Source), null, null);
        _entering.Clear();
        _fields.Clear();
        _lattices.Clear();
    }

    /// <summary>Takes the block's own share of a part, which holds until another comes.</summary>
    public void Assign(Assign share)
    {
        _shares[share.Part] = share;
        _runs.Remove(share.Part);
    }

    public void ReadShare(Part part, int holders)
    {
        Stretches Window(CellGrid grid)
        {
            var (first, end) = grid.Share(Level.Geometry, index, holders);
            return plan.Paged!.Window(grid.Start(first), grid.Start(end), Level.Geometry, plan.Problem.Pages!);
        }

        var share = part == Part.Cells
            ? Window(plan.Grid!.Value)
            : Partition.Paged!.Value.Share(index, holders, plan.Problem.Pages!);
        Assign(new(part, holders, index, [share]));
    }

    public Reduction Reduce(Part part) => RunOf(part).Reduce(ForcingOf(part), ProbeOf(part));

    public void Enter(Part part, Entering entering) => _entering[part] = entering;

    public IField Field(Part part)
    {
        if (!_fields.TryGetValue(part, out var field))
        {
            _fields[part] = field = part == Part.Cells ? Cells(_shares[part]) : Solve(part);
        }

        return field;
    }

    public FaceLattice Lattice(Part part, Side side, FieldComponent component)
    {
        if (!_lattices.ContainsKey((part, side, component)))
        {
            Side[] sides = Level.ObservesAllFaces && !Level.Stack.IsSheared ? Level.Stack.OpenSides : [side];
            var field = Field(part).At(Level.Stack.Face(side));
            var lattices =
                FaceLattice.Of(field, component, sides, Partition.Taper, Array.ConvertAll(sides, Level.Kernel));
            foreach (var (face, lattice) in sides.Zip(lattices))
            {
                _lattices[(part, face, component)] = lattice;
            }
        }

        return _lattices[(part, side, component)];
    }

    /// <summary>A guided source, at the end of the line by which it enters.</summary>
    private (int, int, Complex)? Incoming()
    {
        if (Source is not GuidedSource guided)
        {
            return null;
        }

        var (sent, (start, end)) = (new SentMode(Level, guided), Partition.Taper.Support);
        return (sent.Number, -guided.Direction, sent.At(guided.Direction > 0 ? start : end));
    }

    private LocallyPeriodicField Cells(Assign share)
    {
        var cells = plan.Grid!.Value.Share(Level.Geometry, index, share.Holders);
        return new(Level.Geometry, share.Shares[0], plan.Grid.Value, cells, Level.Cells, Forcing.Load);
    }

    private RunField Solve(Part part)
    {
        // A lone block of a finite device has only open ends, and is told of no waves.
        var run = RunOf(part);
        var entering = _entering.GetValueOrDefault(part) ?? Entering.None(Level.Basis.Count, 2);
        var free = run.Solve(ForcingOf(part), entering, ProbeOf(part));
        return new(
            Level.Basis, run.Stretches, ForcingOf(part), free, Level.Geometry.Period is null && Source is PlaneWave);
    }

    private ResonanceProbe? ProbeOf(Part part) =>
        part == Part.Device && _light!.Probing ? new(Level.Basis, Level.Span.Start, Level.Span.End) : null;

    private Forcing ForcingOf(Part part) =>
        part == Part.Adjoint ? _adjoint ??= Adjoint.ForcingOf(plan.Problem, Level, Source) : Forcing;

    private Run RunOf(Part part)
    {
        part = part == Part.Adjoint ? Part.Device : part;
        if (!_runs.TryGetValue(part, out var run))
        {
            var open = Level.IsOpen(part) ? (index == 0, index == _shares[part].Holders - 1) : default;
            _runs[part] = run = new(Level.Basis, _shares[part].Shares[0], open, _setting!.Factoring);
        }

        return run;
    }
}
