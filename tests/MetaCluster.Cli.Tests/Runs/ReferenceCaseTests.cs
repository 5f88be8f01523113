using System.Globalization;
using System.Text.Json.Nodes;

namespace MetaCluster.Cli.Tests.Runs;

/// <summary>The real command against independently computed values.</summary>
public class ReferenceCaseTests
{
    // The widest lens is left to the benchmarks.
    public static TheoryData<string> Cases =>
        [.. Directory.GetFiles(Workspace.Reference(""), "*.toml").Select(path => Path.GetFileNameWithoutExtension(path)).Where(name => name != "lens-300000").Order()];

    [Theory]
    [MemberData(nameof(Cases))]
    public Task IsWithinTenTimesItsTolerance(string name) => Compare(name, "fast");

    [Theory]
    [InlineData("patch-plane-wave")]
    public Task AlsoHoldsWithTheDirectOperator(string name) => Compare(name, "direct");

    private static async Task Compare(string name, string kind)
    {
        using var workspace = new Workspace();
        var outcome = await Workspace.Command("run", Workspace.Reference($"{name}.toml"), "--out", workspace["out"], "--operator", kind);
        Assert.True(outcome.Status == 0, outcome.Error);

        var summary = JsonNode.Parse(File.ReadAllText(workspace["out/summary.json"]))!;
        Assert.Equal(kind, (string?)summary["operator"]);
        var found = Fields(workspace["out/points.csv"]);
        foreach (var expected in Fields(Workspace.Reference($"{name}.csv")))
        {
            Assert.Equal(expected.Count(), found[expected.Key].Count());
            double error = expected.Zip(found[expected.Key], (a, b) => (a - b).Magnitude).Aggregate(Math.Max) / expected.Max(u => u.Magnitude);
            Assert.True(error <= 10 * (double)summary["tolerance"]!, $"{expected.Key} is off by {error:E1}");
        }
    }

    private static ILookup<(string Order, string Model), Complex> Fields(string path) => Workspace.Rows(path).ToLookup(
        row => (row["order"], row["model"]),
        row => new Complex(double.Parse(row["re"], CultureInfo.InvariantCulture), double.Parse(row["im"], CultureInfo.InvariantCulture)));
}
