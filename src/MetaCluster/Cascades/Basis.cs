using System.Collections.Concurrent;
using MetaCluster.Layered;
using MetaCluster.Leaning;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Cascades;

/// <summary>
/// The mesh of one level, and the modes and junctions on it. Each is computed once, when first needed, and is shared
/// by all the blocks of a process.
/// </summary>
internal sealed class Basis
{
    /// <summary>The share of its distance by which a resonance may be misplaced; with a margin for the probe.</summary>
    private const double MostDetuning = 0.1;

    /// <summary>Where the junctions would take more bytes than this, they are not kept.</summary>
    private const double MostKept = 512 << 20;

    private readonly Lazy<Modes>[] _modes;
    private readonly ConcurrentDictionary<(int, int), Lent<Junction>> _lent = [];
    private readonly ConcurrentDictionary<(int, int), Lazy<Junction[]>> _junctions = [];
    private readonly ConcurrentDictionary<Junction, ShiftedJunction?[]> _shifted =
        new(ReferenceEqualityComparer.Instance);
    private readonly ConcurrentDictionary<(int, Spot), ComplexMatrix> _faces = [];
    private readonly ConcurrentDictionary<Modes, Lazy<ComplexMatrix>> _noise = [];
    private readonly ConcurrentDictionary<(int, int, Zone), Lazy<LeaningWall>> _walls = [];
    private readonly ConcurrentDictionary<Zone, ZoneMesh> _zoneMeshes = [];
    private readonly Lazy<Bands> _bands;
    private readonly bool _isRead;

    public Basis(Geometry geometry, Features features, Spectrum spectrum, double[] observed, MeshLevel meshLevel)
    {
        (Sections, Features, MeshLevel) = (geometry.Sections, features, meshLevel);
        var stack = geometry.Stack;
        Chains = stack.OpenSides.ToDictionary(
            side => side, side => new AbsorbingChain(stack, side, Sections[0], features, spectrum).Lengths(meshLevel));
        var elements = new LayerElements(stack, features, observed, meshLevel);
        Mesh = new(geometry, elements, side => Chains[side]);
        Detuning = elements.Accuracy * Math.Pow(features.HighestIndex, 2);
        var vector = VectorMesh = stack.IsVector ? new VectorMesh(Mesh) : null;
        Sectors = vector is null ? Mesh.Sectors : [ConicalModes.Sector(vector)];
        IsCrowded = features.Slices.Length > 0 && 4 * 16.0 * Count * Count * Sections.Length > MostKept;
        (_bands, _isRead) = (new(() => new(Mesh, vector)), observed.Length > 0);
        Modes Solve(CrossSection section, int number) =>
            number > 0 && stack.IsSheared ? ShearedModes.Of(_bands.Value, section, Count, meshLevel.Accuracy)
            : vector is null ? new ScalarModes(Mesh, section, isLean: IsCrowded)
            : new ConicalModes(vector, section, meshLevel.Accuracy / 4);
        _modes = [.. Sections.Select((section, number) => new Lazy<Modes>(() => Solve(section, number)))];
    }

    public CrossSection[] Sections { get; }

    public Features Features { get; }

    public MeshLevel MeshLevel { get; }

    public Mesh Mesh { get; }

    /// <summary>Null for a scalar field.</summary>
    public VectorMesh? VectorMesh { get; }

    public LayerStack Stack => Mesh.Stack;

    /// <summary>The lengths of each half space's elements.</summary>
    public Dictionary<Side, Complex[]> Chains { get; }

    /// <summary>
    /// Whether slices make so many cross-sections that only their modes are kept. A junction then lasts as long as the
    /// factors that hold it. No digit changes.
    /// </summary>
    public bool IsCrowded { get; }

    /// <summary>The largest <see cref="Modes.Condition"/>. Only sheared modes are found to tell it.</summary>
    public double Condition => Sheared.Select(modes => modes.Condition).Append(1).Max();

    /// <summary>Whether any cross-section is cascaded in mixtures of its modes.</summary>
    public bool IsMixed => Sheared.Any(modes => modes.Mixing is not null);

    /// <summary>The length of a row of amplitudes.</summary>
    public int Count => Sectors[^1].First + Sectors[^1].Count;

    public Sector[] Sectors { get; }

    /// <summary>The number of modes, without those that pad the count.</summary>
    public int Unknowns => Mesh.Size + (VectorMesh?.Points ?? 0);

    /// <summary>
    /// What the modes and junctions take, at most: in practice few cross-sections meet more than two others.
    /// </summary>
    public double Bytes => 16.0 * Count * Count * (10 * Sections.Length + 2)
        + _shifted.Count * ShiftedJunction.Bytes(Sectors[0].Count)
        + _walls.Values.Where(wall => wall.IsValueCreated).Sum(wall => 2 * wall.Value.Zone.Bytes);

