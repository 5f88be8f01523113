using System.CommandLine;
using MetaCluster.Cluster;
using MetaCluster.Runs;

namespace MetaCluster.Cli.Runs;

/// <summary>Validates a case and says what a run would take, without starting any actor.</summary>
internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("check", "Validate a case, and print the memory, time and disk to expect.");
        var options = new CaseOptions();
        options.AddTo(command);
        Examples.Add(command, "metacluster check lens.toml", "metacluster check lens.toml --set D=1e6");
        command.SetAction(parse => Check(parse, options, terminal));
        return command;
    }

    private static int Check(ParseResult parse, CaseOptions options, Terminal terminal)
    {
        var check = CaseCheck.Of(options.Open(parse), problem => options.Apply(parse, problem), Memory.Usable);
        var (@case, forecast, sweep) = check;

        // Near the heap's limit the collector leaves no garbage, and refinement stops short of it.
        long available = Memory.Total + RunForecast.NativeBytes, memory = Math.Min(forecast.Bytes, available);
        double slowness = CoreSpeed.Slowness();
        terminal.Line($"{@case.File.Path} is valid. Expect about:");
        string size = @case.Presenter.Unknowns is var unknowns and not "nodes"
            ? $"size    {forecast.Nodes:N0} {unknowns}"
            : $"nodes   {forecast.Nodes:N0}";
        terminal.Line($"  {size}, in {forecast.Blocks:N0} {(forecast.Blocks == 1 ? "block" : "blocks")}");
        terminal.Line($"  memory  {Readable.Bytes(memory)} at most, of the {Readable.Bytes(available)} here");
        terminal.Line($"  time    {Readable.Time(slowness * forecast.Seconds)} on one core");
        terminal.Line($"  disk    {Readable.Bytes((long)forecast.Output.Disk)}");
        if (sweep is var (points, seconds))
        {
            terminal.Line($"  sweep   {points:N0} points, in {Readable.Time(slowness * seconds)} on one core");
        }

        if (check.Search is var (plan, each))
        {
            var (iterations, starts, _, _) = plan.Settings;
            double most = (double)iterations * starts * plan.Conditions.Length;
            terminal.Line($"  search  {plan.Adjustment.Subject}: at most {most:N0} coarse solves, "
                + $"or {Readable.Time(slowness * most * each.Seconds)} on one core");
            plan.Remarks.Notes.ForEach(terminal.Note);
            plan.Remarks.Warnings.ForEach(terminal.Warn);
        }

        foreach (string note in @case.Notes)
        {
            terminal.Note(note);
        }

        foreach (string warning in @case.Warnings.Union(forecast.Warnings).Concat(forecast.Output.Warnings(".")))
        {
            terminal.Warn(warning);
        }

        return ExitCode.Done;
    }
}
