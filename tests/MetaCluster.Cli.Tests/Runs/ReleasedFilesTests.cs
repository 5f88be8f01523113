using System.Globalization;
using System.Text.Json.Nodes;

namespace MetaCluster.Cli.Tests.Runs;

/// <summary>What version 0.1.0 wrote opens whole: see tests/released.</summary>
public sealed class ReleasedFilesTests : IDisposable
{
    private static readonly string Released = Path.Combine(AppContext.BaseDirectory, "released", "0.1.0");

    private readonly Workspace _workspace = new();

    public ReleasedFilesTests()
    {
        foreach (string path in Directory.GetFiles(Released, "*", SearchOption.AllDirectories))
        {
            string copy = _workspace[Path.GetRelativePath(Released, path)];
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(path, copy);
        }
    }

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("design.toml", "--set", "tilt=1")]
    [InlineData("run/resolved.toml")]
    public async Task ItsCaseGivesTheSameFilesColumnsAndValues(string name, params string[] options)
    {
        await Succeed(["run", _workspace[name], "--out", _workspace["run"], .. options]);
        string[] tables = Directory.GetFiles(Path.Combine(Released, "run"), "*.csv");
        Assert.Equal(5, tables.Length);
        foreach (string table in tables)
        {
            AssertHolds(table, _workspace[$"run/{Path.GetFileName(table)}"]);
        }

        static IEnumerable<string> Keys(JsonNode? node) => node switch
        {
            JsonObject members => members.SelectMany(member => Keys(member.Value).Prepend(member.Key)),
            JsonArray items => items.SelectMany(Keys),
            _ => [],
        };
        static HashSet<string> Summary(string folder) =>
            [.. Keys(JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "run", "summary.json"))))];
        Assert.Superset(Summary(Released), Summary(_workspace[""]));
    }

    [Fact]
    public async Task ItsLayoutIsReadAndItsResultsAreReplacedWhole()
    {
        File.Copy(_workspace["run/layout.csv"], _workspace["layout.csv"]);
        string text = File.ReadAllText(_workspace["design.toml"])
            .Replace("angle = 24", "angle = 24\nlayout = 'layout.csv'").Replace("components = true", "");
        _workspace.Write("run/notes.txt", "mine");
        await Succeed("run", _workspace.Write("given.toml", text), "--out", _workspace["run"], "--set", "tilt=1");

        AssertHolds(Path.Combine(Released, "run", "points.csv"), _workspace["run/points.csv"]);
        Assert.False(File.Exists(_workspace["run/components.csv"]));
        Assert.True(File.Exists(_workspace["run/notes.txt"]));
    }

    [Fact]
    public async Task ItsSweepResumesWithItsPointsKept()
    {
        const string Journal = "sweep/sweep.store/points.log";
        string[] stored = File.ReadAllLines(_workspace[Journal]);
        string[] rows = File.ReadAllLines(_workspace["sweep/sweep-partial.csv"]);
        var outcome = await Succeed("sweep", _workspace["sweep.toml"], "--out", _workspace["sweep"]);

        Assert.Contains($"Resuming: {stored.Length - 1} of 8 points", outcome.Error);
        Assert.Contains("begun by version 0.1.0", outcome.Error);
        string[] journal = File.ReadAllLines(_workspace[Journal]);
        Assert.Equal(stored, journal.Take(stored.Length));
        Assert.Equal(1 + 8, journal.Length);
        Assert.Superset(rows.ToHashSet(), File.ReadLines(_workspace["sweep/sweep.csv"]).ToHashSet());

        await Succeed("sweep", _workspace["sweep.toml"], "--out", _workspace["afresh"]);
        AssertHolds(_workspace["afresh/sweep-points.csv"], _workspace["sweep/sweep-points.csv"]);
    }

    private static async Task<Outcome> Succeed(params string[] arguments)
    {
        var outcome = await Workspace.Command(arguments);
        Assert.True(outcome.Status == 0, outcome.Error);
        return outcome;
    }

    /// <summary>Every earlier cell is in its place, and as near as two solves to 1e-5 must be.</summary>
    private static void AssertHolds(string earlier, string later)
    {
        string[] before = File.ReadAllLines(earlier), after = File.ReadAllLines(later);
        Assert.Equal(before.Length, after.Length);
        foreach (var (was, now) in before.Zip(after, (a, b) => (a.Split(','), b.Split(','))))
        {
            Assert.Equal(was, now.Take(was.Length), (a, b) => a == b || Math.Abs(Number(a) - Number(b)) < 5e-5);
        }

        static double Number(string text) =>
            double.TryParse(text, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
    }
}
