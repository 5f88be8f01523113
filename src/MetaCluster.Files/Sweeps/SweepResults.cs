using System.Text.Json;
using System.Text.Json.Nodes;
using MetaCluster.Files.Output;

namespace MetaCluster.Files.Sweeps;

/// <summary>
/// Writes a sweep's result files from its store, so that they are the same however often it was stopped.
/// </summary>
internal static class SweepResults
{
    public const string PartialName = "sweep-partial.csv";

    private const int Format = 1;

    public static SweepFindings Write(Sweep sweep, SweepStore store, ResultFolder folder)
    {
        var findings = new SweepFindings(sweep, store.Records());
        var tables = new SweepTables(sweep, findings);
        sweep.File.WriteResolved(folder);
        foreach (var set in findings.Tables.Values)
        {
            tables.Write(set, folder.Create($"sweep-{set.Name}.csv"), store.Records());
        }

        if (findings.Slopes.Count > 0)
        {
            tables.WriteSlopes(folder.Create("sweep-slopes.csv"));
        }

        if (findings.Spreads.Count > 0)
        {
            Spread.Write(sweep.Grid, findings.Spreads, folder);
        }

        if (findings.Window.Yields.Count > 0)
        {
            new YieldReport(sweep, findings.Window).Write(folder);
        }

        if (sweep.HasOneLayout)
        {
            sweep.Sample.WriteDesign(folder);
            sweep.Sample.Mask()?.Write(folder);
        }

        SweepReport.Write(sweep, findings, folder);
        folder.WriteText("sweep-summary.json", Summary(sweep, store, findings));

        // Last, so that whoever waits for it finds the others too.
        tables.WriteMain(folder.Create("sweep.csv"), store.Records());
        folder.Commit();
        if (PartialPath(store) is { } partial)
        {
            Storage.Tidy(() => File.Delete(partial));
        }

        if (findings.Solved > 0)
        {
            findings.Window.CheckNames();
        }

        return findings;
    }

    /// <summary>The rows so far, under a name that no script takes for the finished table.</summary>
    /// <returns>False if that name is an input's.</returns>
    public static bool WritePartial(Sweep sweep, SweepStore store)
    {
        if (PartialPath(store) is not { } path)
        {
            return false;
        }

        var tables = new SweepTables(sweep, new(sweep, store.Records()));
        store.Replace(path, aside => tables.WriteMain(File.Create(aside), store.Records()));
        return true;
    }

    private static string? PartialPath(SweepStore store) =>
        Path.Combine(store.Directory, PartialName) is var path && !store.IsInput(path) ? path : null;

    private static string Summary(Sweep sweep, SweepStore store, SweepFindings findings)
    {
        static JsonArray List(IEnumerable<string> texts) => [.. texts.Select(text => (JsonNode)text)];

        var summary = new JsonObject
        {
            ["format"] = Format,
            ["version"] = sweep.Identity.Version,
            ["swept"] = List(sweep.Grid.Axes.Select(axis => axis.Name)),
            ["points"] = sweep.Grid.Count,
            ["failed"] = findings.Failed,
            ["tolerance_missed"] = findings.ToleranceMissed,
            ["failures"] = List(findings.Failures),
            ["warnings"] = List(sweep.Cautions().Concat(findings.Warnings)),
            ["notes"] = List(sweep.Sample.Notes.Concat(store.Notes)),
        };
        return summary.ToJsonString(new JsonSerializerOptions { WriteIndented = true, NewLine = "\n" }) + "\n";
    }
}
