using System.Collections.Concurrent;
using MetaCluster.Layered;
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
    private readonly Lazy<ComplexMatrix>[] _noise;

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
        Modes Solve(CrossSection section) => vector is null
            ? new ScalarModes(Mesh, section, isLean: IsCrowded)
            : new ConicalModes(vector, section, meshLevel.Accuracy / 4);
        _modes = [.. Sections.Select(section => new Lazy<Modes>(() => Solve(section)))];
        _noise = [.. Sections.Select((_, i) => new Lazy<ComplexMatrix>(() => ResonanceProbe.Readings(this, i)))];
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

    /// <summary>The length of a row of amplitudes.</summary>
    public int Count => Sectors[^1].First + Sectors[^1].Count;

    public Sector[] Sectors { get; }

    /// <summary>The number of modes, without those that pad the count.</summary>
    public int Unknowns => Mesh.Size + (VectorMesh?.Points ?? 0);

    /// <summary>
    /// What the modes and junctions take, at most: in practice few cross-sections meet more than two others.
    /// </summary>
    public double Bytes => 16.0 * Count * Count * (10 * Sections.Length + 2)
        + _shifted.Count * ShiftedJunction.Bytes(Sectors[0].Count);

    /// <summary>The change of permittivity that the mesh's error is worth, at most: the error of a mode's β².</summary>
    public double Detuning { get; }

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

    /// <summary>One of those, for so many retained modes on its left. Threads that race make the same.</summary>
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
    public ComplexMatrix Noise(int section) => _noise[section].Value;

    private Junction[] Join((int Left, int Right) pair) => pair.Left > pair.Right
        ? Array.ConvertAll(Junctions(pair.Right, pair.Left), junction => junction.Reversed)
        : Array.ConvertAll(Sectors, sector => pair.Left == pair.Right
            ? Junction.Through(sector.Count)
            : Edge.Between(Modes(pair.Left), Modes(pair.Right), sector));
}
