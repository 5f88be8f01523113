using MetaCluster.Designs;

namespace MetaCluster.Files.Designs;

/// <summary>A sensor's figures and a loss budget as rows to read, for the terminal and the report.</summary>
internal static class ImageText
{
    /// <summary>A row for each figure, and a column for each of some sensors' figures by name.</summary>
    public static string[][] Rows(IReadOnlyList<Func<string, double>> results, IEnumerable<string> names) =>
    [
        .. from name in names
           where name is not ("plane" or "window") && !name.Contains("_limit", StringComparison.Ordinal)
           let limit = Limit(name)
           select (string[])
           [
               Label(name),
               .. results.Select(value =>
                   Cell(name, value(name)) + (limit is null ? "" : $" ({Cell(name, value(limit))})")),
           ],
    ];

    /// <summary>The same for the results of a run that have a sensor, under a heading for each.</summary>
    public static (string[] Header, string[][] Rows)? Table(Solution solution, Func<Result, string> name)
    {
        Result[] results = [.. solution.Results.Where(own => own.Find(Sensor.Figures) is not null)];
        Dataset[] sets = Array.ConvertAll(results, own => own.Find(Sensor.Figures)!);
        return sets is [] ? null : (
            ["on the sensor", .. results.Select(name)],
            Rows(
                [.. sets.Select(Func<string, double> (set) => column => set.Get<double>(column)[0])],
                sets[0].Columns.Select(column => column.Name)));
    }

    /// <summary>A result's loss budget, or else its power balance, and what they are shares of.</summary>
    public static ((string Name, double Share)[] Shares, string Whole)? Budget(
        Result result, Problem problem, Device? device)
    {
        if (result.Power is not { } power)
        {
            return null;
        }

        var (budget, plain) = (result.Find(LossBudget.Name), PowerShares.Of(problem, power));
        double widening = budget?.Get<double>("widening")[0] ?? plain.Widening;
        string area = budget is not null || power.Area is not null ? "the aperture"
            : problem.Scatterer.IsAxisymmetric ? "the disc within the last wall" : "the extent";
        string whole = !PowerShares.AreChanges(problem) ? "Shares of the source's power."
            : widening > 1.005 ? $"Shares of the power that falls on {widening:G3} times {area}, since the device "
                + "takes light from beside itself too."
            : $"Shares of the power that falls on {area}.";
        string Name(string column) => column == "focused" && device?.Goal is not LensGoal ? "deflected" : column;
        return (
            budget is not null
                ? [.. budget.With(Role.Primary).Select(own => (Name(own.Name), ((double[])own.Values)[0]))]
                : power.Back is { } back ? [
                    ("radiated up", plain.Reflected), ("radiated down", plain.Transmitted), ("guided back", back),
                    ("guided onward", power.Guided - back), ("absorbed", plain.Absorbed),
                ]
                : [
                    (Datasets.Reflected, plain.Reflected), (Datasets.Transmitted, plain.Transmitted),
                    ("guided", plain.Guided), ("absorbed", plain.Absorbed),
                ],
            whole);
    }

    private static string? Limit(string name) => !name.StartsWith("mtf", StringComparison.Ordinal) ? null
        : name.Contains("_at_", StringComparison.Ordinal) ? name.Replace("_at_", "_limit_at_") : $"{name}_limit";

    private static string Label(string name) => name switch
    {
        "x" or "y" => $"centroid {name}",
        "efficiency" => "efficiency of the window",
        "strehl" => "Strehl, without losses",
        "encircled_50" or "encircled_80" => $"diameter that holds {name[^2..]}%",
        "focal_shift" => "focal shift",
        ['m', 't', 'f', '5', '0', '_', .. var way] => $"frequency of half contrast, {way} (limit)",
        ['m', 't', 'f', '_', .. var rest] => $"MTF, {rest.Replace('_', ' ')} (limit)",
        _ => name,
    };

    private static string Cell(string name, double value) => !double.IsFinite(value) ? "-"
        : name == "distortion" ? $"{Math.Round(100 * value, 2) + 0:0.00}%"
        : name is "efficiency" or "strehl" or ['m', 't', 'f', '_', ..] ? $"{value:0.000}"
        : Math.Abs(value) is >= 1e3 and < 1e9 ? $"{value:0}" : $"{value:G4}";
}
