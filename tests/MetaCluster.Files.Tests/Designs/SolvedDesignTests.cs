using System.Text.Json.Nodes;
using MetaCluster.Designs;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Tests.Tables;
using MetaCluster.Solvers;

namespace MetaCluster.Files.Tests.Designs;

/// <summary>Designs from their files, through the solver, to their figures.</summary>
public sealed class SolvedDesignTests : Bench
{
    /// <summary>Cells that pass or return 0.49 of the power, at any phase.</summary>
    public SolvedDesignTests() => Folder.Write(
        "cells.csv",
        "size,magnitude,phase_deg\n" + string.Concat(Enumerable.Range(0, 13).Select(i => $"{i},0.7,{30 * i}\n")));

    [Theory]
    [InlineData("physics", -1, "absorber")]
    [InlineData("engineering", 1, "empty")]
    public void ASlowLensIsAnIdealApertureLessItsLoss(string convention, int side, string surround)
    {
        var (assessment, summary) =
            Solve($"pitch = 0.5\nwidth = 80\nfocus = [0, {side * 250}]\nsurround = '{surround}'", convention);
        Assert.Equal(4, assessment.Figures.Count);
        Assert.All(assessment.Figures, figures =>
        {
            Assert.Equal(0.886 * 250 / 80, figures.SpotWidth!.Value, 0.06);
            Assert.Equal(0.49, figures.Strehl!.Value, 0.015);
            Assert.Equal(0.49 * 0.915, figures.FocusingEfficiency!.Value, 0.015);
            Assert.Equal(-13.26, figures.SideLobeDb!.Value, 0.4);
            Assert.Equal(0, figures.Focus!.Value.X, 0.01);
            Assert.Equal(side * 246.6, figures.Focus.Value.Y, 1.0);
        });
        Assert.Equal(Model.Ray, assessment.Verdict!.Baseline.Model);
        Assert.InRange(assessment.Verdict.Baseline.Distance, 1e-4, 0.02);
        Assert.InRange(assessment.Verdict.Local!.Uncertainty, 1e-12, 0.05);
        Assert.Equal(side * 2, (double)summary["verdict"]!["along_surface"]!["y"]!);
        Assert.Equal(assessment.Figures[^1].Strehl, (double)summary["figures"]![3]!["strehl"]!);
    }

    [Theory]
    [InlineData("transmitted", "absorber")]
    [InlineData("transmitted", "empty")]
    [InlineData("reflected", "mirror")]
    public void ASlowDeflectorIsAnIdealApertureInAnySurround(string side, string surround)
    {
        var (assessment, _) = Solve(
            $"pitch = 0.5\nwidth = 60\nangle = -4\nside = '{side}'\nsurround = '{surround}'\n"
                + "[source]\ntype = 'plane-wave'\nangle = 6",
            "engineering");
        var exact = assessment.Figures[^1];
        Assert.Equal(-4, exact.DeflectionAngle!.Value, 0.05);
        Assert.Equal(0.49 * 0.915, exact.DeflectionEfficiency!.Value, 0.015);
        Assert.Equal(-13.26, exact.SideLobeDb!.Value, 0.5);
    }

    [Fact]
    public void ALayoutOfTheReferenceCellsHasTheReferenceEfficiency()
    {
        string cells = Path.Combine(AppContext.BaseDirectory, "reference", "real-supercell-cells.csv");
        Folder.Write("layout.csv", "x,size\n2,2\n6,6\n10,10\n14,14");
        var loaded = Open($"wavelength = 10.7068735\nconvention = 'engineering'\n[library]\nfile = '{cells}'\n"
            + "[design]\npitch = 4\nperiod = 16\nlayout = 'layout.csv'\nangle = 42\ninterpolation = 'nearest'\n"
            + "[solver]\ntolerance = 1e-3\norders = ['exact']").Load();
        var figures = Assess(loaded).Figures.Single();
        Assert.Equal(0.6923, figures.DeflectionEfficiency!.Value, 2e-3);
        Assert.Equal(10 * Math.Log10(0.2295 / 0.6923), figures.SideLobeDb!.Value, 0.05);
    }

    [Fact]
    public void OrderZeroSufficesOnAUniformSheet()
    {
        var loaded =
            Open("wavelength = 1\n[surface]\nalpha = 2\nbeta = '0.5i'\nperiod = 3\n[design]\ntolerance = 1e-3").Load();
        var verdict = Assess(loaded).Verdict!;
        Assert.Equal(Order.Series(0), verdict.Sufficient);
        Assert.True(verdict.Decided);
        Assert.Empty(loaded.Problem.Grids);
    }

    private static Assessment Assess(LoadedCase loaded) => loaded.Conclude(Engine.Solve(
        loaded.Problem, new SerialExchange(all => Engine.CreateBranch(loaded.Problem, all)), 1L << 32, null,
        TestContext.Current.CancellationToken)).Assessment;

    private (Assessment Assessment, JsonObject Summary) Solve(string design, string convention)
    {
        var assessment = Assess(
            Open($"wavelength = 1\nconvention = '{convention}'\n[solver]\ntolerance = 1e-3\n"
                + $"[library]\nfile = 'cells.csv'\n[design]\n{design}").Load());
        var summary = new JsonObject();
        AssessmentJson.AddTo(summary, assessment);
        return (assessment, summary);
    }
}