    /// <summary>The change of permittivity that the mesh's error is worth, at most: the error of a mode's β².</summary>
    public double Detuning { get; }

    private IEnumerable<Modes> Sheared => Stack.IsSheared ? _modes.Skip(1).Select(modes => modes.Value) : [];

    /// <summary>Whether the mesh tells on which side a resonance of this gain lies, and about how far.</summary>
    public bool Places(double gain) => gain * Detuning < MostDetuning;

    /// <summary>A bound on that, before the mesh is made. The error of slices may fall slowly.</summary>
    public static double Detuned(MeshLevel meshLevel, Features features) => Math.Pow(features.HighestIndex, 2)
        * (features.Slices is [] ? meshLevel.Accuracy
            : meshLevel.First / Math.Pow(SliceElements.LeastGain, meshLevel.Step));

    public Modes Modes(int section) => _modes[section].Value;

    /// <summary>An edge's scattering matrix in each sector.</summary>
    public Junction[] Junctions(int left, int right)
    {
        var key = left == right ? default : (left, right);
        return IsCrowded
            ? _lent.GetOrAdd(key, static (pair, basis) => new(() => basis.Join(pair)), this).Value
            : _junctions.GetOrAdd(key, static (pair, basis) => new(() => basis.Join(pair)), this).Value;
    }

    /// <summary>Those of the edge or the zone that ends a stretch.</summary>
    public Junction[] Junctions(Stretches stretches, int stretch) => Wall(stretches, stretch)?.Junctions
        ?? Junctions(stretches.Sections[stretch], stretches.Sections[stretch + 1]);

    /// <summary>The straight zone that ends a stretch, if one does.</summary>
    public LeaningWall? Wall(Stretches stretches, int stretch) => stretches.ZoneOf(stretch) is { } zone
        ? _walls.GetOrAdd(
            (stretches.Sections[stretch], stretches.Sections[stretch + 1], zone),
            static (key, basis) => new(() => new(
                basis.Condense(key.Item3, basis.Stack.Transverse ?? 0, 0, isLit: true),
                basis.Modes(key.Item1),
                basis.Modes(key.Item2))),
            this).Value
        : null;

    public ZoneMesh MeshOf(Zone zone) =>
        _zoneMeshes.GetOrAdd(zone, _ => new(zone, Stack, Features, MeshLevel, _isRead));

    /// <summary>A zone with a wavenumber along its walls and a curvature, both on its right.</summary>
    public StripForm FormOf(Zone zone, double transverse, double curvature) =>
        new(_bands.Value, zone, MeshOf(zone).Elements, transverse, curvature);

    /// <summary>The same, condensed. It is not kept.</summary>
    public CondensedZone Condense(Zone zone, double transverse, double curvature, bool isLit) =>
        new(FormOf(zone, transverse, curvature), MeshOf(zone), isLit);

    /// <summary>A junction for so many retained modes on its left. Threads that race make the same.</summary>
    public ShiftedJunction Shifted(Junction junction, int retained, bool negative)
    {
        var known = _shifted.GetOrAdd(junction, static key => new ShiftedJunction?[key.Left.Rows + 2]);
        return known[retained + (negative ? 1 : 0)] ??=
            new(junction, retained, (negative ? -1 : 1) * ShiftedJunction.Shift(MeshLevel.Accuracy));
    }

    /// <summary>The value of each mode on an outer face. That of u is also its share of a load there.</summary>
    public ComplexMatrix OnFace(int section, Side side, FieldComponent component = FieldComponent.U) =>
        _faces.GetOrAdd((section, new(component, side)), key => Modes(section).Read(key.Item2));

    /// <summary>See <see cref="ResonanceProbe.Readings"/>.</summary>
    public ComplexMatrix Noise(Modes modes) => _noise
        .GetOrAdd(modes, static (own, basis) => new(() => ResonanceProbe.Readings(basis, own)), this).Value;

    private Junction[] Join((int Left, int Right) pair) => pair.Left > pair.Right && !Stack.IsSheared
        ? Array.ConvertAll(Junctions(pair.Right, pair.Left), junction => junction.Reversed)
        : Array.ConvertAll(Sectors, sector => pair.Left == pair.Right
            ? Junction.Through(sector.Count)
            : Stack.IsSheared ? LeaningWall.Between(Modes(pair.Left), Modes(pair.Right))
            : Edge.Between(Modes(pair.Left), Modes(pair.Right), sector));
}
