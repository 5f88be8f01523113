using MetaCluster.Cluster;

namespace MetaCluster.Runs.Text;

/// <summary>What a check says of a valid case.</summary>
internal static class CheckText
{
    private static long Available => Memory.Total + RunForecast.NativeBytes;

    /// <summary>Near the heap's limit the collector leaves no garbage, and refinement stops short of it.</summary>
    public static long Bytes(CaseCheck check) => Math.Min(check.Forecast.Bytes, Available);

    /// <summary>Slowness is that of this machine's core.</summary>
    public static void Print(CaseCheck check, double slowness, Printer printer)
    {
        var (@case, forecast, sweep) = check;
        printer.Line($"{@case.File.Path} is valid. Expect about:");
        string size = @case.Presenter.Unknowns is var unknowns and not "nodes"
            ? $"size    {forecast.Nodes:N0} {unknowns}"
            : $"nodes   {forecast.Nodes:N0}";
        printer.Line(@case.IsSolved
            ? $"  {size}, in {forecast.Blocks:N0} {(forecast.Blocks == 1 ? "block" : "blocks")}"
            : $"  size    {@case.Device!.Map!.Sites.Count:N0} cells, {RunSummary.Unsolved(@case)}");
        string bound = $"{Readable.Bytes(Bytes(check))} at most";
        if (@case.Problem.Dimensions == 3 && 1.5 * forecast.UsualBytes < Bytes(check))
        {
            // Each further level in three dimensions about doubles the memory, so the bound alone would mislead.
            printer.Line($"  memory  {Readable.Bytes(forecast.UsualBytes)}, of the {Readable.Bytes(Available)} here");
            printer.Line($"          {bound}, if it needs more levels than is usual");
        }
        else
        {
            printer.Line($"  memory  {bound}, of the {Readable.Bytes(Available)} here");
        }

        printer.Line($"  time    {Readable.Time(slowness * forecast.Seconds)} on one core");
        printer.Line($"  disk    {Readable.Bytes((long)forecast.Output.Disk)}");
        if (sweep is var (points, seconds))
        {
            printer.Line($"  sweep   {points:N0} points, in {Readable.Time(slowness * seconds)} on one core");
            var (bytes, shared) = check.SweepMemory;
            printer.Line($"          {Readable.Bytes(Math.Min(bytes, Available))} at most, on all cores"
                + (shared > 0 ? $", with up to {Readable.Bytes(shared)} of factors that points share" : ""));
        }

        if (check.Search is var (plan, each))
        {
            var (iterations, starts, _, _) = plan.Settings;
            double most = (double)iterations * starts * plan.Conditions.Length;
            printer.Line($"  search  {plan.Adjustment.Subject}: at most {most:N0} coarse solves, "
                + $"or {Readable.Time(slowness * most * each.Seconds)} on one core");
        }
    }
}
