using System.Globalization;
using MetaCluster.Kinds.Sheets.Kernels;
using MetaCluster.Numerics.Special;

namespace MetaCluster.Tests.Kinds.Sheets.Kernels;

public class ProtoGreenTests
{
    private const double Tightest = 1e-14;

    private static readonly Derivative[] Derivatives = Enum.GetValues<Derivative>();

    [Fact]
    public void MatchesTheReferenceValues()
    {
        foreach (var (gamma, x, y, expected) in Reference())
        {
            Complex r = Reflection(gamma);
            var kernel = new ProtoGreen(r, Tightest);
            Near(expected, (1 + r) * kernel.Value(x, y), 1e-10 * Math.Min(1, Scale(x, y, expected)), (gamma, x, y));
            Near(expected, (1 + r) * RowOf(kernel, x, 0, y, Derivative.None, 1)[0], 1e-10, (gamma, x, y));
        }
    }

    [Fact]
    public void ThePapersContourRuleAgrees()
    {
        foreach (var (gamma, x, y, _) in Reference())
        {
            Complex r = Reflection(gamma);
            Near(
                ContourRule.Value(gamma, x, y),
                (1 + r) * new ProtoGreen(r, Tightest).Value(x, y),
                1e-10,
                (gamma, x, y));
        }
    }

