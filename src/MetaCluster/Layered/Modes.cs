using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Simd;

namespace MetaCluster.Layered;

/// <summary>What a row of the mixtures' amplitudes is multiplied by to give the modes', and the reverse.</summary>
internal sealed record Mixing(ComplexMatrix ToModes, ComplexMatrix FromModes);

/// <summary>
/// The waves V·exp(±iβx) of one cross-section, longest-lived first in each sector. V holds what is continuous at an
/// edge, and is normalised so that its product with its own flux is 1. Then every scattering matrix is symmetric, and a
/// guided wave of amplitude a carries the power |a|².
/// </summary>
internal abstract class Modes
{
    /// <summary>Counts are padded to whole groups of lanes, with modes that have no field and die at once.</summary>
    public const int Group = ComplexLanes.Count;

    private const double Dead = 1e15;

    /// <summary>The half spaces' error can make a guided wave grow, but not by this share of its wavenumber.</summary>
    private const double SlightGrowth = 0.02;

    protected Modes(int count, bool[] free)
    {
        (Count, Free, Shapes) = (count, free, new(count, free.Length));
        Wavenumbers = [.. Enumerable.Repeat(new Complex(0, Dead), count)];
    }

    public int Count { get; }

    /// <summary>β, with Im β ≥ 0 to within the mesh's error.</summary>
    public Complex[] Wavenumbers { get; }

    /// <summary>The same, in groups.</summary>
    public ComplexLanes[] Lanes => field ??= ComplexLanes.Pack(Wavenumbers);

    /// <summary>V, a mode a row.</summary>
    public ComplexMatrix Shapes { get; }

    /// <summary>A mode a row: its product with any V is the amplitude of that mode.</summary>
    public abstract ComplexMatrix Fluxes { get; }

    /// <summary>Which unknowns the cross-section leaves free.</summary>
    public bool[] Free { get; }

    /// <summary>
    /// By how much modes that are nearly one and the same magnify the mesh's rounding; 0 if none are.
    /// </summary>
    public virtual double Degeneracy => 0;

    /// <summary>
    /// The mirror images of those that run towards −x. They are these, unless the cross-section is sheared.
    /// </summary>
    public virtual Modes Reversed => this;

    /// <summary>How far the amplitudes may exceed the field that they add up to.</summary>
    public double Condition { get; protected init; } = 1;

    /// <summary>
    /// The waves between which junctions are taken: these, or mixtures of them if they are nearly dependent.
    /// </summary>
    public Modes Cascaded { get => field ?? this; protected set; }

    /// <summary>Null unless those are mixtures.</summary>
    public Mixing? Mixing { get; protected set; }

    /// <summary>How many modes of a sector are stronger than exp(−depth) after a distance, in whole tiles.</summary>
    public int Retained(Sector sector, double distance, double depth)
    {
        int most = sector.Count, count = Mixing is null ? ComplexMatrix.Tile : most;
        depth += Condition > 1 ? Math.Log(Condition) : 0;
        while (count < most && Wavenumbers[sector.First + count].Imaginary * distance < depth)
        {
            count += ComplexMatrix.Tile;
        }

        return count;
    }

    /// <summary>Turns the cascade's waves that run right and left into the modes' amplitudes, or undoes that.</summary>
    public void Unmix(in ComplexMatrix right, in ComplexMatrix left, bool undo = false)
    {
        if ((Mixing, Reversed.Mixing) is ({ } on, { } back))
        {
            MatrixProduct.Of(right, undo ? on.FromModes : on.ToModes).CopyTo(right);
            MatrixProduct.Of(left, undo ? back.FromModes : back.ToModes).CopyTo(left);
        }
    }

    /// <summary>The value in each mode that runs towards +x, as a row.</summary>
    public abstract ComplexMatrix Read(Spot spot);

    /// <summary>
    /// Each mode's own scalar field as a row, and the share ∫|p|φ² of each unknown in the layers. Each outer face
    /// counts as a layer of the given thickness.
    /// </summary>
    public abstract (ComplexMatrix Profiles, double[] Masses) Weighed(double face);

    /// <summary>
    /// The power of a mode of amplitude 1, which is 1 without loss. Only the given half spaces are counted.
    /// </summary>
    public abstract double Power(int mode, IEnumerable<Side> sides);

    /// <summary>What sets a mode apart from the others: "TE" or "TM", "even" or "odd", or "none".</summary>
    public abstract string Parity(int mode);

    /// <summary>The root that decays towards +x or, if it hardly decays, that carries power that way.</summary>
    /// <param name="square">β².</param>
    /// <param name="magnetic">The shape, normalised by VᵀBV = 1, if it is that of H in a stack with metal.</param>
    public static Complex Outgoing(Complex square, ComplexMatrix? magnetic)
    {
        var beta = Complex.Sqrt(square);
        if (Math.Abs(beta.Imaginary) > SlightGrowth * beta.Real)
        {
            return beta.Imaginary < 0 ? -beta : beta;
        }

        // A plasmon with more flux in the metal than outside runs backwards: VᵀBV = 1 then makes V imaginary.
        var peak = magnetic?.ToArray().MaxBy(z => z.Magnitude) ?? 1;
        return Math.Abs(peak.Imaginary) > Math.Abs(peak.Real) && beta.Imaginary <= 0 ? -beta : beta;
    }

    public static bool HasMetal(LayerStack stack, CrossSection section) =>
        section.Permittivities.Concat(stack.OpenSides.Select(stack.Permittivity)).Any(epsilon => epsilon.Real < 0);
}
