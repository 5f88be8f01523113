using MathNet.Numerics.RootFinding;

namespace MetaCluster.Cli.Tests.Runs;

/// <summary>The wavelength is 2π, so that k = 1. The guide is a slab of index 2 in air.</summary>
public sealed class GuidedSourceTests : IDisposable
{
    private const string Ridges = "ridges = [[1, 1.5], [4, 0.8]]";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("Ez", "left", 0, 0.2)]
    [InlineData("Hz", "right", 0, 1)]
    [InlineData("Ez", "right", 1, 2.5)]
    public async Task ABareGuideCarriesItsModeWithAPowerOfOne(string light, string from, int mode, double thickness)
    {
        var ran = await _workspace.Do("run", Case(
            light,
            $"type = 'guided', from = '{from}', mode = {mode}",
            $"{{ thickness = {thickness}, index = 2 }}",
            "power = true, points = [[-9, 0.1], [3, 4], [20, -0.5], [-2, -3]]"));
        var (beta, shape) = Mode(light, thickness, mode);
        var expected = ran.Column("points", "x").Zip(
            ran.Column("points", "y"),
            (x, y) => Complex.FromPolarCoordinates(shape(y), from == "left" ? beta * x : -beta * x));
        Assert.Equal(expected, Values(ran, "points"), (a, b) => (a - b).Magnitude < 1e-4);
        Assert.Equal(1, ran.Of("power", "guided_onward"), 1e-5);
        Assert.Equal(0, ran.Of("power", "guided_back") + ran.Of("power", "reflected"), 1e-10);
    }

    /// <summary>A line source launches (i/2)·V(r) into a mode, where V is the field of that mode sent in.</summary>
    [Theory]
    [InlineData("Ez", 0.3, -25, 3)]
    [InlineData("Hz", 1, 3, -2)]
    public async Task TheFieldIsWhatALineSourceThereLaunches(string light, double thickness, double x, double y)
    {
        string layers = $"{{ thickness = {thickness}, index = 2, ridge_index = 1, {Ridges} }}";
        var sent = await _workspace.Do("run", Case(light, "type = 'guided'", layers, $"points = [[{x}, {y}]]"));
        var line = await _workspace.Do(
            "run", Case(light, $"type = 'line', position = [{x}, {y}]", layers, "power = true"));
        var expected = new Complex(0, 0.5) * Values(sent, "points")[0] * Mode(light, thickness, 0).Shape(thickness);
        var launched = Values(line, "guided-waves", ("direction", "-1"))[0];
        Assert.Equal(0, (launched / expected - 1).Magnitude, 3e-4);
    }

    [Fact]
    public async Task ThePowerBalancesAndPassesAlikeBothWaysInAnyBlocks()
    {
        string layers = $"{{ thickness = 1, index = 2, ridge_index = '1.3+0.2i', {Ridges} }}";
        var left = await _workspace.Do("run", Case("Ez", "type = 'guided'", layers, "power = true"));
        var right = await _workspace.Do(
            "run",
            Case("Ez", "type = 'guided', from = 'right'", layers, "power = true").Replace("1e-4", "1e-4, blocks = 3"));
        string[] shares = ["reflected", "transmitted", "guided_back", "guided_onward", "absorbed"];
        Assert.All([left, right], ran => Assert.Equal(1, shares.Sum(name => ran.Of("power", name)), 1e-4));
        Assert.All(shares, name => Assert.True(left.Of("power", name) > 1e-3, name));
        Assert.Equal(left.Of("power", "guided_onward"), right.Of("power", "guided_onward"), 1e-4);
        Assert.Equal(left.Column("guided-waves", "power", ("direction", "-1")).Sum(), left.Of("power", "guided_back"));
        left.Says("guided back");
    }

    [Theory]
    [InlineData("index = 2", "index = 1", "There is no guided wave 0")]
    [InlineData("index = 2", "index = '2+0.01i'", "must not absorb")]
    [InlineData("structure = {", "structure = { period = 9,", "Leave out the period")]
    [InlineData("structure = {", "structure = { pitch = 3,", "the exact field alone")]
    [InlineData("structure = {", "optimize = { guided = 'left' }\nstructure = {", "falls from outside")]
    [InlineData("'guided'", "'guided', angle = 3", "has no 'angle'")]
    [InlineData("'guided'", "'guided', from = 'above'", "left")]
    [InlineData("polarization = 'Ez'", "dimensions = 3", "solve it in two dimensions")]
    public async Task WhatCannotBeIsRefused(string part, string with, string words)
    {
        string layers = $"{{ thickness = 1, index = 2, ridge_index = 1.5, {Ridges} }}";
        string text = Case("Ez", "type = 'guided'", layers, "power = true").Replace(part, with);
        (await _workspace.Do("run", text, status: 2)).Says(words);
    }

    private static string Case(string light, string source, string layers, string observed) => $$"""
        wavelength = "2*pi"
        polarization = '{{light}}'
        solver = { tolerance = 1e-4 }
        source = { {{source}} }
        structure = { layer = [{{layers}}] }
        observe = { {{observed}} }
        """;

    private static Complex[] Values(Ran ran, string table, params (string, string)[] where) =>
        [.. ran.Column(table, "re", where).Zip(ran.Column(table, "im", where), (re, im) => new Complex(re, im))];

    /// <summary>A symmetric slab's mode in closed form, with β∫p·u² dy = 1 and positive on top.</summary>
    private static (double Beta, Func<double, double> Shape) Mode(string light, double thickness, int number)
    {
        double p = light == "Ez" ? 1 : 0.25;
        double Turn(double q) => Math.Atan2(Math.Sqrt(3 - q * q), p * q);
        double q = Brent.FindRoot(q => q * thickness - 2 * Turn(q) - number * Math.PI, 1e-9, 1.73205, 1e-13);
        double beta = Math.Sqrt(4 - q * q), decay = Math.Sqrt(3 - q * q), turn = Turn(q);
        double square = p * (thickness / 2 + Math.Sin(2 * turn) / (2 * q)) + Math.Pow(Math.Cos(turn), 2) / decay;
        return (beta, y => Math.Clamp(y, 0, thickness) is var within
            ? Math.Cos(q * (thickness - within) - turn) * Math.Exp(-decay * Math.Abs(y - within))
                / Math.Sqrt(beta * square)
            : 0);
    }
}
