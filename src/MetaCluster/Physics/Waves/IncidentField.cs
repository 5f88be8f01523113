using MetaCluster.Numerics.Special;

namespace MetaCluster.Physics.Waves;

/// <summary>The field of a source in a transparent medium that fills all space, with k = 1 in vacuum.</summary>
internal abstract class IncidentField(Medium medium, Side from)
{
    public Medium Medium { get; } = medium;

    /// <summary>The side that is lit.</summary>
    public Side From { get; } = from;

    /// <summary>Whether the bare layers carry it in closed form, so that only the device is solved for.</summary>
    public bool IsOneWave => this is IncidentPlaneWave or IncidentGuided;

    /// <summary>The medium's index, which is also its wavenumber.</summary>
    protected double N => Medium.Index.Real;

    /// <summary>`k` is the wavenumber in vacuum, in the unit of the source's lengths.</summary>
    public static IncidentField Of(Source source, double k, Medium medium) => source switch
    {
        PlaneWave wave => new IncidentPlaneWave(wave, medium),
        GaussianBeam beam => new IncidentBeam(beam, k, medium),
        LineSource line => new IncidentLine(line, k, medium),
        GuidedSource => new IncidentGuided(medium),
        _ => throw new ArgumentException("Unknown kind of source.", nameof(source)),
    };

    /// <summary>Writes the field, or a derivative of it, on a row.</summary>
    public abstract void Field(Row row, Derivative derivative, double accuracy, Span<Complex> field);

    /// <summary>
    /// |ky|·û(kx) of the part that travels in the direction (kx, ky), referred to the origin: the far-field pattern
    /// over <see cref="PlaneWaves.StationaryPhase"/>. A plane wave has none.
    /// </summary>
    public abstract Complex Outgoing(double kx, double ky);
}

/// <summary>An incident field that is a sum of plane waves.</summary>
internal abstract class PlaneWaveSum(Medium medium, Side from) : IncidentField(medium, from)
{
    /// <summary>Enough waves to give the field on a row, and on its mirror image in y = 0.</summary>
    public abstract IEnumerable<PlaneWaveTerm> Waves(Row row);

    /// <summary>
    /// Enough waves to give the field, and a layered background's answer to it, along paths of up to `reach` from the
    /// origin. `kinks` are the |kx| at which that answer has a branch point: the index of the other half space.
    /// </summary>
    public abstract IEnumerable<PlaneWaveTerm> Waves(double reach, params double[] kinks);

    public override void Field(Row row, Derivative derivative, double accuracy, Span<Complex> field) =>
        PlaneWaves.Sum(row, accuracy, field, Waves(row).Select(wave => (wave.Kx, wave.At(row.Y, derivative))));
}

/// <summary>One plane wave.</summary>
internal sealed class IncidentPlaneWave(PlaneWave wave, Medium medium) : PlaneWaveSum(medium, wave.From)
{
    public double Kx => N * double.SinPi(wave.Angle / 180);

    public double Ky => N * double.SinPi((90 - Math.Abs(wave.Angle)) / 180) * (From == Side.Above ? -1 : 1);

    /// <summary>The power that falls on a unit length of a face.</summary>
    public double Flux => Medium.P.Real * Math.Abs(Ky);

    /// <summary>ε − Kx² in any medium, in the form that keeps its digits.</summary>
    public Complex Square(Complex permittivity) =>
        Math.Abs(Ky) < Math.Abs(Kx) ? permittivity - N * N + Ky * Ky : permittivity - Kx * Kx;

    public override Complex Outgoing(double kx, double ky) => 0;

    public override IEnumerable<PlaneWaveTerm> Waves(Row row) => [new(Kx, Ky, 1)];

    public override IEnumerable<PlaneWaveTerm> Waves(double reach, params double[] kinks) => [new(Kx, Ky, 1)];
}

/// <summary>A guided wave is a mode of the layers, and sends nothing onto them through a half space.</summary>
internal sealed class IncidentGuided(Medium medium) : IncidentField(medium, Side.Above)
{
    public override void Field(Row row, Derivative derivative, double accuracy, Span<Complex> field) => field.Clear();

    public override Complex Outgoing(double kx, double ky) => 0;
}

/// <summary>(i/4)·H0(nρ).</summary>
internal sealed class IncidentLine(LineSource line, double k, Medium medium) : IncidentField(medium, line.From)
{
    /// <summary>Nearer than this, a point is the source's own, but for rounding.</summary>
    private const double OnTheSource = 1e-12;

    public Point Position { get; } = new(line.Position.X * k, line.Position.Y * k);

    /// <summary>
    /// The power that it emits, given the field that is scattered back onto it. A quarter is its own.
    /// </summary>
    public double Emitted(Complex scattered) => Medium.P.Real * (0.25 + scattered.Imaginary);

    /// <summary>
    /// The field, or a derivative of it, at an offset from the source. On the source it is not a number.
    /// </summary>
    public Complex At(double dx, double dy, Derivative derivative)
    {
        double rho = double.Hypot(dx, dy);
        return rho < OnTheSource ? Complex.NaN
            : derivative == Derivative.None ? new Complex(0, 0.25) * Hankel.H0(N * rho)
            : new Complex(0, -0.25 * N) * Hankel.H1(N * rho) * ((derivative == Derivative.X ? dx : dy) / rho);
    }

    public override void Field(Row row, Derivative derivative, double accuracy, Span<Complex> field)
    {
        for (int i = 0; i < field.Length; i++)
        {
            field[i] = At(row[i] - Position.X, row.Y - Position.Y, derivative);
        }
    }

    public override Complex Outgoing(double kx, double ky) =>
        new Complex(0, 0.5) * Complex.FromPolarCoordinates(1, -kx * Position.X - ky * Position.Y);
}
