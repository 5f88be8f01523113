using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Simd;

namespace MetaCluster.Layered;

/// <summary>
/// The TE and TM modes, turned so that all have one wavenumber along the edges. V is (Ey, Ez), and its flux is (Hz, Hy)
/// with their mass matrices. See (9) of docs/structure-method.md.
/// </summary>
internal sealed class ConicalModes : Modes
{
    /// <summary>Near β = 0, rounding erred by up to this many times the mesh's, times ky²/β².</summary>
    private const double Magnified = 20;

    /// <summary>At the sharpest metal corners it erred by up to this many times the mesh's, times ky².</summary>
    private const double AtCorners = 300;

    private readonly VectorMesh _mesh;
    private readonly VectorForm _form;
    private readonly VerticalWaves _waves;
    private readonly int _electric;

    /// <summary>For each mode: its vertical wave, the factor that normalises it, its β, and its direction.</summary>
    private readonly (int Wave, Complex Scale, Complex Beta, Complex Ux, Complex Uy)[] _modes;

    /// <param name="mesh">The mesh.</param>
    /// <param name="section">The cross-section.</param>
    /// <param name="least">
    /// Where β vanishes, a TE and a TM mode turn into one. So if any |β²| is below this, the layers get that much loss.
    /// </param>
    public ConicalModes(VectorMesh mesh, CrossSection section, double least)
        : base(Sector(mesh).Count, [.. mesh.Mesh.Free(section), .. Enumerable.Repeat(true, mesh.Points)])
    {
        (_mesh, _form, Fluxes) = (mesh, new(mesh, section), new(Count, Free.Length));
        (_waves, _electric) = _form.Modes();
        double transverse = mesh.Mesh.Stack.Transverse!.Value;

        // Any less would cost more in rounding than it gains.
        least = Math.Max(least, Math.Abs(transverse) * Math.Sqrt(Magnified * mesh.Mesh.Rounding / 8));
        if (_waves.Squares.Any(square => square.Magnitude < least))
        {
            Complex[] lossy = [.. section.Permittivities.Select(epsilon => epsilon + new Complex(0, least))];
            (_waves, _electric) = (_form = new(mesh, section with { Permittivities = lossy })).Modes();
        }

        bool metal = HasMetal(mesh.Mesh.Stack, section);
        Complex[] along =
        [
            .. _waves.Squares.Select((square, n) =>
                Outgoing(square - transverse * transverse, metal && n >= _electric ? _waves.H.Row(n) : null)),
        ];

        // The product of V and its flux is then 1: before, it is q for TE and −q for TM.
        _modes =
        [
            .. from n in Enumerable.Range(0, along.Length)
               orderby along[n].Imaginary
               let beta = Complex.Sqrt(_waves.Squares[n])
               select (n, 1 / Complex.Sqrt(n < _electric ? along[n] : -along[n]), beta, along[n] / beta,
                   transverse / beta),
        ];
        foreach (var (row, mode) in _modes.Index())
        {
            Wavenumbers[row] = along[mode.Wave];
            var (shape, flux) = State(component => Whole(row, component));
            shape.CopyTo(Shapes.Row(row));
            flux.CopyTo(Fluxes.Row(row));
        }
    }

    public override ComplexMatrix Fluxes { get; }

    public override double Degeneracy => Math.Max(
        Magnified * _modes.Max(mode => Math.Pow(mode.Uy.Magnitude, 2)),
        AtCorners * Math.Pow(_mesh.Mesh.Stack.Transverse!.Value, 2));

    /// <summary>TE and TM meet at every edge, so all modes are in one.</summary>
    public static Sector Sector(VectorMesh mesh) => Layered.Sector.Of(mesh.Mesh.Size + mesh.Points, null)[0];

    /// <summary>As <see cref="VectorForm.Driven"/>.</summary>
    public VerticalWaves Driven(Side side, double kappa, Complex along, Complex across) =>
        _form.Driven(side, kappa, along, across);

