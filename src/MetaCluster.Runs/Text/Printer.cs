using MetaCluster.Files.Input;

namespace MetaCluster.Runs.Text;

/// <summary>Fits lines, prose and tables to a width. The command compiles its own copy.</summary>
internal class Printer(TextWriter output)
{
    /// <summary>Longer lines of prose are hard to read, however wide the window.</summary>
    private const int ProseWidth = 100;

    private const string Gap = "  ";

    public TextWriter Out => output;

    /// <summary>The columns of Out. Null for a file or a pipe, where only paragraphs are wrapped.</summary>
    public Func<int?> OutWidth { get; init; } = () => null;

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
}
