using MetaCluster.Distributed.Wire;

namespace MetaCluster;

/// <summary>A point of the plane, in the unit of the wavelength. A sheet is y = 0.</summary>
public readonly record struct Point(double X, double Y);

/// <summary>A point of space, in the unit of the wavelength. The surface is the x–y plane, and z is up.</summary>
internal readonly record struct Location(double X, double Y, double Z);

/// <summary>
/// The electric field of a plane wave in space, in the problem's time convention. With κ̂ its direction along the
/// surface, s is along ẑ × κ̂, and p is the unit vector whose part along the surface is cos θ·κ̂.
/// </summary>
internal readonly record struct Jones(Complex P, Complex S)
{
    public double Intensity => P.Magnitude * P.Magnitude + S.Magnitude * S.Magnitude;
}

/// <summary>A side of the scatterer.</summary>
public enum Side
{
    /// <summary>y &gt; 0.</summary>
    Above,

    /// <summary>y &lt; 0.</summary>
    Below,
}

/// <summary>An incident field.</summary>
public abstract class Source
{
    private protected Source()
    {
    }

    /// <summary>The side that is lit, on which waves count as reflected.</summary>
    public abstract Side From { get; }

    /// <summary>In three dimensions: the Jones vector of a plane wave or a beam.</summary>
    internal Jones Field => Central?.Jones ?? default;

    /// <summary>The plane wave along its axis. A line source and a guided wave have none.</summary>
    internal PlaneWave? Central => this switch
    {
        PlaneWave wave => wave,
        GaussianBeam beam => new(beam.Angle, From) { Azimuth = beam.Azimuth, Jones = beam.Jones },
        FlatBeam beam => beam.Wave,
        _ => null,
    };

    /// <exception cref="InvalidDataException">The data are those of no source.</exception>
    internal static Source Read(WireReader r) => r.Text() switch
    {
        nameof(PlaneWave) => ReadWave(r),
        nameof(GaussianBeam) => new GaussianBeam(r.Number(), r.Number(), new(r.Number(), r.Number()), r.Choice<Side>())
        {
            Jones = new(r.Complex(), r.Complex()),
            Azimuth = r.Number(),
            Across = r.Number(),
        },
        nameof(FlatBeam) => new FlatBeam(ReadWave(r), r.Flag() ? r.Number() : null, r.Flag() ? r.Number() : null),
        nameof(LineSource) => new LineSource(new(r.Number(), r.Number())),
        nameof(GuidedSource) => new GuidedSource(r.Integer(), r.Flag() ? 1 : -1),
        _ => throw new InvalidDataException("The source is of an unknown kind."),
    };

    /// <summary>The same source with another <see cref="Central"/> wave.</summary>
    internal Source Along(PlaneWave wave) => this switch
    {
        GaussianBeam beam => new GaussianBeam(beam.Waist, wave.Angle, beam.Focus, wave.From)
        {
            Jones = wave.Jones,
            Azimuth = wave.Azimuth,
            Across = beam.Across,
        },
        FlatBeam beam => new FlatBeam(wave, beam.Width, beam.Length),
        _ => wave,
    };

    /// <summary>The source as plain data, for other nodes and for blocks.</summary>
    internal WireWriter Write(WireWriter w) => this switch
    {
        PlaneWave wave => WriteWave(w.Text(nameof(PlaneWave)), wave),
        GaussianBeam beam => w.Text(nameof(GaussianBeam))
            .Number(beam.Waist).Number(beam.Angle).Number(beam.Focus.X).Number(beam.Focus.Y).Integer((int)From)
            .Complex(beam.Jones.P).Complex(beam.Jones.S).Number(beam.Azimuth).Number(beam.Across),
        FlatBeam beam => WriteWave(w.Text(nameof(FlatBeam)), beam.Wave)
            .Optional(beam.Width, width => w.Number(width)).Optional(beam.Length, length => w.Number(length)),
        LineSource line => w.Text(nameof(LineSource)).Number(line.Position.X).Number(line.Position.Y),
        GuidedSource guided => w.Text(nameof(GuidedSource)).Integer(guided.Mode).Flag(guided.Direction > 0),
        _ => throw new InvalidOperationException("The source is of an unknown kind."),
    };

    private static PlaneWave ReadWave(WireReader r) =>
        new(r.Number(), r.Choice<Side>()) { Azimuth = r.Number(), Jones = new(r.Complex(), r.Complex()) };

    private static WireWriter WriteWave(WireWriter w, PlaneWave wave) =>
        w.Number(wave.Angle).Integer((int)wave.From).Number(wave.Azimuth).Complex(wave.Jones.P).Complex(wave.Jones.S);
}

/// <summary>A plane wave of amplitude 1 and phase 0 at the origin.</summary>
public sealed class PlaneWave(double angle = 0, Side from = Side.Above) : Source
{
    /// <summary>Degrees from the normal, positive when the wave travels towards +x.</summary>
    public double Angle { get; } = angle;

    /// <summary>In three dimensions: degrees from x towards y of its direction along the surface, κ̂.</summary>
    internal double Azimuth { get; init; }

    /// <summary>In three dimensions: its electric field at the origin.</summary>
    internal Jones Jones { get; init; }

    /// <inheritdoc/>
    public override Side From { get; } = from;
}

/// <summary>
/// Plane waves at Angle + φ, |φ| &lt; 90°, weighted by cos φ·exp(−(k·Waist·sin φ/2)²) and equal to 1 at the focus.
/// </summary>
public sealed class GaussianBeam(double waist, double angle = 0, Point focus = default, Side from = Side.Above) : Source
{
    /// <summary>The half width at the focus, where the amplitude is 1/e.</summary>
    public double Waist { get; } = waist;

    /// <summary>Degrees from the normal, positive when the beam travels towards +x.</summary>
    public double Angle { get; } = angle;

    /// <summary>Where the beam would be narrowest without the scatterer.</summary>
    public Point Focus { get; } = focus;

    /// <summary>In three dimensions: its electric field at the focus, as that of a plane wave along its axis.</summary>
    internal Jones Jones { get; init; }

    /// <summary>In three dimensions: that wave's azimuth.</summary>
    internal double Azimuth { get; init; }

    /// <summary>In three dimensions Focus.Y is the z of the focus, and this is its y.</summary>
    internal double Across { get; init; }

    /// <inheritdoc/>
    public override Side From { get; } = from;
}

/// <summary>
/// In three dimensions: a plane wave whose field along the lit face is cut to an opening, less the evanescent waves
/// that the cut makes. With no width, the opening is the aperture of the pillars.
/// </summary>
internal sealed class FlatBeam(PlaneWave wave, double? width = null, double? length = null) : Source
{
    public PlaneWave Wave { get; } = wave;

    /// <summary>Of a rectangle about the origin, along x; or the diameter of a disc, if there is no length.</summary>
    public double? Width { get; } = width;

    /// <summary>Along y.</summary>
    public double? Length { get; } = length;

    public override Side From => Wave.From;
}

/// <summary>The field (i/4)·H0(k|r − Position|).</summary>
public sealed class LineSource(Point position) : Source
{
    /// <summary>A point off the scatterer.</summary>
    public Point Position { get; } = position;

    /// <inheritdoc/>
    public override Side From => Position.Y > 0 ? Side.Above : Side.Below;
}
