using System.Text.RegularExpressions;

namespace MetaCluster.Cli.Tests.Runs;

internal sealed record Outcome(int Status, string Output, string Error);

/// <summary>A temporary folder in which to run the real commands, in this process.</summary>
internal sealed partial class Workspace : IDisposable
{
    private readonly string _root = Directory.CreateTempSubdirectory("metacluster-").FullName;

    /// <summary>The root of the source tree.</summary>
    public static string Checkout
    {
        get
        {
            var root = new DirectoryInfo(AppContext.BaseDirectory);
            while (!File.Exists(Path.Combine(root.FullName, "MetaCluster.sln")))
            {
                root = root.Parent ?? throw new DirectoryNotFoundException("The tests run outside the source tree.");
            }

            return root.FullName;
        }
    }

    public string this[string name] => Path.Combine(_root, name);

    public static string Reference(string name) => Path.Combine(AppContext.BaseDirectory, "reference", name);

    public static Task<Outcome> Command(params string[] args) => Execute(args, TestContext.Current.CancellationToken);

    public static async Task<Outcome> Execute(string[] args, CancellationToken cancellation)
    {
        using StringWriter output = new(), error = new();
        int status = await Program.RunAsync(args, new(output, error, isInteractive: false), cancellation);
        return new(status, output.ToString(), error.ToString());
    }

    public static List<Dictionary<string, string>> Rows(string path)
    {
        string[][] lines = [.. File.ReadLines(path).Select(line => Comma().Split(line))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    /// <summary>Every file below a folder, with its text.</summary>
    public Dictionary<string, string> Contents(string folder) =>
        Directory.GetFiles(this[folder], "*", SearchOption.AllDirectories).ToDictionary(
            path => Path.GetRelativePath(this[folder], path), File.ReadAllText);

    public void Dispose() => Directory.Delete(_root, recursive: true);

    /// <summary>One that is not within quotes.</summary>
    [GeneratedRegex(""",(?=(?:[^"]*"[^"]*")*[^"]*$)""")]
    private static partial Regex Comma();
}
