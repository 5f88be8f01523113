using System.Buffers;
using System.Globalization;
using System.Text;

namespace MetaCluster.Files.Output;

/// <summary>One cell. Numbers round-trip, and text stays text when a spreadsheet opens it.</summary>
internal readonly struct CsvCell
{
    /// <summary>As in -1.2345678901234567E-308.</summary>
    private const int LongestNumber = 24;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    private readonly string? _text;
    private readonly double? _number;

    private CsvCell(string text) => _text = text;

    private CsvCell(double number) => _number = number + 0.0;

    public static implicit operator CsvCell(double value) => new(value);

    public static implicit operator CsvCell(double? value) => value is { } number ? (CsvCell)number : default;

    public static implicit operator CsvCell(long value) => new(value.ToString(CultureInfo.InvariantCulture));

    public static implicit operator CsvCell(Order order) => new(order.ToString());

    public static implicit operator CsvCell(Model model) => new(Names.Of(model));

    public static implicit operator CsvCell(string? text)
    {
        // A spreadsheet runs a cell that starts with one of these, unless an apostrophe comes first.
        bool runs = text?.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..];
        text = runs ? "'" + text : text ?? "";
        bool quoted = text.AsSpan().ContainsAny(NeedQuotes);
        return new(quoted ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
    }

    /// <summary>A number makes no string: a table may have a hundred million.</summary>
    public void AppendTo(ArrayBufferWriter<byte> bytes)
    {
        if (_number is { } number)
        {
            number.TryFormat(bytes.GetSpan(LongestNumber), out int length, "R", CultureInfo.InvariantCulture);
            bytes.Advance(length);
        }
        else
        {
            Encoding.UTF8.GetBytes(_text, bytes);
        }
    }
}

/// <summary>Writes a table in UTF-8, with the same bytes on every system. It owns the stream.</summary>
internal sealed class CsvFile : IDisposable
{
    private const int BufferBytes = 1 << 16;

    private readonly ArrayBufferWriter<byte> _pending = new();
    private readonly Stream _stream;

    public CsvFile(Stream stream, params string[] header)
    {
        _stream = stream;
        Row([.. header.Select(name => (CsvCell)name)]);
    }

    public void Row(params ReadOnlySpan<CsvCell> cells) => Row([], cells);

    /// <summary>A row whose first cells are those of many others.</summary>
    public void Row(ReadOnlySpan<CsvCell> key, ReadOnlySpan<CsvCell> cells)
    {
        for (int i = -key.Length; i < cells.Length; i++)
        {
            (i < 0 ? key[key.Length + i] : cells[i]).AppendTo(_pending);
            _pending.GetSpan(1)[0] = (byte)(i + 1 < cells.Length ? ',' : '\n');
            _pending.Advance(1);
        }

        if (_pending.WrittenCount >= BufferBytes)
        {
            Flush();
        }
    }

    public void Dispose()
    {
        using (_stream)
        {
            Flush();
        }
    }

    private void Flush()
    {
        var bytes = _pending.WrittenSpan;
        _pending.ResetWrittenCount();
        _stream.Write(bytes);
    }
}
