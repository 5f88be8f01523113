using System.Text.Json.Nodes;
using MetaCluster.Files.Output;
using MetaCluster.GeneralisedLaws;

namespace MetaCluster.Files.Results;

/// <summary>What a run writes of the first-order pattern.</summary>
internal static class FirstOrderResults
{
    public static void Write(FirstOrderPattern? firstOrder, ResultFolder folder)
    {
        if (firstOrder?.Pattern is not { } pattern)
        {
            return;
        }

        using var file = new CsvFile(folder.Create("first-order-pattern.csv"), "side", "angle", "re", "im");
        foreach (bool reflected in (bool[])[true, false])
        {
            foreach (var (i, value) in (reflected ? pattern.Reflected : pattern.Transmitted).Index())
            {
                file.Row(Names.Side(reflected), pattern.Angles[i], value.Real, value.Imaginary);
            }
        }
    }

    /// <summary>Null when the exact field was not asked for.</summary>
    public static double? DistanceFromExact(FirstOrderPattern firstOrder, Solution solution) =>
        solution.Find(Order.Exact)?.Pattern is { } exact ? firstOrder.DistanceFrom(exact) : null;

    public static JsonObject Summary(FirstOrderPattern firstOrder, Solution solution) => new()
    {
        ["perturbation"] = Json.Of(firstOrder.PerturbationSize),
        ["distance_from_exact"] = Json.Of(DistanceFromExact(firstOrder, solution)),
    };
}
