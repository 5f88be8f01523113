using MathNet.Numerics.LinearAlgebra;

namespace MetaCluster.Cli.Tests.Spectra;

/// <summary>Poles by other means than the product's: as roots at a complex frequency 1/λ.</summary>
internal static class ComplexFrequency
{
    public static Complex Root(Func<Complex, Complex> function, Complex start)
    {
        var (a, b) = (start, start * (1 + 1e-7));
        var (fa, fb) = (function(a), function(b));
        for (int step = 0; step < 40 && (a - b).Magnitude > 1e-14; step++)
        {
            (a, fa, b) = (b, fb, b - fb * (b - a) / (fb - fa));
            fb = function(b);
        }

        Assert.True((a - b).Magnitude <= 1e-14);
        return b;
    }

    /// <summary>
    /// Zero where the sensor of examples/sensor.toml has a field with no source. Fourier harmonics of Ez that leave
    /// downwards are carried up through both layers, by Taylor's series in the grating, and must leave upwards.
    /// </summary>
    public static Complex Sensor(Complex frequency, double liquid, double ridge, double angle)
    {
        // These harmonics give the wavelength to 4e-10 at normal incidence, and to 1e-8 at 3°.
        int most = angle == 0 ? 12 : 24, size = 2 * most + 1;
        const double Period = 0.5, Guide = 0.15, Grating = 0.01, Glass = 1.45;
        var k = Math.Tau * frequency;
        Complex Along(int i) => k * Glass * double.SinPi(angle / 180) + Math.Tau * (i - most) / Period;
        Complex Across(int i, double index) => (k * k * index * index - Along(i) * Along(i)) is { Real: > 0 } square
            ? Complex.Sqrt(square)
            : Complex.ImaginaryOne * Complex.Sqrt(Along(i) * Along(i) - k * k * index * index);
        Matrix<Complex> Diagonal(Func<int, Complex> entry) => Matrix<Complex>.Build.DenseDiagonal(size, size, entry);

        var (j, contrast) = (Complex.ImaginaryOne, ridge * ridge - liquid * liquid);
        Complex Tan(int i) => Complex.Tanh(j * Across(i, 2) * Guide) / j;
        var field = Diagonal(i => 1 - j * Across(i, Glass) / Across(i, 2) * Tan(i));
        var slope = Diagonal(i => -Across(i, 2) * Tan(i) - j * Across(i, Glass));
        var bend = Matrix<Complex>.Build.Dense(size, size, (m, n) => m == n
            ? Along(m) * Along(m) - k * k * (liquid * liquid + contrast / 2)
            : -k * k * contrast * double.SinPi((m - n) / 2.0) / (Math.PI * (m - n)));
        var (term, next) = (field, slope);
        for (int n = 1; n < 25; n++)
        {
            (term, next) = (next * (Grating / n), bend * term * (Grating / n));
            (field, slope) = (field + term, slope + next);
        }

        // The sum over both guided harmonics leaves out the odd mode, which is dark at normal incidence.
        var inverse = (slope - Diagonal(i => j * Across(i, liquid)) * field).Inverse();
        return 1 / (inverse[most - 1, most - 1] + inverse[most - 1, most + 1]);
    }
}