    [Fact]
    public void ValuesAndDerivativesMatchContourIntegralsOnRandomSheets()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 150; trial++)
        {
            Complex gamma = Complex.FromPolarCoordinates(
                LogUniform(random, 1e-3, 20), Math.Clamp(4 * random.NextDouble() - 2, -Math.PI / 2, Math.PI / 2));
            var (x, y) = Point(random, 0.3, 100);
            Complex r = Reflection(gamma);
            var derivative = Derivatives[trial % 3];
            Complex expected = ContourRule.Integrate(gamma, x, y, (xi, s) => derivative switch
            {
                Derivative.X => -xi * Complex.Sin(xi * x),
                Derivative.Y => Complex.ImaginaryOne * s * Complex.Cos(xi * x),
                _ => Complex.Cos(xi * x),
            } / (s + gamma));
            Near(
                expected,
                (1 + r) * new ProtoGreen(r, Tightest).Value(x, y, derivative),
                1e-8,
                (gamma, x, y, derivative));
        }
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-6)]
    [InlineData(1e-8)]
    [InlineData(1e-11)]
    [InlineData(1e-13)]
    public void ValueAndRowReachTheAccuracyAsked(double accuracy)
    {
        var random = new Random(2);
        for (int trial = 0; trial < 6000; trial++)
        {
            Complex r = RandomReflection(random);
            var (x0, y) = trial % 2 == 0
                ? Point(random, 1e-6, r.Magnitude > 1.000001 ? 1e-2 : 1e8)
                : Point(random, 0.5, r.Magnitude > 1.000001 ? 10 : 300);
            double step = double.Hypot(x0, y) * (random.NextDouble() - 0.5) / 7;
            var derivative = Derivatives[trial % 3];
            ProtoGreen kernel = new(r, accuracy), tight = new(r, 1e-15);
            Complex[] row = RowOf(kernel, x0, step, y, derivative, 1 + random.Next(20));
            for (int j = 0; j < row.Length; j++)
            {
                double x = x0 + j * step, rho = double.Hypot(x, y);
                Complex expected = tight.Value(x, y, derivative);

                // Near the source the terms summed are as large as the singularity, whatever the direction; far away
                // phases round.
                double size = Math.Max(Scale(x, y, expected), rho < 1
                    ? tight.Value(0, rho, derivative == Derivative.None ? derivative : Derivative.Y).Magnitude
                    : 0);
                double allowed = (accuracy + 2e-15 * rho + 1e-15 / Math.Max((1 + r).Magnitude, 1e-4)) * size;
                Near(expected, kernel.Value(x, y, derivative), allowed, ("value", r, x, y, derivative));
                Near(expected, row[j], allowed, ("row", r, x, y, derivative));
            }
        }
    }

    /// <summary>These are long and far enough for their envelope to be interpolated, guided waves or not.</summary>
    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-8)]
    [InlineData(1e-11)]
    public void DistantRowsReachTheAccuracyAsked(double accuracy)
    {
        var random = new Random(5);
        for (int trial = 0; trial < 400; trial++)
        {
            Complex r = RandomReflection(random);
            r /= Math.Max(1, r.Magnitude);
            var (x0, y) = Point(random, 100, 1e6);
            y = trial % 4 == 0 ? LogUniform(random, 1e-2, 100) : y;
            double step = LogUniform(random, 1e-2, 1.6) * (trial % 2 == 0 ? 1 : -1);
            var derivative = Derivatives[trial % 3];
            ProtoGreen kernel = new(r, accuracy), tight = new(r, 1e-15);
            Complex[] row = RowOf(kernel, x0, step, y, derivative, 60 + random.Next(6000));
            for (int j = row.Length - 1; j >= 0; j -= 1 + random.Next(150))
            {
                double x = x0 + j * step, rho = double.Hypot(x, y);
                Complex expected = tight.Value(x, y, derivative);
                double allowed = accuracy + 2e-15 * rho + 1e-15 / Math.Max((1 + r).Magnitude, 1e-4);
                Near(expected, row[j], allowed * Scale(x, y, expected), (r, x, y, derivative));
            }
        }
    }

    [Fact]
    public void TheEndsOfTheDiscAreHankelFunctions()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 300; trial++)
        {
            var (x, y) = Point(random, 1e-6, 1e8);
            double rho = Math.Sqrt(x * x + y * y);
            Complex monopole = Complex.ImaginaryOne / 4 * Hankel.H0(rho), dipole = -Hankel.H1(rho) / 4;
            Near(monopole, new ProtoGreen(1, Tightest).Value(x, y), 2e-14 * monopole.Magnitude, (x, y));
            Near(
                dipole * new Complex(0, x / rho),
                new ProtoGreen(1, Tightest).Value(x, y, Derivative.X),
                2e-14 * dipole.Magnitude,
                (x, y));
            Near(dipole * y / rho, new ProtoGreen(-1, Tightest).Value(x, y), 2e-14 * dipole.Magnitude, (x, y));
        }
    }

    [Fact]
    public void IsAnalyticInTheReflectionAcrossTheUnitCircle()
    {
        // The mean over a circle that reaches |r| = 1.3 is the value at its passive centre.
        var random = new Random(4);
        for (int trial = 0; trial < 100; trial++)
        {
            Complex centre = Complex.FromPolarCoordinates(0.99, 4 * random.NextDouble() - 2), mean = 0;
            var (x, y) = Point(random, 0.01, 8);
            for (int j = 0; j < 64; j++)
            {
                mean += RowOf(
                    new ProtoGreen(centre + Complex.FromPolarCoordinates(0.31, j * Math.Tau / 64), Tightest), x, 0, y,
                    Derivative.None, 1)[0] / 64;
            }

            Near(new ProtoGreen(centre, Tightest).Value(x, y), mean, 1e-11, (centre, x, y));
        }
    }

    [Fact]
    public void RoundingOfALosslessReflectionNearMinusOneDoesNotOverflow()
    {
        Complex mirror = new ProtoGreen(-1, Tightest).Value(3, 0);
        Near(mirror, new ProtoGreen(Complex.FromPolarCoordinates(1, Math.PI), Tightest).Value(3, 0), 1e-14, "exp(iπ)");
        Assert.Equal(1, new ProtoGreen(new Complex(-1, 1e-8), Tightest).Value(1e3, 0).Magnitude * 1e-8, 1e-6);
    }

    [Theory]
    [InlineData(0, -1, 0.0)]
    [InlineData(0, -1.2, 0.9)]
    [InlineData(0.8, 0.3, 0.4)]
    [InlineData(0, 0.9, 0.05)]
    [InlineData(0, 0, 0.0)]
    public void TheAsymptoticErrorFallsAsTheThreeHalvesPower(double gammaRe, double gammaIm, double elevation)
    {
        Complex r = Reflection(new(gammaRe, gammaIm));
        double Error(double rho)
        {
            var (y, x) = Math.SinCos(elevation);
            return (AsymptoticKernel.Value(r, -rho * x, rho * y)
                - new ProtoGreen(r, Tightest).Value(-rho * x, rho * y)).Magnitude;
        }

        Assert.Equal(-1.5, Math.Log10(Error(1e4) / Error(1e3)), 0.01);
    }

    [Fact]
    public void TheGuidedPoleIsWhatRemainsFarAlongTheSheet()
    {
        Complex r = Reflection(new(0, -1));
        Assert.True(GuidedPole.TryFind(r, out var wavenumber, out var residue, out var s));
        Near(Math.Sqrt(2), wavenumber, 1e-15, "ξp");
        Near(
            new ProtoGreen(r, Tightest).Value(1e6, 0.5),
            residue * Complex.Exp(Complex.ImaginaryOne * (wavenumber * 1e6 + s * 0.5)),
            1e-8,
            "wave");
        foreach (Complex unguided in new[] { 0, 1, -1, Reflection(new(0, 0.9)), Reflection(new(0.6, -0.01)) })
        {
            Assert.False(GuidedPole.TryFind(unguided, out _, out _, out _));
        }
    }

    private static IEnumerable<(Complex Gamma, double X, double Y, Complex Value)> Reference() =>
        File.ReadLines(Path.Combine(AppContext.BaseDirectory, "reference", "kernel.csv")).Skip(1)
            .Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())
            .Select(v => (new Complex(v[0], v[1]), v[2], v[3], new Complex(v[4], v[5])));

    private static Complex Reflection(Complex gamma) => (1 - gamma) / (1 + gamma);

    /// <summary>
    /// Anywhere in the disc, with the lossless rim, gain and the neighbourhoods of 0 and ±1 well represented.
    /// </summary>
    private static Complex RandomReflection(Random random)
    {
        double angle = Math.Tau * random.NextDouble();
        Complex gamma = Complex.FromPolarCoordinates(LogUniform(random, 1e-6, 1e4), angle / 2 - Math.PI / 2);
        return random.Next(6) switch
        {
            0 => Complex.FromPolarCoordinates(1, angle),
            1 => Complex.FromPolarCoordinates(LogUniform(random, 1e-4, 0.1), angle),
            2 => Reflection(gamma),
            3 => random.Next(-4, 5) / 4.0,
            4 => Complex.FromPolarCoordinates(1 + 0.3 * random.NextDouble(), 0.8 * (angle - Math.PI)),
            _ => Complex.FromPolarCoordinates(Math.Sqrt(random.NextDouble()), angle),
        };
    }

    /// <summary>On the sheet, near grazing, on the normal or anywhere.</summary>
    private static (double X, double Y) Point(Random random, double nearest, double farthest)
    {
        double rho = LogUniform(random, nearest, farthest);
        double elevation = random.Next(8) switch
        {
            0 => 0,
            1 => Math.PI / 2,
            2 or 3 => LogUniform(random, 1e-5, 1),
            _ => random.NextDouble() * Math.PI / 2,
        };
        return ((2 * random.Next(2) - 1) * rho * Math.Cos(elevation), rho * Math.Sin(elevation));
    }

    private static double LogUniform(Random random, double from, double to) =>
        from * Math.Pow(to / from, random.NextDouble());

    private static double Scale(double x, double y, Complex value) =>
        Math.Max(value.Magnitude, 1 / Math.Sqrt(1 + double.Hypot(x, y)));

    private static Complex[] RowOf(
        ProtoGreen kernel, double x0, double step, double y, Derivative derivative, int count)
    {
        double[] re = new double[count], im = new double[count];
        kernel.Row(x0, step, y, derivative, re, im);
        return [.. re.Zip(im, (real, imaginary) => new Complex(real, imaginary))];
    }

    private static void Near<T>(Complex expected, Complex actual, double allowed, T where)
    {
        if (!((expected - actual).Magnitude <= allowed))
        {
            Assert.Fail(
                $"At {where}: {actual} is {(expected - actual).Magnitude / allowed:G3} times too far from {expected}.");
        }
    }
}
