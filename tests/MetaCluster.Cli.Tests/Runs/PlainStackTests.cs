namespace MetaCluster.Cli.Tests.Runs;

public sealed class PlainStackTests : IDisposable
{
    private const string Coating = """
        wavelength = 0.6
        observe = { power = true }
        [structure]
        below = 1.5
        layer = [
            { thickness = 0.1, index = "2+0.1i" }, { thickness = 0.2, index = 1.38 },
            { thickness = 0.01, index = "0.2+3i" },
        ]

        """;

    /// <summary>Those of the coating, from the bottom up.</summary>
    private static readonly (double Thickness, Complex Index)[] Layers =
        [(0.1, new(2, 0.1)), (0.2, 1.38), (0.01, new(0.2, 3))];

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task ASlabFollowsAiryAlongASweepWithNothingObserved()
    {
        var ran = await _workspace.Do("sweep", """
            wavelength = 1
            output = {}
            structure = { layer = { thickness = 0.7, index = 3 } }
            sweep = { wavelength = { from = 0.8, to = 1.2, count = 9 } }
            """);
        double[] wavelengths = ran.Column("sweep", "wavelength");
        double Airy(double wavelength) => 1 / (1 + 16.0 / 9 * Math.Pow(Math.Sin(Math.Tau * 2.1 / wavelength), 2));
        Close([.. wavelengths.Select(Airy)], ran.Column("sweep-diffraction", "efficiency", ("side", "transmitted")));
        Assert.True(File.Exists(Path.Combine(ran.Folder, "plots", "sweep-reflected.svg")));
    }

    [Theory]
    [InlineData("polarization = 'Ez'", "above", 0)]
    [InlineData("polarization = 'Hz'", "below", 1)]
    [InlineData("polarization = 'unpolarized'", "above", 0.5)]
    [InlineData("dimensions = 3\npolarization = [1, '2i']", "above", 0.2)]
    [InlineData("dimensions = 3\npolarization = [2, 1]", "below", 0.8)]
    public async Task EachLayerAbsorbsWhatATransferMatrixSaysOnAWaferToo(string light, string from, double inP)
    {
        string text = $"{light}\nsource = {{ angle = 35, from = '{from}' }}\n{Coating}";
        var (down, sine) = (from == "above", double.SinPi(35.0 / 180));
        double[] Mixed(Func<bool, double[]> of) => [.. of(false).Zip(of(true), (s, p) => double.Lerp(s, p, inP))];
        Close(Mixed(p => Shares(down ? sine : 1.5 * sine, p, down)), Found(await _workspace.Do("run", text)));

        // Powers add from one pass to the next, as a geometric series.
        double[] OnWafer(bool p)
        {
            Complex inner = Admittance(1.5, sine, p), outer = Admittance(1, sine, p);
            double back = Math.Pow(((inner - outer) / (inner + outer)).Magnitude, 2);
            var (top, under) = (Shares(sine, p, true), Shares(sine, p, false));
            double rising = (down ? top[1] * back : 1 - back) / (1 - under[0] * back);
            double leaving = (1 - back) * ((down ? top[1] : 0) + rising * under[0]);
            return down
                ? [top[0] + rising * under[1], leaving, .. top.Zip(under, (a, b) => a + rising * b).Skip(2)]
                : [back + leaving, .. under.Skip(1).Select(share => rising * share)];
        }

        Close(Mixed(OnWafer), Found(await _workspace.Do("run", $"wafer = {{}}\n{text}")));
    }

    [Fact]
    public async Task AMetalBelowAbsorbsWhatItDoesNotReflect()
    {
        var ran = await _workspace.Do("run", """
            wavelength = 1
            observe = { power = true }
            structure = { below = "1+5i", layer = { thickness = 0.25, index = 2 } }
            """);
        Close([25.0 / 29, 0, 0, 4.0 / 29], Found(ran));
    }

    [Fact]
    public async Task ARidgeWithoutWidthDoesNotTurnABalanceOfChangesIntoShares() => (await _workspace.Do("run", """
        wavelength = 1
        observe = { power = true }
        structure = { layer = { thickness = 0.25, ridge_index = 2, ridges = [[0, 0]] } }
        """, status: 2)).Says("these ridges change nothing");

    private static double[] Found(Ran ran) =>
        [ran.Of("power", "reflected"), ran.Of("power", "transmitted"), .. ran.Column("absorption", "power")];

    private static void Close(double[] expected, double[] found) =>
        Assert.Equal(expected, found, (a, b) => Math.Abs(a - b) < 1e-10);

    private static Complex Admittance(Complex index, double kappa, bool p) =>
        Complex.Sqrt(index * index - kappa * kappa) is var normal && p ? index * index / normal : normal;

    /// <summary>R, T and each layer's heat, by the characteristic matrices of the tangential E and H.</summary>
    private static double[] Shares(double kappa, bool p, bool down)
    {
        Complex lit = Admittance(down ? 1 : 1.5, kappa, p), e = 1, h = Admittance(down ? 1.5 : 1, kappa, p);
        List<double> fluxes = [h.Real];
        foreach (var (thickness, index) in down ? Layers : Layers.Reverse())
        {
            var phase = Math.Tau / 0.6 * thickness * Complex.Sqrt(index * index - kappa * kappa);
            Complex cos = Complex.Cos(phase), sin = Complex.ImaginaryOne * Complex.Sin(phase);
            var y = Admittance(index, kappa, p);
            (e, h) = (cos * e - sin * h / y, cos * h - sin * y * e);
            fluxes.Add((e * Complex.Conjugate(h)).Real);
        }

        double incident = lit.Real * Math.Pow(((e + h / lit) / 2).Magnitude, 2);
        var heat = fluxes.Zip(fluxes.Skip(1), (after, before) => (before - after) / incident);
        return [1 - fluxes[^1] / incident, fluxes[0] / incident, .. down ? heat : heat.Reverse()];
    }
}
