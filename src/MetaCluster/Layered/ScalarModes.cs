using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Simd;

namespace MetaCluster.Layered;

/// <summary>The modes of a scalar field: V is u, and its flux is BVβ.</summary>
internal sealed class ScalarModes : Modes
{
    private readonly Mesh _mesh;
    private readonly ScalarForm _form;
    private readonly ComplexMatrix? _fluxes;

    /// <summary>If `isLean`, the fluxes are not kept, but computed each time that they are asked for.</summary>
    public ScalarModes(Mesh mesh, CrossSection section, bool isLean = false)
        : base(mesh.Sectors.Sum(sector => sector.Count), mesh.Free(section))
    {
        (_mesh, _form) = (mesh, new(mesh, section));
        var (a, b) = _form.Matrices();
        bool mayRunBackwards = mesh.Stack.Hz && HasMetal(mesh.Stack, section);
        foreach (var sector in mesh.Sectors)
        {
            var (squares, shapes) = _form.Solve(a, b, sector);
            Complex[] roots = [.. squares.Select((own, n) => Outgoing(own, mayRunBackwards ? shapes.Row(n) : null))];
            foreach (var (rank, n) in Enumerable.Range(0, roots.Length).OrderBy(n => roots[n].Imaginary).Index())
            {
                Wavenumbers[sector.First + rank] = roots[n];
                RowProduct.Scale(shapes.Row(n), 1 / Complex.Sqrt(roots[n]), Shapes.Row(sector.First + rank));
            }
        }

        _fluxes = isLean ? null : FluxesBy(b);
    }

    public override ComplexMatrix Fluxes => _fluxes ?? FluxesBy(_form.Matrices().B);

    public override ComplexMatrix Read(Spot spot) =>
        Mesh.Read(Shapes, spot.Face is { } side ? _mesh.OnFace(side) : _mesh.At(spot.Height, spot.IsSlope));

    public override (ComplexMatrix Profiles, double[] Masses) Weighed(double face)
    {
        double[] masses = _form.Masses();
        foreach (var side in _mesh.Stack.OpenSides)
        {
            double own = face * _mesh.Stack.P(_mesh.Stack.Permittivity(side)).Magnitude;
            masses = [.. masses.Zip(_mesh.OnFace(side), (layers, weight) => layers + own * weight * weight)];
        }

        return (Shapes, masses);
    }

    /// <summary>Re β·∫p|V|² dy.</summary>
    public override double Power(int mode, IEnumerable<Side> sides)
    {
        var (stack, beta, shape) = (_mesh.Stack, Wavenumbers[mode], Shapes.Row(mode));
        var weighted = MatrixProduct.Of(shape, _form.Matrices(halfSpaces: false).B);
        var integral = ComplexVector.Dot(shape.ToArray(), weighted.ToArray());
        foreach (var side in sides)
        {
            integral += stack.P(stack.Permittivity(side)) * Math.Pow(Read(new(default, side))[0, mode].Magnitude, 2)
                / (2 * LayerStack.Vertical(stack.Permittivity(side), beta).Imaginary);
        }

        return (beta * integral).Real;
    }

    /// <summary>Only a lone film names it, since there it is that of the sheet's two half problems.</summary>
    public override string Parity(int mode) =>
        _mesh.Stack.Faces.Length > 1 ? "none" : _mesh.Sectors.Last(sector => sector.First <= mode).Parity;

    private ComplexMatrix FluxesBy(ComplexMatrix b)
    {
        var fluxes = new ComplexMatrix(Count, Free.Length);
        MatrixProduct.Set(Shapes, b, fluxes);
        Entrywise.Scale(ComplexMatrix.Of(1, Wavenumbers), fluxes, null);
        return fluxes;
    }
}
