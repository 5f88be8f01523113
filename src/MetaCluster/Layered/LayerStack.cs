namespace MetaCluster.Layered;

/// <summary>What every cross-section shares, with k = 1 in vacuum and time as exp(−iωt).</summary>
/// <param name="Hz">Whether u is the magnetic field. In a vector field it is not: u is E along the surface.</param>
/// <param name="Thicknesses">Of the layers, from the bottom up.</param>
/// <param name="Height">The y of the top face, as the problem rounds it.</param>
/// <param name="Above">The permittivity of the upper half space.</param>
/// <param name="Below">That of the lower one; null for a perfect mirror.</param>
/// <param name="Bottom">The y of the lowest face, which is 0 unless the stack is padded.</param>
internal sealed record LayerStack(
    bool Hz, double[] Thicknesses, double Height, Complex Above, Complex? Below, double Bottom = 0)
{
    /// <summary>The y of each face, from the bottom up.</summary>
    public double[] Faces { get; } =
    [
        .. Enumerable.Range(0, Thicknesses.Length).Select(i => Bottom + Thicknesses[..i].Sum()), Height,
    ];

    /// <summary>For a vector field, its wavenumber along the edges; null for a scalar one.</summary>
    public double? Transverse { get; init; }

    /// <summary>Of each layer; none if all walls are upright.</summary>
    public Lean[] Leans { get; init; } = [];

    /// <summary>By how much the zones of pillars reach beyond their walls. It is the same for all sizes.</summary>
    public double Margin { get; init; }

    /// <summary>How far beyond its radius at half height a pillar's zone may reach.</summary>
    public double Flare => Leans is [] ? 0 : Runs.Max(Math.Abs) / 2 + Margin;

    /// <summary>
    /// Whether every cross-section but the first is sheared to follow a slant. The last is then the first one's twin.
    /// </summary>
    public bool IsSheared => Array.Exists(Leans, lean => lean.Slant != 0);

    /// <summary>By how much each layer's taper moves the wall at which a ridge starts, from foot to top.</summary>
    public double[] Runs => [.. Thicknesses.Select((thickness, layer) => thickness * LeanOf(layer).Taper)];

    /// <summary>The shear's x on each face. It is 0 at half the height of the lowest layer that slants.</summary>
    public double[] Shifts
    {
        get
        {
            double[] shifts = new double[Faces.Length];
            for (int layer = 0; layer < Leans.Length; layer++)
            {
                shifts[layer + 1] = shifts[layer] + Thicknesses[layer] * Leans[layer].Slant;
            }

            double middle = shifts.FirstOrDefault(shift => shift != 0) / 2;
            return Array.ConvertAll(shifts, shift => shift - middle);
        }
    }

    public bool IsVector => Transverse is not null;

    /// <summary>The sides that have a half space.</summary>
    public Side[] OpenSides => Below is null ? [Side.Above] : [Side.Above, Side.Below];

    /// <summary>s = √(ε − ξ²), with Im s ≥ 0.</summary>
    public static Complex Vertical(Complex permittivity, Complex xi) =>
        Complex.Sqrt(permittivity - xi * xi) is var s && s.Imaginary < 0 ? -s : s;

    public Lean LeanOf(int layer) => Leans is [] ? default : Leans[layer];

    /// <summary>Those of a cross-section, by its number.</summary>
    public double[] ShiftsOf(int section) => section == 0 ? new double[Faces.Length] : Shifts;

    /// <summary>The x at a height of a line that is given on the faces.</summary>
    public double Along(double[] line, double y)
    {
        if (y <= Bottom || y >= Height)
        {
            return line[y <= Bottom ? 0 : ^1];
        }

        int layer = LayerAt(y);
        return double.Lerp(line[layer], line[layer + 1], (y - Faces[layer]) / Thicknesses[layer]);
    }

    /// <summary>The shear's x at any height.</summary>
    public double ShearAt(double y) => IsSheared ? Along(Shifts, y) : 0;

    public Complex Permittivity(Side side) => side == Side.Above ? Above : Below!.Value;

    /// <summary>
    /// A half space's wavenumber in the plane across the edges. For a scalar field that is its index.
    /// </summary>
    public Complex Index(Side side) => Vertical(Permittivity(side), Transverse ?? 0);

    public bool IsTransparent(Side side) =>
        (side == Side.Above ? Above : Below) is { Imaginary: 0, Real: > 0 };

    /// <summary>
    /// The scalar problems that a cross-section holds: its own, or the TE and TM ones of a vector field.
    /// </summary>
    public (LayerStack Stack, CrossSection Section)[] Polarizations(CrossSection section) => IsVector
        ? [(this with { Transverse = null }, section), (this with { Transverse = null, Hz = true }, section.Magnetic)]
        : [(this, section)];

    /// <summary>The y of the outer face on a side.</summary>
    public double Face(Side side) => side == Side.Above ? Height : Bottom;

    /// <summary>The half space at a height, or null inside the layers. A face belongs to what is above it.</summary>
    public Side? SideOf(double y) => y < Bottom ? Side.Below : y >= Height ? Side.Above : null;

    /// <summary>
    /// Whether the field at a height is read from elements: in the layers, or within a radian of a zone.
    /// </summary>
    public bool IsRead(double y) => SideOf(y) is null || (Leans is not [] && y > Bottom - 1 && y < Height + 1);

    /// <summary>The permittivities on the two sides of a face. A mirror shows the image of what is over it.</summary>
    public (Complex Over, Complex Under) Around(CrossSection section, int face)
    {
        var over = face < section.Permittivities.Length ? section.Permittivities[face] : Above;
        return (over, face > 0 ? section.Permittivities[face - 1] : Below ?? over);
    }

    /// <summary>The layer at a height inside the stack.</summary>
    public int LayerAt(double y) => Array.FindLastIndex(Faces, Faces.Length - 2, face => face <= y);

    /// <summary>The p of ∇·(p∇u) + q·u = 0.</summary>
    public Complex P(Complex permittivity) => Hz ? 1 / permittivity : 1;

    /// <summary>Its q.</summary>
    public Complex Q(Complex permittivity) => Hz ? 1 : permittivity;
}
