using System.Text.Json.Nodes;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Output;

namespace MetaCluster.Files.Results;

/// <summary>The content of summary.json.</summary>
internal static class Summary
{
    public const string FileName = "summary.json";

    private const int Format = 1;

    public static JsonObject Of(LoadedCase @case, Solution solution, TimeSpan elapsed)
    {
        var problem = @case.Problem;
        var summary = new JsonObject
        {
            ["format"] = Format,
            ["version"] = typeof(Summary).Assembly.GetName().Version!.ToString(3),
            ["title"] = @case.Title,
            ["wavelength"] = problem.Wavelength,
            ["unit"] = @case.Unit,
            ["polarization"] = Names.Jones(problem) is var (p, s)
                ? new JsonObject { ["p"] = Json.Pair(p), ["s"] = Json.Pair(s) }
                : Names.Of(problem.Polarization),
            ["unpolarized"] = @case.Other is not null,
            ["convention"] = Names.Of(problem.Convention),
            ["operator"] = problem.Operator == OperatorKind.Fast ? "fast" : "direct",
            ["tolerance"] = problem.Tolerance,
            ["tolerance_reached"] = solution.ToleranceReached,
            ["nodes"] = solution.Nodes,
            ["nodes_per_wavelength"] = Json.Of(solution.NodesPerWavelength),
            ["iterations"] = solution.Iterations,
            ["seconds"] = Math.Round(elapsed.TotalSeconds, 3),
            ["notes"] = Json.Of(@case.Notes),
            ["warnings"] = Json.Of(@case.Warnings.Concat(solution.Warnings).Distinct()),
            ["results"] = new JsonArray([.. solution.Results.Select(Of)]),
        };

        if (problem.Dimensions != 2)
        {
            summary.Insert(summary.IndexOf("wavelength"), "dimensions", problem.Dimensions);
        }

        @case.Presenter.Summarise(problem, solution, summary);
        return summary;
    }

    private static JsonObject Of(Result result)
    {
        var entry = new JsonObject
        {
            ["order"] = Json.Of(result.Order),
            ["model"] = Names.Of(result.Model),
            ["error_estimate"] = Json.Of(result.ErrorEstimate),
        };

        if (result.OutsideTheory)
        {
            entry["outside_theory"] = true;
        }

        foreach (var set in result.Data.Where(set => set.Sampling == Sampling.Single))
        {
            entry[set.Name] = new JsonObject(set.Columns.Select(
                column => KeyValuePair.Create(column.Name, Json.Of(((double[])column.Values)[0]))));
        }

        return entry;
    }
}
