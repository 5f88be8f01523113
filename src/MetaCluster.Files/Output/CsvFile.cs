using System.Buffers;
using System.Globalization;
using System.Text;

namespace MetaCluster.Files.Output;

/// <summary>One cell. Numbers round-trip, and text stays text when a spreadsheet opens it.</summary>
internal readonly struct CsvCell
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    private readonly string? _text;

    private CsvCell(string text) => _text = text;

    public static implicit operator CsvCell(double value) => new((value + 0.0).ToString("R", CultureInfo.InvariantCulture));

    public static implicit operator CsvCell(double? value) => value is { } number ? (CsvCell)number : default;

    public static implicit operator CsvCell(long value) => new(value.ToString(CultureInfo.InvariantCulture));

    public static implicit operator CsvCell(Order order) => new(order.ToString());

    public static implicit operator CsvCell(Model model) => new(Names.Of(model));

    public static implicit operator CsvCell(string? text)
    {
        // A spreadsheet runs a cell that starts with one of these, unless an apostrophe comes first.
        text = text?.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] ? "'" + text : text ?? "";
        return new(text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
    }

    public override string ToString() => _text ?? "";
}

/// <summary>Writes a table in UTF-8, with the same bytes on every system. It owns the stream.</summary>
internal sealed class CsvFile : IDisposable
{
    private readonly StreamWriter _writer;

    public CsvFile(Stream stream, params string[] header)
    {
        _writer = new(stream, new UTF8Encoding(false), 65536);
        Row([.. header.Select(name => (CsvCell)name)]);
    }

    public void Row(params ReadOnlySpan<CsvCell> cells)
    {
        for (int i = 0; i < cells.Length; i++)
        {
            _writer.Write(cells[i].ToString());
            _writer.Write(i + 1 < cells.Length ? ',' : '\n');
        }
    }

    public void Dispose() => _writer.Dispose();
}