    /// <summary>V and its flux as rows, from the components of any wave on their own unknowns.</summary>
    public (ComplexMatrix Shape, ComplexMatrix Flux) State(Func<FieldComponent, Complex[]> whole)
    {
        var vertical = MatrixProduct.Of(ComplexMatrix.Of(1, whole(FieldComponent.Hz)), _form.PlainMass);
        return (
            ComplexMatrix.Of(1, [.. whole(FieldComponent.Ey), .. whole(FieldComponent.Ez)]),
            ComplexMatrix.Of(
                1, [.. vertical.ToArray(), .. whole(FieldComponent.Hy).Zip(_mesh.Weights, Complex.Multiply)]));
    }

    /// <summary>A component on its own unknowns, a mode a row.</summary>
    public ComplexMatrix Whole(FieldComponent component)
    {
        Complex[][] rows = [.. _modes.Select((_, row) => Whole(row, component))];
        return ComplexMatrix.Of(Count, rows[0].Length, (row, i) => row < rows.Length ? rows[row][i] : 0);
    }

    public override ComplexMatrix Read(Spot spot)
    {
        var (read, values) = (_waves.At(spot), new ComplexMatrix(1, Count));
        foreach (var (row, (wave, scale, beta, ux, uy)) in _modes.Index())
        {
            values[0, row] = scale * read(wave, beta, ux, uy);
        }

        return values;
    }

    public override (ComplexMatrix Profiles, double[] Masses) Weighed(double face)
    {
        double[] electric = new ScalarForm(_mesh.Mesh, _waves.Section).Masses();
        double[] magnetic = [.. _mesh.Weights.Select((weight, i) => _mesh.Layers[i] < 0 ? 0 : weight.Real)];
        foreach (var (point, _, nodes) in _mesh.Mesh.Stack.OpenSides.Select(_mesh.Beside))
        {
            (electric[nodes[0].Unknown], magnetic[point]) = (electric[nodes[0].Unknown] + face, face);
        }

        // A mode whose β is below the transverse wavenumber has a far larger field than its a or h.
        Complex Entry(int row, int i) => row >= _modes.Length ? 0
            : _modes[row].Scale / Math.Max(1, _modes[row].Uy.Magnitude)
            * (i < electric.Length ? _waves.A[_modes[row].Wave, i] : _waves.H[_modes[row].Wave, i - electric.Length]);
        return (
            ComplexMatrix.Of(Count, Free.Length, Entry),
            [.. electric, .. magnetic.Zip(_waves.Permittivities, (mass, epsilon) => mass / epsilon.Magnitude)]);
    }

    /// <summary>Re ∫ (Ey·H̄z − Ez·H̄y) dz.</summary>
    public override double Power(int mode, IEnumerable<Side> sides)
    {
        Complex[] layers = [.. _mesh.Layers.Select(layer => layer < 0 ? Complex.Zero : 1)];
        var weighted =
            MatrixProduct.Of(ComplexMatrix.Of(1, Whole(mode, FieldComponent.Ey)), _mesh.Mass(layers, _ => 0));
        Complex[] vertical = [.. Whole(mode, FieldComponent.Ez).Select((e, i) => e * layers[i] * _mesh.Weights[i])];
        var integral = ComplexVector.Dot(Whole(mode, FieldComponent.Hz), weighted.ToArray())
            - ComplexVector.Dot(Whole(mode, FieldComponent.Hy), vertical);
        foreach (var side in sides)
        {
            Complex On(FieldComponent component) => Read(new(component, side))[0, mode];
            var ez = On(FieldComponent.Ez) + Complex.ImaginaryOne * Wavenumbers[mode] * On(FieldComponent.EzCarrier);
            integral += (On(FieldComponent.Ey) * Complex.Conjugate(On(FieldComponent.Hz))
                    - ez * Complex.Conjugate(On(FieldComponent.Hy)))
                / (2 * LayerStack.Vertical(_mesh.Mesh.Stack.Permittivity(side), _modes[mode].Beta).Imaginary);
        }

        return integral.Real;
    }

    public override string Parity(int mode) => IsElectric(mode) ? "TE" : "TM";

    public bool IsElectric(int mode) => mode < _modes.Length && _modes[mode].Wave < _electric;

    private Complex[] Whole(int row, FieldComponent component)
    {
        var (wave, scale, beta, ux, uy) = _modes[row];
        return Array.ConvertAll(_waves.Whole(wave, component, beta, ux, uy), value => scale * value);
    }
}
