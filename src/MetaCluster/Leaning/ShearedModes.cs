using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Leaning;

/// <summary>
/// The modes of a cross-section on cuts that follow a slant. Those that run back have other shapes, and the two sets
/// are dual to each other, which keeps every scattering matrix symmetric. See (4) of docs/leaning-method.md.
/// </summary>
internal sealed class ShearedModes : Modes
{
    private const double Epsilon = 1.1e-16;

    /// <summary>Over the level's accuracy: the noise in the materials, and what a cascade's rounding may be.</summary>
    private const double Noise = 0.5, MostRounding = 0.1;

    /// <summary>With mixtures, rounding erred by up to this many times the condition; by trial.</summary>
    private const double MixedLoss = 30;

    private readonly ShearedForm _form;
    private readonly bool _isMirrored;
    private ShearedModes _reversed = null!;

    private ShearedModes(ShearedForm form, int count, ShearedWaves waves, ShearedSet own, bool isMirrored)
        : base(count, form.Free)
    {
        (_form, _isMirrored, Condition) = (form, isMirrored, waves.Condition);
        (Whole, Fluxes) = (new(count, form.Strip.Size), new(count, Free.Length));
        waves.Wavenumbers.CopyTo(Wavenumbers, 0);
        own.Whole.CopyTo(Whole);
        Whole.Corner(count, Free.Length).CopyTo(Shapes);
        Entrywise.Set(isMirrored ? -1 : 1, own.Fluxes, Fluxes.Corner(own.Fluxes.Rows, Free.Length));
    }

    public override ComplexMatrix Fluxes { get; }

    /// <summary>
    /// A cascade in the modes loses the square of their condition. Curls lose a power of the shortest length.
    /// </summary>
    public override double Degeneracy => Math.Max(
        Epsilon * Condition * (Mixing is null ? Condition : MixedLoss) / Strip.Bands.Mesh.Rounding,
        Strip.IsVector ? Math.Sqrt(Strip.Bands.Mesh.Rounding / Epsilon) : 0);

    public override Modes Reversed => _reversed;

    public StripForm Strip => _form.Strip;

    /// <summary>Each mode on the unknowns of that, as a row. Those that run back are not mirrored.</summary>
    public ComplexMatrix Whole { get; }

    public static ShearedModes Of(Bands bands, CrossSection section, int count, double accuracy)
    {
        var form = new ShearedForm(bands, section, Noise * accuracy);
        var waves = form.Waves();
        ShearedModes Pair((ShearedSet On, ShearedSet Back) sets)
        {
            ShearedModes on = new(form, count, waves, sets.On, false), back = new(form, count, waves, sets.Back, true);
            (on._reversed, back._reversed) = (back, on);
            return on;
        }

        var modes = Pair(waves.Waves);
        if (Epsilon * waves.Condition * waves.Condition > MostRounding * accuracy)
        {
            ComplexMatrix matrix = ComplexMatrix.Identity(count), inverse = ComplexMatrix.Identity(count);
            waves.Mixing.Matrix.CopyTo(matrix);
            waves.Mixing.Inverse.CopyTo(inverse);
            (modes.Cascaded, modes.Mixing) = (Pair(waves.Mixtures), new(matrix, inverse));
            modes._reversed.Mixing = new(inverse.Transposed(), matrix.Transposed());
        }

        return modes;
    }

    /// <summary>The rows of a matrix's transpose, as <see cref="Sampled.In"/> takes them.</summary>
    public static ComplexMatrix[] Columns(ComplexMatrix rows)
    {
        var columns = rows.Transposed();
        return [.. Enumerable.Range(0, columns.Rows).Select(i => columns.Row(i))];
    }

    public override ComplexMatrix Read(Spot spot)
    {
        var values = Read(spot, Whole);
        Entrywise.Set(_isMirrored && spot.IsOdd ? -1 : 1, values, values);
        return values;
    }

    /// <summary>The same of any waves, a wave a row.</summary>
    public ComplexMatrix Read(Spot spot, ComplexMatrix waves) =>
        Strip.Read(Strip.Elements[0], spot).In(Columns(waves), waves.Rows);

    /// <summary>
    /// What a sheet of current J·exp(iξx) on a face drives: its parts that run right and left, and what those leave
    /// out, which is the part of Ex on the sheet itself.
    /// </summary>
    public (ComplexMatrix Right, ComplexMatrix Left, ComplexMatrix Remainder) Driven(
        Side side, double xi, Complex x, Complex y)
    {
        var (whole, flux) = _form.Driven(side, xi, x, y);
        ComplexMatrix Part(Modes dual, double sign)
        {
            var part = MatrixProduct.Of(whole.Corner(1, Free.Length), dual.Fluxes.Transposed());
            Entrywise.Add(sign, MatrixProduct.Of(flux, dual.Shapes.Transposed()), part);
            Entrywise.Set(0.5, part, part);
            return part;
        }

        ComplexMatrix right = Part(_reversed, 1), left = Part(this, -1), rest = whole.Copy();
        Entrywise.Add(-1, MatrixProduct.Of(right, Whole), rest);
        Entrywise.Add(-1, MatrixProduct.Of(left, _reversed.Whole), rest);
        return (right, left, rest);
    }

    public override (ComplexMatrix Profiles, double[] Masses) Weighed(double face)
    {
        var (mesh, vector, section) = (Strip.Bands.Mesh, Strip.Bands.Vector, Strip.Zone.Columns[0]);
        double[] masses = new ScalarForm(mesh, section).Masses();
        var magnetic = vector?.Permittivities(section)
            .Select((epsilon, i) => vector.Layers[i] < 0 ? 0 : vector.Weights[i].Real / epsilon.Magnitude);
        return (
            ComplexMatrix.Of(Count, Free.Length, (n, i) =>
                i < mesh.Size ? Shapes[n, i] : Fluxes[n, i] / vector!.Weights[i - mesh.Size]),
            [.. masses, .. magnetic ?? []]);
    }

    public override double Power(int mode, IEnumerable<Side> sides) =>
        throw new InvalidOperationException("The waves that leave a device are not sheared.");

    public override string Parity(int mode) => "none";
}
