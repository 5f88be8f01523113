using System.CommandLine;
using MetaCluster.Cluster;
using MetaCluster.Files.Sweeps;
using MetaCluster.Solvers;

namespace MetaCluster.Cli.Runs;

/// <summary>Validates a case and says what a run would take, without starting any actor.</summary>
internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("check", "Validate a case, and print the nodes, memory and time to expect.");
        var options = new CaseOptions();
        options.AddTo(command);
        Examples.Add(command, "metacluster check lens.toml", "metacluster check lens.toml --set D=1e6");
        command.SetAction(parse => Check(parse, options, terminal));
        return command;
    }

    private static int Check(ParseResult parse, CaseOptions options, Terminal terminal)
    {
        var file = options.Open(parse);
        var @case = file.Load();
        var sweep = SweepSection.Read(file);
        Forecast forecast;
        try
        {
            forecast = Engine.Check(options.Apply(parse, @case.Problem), Memory.Usable);
        }
        catch (ProblemException e)
        {
            throw file.Locate(e);
        }

        terminal.Out.WriteLine($"{file.Path} is valid. Expect about:");
        terminal.Out.WriteLine($"  nodes   {forecast.Nodes:N0}, in {forecast.Blocks:N0} {(forecast.Blocks == 1 ? "block" : "blocks")}");
        terminal.Out.WriteLine($"  memory  {Readable.Bytes(forecast.Bytes)} of the {Readable.Bytes(Memory.Usable)} here");
        terminal.Out.WriteLine($"  time    {Readable.Time(forecast.Seconds)} on one core");
        if (sweep is not null)
        {
            terminal.Out.WriteLine($"  sweep   {sweep.Count:N0} points, or {Readable.Time(sweep.Count * forecast.Seconds)} on one core if all are like this one");
        }

        foreach (string note in @case.Notes)
        {
            terminal.Note(note);
        }

        foreach (string warning in @case.Warnings.Union(forecast.Warnings))
        {
            terminal.Warn(warning);
        }

        return ExitCode.Done;
    }
}
