using System.CommandLine;
using MetaCluster.Files.Input;

namespace MetaCluster.Cli.Runs;

/// <summary>Writes a starter case: one of the examples, which are built into the program.</summary>
internal static class InitCommand
{
    public static Command Create(Terminal terminal)
    {
        var path = new Argument<string>("CASE.toml") { Description = "The file to write. It must not exist.", DefaultValueFactory = _ => "case.toml" };
        var example = new Option<string>("--example") { Description = "The example to start from.", DefaultValueFactory = _ => "lens" };
        example.AcceptOnlyFromAmong("lens", "deflector", "grating", "coupler", "metalens", "printed-array", "graphene");
        var command = new Command("init", "Write a commented case to start from.") { path, example };
        Examples.Add(command, "metacluster init", "metacluster init ridges.toml --example metalens");
        command.SetAction(parse => Write(parse.GetRequiredValue(path), parse.GetRequiredValue(example), terminal));
        return command;
    }

    private static int Write(string path, string example, Terminal terminal)
    {
        try
        {
            using var text = typeof(InitCommand).Assembly.GetManifestResourceStream($"{example}.toml")!;
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using var file = new FileStream(path, FileMode.CreateNew);
            text.CopyTo(file);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(new(path), Path.Exists(path) ? "This exists already, and was left as it is. Choose another name." : $"This cannot be written: {e.Message}");
        }

        string typed = path.Contains(' ', StringComparison.Ordinal) ? $"\"{path}\"" : path;
        terminal.Line($"Wrote {path}. Solve it with: metacluster run {typed}");
        return ExitCode.Done;
    }
}
