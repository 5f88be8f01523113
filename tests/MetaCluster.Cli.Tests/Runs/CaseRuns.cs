using System.Globalization;
using System.Text.Json.Nodes;

namespace MetaCluster.Cli.Tests.Runs;

/// <summary>A command that has run on a case's text, with its results.</summary>
internal sealed record Ran(Outcome Outcome, string Folder)
{
    public string Said => $"{Outcome.Output} {Outcome.Error}".ReplaceLineEndings(" ");

    public JsonNode Summary => JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, "summary.json")))!;

    /// <summary>That of the last result, which is the best.</summary>
    public double Of(string group, string name) => (double)Summary["results"]!.AsArray()[^1]![group]![name]!;

    public double Figure(string name) => (double)Summary["figures"]!.AsArray()[^1]![name]!;

    /// <summary>Of the rows that have all these cells.</summary>
    public double[] Column(string table, string name, params (string Name, string Value)[] where) =>
    [
        .. Workspace.Rows(Path.Combine(Folder, $"{table}.csv"))
            .Where(row => where.All(cell => row[cell.Name] == cell.Value))
            .Select(row => double.Parse(row[name], CultureInfo.InvariantCulture)),
    ];

    public void Says(string words) => Assert.Contains(words, Said, StringComparison.Ordinal);
}

internal static class CaseRuns
{
    private const string Quiet = "output = { plots = false, report = false }\n";

    /// <summary>It must end with the status. No pictures are drawn, unless the case has an [output].</summary>
    public static async Task<Ran> Do(this Workspace workspace, string command, string text, int status = 0)
    {
        string name = Guid.NewGuid().ToString("N");
        string path =
            workspace.Write($"{name}.toml", text.Contains("output", StringComparison.Ordinal) ? text : Quiet + text);
        string[] into = command == "check" ? [] : ["--out", workspace[name]];
        var outcome = await Workspace.Command([command, path, .. into]);
        Assert.True(outcome.Status == status, $"{outcome.Status}: {outcome.Error}");
        return new(outcome, workspace[name]);
    }
}
