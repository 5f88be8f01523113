using MetaCluster.Cascades;
using MetaCluster.Layered;
using MetaCluster.Leaning;
using MetaCluster.Numerics.Dense;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Ridges.Runs;

/// <summary>The sheet of current −2·(n·p, kz·s) on the lit face, which sends out the incident wave.</summary>
internal sealed record CurrentSheet(IncidentVectorWave Source, double Face)
{
    public Complex Along => -2 * OnFace * Source.Meridional.Medium.Index * Source.Jones.P;

    public Complex Across => -2 * OnFace * Math.Abs(Source.Meridional.Ky) * Source.Jones.S;

    public (Complex X, Complex Y) Cartesian => (
        Along * Source.Direction.X - Across * Source.Direction.Y,
        Along * Source.Direction.Y + Across * Source.Direction.X);

    private Complex OnFace => Complex.FromPolarCoordinates(1, Source.Meridional.Ky * Face);

    /// <summary>Outside it, the incident wave's mirror image leaves. This puts right the signs that differ.</summary>
    public Complex Flip(Spot spot) =>
        spot.Face == Source.Meridional.From
            && spot.Component is FieldComponent.Ez or FieldComponent.Hx or FieldComponent.Hy
            ? 2 * OnFace * BareField.Incident(Source, spot.Component)
            : 0;
}

/// <summary>What a load forces in a cross-section, and its parts that run right and left in the modes.</summary>
internal sealed class ForcedWaves
{
    private readonly ComplexMatrix _right, _left, _phases;
    private readonly Modes _modes;
    private readonly CurrentSheet? _sheet;
    private readonly VerticalWaves? _driven;

    /// <summary>On one segment of the load.</summary>
    public ForcedWaves(Basis basis, int section, Load load, LocalWaves waves)
    {
        (Load, _modes, _phases) = (waves, basis.Modes(section), new(1, waves.Count));
        (_right, _left) = (new(waves.Count, _modes.Count), new(waves.Count, _modes.Count));
        if (load.Vector is not { } source)
        {
            var onFace = basis.OnFace(section, load.Side);
            Force(onFace, _modes is ShearedModes ? _modes.Reversed.Read(new(default, load.Side)) : onFace);
            return;
        }

        // What a sheet drives is solved for directly, since the modes leave out the part of Ex that lies on it.
        _sheet = new(source, basis.Stack.Face(load.Side));
        if (_modes is ShearedModes sheared)
        {
            (_right, _left, Rest) = sheared.Driven(load.Side, source.Kx, _sheet.Cartesian.X, _sheet.Cartesian.Y);
            return;
        }

        var modes = (ConicalModes)_modes;
        _driven = modes.Driven(load.Side, source.Meridional.Kx, _sheet.Along, _sheet.Across);
        var (shape, flux) = modes.State(Whole);
        var even = MatrixProduct.Of(modes.Fluxes, shape.Transposed());
        var odd = MatrixProduct.Of(modes.Shapes, flux.Transposed());
        for (int n = 0; n < modes.Count; n++)
        {
            (_right[0, n], _left[0, n]) = ((even[n, 0] + odd[n, 0]) / 2, (even[n, 0] - odd[n, 0]) / 2);
        }
    }

    /// <summary>From a cut's own x to that at which it meets the lit face.</summary>
    public double Shift { get; init; }

    /// <summary>See <see cref="ShearedModes.Driven"/>; null for any other.</summary>
    public ComplexMatrix? Rest { get; }

    public LocalWaves Load { get; }

    /// <summary>Writes the parts that run right and left at x.</summary>
    public void At(double x, in ComplexMatrix right, in ComplexMatrix left)
    {
        for (int q = 0; q < Load.Count; q++)
        {
            _phases[0, q] = Load.Phase(q, x + Shift);
        }

        MatrixProduct.Set(_phases, _right, right);
        MatrixProduct.Set(_phases, _left, left);
    }

    /// <summary>A component of a vector field on its own unknowns, at x = 0.</summary>
    public Complex[] Whole(FieldComponent component)
    {
        var source = _sheet!.Source;
        return _driven!.Whole(0, component, source.Meridional.Kx, source.Direction.X, source.Direction.Y);
    }

    /// <summary>
    /// The amplitude of each wave at a spot, where the modes that run each way have the given values.
    /// </summary>
    public Complex[] Read(Spot spot, ComplexMatrix forward, ComplexMatrix backward)
    {
        if (_driven is not null && _sheet is { Source: var source })
        {
            return [_driven.At(spot)(0, source.Meridional.Kx, source.Direction.X, source.Direction.Y)
                + _sheet.Flip(spot)];
        }

        var amplitudes = new Complex[Load.Count];
        for (int q = 0; q < amplitudes.Length; q++)
        {
            for (int n = 0; n < forward.Columns; n++)
            {
                amplitudes[q] += forward[0, n] * _right[q, n] + backward[0, n] * _left[q, n];
            }
        }

        return Rest is { } rest ? [amplitudes[0] + ((ShearedModes)_modes).Read(spot, rest)[0, 0] + _sheet!.Flip(spot)]
            : amplitudes;
    }

    /// <summary>A mode that the load does not reach stays at rest, even in step with it.</summary>
    private static Complex Over(Complex a, Complex b) =>
        a == 0 ? 0 : a * Complex.Conjugate(b) * (1 / (b.Real * b.Real + b.Imaginary * b.Imaginary));

    /// <summary>
    /// For a scalar field. A mode's amplitude c obeys c″ + β²c = −β·g·f, with g its value on the lit face. Under
    /// exp(iξx), its part that runs right is g/2(ξ − β), and its part that runs left −g/2(ξ + β). Each takes the g of
    /// the mode that runs against it.
    /// </summary>
    private void Force(ComplexMatrix forward, ComplexMatrix backward)
    {
        for (int q = 0; q < Load.Count; q++)
        {
            var half = Load.Amplitudes[q] / 2;
            for (int n = 0; n < _modes.Count; n++)
            {
                _right[q, n] = Over(backward[0, n] * half, Load.Wavenumbers[q] - _modes.Wavenumbers[n]);
                _left[q, n] = Over(-forward[0, n] * half, Load.Wavenumbers[q] + _modes.Wavenumbers[n]);
            }
        }
    }
}
