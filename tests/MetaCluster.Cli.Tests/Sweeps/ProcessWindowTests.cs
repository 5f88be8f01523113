using MetaCluster.Cli.Tests.Runs;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Sweeps;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Cli.Tests.Sweeps;

public sealed class ProcessWindowTests : IDisposable
{
    private const string Grating = """
        wavelength = 1
        solver = { tolerance = 1e-3 }
        structure = { period = 1.5, below = 1.45, layer = { thickness = 0.5, ridge_index = 2, ridges = [[0, 0.7]] } }

        """;

    private const string Steps = "\nsweep = { bias_error = [0.02], height_error = [-0.06] }";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void PatternedLayersShareTheHeightAndEveryShapeTakesTheBias()
    {
        var ridges = Made("""
            wavelength = 1
            [structure]
            layer = [
                { thickness = 0.3, index = 2 }, { thickness = 0.2, ridge_index = 2, ridges = [[0, 0.4]] },
                { thickness = 0.4, ridge_index = 2, ridges = [[0.1, 0.2]] },
            ]
            """);
        Close([0.3, 0.18, 0.36], ridges.Layers.Select(layer => layer.Thickness));
        Close([-0.21, 0.21, -0.01, 0.21], ridges.Features.SelectMany(own => new[] { own.Start, own.End }));

        const string InSpace = "dimensions = 3\nwavelength = 1\n[structure.layer]\nthickness = 0.5\n";
        var rings = Made(InSpace + "ring_index = 2\nrings = [[0.1, 0.2], [1, 0.3]]");
        Close([0, 0.21, 0.84, 1.16], rings.Features.SelectMany(own => new[] { own.Start, own.End }));
        var pillars = Made(InSpace + "pillar_index = 2\npillars = [[0, 0, 0.2], [1, 0, 0.3]]");
        Close([0.22, 0.32], pillars.Layers[0].Pillars.Select(own => own.Diameter));
        Close([0.44, 0.44], [rings.Thickness, pillars.Thickness]);
    }

    [Fact]
    public async Task ASweptWallAngleAddsToTheLayersOwn()
    {
        string Leaning(int degrees) => Grating.Replace("thickness", $"sidewall = {degrees}, thickness");
        var swept = await _workspace.Do("sweep", Leaning(2) + "sweep.sidewall_error = [5]");
        var stated = await _workspace.Do("run", Leaning(7));
        Close(stated.Column("diffraction", "efficiency"), swept.Column("sweep-diffraction", "efficiency"));
    }

    [Theory]
    [InlineData(2, "ridge_index = 2, ridges = [[0, 0.3]]", "[0, -2]")]
    [InlineData(3, "ring_index = 2, rings = [[0.075, 0.15]]", "[0, 0, -2]")]
    [InlineData(3, "pillar_index = 2, pillars = [[0, 0, 0.3]]", "[0, 0, -2]")]
    public async Task SoItDoesInADevice(int dimensions, string shapes, string point)
    {
        string Device(int degrees) => $$"""
            wavelength = 1
            dimensions = {{dimensions}}
            solver.tolerance = 2e-2
            structure.layer = { thickness = 0.2, sidewall = {{degrees}}, {{shapes}} }
            observe.points = [{{point}}]

            """;
        var swept = await _workspace.Do("sweep", Device(0) + "sweep.sidewall_error = [0, 20]");
        string column = dimensions == 2 ? "re" : "ey_re";
        double[] found = swept.Column("sweep-points", column);
        Close((await _workspace.Do("run", Device(20))).Column("points", column), found[1..]);
        Assert.NotEqual(found[0], found[1], 1e-5);
    }

