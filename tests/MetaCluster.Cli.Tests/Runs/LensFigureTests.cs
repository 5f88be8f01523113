using System.Text.RegularExpressions;

namespace MetaCluster.Cli.Tests.Runs;

/// <summary>That what a lens designer reads is what the light does.</summary>
public sealed partial class LensFigureTests : IDisposable
{
    private const string Lens = """
        unit = "um"
        wavelength = 0.94
        parameters = { h = 0.55, D = 21 }
        solver.tolerance = 1e-3
        source.from = "below"
        structure = { below = 1.45, layer = { thickness = "h", ridge_index = "3.6 + 0.01*i" } }
        design.pitch = 0.35
        design.focus = [0, "0.55 + 1.5*D"]
        design.surround = "stop"

        """;

    private const string Designed = Lens + "design.width = \"D\"\ndesign.sizes = [0.06, 0.25]\n";
    private const string Given = Lens + "design.layout = \"lens.csv\"\n";

    private static readonly (string, string) Exact = ("order", "exact");

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task AFocusOutsideItsGridIsNoFigureButIsFound()
    {
        static string Wide(string text) => text.Replace("D = 21", "D = 140", StringComparison.Ordinal);
        var sweep = await _workspace.Do("sweep", Wide(Designed) + "sweep.angle = [5]");
        File.Copy(Path.Combine(sweep.Folder, "layout.csv"), _workspace["lens.csv"]);
        var run = await _workspace.Do("run", Wide(Given) + "source.angle = 5");
        Assert.Null(run.Summary["figures"]![1]!["focus_x"]);
        var found = Brightest().Match(run.Said).Groups;
        Assert.Equal(sweep.Column("sweep", "focus_x", Exact)[0], double.Parse(found[1].Value, null), 0.3);
        Assert.Equal(sweep.Column("sweep", "focus_y", Exact)[0], double.Parse(found[2].Value, null), 1.0);
    }

    [Fact]
    public async Task ASweepSaysWhichPlaneItMeasuresAndASensorFixesIt()
    {
        var moving = await _workspace.Do("sweep", Designed + "sweep.wavelength = [0.94, 1]");
        var kept = await _workspace.Do("sweep", Designed + "sweep.wavelength = [0.94, 1]\ndesign.sensor = true");
        moving.Says("Set design.sensor");
        Assert.InRange(moving.Column("sweep", "focal_plane", Exact)[1], 29, 31);
        Assert.Equal([32.05, 32.05], kept.Column("sweep", "focal_plane", Exact), (a, b) => Math.Abs(a - b) < 1e-9);
        double shift = kept.Column("sweep", "sensor_focal_shift", Exact)[1];
        Assert.Equal(moving.Column("sweep", "focus_y", Exact)[1], 32.05 + shift, 0.3);
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("source.type = \"gaussian-beam\"\nsource.waist = 6", 1e-9)]
    [InlineData("polarization = \"unpolarized\"\nwafer = {}", 1e-9)]
    public async Task TheBudgetSumsToOneAndTheVerdictLeavesOutACommonPhase(string more, double gain)
    {
        var run = await _workspace.Do("run", Designed + "observe.power = true\n" + more);
        double[] shares =
            [.. "focused stray unscattered reflected guided absorbed".Split(' ').Select(own => run.Of("budget", own))];
        Assert.Equal(1, shares.Sum(), 1e-9);
        Assert.All(shares, share => Assert.InRange(share, 0, 1));
        Assert.Equal(run.Figure("focusing_efficiency"), shares[0], 0.01);
        Assert.InRange(shares[5], 0.02, 0.2);
        var entry = run.Summary["verdict"]!["distances"]![0]!;
        Assert.Equal((double)entry["distance"]!, (double)entry["distance_with_phase"]!);
        double turn = double.DegreesToRadians(Math.Abs((double)entry["common_phase_deg"]!));
        Assert.InRange((double)entry["distance"]! - (double)entry["distance_without_phase"]!, gain, 1.1 * turn);
        run.Says("Verdict: Order 0 puts the focusing efficiency");
    }

