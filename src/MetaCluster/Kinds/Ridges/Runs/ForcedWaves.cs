using MetaCluster.Cascades;
using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Ridges.Runs;

/// <summary>What a load forces in a cross-section, and its parts that run right and left in the modes.</summary>
internal sealed class ForcedWaves
{
    private readonly ComplexMatrix _right, _left, _phases;
    private readonly (VerticalWaves Wave, IncidentVectorWave Source, Complex OnFace)? _vector;

    /// <summary>
    /// For a scalar field. A mode's amplitude c obeys c″ + β²c = −β·g·f, with g its value on the lit face. Under
    /// exp(iξx), its part that runs right is g/2(ξ − β), and its part that runs left −g/2(ξ + β).
    /// </summary>
    public ForcedWaves(Modes modes, ComplexMatrix onLitFace, LocalWaves load)
        : this(modes, load)
    {
        for (int q = 0; q < load.Count; q++)
        {
            for (int n = 0; n < modes.Count; n++)
            {
                var half = onLitFace[0, n] * load.Amplitudes[q] / 2;
                _right[q, n] = Over(half, load.Wavenumbers[q] - modes.Wavenumbers[n]);
                _left[q, n] = Over(-half, load.Wavenumbers[q] + modes.Wavenumbers[n]);
            }
        }
    }

    /// <summary>
    /// For a vector field. The sheet of current −2·(n·p, kz·s) sends out the incident wave. What it drives is solved
    /// for directly, since the modes leave out the part of Ex that lies on the sheet itself.
    /// </summary>
    public ForcedWaves(ConicalModes modes, IncidentVectorWave source, double litFace, LocalWaves load)
        : this(modes, load)
    {
        var (wave, (p, s)) = (source.Meridional, source.Jones);
        var onFace = Complex.FromPolarCoordinates(1, wave.Ky * litFace);
        var driven =
            modes.Driven(wave.From, wave.Kx, -2 * onFace * wave.Medium.Index * p, -2 * onFace * Math.Abs(wave.Ky) * s);
        _vector = (driven, source, onFace);
        var (shape, flux) = modes.State(Whole);
        var even = MatrixProduct.Of(modes.Fluxes, shape.Transposed());
        var odd = MatrixProduct.Of(modes.Shapes, flux.Transposed());
        for (int n = 0; n < modes.Count; n++)
        {
            (_right[0, n], _left[0, n]) = ((even[n, 0] + odd[n, 0]) / 2, (even[n, 0] - odd[n, 0]) / 2);
        }
    }

    private ForcedWaves(Modes modes, LocalWaves load) => (Load, _right, _left, _phases) =
        (load, new(load.Count, modes.Count), new(load.Count, modes.Count), new(1, load.Count));

    public LocalWaves Load { get; }

    /// <summary>Writes the parts that run right and left at x.</summary>
    public void At(double x, in ComplexMatrix right, in ComplexMatrix left)
    {
        for (int q = 0; q < Load.Count; q++)
        {
            _phases[0, q] = Load.Phase(q, x);
        }

        MatrixProduct.Set(_phases, _right, right);
        MatrixProduct.Set(_phases, _left, left);
    }

    /// <summary>A component of a vector field on its own unknowns, at x = 0.</summary>
    public Complex[] Whole(FieldComponent component)
    {
        var (wave, source, _) = _vector!.Value;
        return wave.Whole(0, component, source.Meridional.Kx, source.Direction.X, source.Direction.Y);
    }

    /// <summary>The amplitude of each wave at a spot, where the modes have the given values.</summary>
    public Complex[] Read(Spot spot, ComplexMatrix values)
    {
        if (_vector is var (wave, source, onFace))
        {
            // Outside the sheet it is the incident wave's mirror image that leaves, in which these have the wrong sign.
            bool flips = spot.Face == source.Meridional.From
                && spot.Component is FieldComponent.Ez or FieldComponent.Hx or FieldComponent.Hy;
            return
            [
                wave.At(spot)(0, source.Meridional.Kx, source.Direction.X, source.Direction.Y)
                + (flips ? 2 * onFace * BareField.Incident(source, spot.Component) : 0),
            ];
        }

        var amplitudes = new Complex[Load.Count];
        for (int q = 0; q < amplitudes.Length; q++)
        {
            for (int n = 0; n < values.Columns; n++)
            {
                amplitudes[q] += values[0, n] * (_right[q, n] + _left[q, n]);
            }
        }

        return amplitudes;
    }

    /// <summary>A mode that the load does not reach stays at rest, even in step with it.</summary>
    private static Complex Over(Complex a, Complex b) =>
        a == 0 ? 0 : a * Complex.Conjugate(b) * (1 / (b.Real * b.Real + b.Imaginary * b.Imaginary));
}

/// <summary>The forced waves of a load in each cross-section, kept for as long as the segment stays the same.</summary>
internal sealed class Forcing(Basis basis, Load load)
{
    private readonly Dictionary<int, ForcedWaves> _last = [];

    public Load Load => load;

    /// <summary>
    /// A mode of the background that is sent in from the end of the line towards ±x, with its amplitude there.
    /// </summary>
    public (int Mode, int End, Complex Amplitude)? Incoming { get; init; }

    /// <summary>In a cross-section, on the segment that holds x.</summary>
    public ForcedWaves In(int section, double x) =>
        load.At(x) is var waves && _last.TryGetValue(section, out var forced) && ReferenceEquals(forced.Load, waves)
            ? forced
            : _last[section] = load.Vector is { } vector
                ? new((ConicalModes)basis.Modes(section), vector, basis.Stack.Face(load.Side), waves)
                : new(basis.Modes(section), basis.OnFace(section, load.Side), waves);
}
