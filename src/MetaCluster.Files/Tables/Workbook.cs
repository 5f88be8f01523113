using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using MetaCluster.Files.Input;

namespace MetaCluster.Files.Tables;

/// <summary>
/// Turns the sheets of an .xlsx or .xls file into text with tabs, whose lines are numbered as their rows.
/// </summary>
internal static class Workbook
{
    /// <summary>XML takes about this many times the room of the same table as text.</summary>
    private const int Markup = 4;

    public static List<(string Name, string Text)> Read(byte[] bytes, string path)
    {
        // The library asks for Windows-1252 by number.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            if (bytes[0] == 'P')
            {
                using var archive = new ZipArchive(new MemoryStream(bytes));
                CheckSize(archive.Entries.Sum(entry => entry.Length) / Markup, path);
            }

            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            List<(string, string)> sheets = [];
            for (bool more = reader.ResultsCount > 0; more; more = reader.NextResult())
            {
                sheets.Add((reader.Name ?? "", Sheet(reader, path)));
            }

            return sheets;
        }
        catch (Exception e) when (e is not (InputException or OutOfMemoryException))
        {
            // A damaged file makes the library fail in many ways.
            throw new InputException(new(path), "This cannot be read as an Excel workbook: it is damaged, "
                + "has a password, or is another kind of archive. Save the table as .xlsx or CSV.");
        }
    }

    private static string Sheet(IExcelDataReader reader, string path)
    {
        var text = new StringBuilder();
        HashSet<int> inPercent = [];
        string Cell(int column)
        {
            switch (reader.GetValue(column))
            {
                case double number:
                    // Under "T (%)", a cell that shows 81% holds 0.81.
                    bool shown = inPercent.Contains(column) && reader.GetNumberFormatString(column) is [.., '%'];
                    return (shown ? 100 * number : number).ToString("R", CultureInfo.InvariantCulture);
                case string words:
                    inPercent.UnionWith(ColumnRole.IsPercent(words) ? [column] : []);
                    return Spelling.Printable(words);
                case var other:
                    return FormattableString.Invariant($"{other}");
            }
        }

        while (reader.Read())
        {
            var cells = Enumerable.Range(0, Math.Min(reader.FieldCount, TableLimits.Columns + 1)).Select(Cell);
            text.Append(string.Join('\t', cells).TrimEnd('\t')).Append('\n');
            CheckSize(text.Length, path);
        }

        return text.ToString();
    }

    private static void CheckSize(long size, string path)
    {
        if (size > TableLimits.Bytes)
        {
            throw new InputException(new(path), $"A workbook may hold at most {TableLimits.Bytes >> 20} MiB of table.");
        }
    }
}
