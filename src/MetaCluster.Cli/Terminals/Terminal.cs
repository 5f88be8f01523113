using MetaCluster.Files.Input;

namespace MetaCluster.Cli;

/// <summary>Where the program speaks: results on Out; warnings, errors and progress on Error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool isInteractive)
{
    public TextWriter Out => output;

    public TextWriter Error => error;

    /// <summary>Progress is drawn only where a person is watching.</summary>
    public static Terminal OfProcess() =>
        new(Console.Out, Console.Error, !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb");

    public void Warn(string message) => error.WriteLine($"warning: {Spelling.Printable(message)}");

    public void Fail(string message) => error.WriteLine($"error: {Spelling.Printable(message)}");

    public ProgressLine Progress() => new(error, isInteractive);

    /// <summary>Prints columns, with the first few to the left and the others to the right.</summary>
    public void Table(string[] header, IEnumerable<string[]> rows, int leftColumns)
    {
        string[][] lines = [header, .. rows];
        int[] widths = [.. header.Select((_, column) => lines.Max(line => line[column].Length))];
        foreach (string[] line in lines)
        {
            output.WriteLine(string.Join("  ", line.Select((cell, c) => c < leftColumns ? cell.PadRight(widths[c]) : cell.PadLeft(widths[c]))).TrimEnd());
        }
    }
}
