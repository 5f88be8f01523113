namespace MetaCluster.Cli.Tests.Runs;

/// <summary>That the usual first statement of a grating or a coupler is taken as it is meant.</summary>
public sealed class GratingGoalTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task ADeflectorWorksOnTheSideWhereItsAngleIsAnOrder()
    {
        var run = await _workspace.Do("run", """
            wavelength = 1.05
            polarization = "Hz"
            structure = { below = 1.45, layer = { thickness = 0.325, ridge_index = 3.56 } }
            parameters = { p = "1.05/sin(65*pi/180)" }
            design = { period = "p", pitch = "p/2", sizes = [0.04, 0.5], angle = 65 }
            source.from = "below"
            solver = { orders = ["exact"], tolerance = 1e-3 }
            """);
        Assert.Equal(65, run.Figure("deflection_angle"), 1e-6);
    }

    [Fact]
    public async Task AStartAtHalfDutyHasRoomToMove()
    {
        var run = await _workspace.Do("optimize", """
            wavelength = 1
            source.from = "below"
            solver.tolerance = 1e-3
            design = { angle = 56, side = "transmitted" }
            optimize.iterations = 10
            [structure]
            below = 1.45
            period = 1.2
            layer = { thickness = 0.6, ridge_index = 2.4, ridges = [[0.6, 0.6]] }
            """);
        Assert.Equal(0.2802, run.Figure("deflection_efficiency"), 1e-3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task ACouplerOverAWaferStartsAtThePowerThatARunGives(int oxide)
    {
        string text = $$"""
            wavelength = 1.55
            source = { type = "gaussian-beam", waist = 1.5, focus = [0, {{oxide}}], angle = 10 }
            solver.tolerance = 1e-3
            observe.power = true
            optimize = { guided = "right", min_feature = 0.1, iterations = 3 }
            [structure]
            above = 1.444
            below = 3.476
            layer = [
                { thickness = {{oxide}}, index = 1.444 },
                { thickness = 0.15, index = 3.476 },
                { thickness = 0.07, index = 3.476, ridge_index = 1.444, ridges = [[-0.6, 0.3], [0, 0.3], [0.6, 0.3]] },
            ]
            """;
        double power = (await _workspace.Do("run", text)).Column("guided-waves", "power", ("direction", "1")).Single();
        var better = await _workspace.Do("optimize", text);
        Assert.Equal(power, better.Column("conditions", "before")[0], 1e-3);
        Assert.True(better.Column("conditions", "after")[0] > power);
    }
}
