using System.Text.Json.Nodes;
using MetaCluster.Cli.Tests.Runs;

namespace MetaCluster.Cli.Tests.Spectra;

public sealed class ResonancesCommandTests : IDisposable
{
    private const string Slab = """
        wavelength = 1
        parameters = { n = 3.5 }
        structure = { layer = [{ thickness = 1, index = "n" }] }
        resonances = { band = [0.8, 1.5], shift = "n" }

        """;

    private readonly Workspace _workspace = new();

    private static string Sensor => File.ReadAllText(Path.Combine(Workspace.Checkout, "examples", "sensor.toml"));

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("", 0, 0)]
    [InlineData("convention = \"engineering\"\nsource = { angle = 40 }", 40, 0)]
    [InlineData("dimensions = 3\npolarization = \"p\"\nsource = { angle = 30, azimuth = 20 }", 30, 2)]
    public async Task ASlabHasThePolesOfItsClosedForm(string light, double angle, int power)
    {
        Complex Pole(int m, double n)
        {
            double inside = Math.Sqrt(n * n - Math.Pow(double.SinPi(angle / 180), 2));
            double ratio = inside / Math.Pow(n, power) / double.CosPi(angle / 180);
            return new Complex(m * Math.PI, Math.Log(Math.Abs(ratio - 1) / (ratio + 1))) / (Math.Tau * inside);
        }

        var ran = await _workspace.Do("resonances", Slab + light);
        int[] orders = [.. Enumerable.Range(1, 20).Where(m => 1 / Pole(m, 3.5).Real is > 0.8 and < 1.5).Reverse()];
        Assert.Equal(4, orders.Length);
        AssertPoles(ran, [.. orders.Select(m => Pole(m, 3.5))], 1e-2);
        foreach (var (row, m) in orders.Index())
        {
            AssertWithin(ran, "shift", row, (1 / Pole(m, 3.5001).Real - 1 / Pole(m, 3.4999).Real) / 2e-4, 0.1);
        }
    }

    [Fact]
    public async Task TheSensorAgreesWithFourierHarmonicsAndItsModeIsDrawn()
    {
        static Complex Pole(double n) => ComplexFrequency.Root(f => ComplexFrequency.Sensor(f, n, 2, 0), 1 / 0.8262);

        var ran = await _workspace.Do("resonances", Sensor + "spectrum = false\n[output]\nplots = true");
        AssertPoles(ran, [Pole(1.333)], 1e-3);
        AssertWithin(ran, "shift", 0, (1 / Pole(1.3331).Real - 1 / Pole(1.3329).Real) / 2e-4, 1e-2);
        Assert.Contains("Q = 556", File.ReadAllText(Path.Combine(ran.Folder, "plots", "mode-1.svg")));
        Assert.True(File.Exists(Path.Combine(ran.Folder, "plots", "spectrum.svg")));
    }

    [Fact]
    public async Task AQOfAMillionIsFoundInAWideBandAndItsPeakIsSampled()
    {
        string weak = Sensor.Replace("ridge_index = 2.0", "ridge_index = 1.39").Replace("shift = \"n\"", "");
        var ran = await _workspace.Do("resonances", weak.Replace("1e-4", "1e-3"));
        var pole = ComplexFrequency.Root(f => ComplexFrequency.Sensor(f, 1.333, 1.39, 0), 1 / 0.8235);
        Assert.InRange(pole.Real / (-2 * pole.Imaginary), 1e6, 2e6);
        AssertPoles(ran, [pole], 1e-2);

        // A lossless grating with one order reflects everything at some wavelength within the line.
        Assert.InRange(ran.Column("spectrum", "reflected").Max(), 0.98, 1.0001);
        Assert.InRange(ran.Column("spectrum", "wavelength").Length, 20, 120);
    }

    [Fact]
    public async Task AnOrderThatGrazesCutsTheBandAndIsNoResonance()
    {
        string tilted = Sensor.Replace("angle = 0", "angle = 3").Replace("shift = \"n\"", "spectrum = false")
            .Replace("0.78,", "0.74,").Replace("1e-4", "1e-3");
        var ran = await _workspace.Do("resonances", tilted);
        var summary = JsonNode.Parse(File.ReadAllText(Path.Combine(ran.Folder, "resonances-summary.json")))!;
        Assert.Equal(1, (int)summary["format"]!);
        double grazing = (double)Assert.Single(summary["anomalies"]!.AsArray())!;
        Assert.Equal(0.5 * 1.45 * (1 + double.SinPi(3 / 180.0)), grazing, 1e-12);

        // The sign of the angle picks the guided harmonic.
        static Complex Pole(double angle, double near) =>
            ComplexFrequency.Root(f => ComplexFrequency.Sensor(f, 1.333, 2, angle), 1 / near);
        AssertPoles(ran, [Pole(-3, 0.7935), Pole(3, 0.859)], 1e-2);
    }

    [Fact]
    public async Task ARoundedTableOfIndicesLoosensTheFitAndSaysSo()
    {
        static Complex Index(Complex frequency) => 3.4 + 0.1 * frequency * frequency;
        static Complex Pole(int m) => ComplexFrequency.Root(
            f => Math.Tau * Index(f) * f - m * Math.PI - Complex.ImaginaryOne * Complex.Log(1 - 2 / (Index(f) + 1)), 1);

        _workspace.Write("n.csv", string.Join('\n', Enumerable.Range(14, 19)
            .Select(i => FormattableString.Invariant($"{i / 20.0},{Index(20.0 / i).Real:F4}"))));
        string table = Slab.Replace("shift = \"n\"", "spectrum = false").Replace("0.8, 1.5", "0.9, 1.3").Replace(
            "index = \"n\"", "index = { file = \"n.csv\", unit = \"um\", columns = { wavelength = 1, n = 2 } }");
        var ran = await _workspace.Do("resonances", table + "unit = \"um\"", 3);
        ran.Says("smooth in the wavelength only to");

        // The table departs from its formula by 3e-4 and its slope by 0.03, which the estimates cannot know.
        double[] expected = [.. ((int[])[7, 6]).Select(m => 1 / Pole(m).Real)];
        Assert.Equal(expected, ran.Column("resonances", "wavelength"), (a, b) => Math.Abs(a - b) < 3e-4);
    }

    [Fact]
    public async Task ASearchThatRunsOutOfSolvesSaysSo()
    {
        string thick = Slab.Replace("thickness = 1", "thickness = 9").Replace("shift = \"n\"", "max_solves = 20");
        (await _workspace.Do("resonances", thick, 3)).Says("had not settled after 20 solves");
    }

    [Theory]
    [InlineData("resonances = {", "# {", "The case has no [resonances]")]
    [InlineData("[0.8, 1.5]", "[0, 1.5]", "resonances.band: Wavelengths must be positive")]
    [InlineData("shift = \"n\"", "shift = \"m\"", "resonances.shift: [parameters] has no 'm'")]
    [InlineData("layer =", "period = 60, layer =", "than the limit of 20")]
    [InlineData("structure = {", "surface = { period = \"wavelength\", alpha = 1, beta = 1 } #", "period depends on")]
    [InlineData("layer = [{", "layer = [{ ridge_index = 2, ridges = [[0, 1]],", "a periodic case")]
    [InlineData("wavelength = 1", "wavelength = 1\npolarization = \"unpolarized\"", "Each polarization")]
    public async Task BadInputIsRefused(string old, string replacement, string words) =>
        (await _workspace.Do("resonances", Slab.Replace(old, replacement), 2)).Says(words);

    private static void AssertPoles(Ran ran, Complex[] poles, double share)
    {
        Assert.Equal(poles.Length, ran.Column("resonances", "q").Length);
        foreach (var (row, pole) in poles.Index())
        {
            double q = pole.Real / (-2 * pole.Imaginary);
            AssertWithin(ran, "wavelength", row, 1 / pole.Real, share / q);
            AssertWithin(ran, "q", row, q, share);
        }
    }

    /// <summary>The estimate must cover the error, and be at most a share of the value.</summary>
    private static void AssertWithin(Ran ran, string column, int row, double expected, double share)
    {
        double found = ran.Column("resonances", column)[row], error = ran.Column("resonances", $"{column}_error")[row];
        Assert.InRange(error, Math.Abs(found - expected), share * Math.Abs(expected));
    }
}
