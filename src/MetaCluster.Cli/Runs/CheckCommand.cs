using System.CommandLine;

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
        command.SetAction(parse =>
        {
            var forecast = options.Load(parse).Check();
            terminal.Out.Write(forecast.Describe(terminal.OutWidth()));
            forecast.Notes.ToList().ForEach(terminal.Note);
            forecast.Warnings.ToList().ForEach(terminal.Warn);
            return ExitCode.Done;
        });
        return command;
    }
}
