using MetaCluster.Designs;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Output;
using MetaCluster.Files.Tests.Tables;
using MetaCluster.Kinds.Structures;
using MetaCluster.Solvers;

namespace MetaCluster.Files.Tests.Structures;

/// <summary>Designs of real cells, from their files to their figures.</summary>
public sealed class StructureDesignTests : Bench
{
    private const string Top = "unit = 'um'\nwavelength = 0.532\n", Solver = "[solver]\ntolerance = 1e-3\n";
    private const string Ridges =
        "[structure]\nbelow = 1.46\n[[structure.layer]]\nthickness = 0.6\nridge_index = 2.4\n";
    private const string Grooves =
        "[structure]\nbelow = 1.46\n[[structure.layer]]\nthickness = 0.6\nindex = 2.4\nridge_index = 1\n";
    private const string Cells = "[design]\npitch = 0.2\nsizes = [0.03, 0.17]\n";

    [Theory]
    [InlineData("physics")]
    [InlineData("engineering")]
    public void TheLibraryIsLosslessAndReadsBackToTheSameLayout(string convention)
    {
        string text = $"convention = '{convention}'\n{Top}{Ridges}[source]\n"
            + $"from = 'below'\nangle = 10\n{Cells}width = 4\nfocus = [0, 5]\n";
        var computed = Open(text).Load();
        using (var folder = ResultFolder.Stage(Folder["out"]))
        {
            LibraryFile.Write(computed.Device, folder);
            folder.Commit();
        }

        var library = computed.Device!.Library!;
        var powers = library.Listed(true).Zip(library.Listed(false), (r, t) => Square(r) + Square(t));
        Assert.InRange(powers.Max(power => Math.Abs(power - 1)), 0, 2e-3);
        var read = Open(text + "[library]\nfile = 'out/library.csv'").Load();
        Assert.Equal(RidgesOf(computed), RidgesOf(read));
        Assert.False(read.Device!.LibraryIsComputed);
        Assert.Equal(computed.Warnings, read.Warnings);
    }

    [Fact]
    public void TheLibraryFollowsAResonance()
    {
        // Silicon ridges, whose second Bloch mode rings between the faces.
        var loaded = Open(
            "wavelength = 1.55\n[structure]\nbelow = 1.45\n[[structure.layer]]\nthickness = 0.7\nridge_index = 3.48\n"
            + "[design]\npitch = 0.7\nsizes = [0.1, 0.6]\nwidth = 7\nangle = 10\nside = 'transmitted'").Load();
        var (library, random) = (loaded.Device!.Library!, new Random(3));
        double[] sizes = [.. Enumerable.Range(0, 60).Select(_ => 0.1 + 0.5 * random.NextDouble())];
        var structure = (Structure)loaded.Problem.Scatterer;
        Ridge[] cells = [.. sizes.Select((size, i) => new Ridge(0.7 * (i + 0.5), size))];
        structure = structure with { Layers = [structure.Layers[0] with { Ridges = cells }] };
        var solved = CellCoefficients.Of(loaded.Problem with { Scatterer = structure, Tolerance = 1e-4 }, sizes.Length);

        Assert.True(library.Sizes.Length > 65);
        var misses = sizes.Zip(solved.Transmission, (size, t) => Math.Sqrt(1.45) * t - library.At(size, false));
        Assert.InRange(misses.Max(Complex.Abs), 0, 0.01);
    }

    [Theory]
    [InlineData(Ridges, "above", "")]
    [InlineData(Grooves, "below", "surround = 'stop'")]
    public void AFiniteDeflectorSendsItsBeamWhereItShould(string stack, string from, string surround)
    {
        var loaded = Open($"{Top}{stack}{Solver}orders = 'exact'\n[source]\nfrom = '{from}'\n"
            + $"angle = 4\n{Cells}width = 12\nangle = -12\n{surround}").Load();
        var figures = Assess(loaded).Figures.Single();

        Assert.Equal(-12, figures.DeflectionAngle!.Value, 0.3);
        Assert.InRange(figures.DeflectionEfficiency!.Value, 0.55, 0.915);
        Assert.Equal(surround == "" ? null : new Stop(0, -6, 6), ((Structure)loaded.Problem.Scatterer).Stop);
    }

    [Fact]
    public void TheShadowOfABareApertureIsItsOwnBeam()
    {
        // Ridges of the layer's own index do nothing, so the device passes what the coated glass does: 1 − R.
        var loaded = Open("wavelength = 1\n[structure]\nbelow = 1.69\n"
            + "[[structure.layer]]\nthickness = '0.5/1.3'\nindex = 1.3\nridge_index = 1.3\n"
            + $"ridges = [[-20, 1], [20, 1]]\n{Solver}[source]\nfrom = 'below'\n"
            + "[design]\nangle = 0\nside = 'transmitted'").Load();
        Assert.Equal(
            0.915 * (1 - Math.Pow(0.69 / 2.69, 2)), Assess(loaded).Figures.Single().DeflectionEfficiency!.Value, 0.005);
    }