    [Fact]
    public async Task APolygonTakesAnErrorOfHeightAlone()
    {
        string text = Grating.Replace("ridges = [[0, 0.7]]", "polygons = [[[0, 0], [1, 0], [1, 0.5]]]");
        var made = (Structure)Open(text + "sweep.height_error = [0.1]").Load(0).Problem.Scatterer;
        Close([0, 0, 0.6], made.Layers[0].Polygons[0].Select(corner => corner.Y));
        (await _workspace.Do("sweep", text + "sweep.bias_error = [0.1]", status: 2)).Says("height alone");
        (await _workspace.Do("sweep", text + "sweep.sidewall_error = [1]", status: 2)).Says("height alone");
    }

    [Fact]
    public void ADesignIsNotLaidOutAgainAndItsMaskHasNoErrors()
    {
        var sweep = Open("""
            wavelength = 1
            structure = { layer = { thickness = 0.8, ridge_index = 2 } }
            design = { pitch = 0.4, width = 2, sizes = [0.1, 0.3], focus = [0, -3] }
            """ + Steps);
        var drawn = (Structure)sweep.File.Load(new Dictionary<string, double>()).Problem.Scatterer;
        var made = (Structure)sweep.Load(0).Problem.Scatterer;
        Close(drawn.Features.Select(own => own.Width + 0.02), made.Features.Select(own => own.Width));
        Assert.Equal(0.74, made.Thickness, 1e-12);
        Assert.True(sweep.HasOneLayout);
        Assert.Equal(drawn.Features, ((Structure)sweep.Sample.Problem.Scatterer).Features);
    }

    /// <summary>The fields are those from before a height could be drawn.</summary>
    [Fact]
    public async Task ASeedKeepsItsSamplesWhateverElseIsDrawn()
    {
        string text = Grating.Replace("[[0, 0.7]]", "[[0, 0.4], [0.7, 0.2]]") + """
            observe = { points = [[0, -1]] }
            sweep = { errors = { samples = 3, bias = 0.02, size = 0.01, position = 0.01, seed = 7 } }
            """;
        double[] found = (await _workspace.Do("sweep", text)).Column("sweep-points", "re");
        Assert.Equal([1.1343, 1.0627, 1.1869, 1.0993], found, (a, b) => Math.Abs(a - b) < 2e-3);
        Structure Second(string own) => (Structure)Open(own).Load(2).Problem.Scatterer;
        Assert.Equal(Second(text).Features, Second(text.Replace("seed", "height = 0.01, seed")).Features);
    }

    [Fact]
    public void HeightAndBiasAreDrawnApartAboutTheSweptErrors()
    {
        var sweep = Open(Grating
            + "sweep = { height_error = [0.1], errors = { samples = 1000, bias = 0.01, height = 0.02 } }");
        var made = Enumerable.Range(1, 1000).Select(point => (Structure)sweep.Load(point).Problem.Scatterer)
            .Select(own => (Bias: own.Features.Single().Width - 0.7, Height: own.Thickness - 0.6)).ToList();
        Assert.Equal(0, made.Average(own => own.Height), 2e-3);
        Assert.Equal(0.02, Math.Sqrt(made.Average(own => own.Height * own.Height)), 1.5e-3);
        Assert.Equal(0, made.Average(own => own.Height * own.Bias) / (0.01 * 0.02), 0.1);
    }