    [Fact]
    public async Task ASweptHeightSaysThatItRedesignsUnlessTheLayoutIsKept()
    {
        const string Heights = "sweep.h = [0.45, 0.55]\n";
        var anew = await _workspace.Do("sweep", Designed + Heights);
        var kept = await _workspace.Do("sweep", Designed + Heights + "design.keep_layout = true");
        anew.Says("laid out anew for each h");
        Assert.DoesNotContain("laid out anew", kept.Said, StringComparison.Ordinal);
        File.Copy(Path.Combine((await _workspace.Do("run", Designed)).Folder, "layout.csv"), _workspace["lens.csv"]);
        var low = await _workspace.Do("run", Given.Replace("h = 0.55", "h = 0.45", StringComparison.Ordinal));
        Assert.Equal(low.Figure("strehl"), kept.Column("sweep", "strehl", Exact)[0], 2e-3);
        Assert.NotEqual(low.Figure("strehl"), anew.Column("sweep", "strehl", Exact)[0], 0.01);
    }

    [Fact]
    public async Task FieldAnglesAreAimedAtTheirOwnImagesOrThereIsAWarning()
    {
        const string Angles = "optimize = { angles = [-3.45, 0, 3.45], combine = \"worst\", iterations = 8";
        (await _workspace.Do("check", Designed + Angles + " }")).Says("aimed at one point");
        var run = await _workspace.Do("optimize", Designed + Angles + ", focus = \"chief-ray\" }");
        double[] before = run.Column("conditions", "before"), after = run.Column("conditions", "after");
        Assert.True(before.Min() > 0.8 * before.Max());
        Assert.True(after.Min() > before.Min());
    }

    [Fact]
    public async Task EachConditionHasItsOwnTargetAndWeight()
    {
        async Task<double[]> After(int first, int second) => (await _workspace.Do("optimize", $$"""
            wavelength = 1
            solver.tolerance = 1e-3
            structure.period = 1.6
            structure.layer = { thickness = 0.8, ridge_index = 2, ridges = [[0.4, 0.3], [1.1, 0.2]] }
            optimize.iterations = 30
            optimize.min_feature = 0.05
            optimize.vary = "edges"
            optimize.starts = 4
            optimize.condition = [{ order = 1, weight = {{first}} }, { order = -1, weight = {{second}} }]
            """)).Column("conditions", "after");
        double[] left = await After(1, 9), right = await After(9, 1);
        Assert.True(left[1] > left[0] + 0.2 && right[0] > right[1] + 0.2);
    }

    [Fact]
    public async Task APhaseGoesToARayTracerAndComesBack()
    {
        const string Output = "output = { zemax = true, plots = false, report = false }\n";
        var first = await _workspace.Do("run", Output + Designed);
        File.Copy(Path.Combine(first.Folder, "binary2.zmx"), _workspace["lens.zmx"]);
        var again = await _workspace.Do("run", Designed + "design.binary2 = \"lens.zmx\"");
        Assert.Equal(first.Figure("strehl"), again.Figure("strehl"), 0.03);

        // The paraxial lens, −k·r²/2f, at the middle and the rim of the grid's middle row.
        var stated = await _workspace.Do(
            "run", Output + Designed + "design.binary2 = { radius = 10, coefficients = [\"-k*100/63\"] }");
        string[] grid = File.ReadAllLines(Path.Combine(stated.Folder, "phase.dat"));
        double Phase(int column) => double.Parse(grid[1 + 64 * 129 + column].Split(' ')[0], null);
        Assert.StartsWith("129 129 0.0001640625 0.0001640625 0", grid[0], StringComparison.Ordinal);
        Assert.Equal(-Math.Tau / 0.94 * 10.5 * 10.5 / 63, Phase(0) - Phase(64), 1e-8);
        Assert.Equal(first.Figure("strehl"), stated.Figure("strehl"), 0.05);
    }

    [Theory]
    [InlineData("format = \"oasis\"")]
    [InlineData("output.format = \"oasis\"")]
    public async Task AMasksFormatIsSentToItsTable(string line) =>
        (await _workspace.Do("check", Designed + line, 2)).Says("belongs in [mask]");

    [GeneratedRegex(@"brightest near \(([-\d.]+), ([-\d.]+)\)")]
    private static partial Regex Brightest();
}
