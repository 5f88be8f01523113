using System.Text.Json.Nodes;
using MetaCluster.Designs;
using MetaCluster.Files.Output;

namespace MetaCluster.Files.Designs;

/// <summary>The verdict and the figures of merit in summary.json.</summary>
internal static class AssessmentJson
{
    public static void AddTo(JsonObject summary, Assessment assessment)
    {
        if (assessment.Verdict is { } verdict)
        {
            // In two dimensions the plain keys count a common phase, and in three they do not.
            var plain = verdict.WithPhase ?? verdict;
            static JsonNode? Sufficient(Verdict own) => own.Sufficient is { } order ? Json.Of(order) : null;
            static JsonNode? Along(Verdict own) => own.Local is { } local ? Of(local, own.Baseline) : null;
            var entry = summary["verdict"] = new JsonObject
            {
                ["text"] = Json.Of(verdict.Sentences),
                ["reference"] = verdict.Patches is null ? Json.Of(verdict.Reference) : PatchEvidence.Name,
                ["tolerance"] = Json.Of(verdict.Tolerance),
                ["sufficient_order"] = Sufficient(plain),
                ["decided"] = plain.Decided,
                ["distances"] = new JsonArray([.. plain.Departures.Zip(verdict.Departures, Of)]),
                ["along_surface"] = Along(plain),
            };
            if (verdict.WithPhase is not null)
            {
                entry["sufficient_order_without_phase"] = Sufficient(verdict);
                entry["along_surface_without_phase"] = Along(verdict);
            }

            if (verdict.Patches is { } patches)
            {
                entry[PatchEvidence.Name] = Of(patches, assessment.Columns);
            }
        }

        if (assessment.Figures.Count > 0)
        {
            summary["figures"] = new JsonArray([.. assessment.Figures.Select(figures => Entry(
                figures.Order,
                figures.Model,
                assessment.Columns.Select(merit => (merit.Name, Json.Of(merit.Of(figures))))))]);
            if (assessment.Definition is { } definition)
            {
                summary["figures_text"] = definition;
            }
        }
    }

    private static JsonObject Of(PatchEvidence patches, IEnumerable<Merit> merits) => new()
    {
        ["figures"] = new JsonObject(
            merits.Select(merit => KeyValuePair.Create(merit.Name, Json.Of(merit.Of(patches.Figures))))),
        ["peak_uncertainty"] = Json.Of(patches.PeakUncertainty),
        ["radius"] = patches.Reach,
        ["samples"] = new JsonArray([.. patches.Samples.Select(patch => new JsonObject
        {
            ["x"] = patch.Centre.X,
            ["y"] = patch.Centre.Y,
            ["r"] = patch.Radius,
            ["pillars"] = patch.Pillars,
            ["ratio"] = Json.Pair(patch.Ratio),
        })]),
    };

    private static JsonObject Of(Departure departure, Departure turned) => Entry(
        departure.Order,
        departure.Model,
        [
            ("distance", Json.Of(departure.Distance)),
            ("uncertainty", Json.Of(departure.Uncertainty)),
            ("distance_from_corrected", Json.Of(departure.FromCorrected)),
            .. turned.CommonPhase is var (degrees, whole)
                ? [
                    ("common_phase_deg", Json.Of(degrees)), ("distance_with_phase", Json.Of(whole)),
                    ("distance_without_phase", Json.Of(turned.Distance)),
                ]
                : Array.Empty<(string, JsonNode?)>(),
        ]);

    private static JsonObject Of(LocalError local, Departure baseline) => Entry(
        baseline.Order,
        baseline.Model,
        [
            (local.Plane is null ? "y" : "z", Json.Of(local.Y)),
            .. local.Plane is null ? Array.Empty<(string, JsonNode?)>() : [("towards_target", local.IsAimed)],
            ("threshold", Json.Of(local.Threshold)),
            ("uncertainty", Json.Of(local.Uncertainty)),
            ("largest", Json.Of(local.Error.Max())),
            ("failing_share", Json.Of(local.FailingShare)),
            ("failing", new JsonArray([.. local.Failing.Select(s =>
                new JsonObject { ["from"] = s.From, ["to"] = s.To, ["largest"] = Json.Of(s.Peak) })])),
        ]);

    private static JsonObject Entry(Order order, Model model, IEnumerable<(string Name, JsonNode? Value)> values) =>
        new([
            new("order", Json.Of(order)),
            new("model", Names.Of(model)),
            .. values.Select(value => KeyValuePair.Create(value.Name, value.Value)),
        ]);
}
