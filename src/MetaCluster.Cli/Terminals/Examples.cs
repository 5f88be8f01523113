using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Runtime.CompilerServices;

namespace MetaCluster.Cli;

/// <summary>Adds examples and the exit statuses to --help.</summary>
internal sealed class Examples(HelpAction help, Terminal terminal) : SynchronousCommandLineAction
{
    private static readonly ConditionalWeakTable<Command, string[]> Lines = [];

    public override bool ClearsParseErrors => true;

    public static void Add(Command command, params string[] lines) => Lines.AddOrUpdate(command, lines);

    public static void ShowInHelp(Command root, Terminal terminal)
    {
        var option = root.Options.OfType<HelpOption>().Single();
        option.Action = new Examples((HelpAction)option.Action!, terminal);
    }

    public override int Invoke(ParseResult parseResult)
    {
        help.MaxWidth = terminal.OutWidth() ?? help.MaxWidth;
        help.Invoke(parseResult);
        var output = parseResult.InvocationConfiguration.Output;
        if (Lines.TryGetValue(parseResult.CommandResult.Command, out string[]? lines))
        {
            output.WriteLine("Examples:");
            Array.ForEach(lines, line => terminal.Line($"  {line}"));
            output.WriteLine();
        }

        terminal.Line("Exit status: 0 done; 1 failed; 2 bad input or usage; "
            + "3 results written, but the tolerance was not reached.");
        return ExitCode.Done;
    }
}
