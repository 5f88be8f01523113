using System.Globalization;
using MetaCluster.Files.Input;

namespace MetaCluster.Cli;

/// <summary>Where the program speaks: results on Out; warnings, errors and progress on Error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool isInteractive)
{
    /// <summary>Longer lines of prose are hard to read, however wide the window.</summary>
    private const int ProseWidth = 100;

    private const string Gap = "  ";

    public TextWriter Out => output;

    public TextWriter Error => error;

    /// <summary>The columns of Out. Null for a file or a pipe, where only paragraphs are wrapped.</summary>
    public Func<int?> OutWidth { get; init; } = () => null;

    /// <summary>The columns of Error. Null for a file or a pipe, where each message stays on one line.</summary>
    public Func<int?> ErrorWidth { get; init; } = () => null;

    /// <summary>Progress is drawn only where a person is watching.</summary>
    public static Terminal OfProcess()
    {
        bool watched = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        return new(Console.Out, Console.Error, watched)
        {
            OutWidth = () => Columns(Console.IsOutputRedirected),
            ErrorWidth = () => Columns(Console.IsErrorRedirected),
        };
    }

    /// <summary>Breaks text at spaces, and indents the lines after the first. A word is never cut.</summary>
    public static void Wrap(TextWriter writer, string text, int? width, string indent = Gap)
    {
        string rest = Spelling.Printable(text);
        while (rest.Length > width)
        {
            int firstWord = rest.Length - rest.TrimStart().Length, end = rest.LastIndexOf(' ', width.Value);
            end = end > firstWord ? end : rest.IndexOf(' ', firstWord);
            if (end < 0 || rest[end..].Trim().Length == 0)
            {
                break;
            }

            writer.WriteLine(rest[..end].TrimEnd());
            rest = indent + rest[end..].TrimStart();
        }

        writer.WriteLine(rest.TrimEnd());
    }

    public void Line(string text) => Wrap(output, text, OutWidth());

    public void Say(string message) => Wrap(error, message, ErrorWidth());

    public void Note(string message) => Say($"note: {message}");

    public void Warn(string message) => Say($"warning: {message}");

    public void Fail(string message) => Say($"error: {message}");

    public ProgressLine Progress() => new(error, isInteractive) { Width = ErrorWidth };

    /// <summary>Prints prose, and an empty line after it.</summary>
    public void Paragraph(string text)
    {
        Wrap(output, text, Math.Min(OutWidth() ?? ProseWidth, ProseWidth), indent: "");
        output.WriteLine();
    }

    /// <summary>
    /// Prints columns, with the first few to the left and the others to the right. Those that do not fit follow
    /// in a table of their own, with the first keyColumns again; by default those are the ones to the left.
    /// </summary>
    public void Table(string[] header, IEnumerable<string[]> rows, int leftColumns, int? keyColumns = null)
    {
        string[][] lines = [header, .. rows];
        int[] widths = [.. header.Select((_, column) => lines.Max(line => line[column].Length))];
        int keys = Math.Min(keyColumns ?? leftColumns, header.Length), limit = OutWidth() ?? int.MaxValue;
        List<List<int>> parts = [[.. Enumerable.Range(0, keys)]];
        foreach (int column in Enumerable.Range(keys, header.Length - keys))
        {
            if (parts[^1].Count > keys && parts[^1].Sum(c => widths[c] + Gap.Length) + widths[column] > limit)
            {
                parts.Add([.. Enumerable.Range(0, keys)]);
            }

            parts[^1].Add(column);
        }

        string Cell(string[] line, int c) => c < leftColumns ? line[c].PadRight(widths[c]) : line[c].PadLeft(widths[c]);
        foreach (var part in parts)
        {
            output.Write(part == parts[0] ? "" : output.NewLine);
            Array.ForEach(lines, line => output.WriteLine(string.Join(Gap, part.Select(c => Cell(line, c))).TrimEnd()));
        }
    }

    /// <summary>The variable COLUMNS comes first, as it does for other tools.</summary>
    private static int? Columns(bool redirected)
    {
        string? variable = Environment.GetEnvironmentVariable("COLUMNS");
        if (int.TryParse(variable, CultureInfo.InvariantCulture, out int columns) && columns > 0)
        {
            return columns;
        }

        try
        {
            return !redirected && Console.WindowWidth is > 0 and var width ? width : null;
        }
        catch (IOException)
        {
            return null;
        }
    }
}
