namespace MetaCluster.Designs;

/// <summary>A device solved in one polarization. The source may be an even mixture of two.</summary>
internal sealed record Illuminated(Device? Device, Problem Problem, Solution Solution, Wafer? Wafer = null);

/// <summary>Turns solutions into what a designer reads: one solution with all its tables, and its assessment.</summary>
internal static class Findings
{
    public const string Spot = "spot";

    private const string Spilled = "Much of the light in the sensor's window lies at its rim, so the window cuts the "
        + "spot off, and the sensor's figures are only of what is inside. Widen design.sensor.window.";

    private const string Bypassed = " But if that is the plane wave that passes beside the lens, which counts too, "
        + "give the lens a stop, or light it alone with a beam.";

    /// <summary>A spot's table has at most so many samples along each axis of a plane.</summary>
    private const int MostColumns = 129;

    /// <param name="lights">Each solution has those of its wafer's returns as its companions.</param>
    /// <param name="verdict">Reaches the verdict on a light, if one is wanted.</param>
    /// <param name="spots">Whether a lens's spot is a table of its own.</param>
    public static (Solution Solution, Assessment Assessment) Of(
        IReadOnlyList<Illuminated> lights, Func<Illuminated, Verdict?> verdict, bool spots)
    {
        var (device, problem, first, _) = lights[0];
        var (goal, warnings) = (device?.Goal, new List<string>());
        Exposure[][] exposures = [.. first.Results.Select((_, i) => lights.Select(own => Expose(own, i)).ToArray())];
        Figures[] figures = goal is null ? [] : Array.ConvertAll(exposures, goal.Measure);
        var best = Judge.Reference(first);
        Result Completed(Exposure[] parts, int number)
        {
            var (result, isBest) = (Mean(Array.ConvertAll(parts, own => own.Result)), first.Results[number] == best);
            List<Dataset?> more = [];
            if (goal is LensGoal lens)
            {
                var (data, spills) = lens.Sensor?.Measure(parts) ?? ([], false);
                more.AddRange([.. data, spots || lens.Sensor is not null ? SpotOf(lens, parts) : null]);
                bool isAstray = isBest && figures[number].IsAstray;
                warnings.AddRange(isAstray ? [StrayFocus.Warning(lens, problem, result)] : []);
                warnings.AddRange(isBest ? StrayFocus.Aside(lens, problem, figures[number]) : []);
                warnings.AddRange(isBest && spills ? [Spilled + (problem.Source is PlaneWave ? Bypassed : "")] : []);
            }

            more.Add(goal is null ? null
                : LossBudget.Of([.. lights.Select(own => own.Device!)], parts, figures[number].Efficiency ?? 0));
            return result with { Data = [.. result.Data, .. more.OfType<Dataset>()] };
        }

        Result[] results = [.. exposures.Select(Completed)];
        Solution[] all = [.. lights.SelectMany(own => own.Solution.Companions.Prepend(own.Solution))];
        double error = results.Max(own => own.ErrorEstimate);
        bool magnified = error > Math.Max(problem.Tolerance, all.Max(own => own.Results.Max(r => r.ErrorEstimate)));
        warnings.AddRange(magnified ? [$"The passes through the wafer add up to an error of {error:0.0e0}."] : []);
        var solution = new Solution(
            results,
            all.Max(own => own.Nodes),
            !magnified && all.All(own => own.ToleranceReached),
            [.. all.SelectMany(own => own.Warnings).Concat(warnings).Distinct()])
        {
            NodesPerWavelength = first.NodesPerWavelength,
            Iterations = all.Sum(own => own.Iterations),
            SpectralRadii = first.SpectralRadii,
        };
        var worst = lights.Select(verdict).MaxBy(own => own?.Baseline.Distance);
        return (solution, OrderSplit.Complete(Assessor.Assess(goal, worst, figures), exposures));
    }

    private static Exposure Expose(Illuminated light, int number)
    {
        var (device, problem, solution, wafer) = light;
        var (result, returns) = (solution.Results[number], solution.Companions.Select(o => o.Results[number]).ToList());
        return wafer is not null && Wafer.Follows(problem)
            ? new(device?.Goal, problem, wafer.Close(problem, result, returns))
            : new(device?.Goal, problem, result, wafer?.Passed ?? 1);
    }

    /// <summary>The first one's fields, the mean of all shares of the power, and the guided waves of each.</summary>
    private static Result Mean(Result[] parts)
    {
        if (parts is [var only])
        {
            return only;
        }

        DataColumn Averaged(Dataset[] sets, DataColumn column) =>
            sets[0].Sampling == Sampling.Single || column.Name is "efficiency" or "power"
                ? column with
                {
                    Values = Enumerable.Range(0, column.Values.Length)
                        .Select(i => sets.Average(set => set.Get<double>(column.Name)[i])).ToArray(),
                }
                : column;
        GuidedWave[] guided =
            [.. parts.SelectMany(own => own.GuidedWaves).Select(w => w with { Power = w.Power / parts.Length })];
        return new(
            parts[0].Order,
            parts[0].Model,
            parts.Max(own => own.ErrorEstimate),
            [
                .. from set in parts[0].Data
                   where set.Name != Datasets.GuidedWaves
                   let sets = Array.ConvertAll(parts, own => own.Find(set.Name)!)
                   select set with { Columns = [.. set.Columns.Select(column => Averaged(sets, column))] },
                .. guided is [] ? [] : new[] { Datasets.Of(guided) },
            ])
        {
            OutsideTheory = parts[0].OutsideTheory,
        };
    }

    /// <summary>The intensity over the ideal peak, in a sensor's window or else in the focal plane.</summary>
    private static Dataset? SpotOf(LensGoal lens, Exposure[] lights)
    {
        var grid = lens.Sensor?.Grids[0] ?? lens.Plane;
        var (x, y) = (grid.X, LensGoal.Across(grid));
        int[] Kept(Axis axis)
        {
            int half = axis.Count / (lens.Sensor is null ? 2 : 3), step = y.Count == 1 ? 1 : 2 * half / MostColumns + 1;
            return [.. Enumerable.Range(-half / step, half / step * 2 + 1).Select(i => axis.Count / 2 + i * step)];
        }

        var samples = (from row in Kept(y).Index() from column in Kept(x).Index() select (row, column)).ToArray();
        DataColumn[] OnPlane(DataColumn column) => y.Count == 1 ? [] : [column];
        return LensGoal.Strehls(lights, grid) is not { } values || !values.All(double.IsFinite) ? null : new(
            Spot,
            Sampling.Listed,
            [
                .. OnPlane(DataColumn.Of("row", samples, own => own.row.Index, Role.Coordinate)),
                DataColumn.Of("column", samples, own => own.column.Index, Role.Coordinate),
                DataColumn.Of("x", samples, own => x[own.column.Item]),
                .. OnPlane(DataColumn.Of("y", samples, own => y[own.row.Item])),
                DataColumn.Of("intensity", samples, own => values[own.row.Item * x.Count + own.column.Item]),
            ]);
    }
}
