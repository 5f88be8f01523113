using System.Collections.Concurrent;
using System.Text;
using MetaCluster.Files.Input;

namespace MetaCluster.Files.Tables;

/// <summary>The columns that were read of a table, and what each was multiplied by.</summary>
internal sealed record ScaledColumns(int[] Indices, double[] Factors);

/// <summary>Columns of numbers in a text file, as people and programs save them.</summary>
internal sealed class TextTable
{
    /// <summary>The layout is found from this many lines of text, or fewer where they are very long.</summary>
    private const int OpeningLines = 300, OpeningLength = 1_000_000;

    /// <summary>A later block has no titles, and a file may have thousands.</summary>
    private const int LaterOpeningLines = 16;

    private readonly string _text;
    private readonly int _linesBefore;
    private readonly int? _firstParameter;
    private readonly TableLayout _layout;
    private readonly TableSize _size = TableSize.Usual;
    private readonly List<(int Line, Range Text)> _rows = [];
    private readonly ConcurrentDictionary<int, bool> _varies = new();

    /// <summary>Reads a block of a file, or all of it. Known tells a column's name, by default a cell's.</summary>
    public TextTable(
        string text, string file, TableBlock? block = null, Func<string, bool>? known = null, TableSize? size = null)
    {
        _size = size ?? _size;
        (_text, File, _linesBefore) = (text[block?.Text ?? Range.All], file, (block?.FirstLine ?? 1) - 1);
        _layout = TableLayout.Detect(Opening(), known ?? (name => ColumnRole.Parse(name) is not null))
            ?? throw Error(0, "No rows of numbers were found. "
                + "A table needs two columns or more, parted by commas, semicolons, tabs or spaces.");
        if (Width > TableLimits.Columns)
        {
            throw Error(_layout.FirstLine, $"A table may have at most {TableLimits.Columns:N0} columns.");
        }

        FindRows();
    }

