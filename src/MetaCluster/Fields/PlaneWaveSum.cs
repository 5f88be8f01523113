using MetaCluster.Kernels;
using MetaCluster.Lattices;
using MetaCluster.Sheets;
using MetaCluster.Transforms;

namespace MetaCluster.Fields;

/// <summary>An illumination that is a sum of plane waves, Amplitude·exp(i·Kx·x + i·Ky·y).</summary>
internal abstract class PlaneWaveSum : Illumination
{
    public override void Trace(Discretisation level, NodeRange range, Parity parity, bool driven, Span<Complex> trace)
    {
        var r = level.Background(parity);
        var row = new Row(level.Lattice[range.Start], level.Lattice.Step, range.Count, 0);
        Sum(level, row, trace, Waves(row).Select(wave =>
        {
            double s = Math.Max(Math.Abs(wave.Ky), 1e-300);
            var incident = new Complex(0, parity == Parity.Even ? -2 : 2 * wave.Ky) * wave.Amplitude;
            return (wave.Kx, driven ? incident * (parity == Parity.Even ? 2 * s : 2) / ((1 + r) * s + (1 - r)) : incident);
        }));
    }

    public override void Field(Discretisation level, Row row, Derivative derivative, Model? background, Span<Complex> field) =>
        Sum(level, row, field, Waves(row).Select(wave =>
        {
            Complex Along(double ky) => Complex.FromPolarCoordinates(1, ky * row.Y) * LatticeGreen.Slope(derivative, wave.Kx, ky);
            var scattered = background is null ? 0 : Scattered(level, wave.Ky, row.Sign) * Along(row.Sign * Math.Abs(wave.Ky));
            return (wave.Kx, wave.Amplitude * (Along(wave.Ky) + scattered));
        }));

    /// <summary>Enough waves to give the field on the row, and on its mirror image in the sheet.</summary>
    protected abstract IEnumerable<(double Kx, double Ky, Complex Amplitude)> Waves(Row row);

    private static void Sum(Discretisation level, Row row, Span<Complex> values, IEnumerable<(double Kx, Complex Amplitude)> terms)
    {
        var waves = terms.ToArray();
        NonUniformFourier.Synthesise(
            [.. waves.Select(wave => wave.Amplitude * Complex.FromPolarCoordinates(1, wave.Kx * row.X))],
            [.. waves.Select(wave => wave.Kx * row.Step)],
            Math.Max(1e-14, 0.01 * level.Accuracy),
            values);
    }
}

/// <summary>One plane wave.</summary>
internal sealed class PlaneWaveIllumination(PlaneWave wave) : PlaneWaveSum
{
    public double Kx { get; } = double.SinPi(wave.Angle / 180);

    public double Ky { get; } = double.CosPi(wave.Angle / 180) * (wave.From == Side.Above ? -1 : 1);

    public override Complex Pattern(Discretisation level, double xi, double c, int sign) => 0;

    protected override IEnumerable<(double Kx, double Ky, Complex Amplitude)> Waves(Row row) => [(Kx, Ky, 1)];
}
