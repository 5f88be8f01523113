using System.CommandLine;
using System.Text;

namespace MetaCluster.Cli.Runs;

/// <summary>Writes a starter case: one of the examples, which are built into the program.</summary>
internal static class InitCommand
{
    private const string Schema = "metacluster.schema.json";

    public static Command Create(Terminal terminal)
    {
        var path = new Argument<string>("CASE.toml")
        {
            Description = "The file to write. It must not exist.",
            DefaultValueFactory = _ => "case.toml",
        };
        var example = new Option<string>("--example")
        {
            Description = "The example to start from.",
            DefaultValueFactory = _ => "lens",
        };
        example.AcceptOnlyFromAmong(
            "lens", "deflector", "grating", "coupler", "metalens", "printed-array", "graphene", "expander",
            "pillar-cell", "round-lens", "ring-lens", "camera-lens");
        var command = new Command("init", "Write a commented case to start from.") { path, example };
        Examples.Add(command, "metacluster init", "metacluster init ridges.toml --example metalens");
        command.SetAction(parse => Write(parse.GetRequiredValue(path), parse.GetRequiredValue(example), terminal));
        return command;
    }

    private static int Write(string path, string example, Terminal terminal)
    {
        try
        {
            string folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName;
            Copy($"{example}.toml", path, $"#:schema ./{Schema}\n");
            AddSchema(Path.Combine(folder, Schema));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            terminal.Fail(Path.Exists(path)
                ? $"{path}: This exists already, and was left as it is. Choose another name."
                : $"{path}: This cannot be written: {e.Message}");
            return ExitCode.BadInput;
        }

        string quoted = path.Contains(' ', StringComparison.Ordinal) ? $"\"{path}\"" : path;
        terminal.Line($"Wrote {path}. Solve it with: metacluster run {quoted}");
        return ExitCode.Done;
    }

    private static void AddSchema(string path)
    {
        try
        {
            Copy(Schema, path, "");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // One is there already, or the case must do without: only an editor reads it.
        }
    }

    private static void Copy(string resource, string path, string heading)
    {
        using var text = typeof(InitCommand).Assembly.GetManifestResourceStream(resource)!;
        using var file = new FileStream(path, FileMode.CreateNew);
        file.Write(Encoding.UTF8.GetBytes(heading));
        text.CopyTo(file);
    }
}
