using System.Collections.Concurrent;
using MetaCluster.Cascades;
using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Kinds.Rings;

/// <summary>
/// One cross-section as cylindrical waves see it. Its columns are the modes, and then the TE and the TM part of what
/// each Bessel wave of a source drives. On a wall of radius r, the shapes (Eθ, Ez) and the fluxes (Hz, Hθ) are those of
/// a straight edge plus n/r times a part that couples TE and TM.
/// </summary>
internal sealed class CylinderModes
{
    private readonly VerticalWaves[] _driven;
    private readonly double[] _kappas;
    private readonly Side _lit;
    private readonly Complex _index;
    private readonly ConcurrentDictionary<Spot, Cylindrical[]> _readings = [];
    private readonly ComplexMatrix _shapes, _turnedShapes, _fluxes, _turnedFluxes;
    private readonly Lazy<ComplexMatrix> _coupling;

    /// <summary>For each driven wave: the shapes and the fluxes that go with Z, with u_r and with u_θ.</summary>
    private readonly ComplexMatrix _drivenShapes, _drivenFluxes;

    /// <summary>The basis has a transverse wavenumber of 0. `waves` are as in a <see cref="BesselSource"/>.</summary>
    public CylinderModes(Basis basis, int section, Side lit, (double Kappa, double Vertical, Complex Weight)[] waves)
    {
        var (modes, mesh) = (Modes = (ConicalModes)basis.Modes(section), basis.VectorMesh!);
        var (size, beta, index) = (mesh.Mesh.Size, modes.Wavenumbers, basis.Stack.Index(lit));
        var (ex, hx) = (modes.Whole(FieldComponent.Ex), modes.Whole(FieldComponent.Hx));
        TurnedFluxes = ComplexMatrix.Of(modes.Count, modes.Free.Length, (k, i) =>
            i < size ? 0 : hx[k, i - size] * mesh.Weights[i - size] / beta[k]);
        (_shapes, _fluxes, _turnedFluxes) =
            (modes.Shapes.Transposed(), modes.Fluxes.Transposed(), TurnedFluxes.Transposed());
        _turnedShapes = ComplexMatrix.Of(modes.Free.Length, modes.Count, (i, k) => i < size ? ex[k, i] / beta[k] : 0);
        TurnedShapes = _turnedShapes.Transposed();
        _coupling = new(() => MatrixProduct.Of(TurnedShapes, _fluxes));

        (_kappas, _lit, _index) = ([.. waves.Select(wave => wave.Kappa)], lit, index);
        _driven = Array.ConvertAll(waves, wave =>
            modes.Driven(lit, wave.Kappa, -2 * index * wave.Weight, -2 * wave.Vertical * wave.Weight));
        (_drivenShapes, _drivenFluxes) = (new(3 * waves.Length, _shapes.Rows), new(3 * waves.Length, _shapes.Rows));
        for (int row = 0; row < _drivenShapes.Rows; row++)
        {
            var (wave, part) = Math.DivRem(row, 3);
            var (shape, flux) = modes.State(component => _driven[wave].Whole(
                0,
                component,
                part == 0 ? _kappas[wave] : 0,
                part == 1 ? 1 : 0,
                part == 2 ? 1 : 0));
            shape.CopyTo(_drivenShapes.Row(row));
            flux.CopyTo(_drivenFluxes.Row(row));
        }
    }

    public ConicalModes Modes { get; }

    /// <summary>The modes and the driven parts.</summary>
    public int Columns => Modes.Count + 2 * _driven.Length;

    /// <summary>What n/r multiplies in the fluxes, a mode a row.</summary>
    public ComplexMatrix TurnedFluxes { get; }

    /// <summary>The same in the shapes.</summary>
    public ComplexMatrix TurnedShapes { get; }

    /// <summary>That as a row of the modes' shapes on a straight edge.</summary>
    public ComplexMatrix Coupling => _coupling.Value;

    /// <summary>
    /// E or H of each column's plane wave along x, for a spot of Ex or of Hx. The background's driven waves are taken
    /// from the driven ones.
    /// </summary>
    public Cylindrical[] Departure(Spot spot, CylinderModes background) => _readings.GetOrAdd(spot, _ =>
    {
        Complex[] Read(int axis)
        {
            var (one, values) = (spot with { Component = spot.Component + axis }, new Complex[Columns]);
            Modes.Read(one).ToArray().CopyTo(values, 0);
            for (int wave = 0; wave < _driven.Length; wave++)
            {
                values[Driven(wave, one.Component)] = _driven[wave].At(one)(0, _kappas[wave], 1, 0)
                    - background._driven[wave].At(one)(0, _kappas[wave], 1, 0);
            }

            return values;
        }

        Complex[] x = Read(0), y = Read(1);
        return [.. Read(2).Select((z, k) => Cylindrical.Planar(x[k], y[k], z))];
    });