    [Fact]
    public void StripsOnAGroundedDielectricBlazeAPeriod()
    {
        var loaded = Open("wavelength = 10\npolarization = 'Hz'\n[structure]\n"
            + "below = 'mirror'\nperiod = 40\n[[structure.layer]]\nthickness = 0.7\n"
            + $"index = 1.9\n[[structure.film]]\n{Solver}[design]\npitch = 4\nsizes = [0.3, 3.9]\nangle = 14.5").Load();
        var assessment = Assess(loaded);

        Assert.Equal(10, ((Structure)loaded.Problem.Scatterer).Films[0].Strips.Length);
        Assert.All(assessment.Figures, figures => Assert.InRange(figures.DeflectionEfficiency!.Value, 0.85, 1));
        Assert.Equal(
            (Order.Series(0), Design.CloseEnough), (assessment.Verdict!.Baseline.Order, assessment.Verdict.Tolerance));
    }

    [Fact]
    public void EqualCellsAreWhatTheirLibrarySays()
    {
        var loaded = Open($"{Top}{Ridges}{Solver}[observe]\npoints = [[0, -3]]\n"
            + $"{Cells}period = 0.4\nphase = 1\nside = 'transmitted'").Load();
        var solution = Solve(loaded);
        var wave = solution.Get(Order.Exact).Diffraction.Single(d => d is { Reflected: false, Harmonic: 0 });

        // The incident wave has the phase −k·0.6 on the lit face.
        Assert.Equal(1, Math.IEEERemainder(wave.Amplitude.Phase + Math.Tau * 0.6 / 0.532, Math.Tau), 0.01);
        Assert.Equal(Square(loaded.Device!.Map!.Sample.Given[0]), wave.Efficiency, 0.01);
        Assert.Equal(Order.Series(0), loaded.Conclude(solution).Assessment.Verdict!.Sufficient);
    }

    [Fact]
    public void ASweepOfTheWavelengthOrTheAngleKeepsTheLayout()
    {
        var file = Open(
            $"{Top}{Ridges.Replace("2.4", "'2.4 + (0.532 - wavelength)'")}{Cells}width = 4\nfocus = [0, -5]");
        var (own, swept) =
            (file.Load(), file.Load(new Dictionary<string, double> { ["wavelength"] = 0.632, ["angle"] = 5 }));

        Assert.Equal(RidgesOf(own), RidgesOf(swept));
        Near(2.3, ((Structure)swept.Problem.Scatterer).Layers[0].RidgeIndex);
        Assert.InRange(((FocusGoal)swept.Device!.Goal!).Focus.Y, -4.5, -4);
    }

    [Fact]
    public void AGivenLayoutNeedsNoLibraryAndALibrarysUnitIsConverted()
    {
        Folder.Write("layout.csv", "x,size (nm)\n0.1,50\n0.5,120\n");
        Folder.Write("cells.csv", "size (nm),phase_deg\n50,0\n100,80\n150,160\n250,240\n");
        var given = Open($"{Top}{Ridges}[design]\npitch = 0.2\nlayout = 'layout.csv'").Load();
        string listed = $"{Top}{Ridges}[library]\nfile = 'cells.csv'\n[design]\n"
            + "pitch = 0.2\nwidth = 0.2\nphase = 1.4\nside = 'transmitted'\nsnap = true\n";

        var numbers = RidgesOf(given).SelectMany(ridge => new[] { ridge.Centre, ridge.Width });
        Assert.Equal([0.1, 0.05, 0.5, 0.12], numbers, (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(0.1, RidgesOf(Open(listed + "sizes = [0, 0.2]").Load()).Single().Width, 1e-12);
        Refused(() => Open(listed).Load(), "must lie between 0 and 0.2");
    }

    [Fact]
    public void ALayoutKeepsToTheStrongestTurnOfPhase()
    {
        // Two turns. The first is the stronger on average, and the second at one phase.
        var rows = Enumerable.Range(0, 17)
            .Select(i => $"{10 + 10 * i},{(i == 12 ? 1 : i <= 8 ? 0.9 : 0.5)},{45 * i}\n");
        Folder.Write("cells.csv", "size (nm),magnitude,phase_deg\n" + string.Concat(rows));
        var loaded = Open(
            $"{Top}{Ridges}[library]\nfile = 'cells.csv'\n[design]\npitch = 0.2\nwidth = 20\nfocus = [0, -9]").Load();
        Assert.InRange(RidgesOf(loaded).Max(ridge => ridge.Width), 0.08, 0.0901);
    }

    [Fact]
    public void ASheetsVerdictAndAnAsymmetricLibraryPointToTheStructure()
    {
        var sheet = Open("wavelength = 1\n[surface]\nalpha = 2\nbeta = '0.5i'\nperiod = 3").Load();
        Assert.Matches(@"coupling inside thick cells.*\[structure\]", Assess(sheet).Verdict!.Sentences[1]);

        const string Skewed =
            "size,reflection_mag,reflection_deg,transmission_mag,transmission_deg\n1,0.3,10,0.95,0\n2,0.3,40,0.95,60\n";
        Says(Cell(Skewed, 1).Case.Warnings, "[structure]");
        Says(Cell(Skewed, 1, "clip = true").Case.Notes, "[structure]");
    }

    private static double Square(Complex z) => z.Magnitude * z.Magnitude;

    private static Ridge[] RidgesOf(LoadedCase loaded) => ((Structure)loaded.Problem.Scatterer).Layers[0].Ridges;

    private static Solution Solve(LoadedCase loaded) => Engine.Solve(
        loaded.Problem,
        new SerialExchange(all => Engine.CreateBranch(loaded.Problem, all)),
        1L << 32,
        null,
        TestContext.Current.CancellationToken);

    private static Assessment Assess(LoadedCase loaded) => loaded.Conclude(Solve(loaded)).Assessment;
}
