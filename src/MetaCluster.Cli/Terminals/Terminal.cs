using MetaCluster.Files.Input;

namespace MetaCluster.Cli;

/// <summary>Where the program speaks: results on Out; warnings, errors and progress on Error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool isInteractive)
{
    private const int TextWidth = 100;

    public TextWriter Out => output;

    public TextWriter Error => error;

    /// <summary>Progress is drawn only where a person is watching.</summary>
    public static Terminal OfProcess() =>
        new(Console.Out, Console.Error, !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb");

    public void Note(string message) => error.WriteLine($"note: {Spelling.Printable(message)}");

    public void Warn(string message) => error.WriteLine($"warning: {Spelling.Printable(message)}");

    public void Fail(string message) => error.WriteLine($"error: {Spelling.Printable(message)}");

    public ProgressLine Progress() => new(error, isInteractive);

    /// <summary>Prints text wrapped at word ends, and an empty line after it.</summary>
    public void Paragraph(string text)
    {
        int column = 0;
        foreach (string word in Spelling.Printable(text).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            bool fits = column + 1 + word.Length <= TextWidth;
            output.Write(column == 0 ? word : fits ? $" {word}" : $"{output.NewLine}{word}");
            column = column > 0 && fits ? column + 1 + word.Length : word.Length;
        }

        output.WriteLine();
        output.WriteLine();
    }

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