    /// <summary>Rows that were cut from a file of another form.</summary>
    public TextTable(
        string file, string[] header, IEnumerable<(int Line, IEnumerable<string> Cells)> rows, char separator = '\t')
    {
        var text = new StringBuilder();
        foreach (var (line, cells) in rows)
        {
            int start = text.Length;
            text.AppendJoin(separator, cells.Select(cell => $"\"{cell.Replace('"', '\'')}\""));
            _rows.Add((line, start..text.Length));
        }

        (_text, File, _layout) = (text.ToString(), file, new(separator, header.Length, 0, header));
    }

    /// <summary>An unfolded table, whose columns from firstParameter on are a model's parameters.</summary>
    public TextTable(
        TextTable source, string[] header, IEnumerable<(int Line, IEnumerable<string> Cells)> rows, int firstParameter)
        : this(source.File, header, rows, source._layout.Separator == ';' ? ';' : '\t') =>
        _firstParameter = firstParameter;

    private TextTable(TextTable source, TableLayout layout, List<(int Line, Range Text)> rows) =>
        (_text, File, _firstParameter, _layout, _rows) =
            (source._text, source.File, source._firstParameter, layout, rows);

    public string File { get; }

    public bool IsUnfolded => _firstParameter is not null;

    public IReadOnlyList<string>? Header => _layout.Header;

    /// <summary>The lines above the first row, with comments and the header.</summary>
    public IReadOnlyList<(int Number, string Text)> Titles => _layout.Titles;

    public int Width => Math.Max(_layout.Width, _layout.Header?.Length ?? 0);

    public int Count => _rows.Count;

    public char Separator => _layout.Separator;

    /// <summary>Why there is no header, for messages.</summary>
    public string NoHeader => _layout.ShortHeader is var (line, names)
        ? $"line {line} has {names} names but the rows have {_layout.Width} values, so it is not their header"
        : "the table has no header";

    public int LineOf(int row) => _rows[row].Line;

    public InputException Error(int line, string cause) =>
        new(new Place(File, line), char.ToUpperInvariant(cause[0]) + cause[1..]);

    public InputException NotANumber(int row, int column, ReadOnlySpan<char> cell) => Error(LineOf(row), !cell.IsEmpty
        ? $"'{Excerpt(cell)}' in {Describe(column)} is not a number. "
            + "Correct it, or start the line with # to leave it out."
        : IsUnfolded ? $"{Describe(column)} has no value for this row. "
            + "Export all traces at the same points and parameters."
        : $"{Describe(column)} has no value.");

    public bool IsParameter(int column) => column >= _firstParameter;

    /// <summary>Empty for a column without a name.</summary>
    public string NameOf(int column) => Header?.ElementAtOrDefault(column) ?? "";

    public string Describe(int column) =>
        IsUnfolded ? $"the {(IsParameter(column) ? "parameter" : "column")} '{Excerpt(NameOf(column))}'"
        : NameOf(column) is { Length: > 0 } name ? $"column {column + 1} ('{Excerpt(name)}')"
        : $"column {column + 1}";

    /// <summary>The columns of a name. Letter case and a unit count only where they must.</summary>
    public List<int> Matching(string name) => (
        from form in new Func<int, string>[] { NameOf, i => WithoutUnit(NameOf(i)) }
        from comparison in new[] { StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase }
        select Enumerable.Range(0, Width).Where(i => form(i).Equals(FullWidth.Narrow(name).Trim(), comparison))
            .ToList())
        .FirstOrDefault(found => found.Count > 0) ?? [];

    /// <summary>The shortest way for a case to name a column: without its unit, in full, or by its number.</summary>
    public string Handle(int column) => new[] { WithoutUnit(NameOf(column)), NameOf(column) }
        .FirstOrDefault(name => name.Length > 0 && Matching(name).SequenceEqual([column])) ?? $"{column + 1}";

    /// <summary>The table of some of the rows.</summary>
    public TextTable Where(Func<int, bool> keep) => new(this, _layout, [.. _rows.Where((_, row) => keep(row))]);

    /// <summary>The same rows under other names.</summary>
    public TextTable Headed(string[] names) => new(this, _layout with { Header = names }, _rows);

    /// <summary>The text of each cell of a row.</summary>
    public string[] Cells(int row)
    {
        List<Range> cells = [];
        string line = Split(row, cells).ToString();
        CheckWidth(row, cells);
        return [.. Enumerable.Range(0, Width).Select(column => Cell(line, cells, column).ToString())];
    }

    /// <summary>The text of each cell of a column.</summary>
    public string[] Texts(int column)
    {
        List<Range> cells = [];
        return [.. Enumerable.Range(0, Count).Select(row => Cell(Split(row, cells), cells, column).ToString())];
    }

    /// <summary>Whether a column holds more than one value.</summary>
    public bool Varies(int column)
    {
        List<Range> cells = [];
        string first = Cell(Split(0, cells), cells, column).ToString();
        bool Differs(ReadOnlySpan<char> cell) => !cell.SequenceEqual(first)
            && !(NumberText.TryParse(cell, out var a) && NumberText.TryParse(first, out var b) && a == b);
        return _varies.GetOrAdd(column, _ =>
            Enumerable.Range(1, Count - 1).Any(row => Differs(Cell(Split(row, cells), cells, column))));
    }

    /// <summary>
    /// The values of the given columns, which must be numbers in every row. The others may hold anything.
    /// </summary>
    public Complex[][] Read(IReadOnlyList<int> columns)
    {
        Complex[][] values = [.. columns.Select(_ => new Complex[Count])];
        List<Range> cells = [];
        (int Line, string Text)? point = null, comma = null;
        bool ambiguous = _layout.Separator != ';';
        for (int row = 0; row < Count; row++)
        {
            var line = Split(row, cells);
            for (int c = 0; c < columns.Count; c++)
            {
                var cell = Cell(line, cells, columns[c]);
                if (!NumberText.TryParse(cell, out values[c][row]))
                {
                    throw NotANumber(row, columns[c], cell);
                }

                point ??= cell.Contains('.') ? (LineOf(row), Excerpt(cell)) : null;
                if (cell.Contains(','))
                {
                    comma ??= (LineOf(row), Excerpt(cell));
                    ambiguous &= NumberText.CouldGroupThousands(cell);
                }
            }

            CheckWidth(row, cells);
        }

        return (point, comma) switch
        {
            ({ } p, { } q) => throw Error(q.Line, $"'{q.Text}' has a comma, "
                + $"but '{p.Text}' on line {p.Line} has a point. Use one decimal mark, and no thousands separators."),
            (null, { } q) when ambiguous => throw Error(q.Line, $"The comma in '{q.Text}' could mark decimals or "
                + "thousands. Save the table with decimal points and no thousands separators."),
            _ => values,
        };
    }

    /// <summary>User's text, short and on one line.</summary>
    internal static string Excerpt(ReadOnlySpan<char> cell) =>
        Spelling.Printable(cell.Length > 60 ? $"{cell[..60]}…" : cell.ToString());

    private static string WithoutUnit(string name) => name[..Math.Max(0, name.LastIndexOfAny(['[', '(']))].Trim();

    private static ReadOnlySpan<char> Cell(ReadOnlySpan<char> line, List<Range> cells, int column) =>
        column < cells.Count ? line[cells[column]] : [];

    private ReadOnlySpan<char> Split(int row, List<Range> cells)
    {
        var line = _text.AsSpan(_rows[row].Text);
        TableLine.Split(line, _layout.Separator, cells);
        return line;
    }

    /// <summary>A cell too many or too few shifts the others into the wrong columns.</summary>
    private void CheckWidth(int row, List<Range> cells)
    {
        if (cells.Count == Width)
        {
            return;
        }

        int filled = cells.FindLastIndex(cell => !cell.Start.Equals(cell.End)) + 1;
        bool named = Header is not null && _layout.Separator != TableLine.Spaces;
        if (filled > Width || (!named && cells.Count < Width))
        {
            string hint = filled > Width && _layout.Separator == ','
                ? " If it has decimal commas, part the columns with semicolons."
                : "";
            throw Error(LineOf(row), $"This row has {filled} values, but the table has {Width} columns.{hint}");
        }
    }

    private List<(int Number, string Text)> Opening()
    {
        List<(int, string)> lines = [];
        int number = _linesBefore, plain = 0, length = 0;
        foreach (var line in _text.AsSpan().Split('\n'))
        {
            CheckLength(++number, line);
            var span = _text.AsSpan(line);
            bool comment = TableLine.IsComment(span, out _);
            if (TableLine.IsEmpty(span)
                || (comment && (lines.Count - plain >= OpeningLines || length > OpeningLength / 2)))
            {
                continue;
            }

            lines.Add((number, span.ToString()));
            length += span.Length;
            if ((!comment && ++plain == (_linesBefore > 0 ? LaterOpeningLines : OpeningLines))
                || length > OpeningLength)
            {
                break;
            }
        }

        return lines;
    }

    private void FindRows()
    {
        _rows.Capacity = Math.Min(_text.AsSpan().Count('\n') + 1, _size.Rows);
        int number = _linesBefore;
        foreach (var line in _text.AsSpan().Split('\n'))
        {
            CheckLength(++number, line);
            var span = _text.AsSpan(line);
            if (number < _layout.FirstLine || (!TableLine.StartsWithNumber(span)
                && (TableLine.IsEmpty(span) || TableLine.IsComment(span, out _) || RepeatsHeader(span))))
            {
                continue;
            }

            if (_rows.Count == _size.Rows)
            {
                throw Error(number, $"A table may have at most {_size.Rows:N0} rows.");
            }

            _rows.Add((number, line));
        }
    }

    private bool RepeatsHeader(ReadOnlySpan<char> line) => Header is { } header
        && line.TrimStart() is [not ((>= '0' and <= '9') or '-'), ..]
        && TableLine.Words(line.ToString(), _layout.Separator).SequenceEqual(header, StringComparer.OrdinalIgnoreCase);

    private void CheckLength(int number, Range line) =>
        _size.CheckLine(File, number, line.End.Value - line.Start.Value);
}