    [Fact]
    public async Task TheYieldCountsTheSamplesWhoseDrawnValuesAreInTheTable()
    {
        var ran = await _workspace.Do("sweep", Grating + """
            output = { plots = false }
            sweep = { errors = { samples = 8, bias = 0.02, height = 0.02 } }
            limits = { transmitted_plus1 = { least = 0.3 }, reflected = { most = 0.06 } }
            """);
        double[] Shares(params (string, string)[] where) => ran.Column("sweep-diffraction", "efficiency", where);
        double[] first = Shares(("side", "transmitted"), ("harmonic", "1"));
        double[] within = [.. first.Select((share, n) =>
            share >= 0.3 && Shares(("side", "reflected"), ("sample", $"{n}")).Sum() <= 0.06 ? 1.0 : 0)];
        Assert.Equal(within, ran.Column("sweep", "within_limits"));
        int passed = (int)within.Skip(1).Sum();
        Assert.InRange(passed, 1, 7);
        double All(string column) => ran.Column("sweep-yield", column, ("figure", "all")).Single();
        Assert.Equal(passed / 8.0, All("yield"));

        // At each end of the interval, a count as far out as this one has a chance of 2.5%.
        double Chance(double p, Func<int, bool> counts) => Enumerable.Range(0, 256).Select(int.PopCount)
            .Where(counts).Sum(k => Math.Pow(p, k) * Math.Pow(1 - p, 8 - k));
        Assert.Equal(0.025, Chance(All("yield_low"), k => k >= passed), 1e-8);
        Assert.Equal(0.025, Chance(All("yield_high"), k => k <= passed), 1e-8);
        ran.Says($"{passed} of 8");
        Assert.Contains($"{passed} of 8", File.ReadAllText(Path.Combine(ran.Folder, "report.html")));

        var again = await _workspace.Do("run", Grating
            .Replace("0.7]", $"{0.7 + ran.Column("sweep", "drawn_bias")[3]}]")
            .Replace("= 0.5", $"= {0.5 + ran.Column("sweep", "drawn_height")[3]}"));
        Assert.Equal(
            first[3], again.Column("diffraction", "efficiency", ("side", "transmitted"), ("harmonic", "1"))[0], 1e-9);
    }

    [Fact]
    public async Task APointThatFailsDoesNotPassAndAnOrderThatIsCutOffHasNoPower()
    {
        var ran = await _workspace.Do("sweep", Grating + """
            sweep = { wavelength = [1, 1.6], height_error = [-0.6, 0] }
            limits = { reflected_plus1 = { most = 1e-6 } }
            """, status: 1);
        ran.Says("leaves nothing of a height of 0.5");
        Assert.Equal([0, 0.5], ran.Column("sweep-yield", "yield"));
        Assert.Equal([1, 1], ran.Column("sweep-yield", "unmeasured"));
    }

    [Fact]
    public async Task AMisspeltLimitIsCorrectedWithoutSolvingAgain()
    {
        Task<Outcome> With(string figure) => Workspace.Command(
            "sweep",
            _workspace.Write("a.toml", $"{Grating}{Steps}\nlimits.{figure}.least = 0"),
            "--out",
            _workspace["a"]);
        var refused = await With("transmited");
        Assert.Equal(2, refused.Status);
        Assert.Contains("'transmitted'", refused.Error);
        string log = _workspace["a/sweep.store/points.log"], stored = File.ReadAllText(log);
        Assert.Equal(0, (await With("transmitted")).Status);
        Assert.Equal(stored, File.ReadAllText(log));
    }

    [Theory]
    [InlineData(Grating + "limits = { transmitted = 0.8 }" + Steps, "a 'least', a 'most' or both")]
    [InlineData(Grating + "limits = { transmitted = { least = 1, most = 0 } }" + Steps, "nothing can pass")]
    [InlineData("wavelength = 1\nstructure.layer = { thickness = 1, index = 2 }" + Steps, "a layer of ridges")]
    [InlineData("wavelength = 1\nstructure.layer = { thickness = 1, index = 2 }\nsweep.bias_error = [1]", "the ridges")]
    public async Task WhatCannotBeIsRefused(string text, string words) =>
        (await _workspace.Do("sweep", text, status: 2)).Says(words);

    private static void Close(IEnumerable<double> expected, IEnumerable<double> found) =>
        Assert.Equal(expected, found, (a, b) => Math.Abs(a - b) < 1e-12);

    private Structure Made(string text) =>
        (Structure)Open($"{Steps}\n{text}").Load(0).Problem.Scatterer;

    private Sweep Open(string text) =>
        new(CaseFile.Open(_workspace.Write($"{Guid.NewGuid():N}.toml", text), []), problem => problem, _ => { });
}
