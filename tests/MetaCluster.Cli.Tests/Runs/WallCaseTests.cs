namespace MetaCluster.Cli.Tests.Runs;

/// <summary>Leaning walls, polygons and coatings, as a case states them.</summary>
public sealed class WallCaseTests : IDisposable
{
    private const string Grating = """
        wavelength = 1
        solver.tolerance = 1e-4
        [structure]
        below = 1.9
        period = 0.72
        [[structure.layer]]
        thickness = 0.6
        ridge_index = 1.9

        """;

    private const string Ridge = Grating + "ridges = [[0, 0.36]]\n";

    private const string Device = "wavelength = 1\n[[structure.layer]]\nthickness = 0.5\nridge_index = 2\n";

    private const string Round = "wavelength = 1\ndimensions = 3\n[[structure.layer]]\nthickness = 0.5\n";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task ASearchLeansUprightWallsAndItsResultRunsAgain()
    {
        var found = await _workspace.Do("optimize", Ridge + """
            coating = { thickness = 0.02, index = 2.2 }
            [optimize]
            order = -1
            slant = [-45, 45]
            sidewall = [0, 5]
            coating = [0.01, 0.05]
            iterations = 8
            """);
        var summary = found.Summary["optimize"]!;
        Assert.True((double)summary["before"]! < 0.5 && (double)summary["after"]! > 0.8);
        Assert.InRange((double)summary["slant"]!, 15, 45);
        await Workspace.Command("run", Path.Combine(found.Folder, "resolved.toml"), "--out", _workspace["again"]);
        double[] again = (found with { Folder = _workspace["again"] })
            .Column("diffraction", "efficiency", ("side", "transmitted"), ("harmonic", "-1"));
        Assert.Equal((double)summary["after"]!, again.Single(), 1e-6);
    }

    [Fact]
    public async Task ASearchLeansTheWallsOfADeviceWithinTheirRoom()
    {
        const string Search = Device + """
            ridges = [[-0.5, 0.2], [0, 0.3], [0.5, 0.2]]
            [design]
            focus = [0.8, -2]
            [optimize]
            slant = [-25, 25]
            sidewall = [-8, 8]
            iterations = 3

            """;
        (await _workspace.Do("optimize", Search + "min_feature = 0.05", 2)).Says("'min_feature' above");
        var summary = (await _workspace.Do("optimize", Search + "min_feature = 0.1")).Summary["optimize"]!;
        Assert.InRange((double)summary["after"]! / (double)summary["before"]!, 1.05, 100);
        Assert.InRange(Math.Abs((double)summary["slant"]!), 1, 25);
    }

    /// <summary>The library has the same walls, so order 0 still follows the exact field.</summary>
    [Fact]
    public async Task ALensIsLaidOutWithItsLeaningWalls()
    {
        const string Lens = """
            wavelength = 1
            solver.tolerance = 1e-2
            design = { pitch = 0.4, width = 12, sizes = [0.08, 0.32], focus = [0, -30] }
            [[structure.layer]]
            thickness = 0.9
            ridge_index = 2.4

            """;
        var (upright, leaning) =
            (await _workspace.Do("run", Lens), await _workspace.Do("run", Lens + "slant = 12\nsidewall = 4"));
        double[] Efficiencies(Ran own) =>
            [.. own.Summary["figures"]!.AsArray().Select(row => (double)row!["focusing_efficiency"]!)];
        Assert.All(Efficiencies(leaning), share => Assert.InRange(share, Efficiencies(upright).Min() - 0.1, 1));
        Assert.NotEqual(upright.Column("layout", "size"), leaning.Column("layout", "size"));
    }

    [Fact]
    public async Task WallsThatMeetGetAWarning() =>
        (await _workspace.Do("check", Ridge + "sidewall = 40")).Says("ends there in a point");

    [Theory]
    [InlineData(Ridge + "sidewall = 87", "has sidewall = 3")]
    [InlineData(Ridge + "slant = 5\n[source]\ntype = 'gaussian-beam'\nwaist = 3", "only under a plane wave")]
    [InlineData(
        Ridge + "coating = { thickness = 0.1, index = 2 }\n[[structure.film]]\nimpedance = 50", "without films")]
    [InlineData(Ridge + "coating = { thickness = -1, index = 2 }", "coating.thickness")]
    [InlineData(Ridge + "coating = { thickness = 0.1, index = '2 - i' }", "has gain")]
    [InlineData(Grating + "sidewall = 15\n[design]\npitch = 0.36\nsizes = [0.1, 0.3]\nangle = 40", "between 0.1608")]
    [InlineData(Grating + "polygons = [[0, 0], [0.5, 0], [0.5, 0.3]]", "a list of polygons")]
    [InlineData(Grating + "polygons = [[[0, 0], [0.5, 0], [0.5, 0.7]]]", "Polygon 1 leaves its layer")]
    [InlineData(Grating + "polygons = [[[0, 0], [0.5, 0.3], [0.5, 0], [0, 0.4]]]", "crosses itself")]
    [InlineData(Grating + "polygons = [[[0, 0], [0.5, 0]]]", "has no area")]
    [InlineData(Device + "ridges = [[0, 0.3]]\ncoating = { thickness = 0.1, index = 2 }", "give structure.period")]
    [InlineData(Device + "ridges = [[0, 0.3], [1, 0.1]]\nsidewall = 20", "ridge 2, at x = 1, ends in a point")]
    [InlineData(Device + "ridges = [[0, 0.3], [0.4, 0.3]]\nsidewall = -20", "runs into ridge 2")]
    [InlineData(Round + "ring_index = 2\nrings = [[0.25, 0.4]]\nsidewall = 20", "the hole of ring 1")]
    [InlineData(Round + "ring_index = 2\nrings = [[1, 0.4]]\nslant = 20", "Only ridges may slant")]
    [InlineData(Round + "pillar_index = 2\npillars = [[0, 0, 0.1]]\nsidewall = 20", "ends in a point")]
    [InlineData(Round + "pillar_index = 2\npillars = [[0, 0, 0.3], [0.4, 0, 0.3]]\nsidewall = 20", "at the wide end")]
    public async Task WhatCannotBeSolvedIsRefusedWithItsCause(string text, string cause) =>
        (await _workspace.Do("check", text, 2)).Says(cause);
}
