using System.Globalization;
using System.Text.Json.Nodes;

namespace MetaCluster.Cli.Tests.Runs;

/// <summary>Structures through the real command: reference values, a design from end to end, and a sweep.</summary>
public sealed class StructureCaseTests : IDisposable
{
    private const string Lens = """
        unit = "um"
        wavelength = 0.532
        [structure]
        below = 1.46
        [[structure.layer]]
        thickness = 0.6
        ridge_index = 2.4
        [source]
        from = "below"
        [solver]
        tolerance = 1e-3
        [design]
        pitch = 0.2
        focus = [0, 8.1]

        """;

    private readonly Workspace _workspace = new();

    public static TheoryData<string> Cases =>
        [.. Directory.GetFiles(Workspace.Reference("structures"), "*.toml")
            .Select(path => Path.GetFileNameWithoutExtension(path)).Order()];

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task IsWithinItsTolerance(string name)
    {
        var summary = await Run(Workspace.Reference($"structures/{name}.toml"), "out");
        Complex[] expected = Field(Workspace.Reference($"structures/{name}.csv")),
            found = Field(_workspace["out/points.csv"]);

        Assert.Equal(expected.Length, found.Length);
        double error = expected.Zip(found, Complex.Subtract).Max(Complex.Abs) / expected.Max(Complex.Abs);
        Assert.InRange(error, 0, (double)summary["tolerance"]!);
        Assert.Empty(summary["warnings"]!.AsArray());
    }

    [Fact]
    public async Task ALensIsLaidOutSolvedAndJudgedAndItsLayoutReadsBack()
    {
        var summary = await Run(_workspace.Write("lens.toml", Lens + "width = 20\nsizes = [0.04, 0.16]"), "out");
        var focus = Field(_workspace["out/points.csv"]).Single();

        Assert.InRange(focus.Magnitude * focus.Magnitude, 75, 100);
        Assert.InRange((double)summary["verdict"]!["distances"]![0]!["distance"]!, 0.05, 0.5);
        Assert.NotEmpty(summary["verdict"]!["along_surface"]!["failing"]!.AsArray());
        Assert.StartsWith("The locally periodic approximation", (string?)summary["verdict"]!["text"]![1]);
        string[] files = ["library.csv", "layout.gds", "fields.h5", "plots/beam.svg", "plots/library.svg"];
        Assert.All(files, name => Assert.True(File.Exists(_workspace[$"out/{name}"]), name));

        string given = Lens.Replace("ridge_index = 2.4", "ridge_index = 2.4\nridges = 'out/layout.csv'")
            .Replace("1e-3", "1e-3\norders = 'exact'");
        var again = await Run(
            _workspace.Write("given.toml", given + "[output]\nplots = false\nreport = false"), "again");
        Assert.InRange((Field(_workspace["again/points.csv"]).Single() - focus).Magnitude, 0, 1e-3 * focus.Magnitude);
        Assert.Equal((double)summary["figures"]![1]!["focusing_efficiency"]!,
            (double)again["figures"]![0]!["focusing_efficiency"]!, 2e-3);
        Assert.Equal(
            File.ReadAllBytes(_workspace["out/layout.gds"]), File.ReadAllBytes(_workspace["again/layout.gds"]));
    }

    [Fact]
    public async Task ASweepFollowsTheDispersionOfOneCoating()
    {
        _workspace.Write("coat.csv", "wavelength (um),n\n0.4,1.5\n0.8,1.1\n");
        string path = _workspace.Write("coat.toml", """
            unit = "um"
            wavelength = 0.6
            [structure]
            below = 1.69
            period = 0.1
            [[structure.layer]]
            thickness = "wavelength/4/1.3"
            index = { file = "coat.csv" }
            [sweep]
            wavelength = [0.4, 0.5, 0.6, 0.8]
            """);
        var outcome = await Workspace.Command("sweep", path, "--out", _workspace["out"]);
        Assert.True(outcome.Status == 0, outcome.Error);

        var rows = Workspace.Rows(_workspace["out/sweep-diffraction.csv"]).FindAll(row => row["side"] == "reflected");
        Assert.Equal(4, rows.Count);
        foreach (var row in rows)
        {
            // Airy's formula.
            double wavelength = Number(row["wavelength"]), n = 1.9 - wavelength;
            double upper = (1 - n) / (1 + n), lower = (n - 1.69) / (n + 1.69);
            var trip = Complex.FromPolarCoordinates(lower, 2 * Math.Tau / wavelength * n * 0.6 / 4 / 1.3);
            Assert.Equal(Math.Pow(((upper + trip) / (1 + upper * trip)).Magnitude, 2), Number(row["efficiency"]), 1e-6);
        }

        string report = File.ReadAllText(_workspace["out/report.html"]);
        Assert.Contains("Share reflected against wavelength", report);
        Assert.Contains(">wavelength (µm)</text>", report);
    }

    [Fact]
    public async Task ADeviceTooLargeForMemoryIsRefusedAtItsPlace()
    {
        // A billion radians of face, on which the field is sampled.
        string path = _workspace.Write(
            "wide.toml", "wavelength = 1\n[structure]\n[[structure.layer]]\nthickness = 1\nridge_index = 2\n"
            + "ridges = [[-4e8, 0.5], [4e8, 0.5]]\n[observe]\npoints = [[0, 5]]");
        var outcome = await Workspace.Command("run", path, "--out", _workspace["out"]);

        Assert.Equal(2, outcome.Status);
        Assert.Matches(@"wide\.toml:2: structure: The device is too large[\s\S]*[GT]iB", outcome.Error);
        Assert.False(Directory.Exists(_workspace["out"]));
    }

    [Fact]
    public async Task TheDirectOperatorIsRefused()
    {
        var outcome = await Workspace.Command(
            "check", Workspace.Reference("structures/resonant-filter.toml"), "--operator", "direct");
        Assert.Equal(2, outcome.Status);
        Assert.Contains("[structure]", outcome.Error);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static Complex[] Field(string path) =>
        [.. Workspace.Rows(path).Where(row => row["order"] == "exact")
            .Select(row => new Complex(Number(row["re"]), Number(row["im"])))];

    private async Task<JsonNode> Run(string path, string folder)
    {
        var outcome = await Workspace.Command("run", path, "--out", _workspace[folder]);
        Assert.True(outcome.Status == 0, outcome.Error);
        return JsonNode.Parse(File.ReadAllText(_workspace[$"{folder}/summary.json"]))!;
    }
}
