using System.Text;
using System.Text.Json.Nodes;
using MetaCluster.Designs;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Output;

namespace MetaCluster.Files.Optimising;

/// <summary>A layout, and its goal in each condition, solved to the case's tolerance.</summary>
internal sealed record Trial(double[] Variables, double[] Values, bool ToleranceReached, string[] Warnings);

/// <summary>One round of the search: the tolerance of its level, and the best merit so far on that level.</summary>
internal readonly record struct Round(double Tolerance, double Estimate);

/// <summary>What an optimisation achieved, and the files that say so.</summary>
internal sealed record Improvement(Optimisation Plan, Trial Before, Trial After, IReadOnlyList<Round> History)
{
    private const string Table = "optimized-layout.csv", StartFolder = "start/";

    /// <summary>The figures of merit of the start in the case's own light, if it has a design with an aim.</summary>
    public Figures? FiguresBefore { get; init; }

    public bool ToleranceReached => Before.ToleranceReached && After.ToleranceReached;

    /// <summary>The case of the best layout, as its resolved.toml will be read.</summary>
    public LoadedCase Restate(Remarks remarks)
    {
        var file = Plan.Start.File;
        var draft = file.Draft();
        Plan.Adjustment.Restate(draft, After.Variables, Table, remarks);
        if (Plan.Start.Device?.Targets.Count > 0 && draft.Find(OptimizeSection.Name) is { } section
            && !section.Has(ConditionList.Key))
        {
            ConditionList.Restate(section, Plan.Conditions);
        }

        string text = $"# The optimised device. It came from {StartFolder}{ResolvedCase.FileName}.\n{draft}";
        var best = CaseFile.Parse(text, file.Path);
        string path = Path.Combine(Path.GetDirectoryName(file.Path) ?? "", Table);
        best.Files.Supply(file.Files, path, Layout());
        return best.Load();
    }

    public void Write(ResultFolder folder)
    {
        folder.WriteText(LayoutFile.Name, Layout());
        using (var history = new CsvFile(folder.Create("history.csv"), "round", "tolerance", "estimate"))
        {
            foreach (var (i, round) in History.Index())
            {
                history.Row(i + 1L, round.Tolerance, round.Estimate);
            }
        }

        string[] columns = ["wavelength", "angle", "polarization", "etch_bias", "before", "after", "weight", "target"];
        using (var table = new CsvFile(folder.Create("conditions.csv"), columns))
        {
            foreach (var (i, own) in Plan.Conditions.Index())
            {
                table.Row(
                    own.Problem.Wavelength, own.Angle, ImprovementText.PolarizationOf(own.Problem), own.Bias,
                    Before.Values[i], After.Values[i], own.Weight, ImprovementText.Target(own));
            }
        }

        LibraryFile.Write(Plan.Start.Device, folder);
        Plan.Start.File.WriteResolved(folder, StartFolder);
    }

    public void AddTo(JsonObject summary)
    {
        summary["optimize"] = new JsonObject
        {
            ["goal"] = Plan.Objective switch
            {
                FocusObjective => "focus",
                OrderObjective => "order",
                BeamObjective or PupilBeamObjective => "beam",
                _ => "guided",
            },
            ["combine"] = Plan.Settings.Worst ? "worst" : "mean",
            ["before"] = Json.Of(Plan.Merit(Before.Values)),
            ["after"] = Json.Of(Plan.Merit(After.Values)),
            ["tolerance_reached"] = ToleranceReached,
            ["rounds"] = History.Count,
        };
        foreach (var (parameter, value) in Plan.Adjustment.Variables.Settings(After.Variables))
        {
            summary["optimize"]![parameter.Name] = value;
        }
    }

    private string Layout()
    {
        using var bytes = new MemoryStream();
        LayoutFile.Write(bytes, Plan.Adjustment.Variables.At(After.Variables));
        return Encoding.UTF8.GetString(bytes.ToArray());
    }
}
