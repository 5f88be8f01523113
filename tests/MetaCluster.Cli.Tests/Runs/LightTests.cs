namespace MetaCluster.Cli.Tests.Runs;

/// <summary>Unpolarized light and thick wafers.</summary>
public sealed class LightTests : IDisposable
{
    private const string Grating = """
        wavelength = 1
        solver = { orders = ["exact"], tolerance = 1e-4 }
        observe = { power = true }
        [structure]
        below = 1.5
        period = 0.9
        layer = { thickness = 0.3, ridge_index = 2, ridges = [[0.2, 0.3], [0.6, 0.1]] }

        """;

    private static readonly (string, string) Through = ("side", "transmitted"), Zeroth = ("harmonic", "0");

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData(2, "Ez", "Hz", "")]
    [InlineData(3, "left", "right", "azimuth = 40")]
    public async Task UnpolarizedLightIsTheMeanOfAnyTwoOrthogonalOnes(int dimensions, string a, string b, string more)
    {
        var sweep = await _workspace.Do("sweep", $"""
            dimensions = {dimensions}
            {Grating}
            [source]
            angle = 25
            {more}
            [sweep]
            polarization = ["{a}", "{b}", "unpolarized"]
            """);
        double[] shares = sweep.Column("sweep-diffraction", "efficiency", Through, ("harmonic", "-1"));
        Assert.True(Math.Abs(shares[0] - shares[1]) > 0.003);
        Assert.Equal((shares[0] + shares[1]) / 2, shares[2], 1e-4);
    }

    /// <summary>Two faces that each reflect R pass (1 − R)/(1 + R).</summary>
    [Theory]
    [InlineData("Ez", "above", 2)]
    [InlineData("Hz", "below", 2)]
    [InlineData("p", "above", 3)]
    [InlineData("s", "below", 3)]
    public async Task ABareWaferPassesTheSumOfItsBounces(string light, string from, int dimensions)
    {
        var run = await _workspace.Do("run", $$"""
            wavelength = 1
            dimensions = {{dimensions}}
            polarization = "{{light}}"
            structure = { below = 3.5, period = 0.1, layer = { thickness = 1, ridge_index = 1, ridges = [[0, 0.05]] } }
            source = { angle = 50, from = "{{from}}" }
            solver = { orders = ["exact"] }
            wafer = {}
            """);
        double outer = double.CosPi(50 / 180.0), inner = Math.Sqrt(3.5 * 3.5 - 1 + outer * outer);
        inner /= light is "Ez" or "s" ? 1 : 3.5 * 3.5;
        double r = Math.Pow((outer - inner) / (outer + inner), 2);
        Assert.Equal((1 - r) / (1 + r), run.Column("diffraction", "efficiency", Through).Single(), 1e-6);
        Assert.All(run.Column("diffraction", "angle"), angle => Assert.Equal(50, Math.Abs(angle), 1e-9));
    }

    /// <summary>The zeroth order alone travels in this wafer, so its fringes have one period.</summary>
    [Fact]
    public async Task AWaferIsTheMeanOverTheThicknessOfARealOne()
    {
        const string Common = """
            wavelength = 1
            polarization = "Hz"
            solver = { orders = ["exact"], tolerance = 1e-4 }
            structure.period = 0.55

            """;
        const string Ridges = "{ thickness = 0.3, ridge_index = 3, ridges = [[0, 0.3]] }";
        var thick = await _workspace.Do("run", $"{Common}structure.below = 1.5\nstructure.layer = {Ridges}\n[wafer]");
        var real = await _workspace.Do("sweep", $$"""
            {{Common}}structure.layer = [{ thickness = "2 + n/18", index = 1.5 }, {{Ridges}}]
            parameters = { n = 0 }
            sweep = { n = [0, 1, 2, 3, 4, 5] }
            """);
        Assert.Equal(
            real.Column("sweep-diffraction", "efficiency", Through).Average(),
            thick.Column("diffraction", "efficiency", Through).Single(),
            3e-4);
    }

    [Theory]
    [InlineData("dimensions = 2", "angle = 20")]
    [InlineData("dimensions = 3\npolarization = \"unpolarized\"", "angle = 20, azimuth = 35")]
    public async Task OrdersThatAWaferTrapsLeaveInTheEndAndReciprocityHolds(string top, string way)
    {
        async Task<Ran> From(string side, string direction) => await _workspace.Do(
            "run", $"{top}\nwafer = {{}}\nsource = {{ {direction}, from = \"{side}\" }}\n{Grating}");
        var down = await From("above", way);
        var up = await From("below", way.Replace("20", "-20", StringComparison.Ordinal));
        Assert.Equal(1, down.Column("diffraction", "efficiency").Sum(), 1e-3);
        Assert.Equal(
            down.Column("diffraction", "efficiency", Through, Zeroth).Single(),
            up.Column("diffraction", "efficiency", Through, Zeroth).Single(),
            1e-3);
    }
}