    /// <summary>A component of those plane waves on its own unknowns, a column a row.</summary>
    public ComplexMatrix Whole(FieldComponent component)
    {
        var modes = Modes.Whole(component);
        var whole = new ComplexMatrix(Columns, modes.Columns);
        modes.CopyTo(whole);
        for (int wave = 0; wave < _driven.Length; wave++)
        {
            ComplexMatrix.Of(1, _driven[wave].Whole(0, component, _kappas[wave], 1, 0))
                .CopyTo(whole.Row(Driven(wave, component)));
        }

        return whole;
    }

    /// <summary>
    /// The driven field on a wall, in the modes' shapes and in their fluxes: for each load, a row for each row of
    /// weights. Those are Z, u_r and u_θ of each Bessel wave, and `turn` is n/r.
    /// </summary>
    public (ComplexMatrix Even, ComplexMatrix Odd) Forced(Jones[] loads, ComplexMatrix weights, double turn)
    {
        ComplexMatrix Project(ComplexMatrix state, ComplexMatrix straight, ComplexMatrix turned)
        {
            var sum = MatrixProduct.Of(state, straight);
            Entrywise.Add(turn, MatrixProduct.Of(state, turned), sum);
            return sum;
        }

        return (
            Project(MatrixProduct.Of(Weighted(loads, weights, true), _drivenShapes), _fluxes, _turnedFluxes),
            Project(MatrixProduct.Of(Weighted(loads, weights, false), _drivenFluxes), _shapes, _turnedShapes));
    }

    /// <summary>
    /// The shape on a wall, from what multiplies each mode's; with that of a load, if it has weights.
    /// </summary>
    public ComplexMatrix Shape(ComplexMatrix even, double turn, Jones load, ComplexMatrix? weights)
    {
        var shape = MatrixProduct.Of(even, Modes.Shapes);
        Entrywise.Add(turn, MatrixProduct.Of(even, TurnedShapes), shape);
        if (weights is { } own)
        {
            MatrixProduct.Add(Weighted([load], own, true), _drivenShapes, shape);
        }

        return shape;
    }

    /// <summary>E or H that a load drives at a spot, as in <see cref="Departure"/>, at any radius.</summary>
    public Func<double, Cylindrical> Driven(Spot spot, BesselSource source, Jones load)
    {
        Complex Read(int wave, FieldComponent component) => (Driven(wave, component) % 2 == 0 ? load.S : load.P)
            * _driven[wave].At(spot with { Component = component })(0, _kappas[wave], 1, 0);
        Cylindrical[] planar = [.. _kappas.Select((_, wave) =>
            Cylindrical.Planar(
                Read(wave, spot.Component), Read(wave, spot.Component + 1), Read(wave, spot.Component + 2)))];
        return r => planar.Zip(_kappas, (own, kappa) => own * source.Wave(kappa * r)).Aggregate((a, b) => a + b);
    }

    /// <summary>The sheet of current that drives it, as a load.</summary>
    public ZoneLoad Sheet(BesselSource source, Jones load) => new(_lit, radii => Array.ConvertAll(radii, r =>
    {
        var current = source.Waves.Select(wave => -2 * wave.Weight
            * Cylindrical.Planar(_index * load.P, wave.Vertical * load.S, 0) * source.Wave(wave.Kappa * r))
                .Aggregate((a, b) => a + b);
        return (-Complex.ImaginaryOne * current.Radial, Complex.ImaginaryOne * current.Azimuthal);
    }));

    /// <summary>In the shapes, TE has the part with u_r alone. In the fluxes it is TM.</summary>
    private static ComplexMatrix Weighted(Jones[] loads, ComplexMatrix weights, bool shapes) =>
        ComplexMatrix.Of(loads.Length * weights.Rows, weights.Columns, (row, i) => weights[row % weights.Rows, i]
            * (i % 3 == 1 == shapes ? loads[row / weights.Rows].S : loads[row / weights.Rows].P));

    /// <summary>The column of a driven wave that has a component: a TE wave along x has Ey, Hx and Hz.</summary>
    private int Driven(int wave, FieldComponent component) => Modes.Count + 2 * wave
        + (component is FieldComponent.Ey or FieldComponent.Hx or FieldComponent.Hz ? 0 : 1);
}
