using MetaCluster.Files.Input;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Tables;

/// <summary>A column of a table, counted from 0, and its meaning.</summary>
internal sealed record Column(int Index, ColumnRole Role);

/// <summary>Which column holds what: as the case's `columns` says, and otherwise as the header does.</summary>
internal sealed class ColumnMap
{
    private readonly TextTable _table;
    private readonly ColumnRole?[] _named;
    private readonly List<Column> _columns = [];

    /// <summary>Finds a column for each of keys that the table has, and with values those of complex quantities too.</summary>
    public ColumnMap(TextTable table, Entry? given, IReadOnlyList<Subject> keys, bool values)
    {
        _table = table;
        _named = [.. Enumerable.Range(0, table.Width).Select(i => table.Header?.ElementAtOrDefault(i) is { } name ? ColumnRole.Parse(name) : null)];
        if (keys.Contains(Subject.Size) && !_named.Any(role => role?.Subject == Subject.Size))
        {
            // With no other size, a bare r is a radius.
            _named = [.. _named.Select((role, i) => table.Header?.ElementAtOrDefault(i) is "r" or "R" ? new(Subject.Size) : role)];
        }

        foreach (var entry in given?.Section().Entries ?? [])
        {
            _columns.Add(Resolve(entry, role => role.IsKey ? keys.Contains(role.Subject) : values));
        }

        ValuesGiven = _columns.Any(column => !column.Role.IsKey);
        if (values && !ValuesGiven)
        {
            _columns.AddRange([.. Free().Where(i => _named[i] is { IsKey: false }).Select(i => new Column(i, _named[i]!))]);
        }

        foreach (var key in keys.Where(key => Find(key) is null))
        {
            FindKey(key);
        }

        if (_columns.GroupBy(column => (column.Role.Subject, column.Role.Part)).FirstOrDefault(group => group.Count() > 1)?.ToList() is [var a, var b, ..])
        {
            throw table.Error(0, $"Both {table.Describe(a.Index)} and {table.Describe(b.Index)} hold {a.Role}. Say in `columns` which to read.");
        }
    }

    public IReadOnlyList<Column> Columns => _columns;

    /// <summary>Whether the case lists the columns of values, so that any other is left out on purpose.</summary>
    public bool ValuesGiven { get; }

    /// <summary>The column, counted from 0, that an entry gives by its number or its name.</summary>
    public static int IndexOf(TextTable table, Entry entry)
    {
        int index = entry.IsText ? Named(table, entry) : entry.Integer(1, TableLimits.Columns) - 1;
        return index < table.Width
            ? index
            : throw entry.Error($"{Path.GetFileName(table.File)} has only {table.Width} columns.");
    }

    /// <summary>A case's choice of columns as text, by which to keep what was read with it.</summary>
    public static string Spell(Entry? given) => string.Join(
        ',', given?.Section().Entries.Select(e => $"{e.Key}={(e.IsText ? e.Text() : e.Number())}") ?? []);

    /// <summary>The columns that are not read.</summary>
    public IEnumerable<int> Free() => Enumerable.Range(0, _table.Width).Where(i => !_columns.Any(column => column.Index == i));

    public Column? Find(Subject subject) => _columns.Find(column => column.Role.Subject == subject);

    /// <summary>The first column that is not read and not understood, with the name it may have been meant to have.</summary>
    public string Misspelling() => Free().Where(i => _named[i] is null && _table.Header?.ElementAtOrDefault(i) is { Length: > 0 }).Take(20)
        .Select(i => (Index: i, Hint: Spelling.Hint(TextTable.Excerpt(_table.Header![i]).ToLowerInvariant(), ColumnRole.Known)))
        .Select(c => $" The name of {_table.Describe(c.Index)} is not understood.{(c.Hint.Contains('?', StringComparison.Ordinal) ? c.Hint : "")}")
        .MaxBy(text => text.EndsWith('?')) ?? "";

    /// <summary>Says how columns were read where their names are not the plain ones.</summary>
    public void Note(Remarks remarks)
    {
        string file = Path.GetFileName(_table.File);
        var guessed = _columns.Where(c => _table.Header?.ElementAtOrDefault(c.Index) is { } name && (c.Role.IsKey || !ValuesGiven)
            && !name.StartsWith(c.Role.ToString(), StringComparison.OrdinalIgnoreCase) && c.Role.Subject != Subject.Unnamed).OrderBy(c => c.Index).ToList();
        if (guessed.Count > 0)
        {
            remarks.Notes.Add($"{file}: {string.Join(", ", guessed.Select(c => $"{_table.Describe(c.Index)} is read as {c.Role}"))}.");
        }

        var ignored = Free().Where(i => _table.Header?.ElementAtOrDefault(i) is { Length: > 0 }).ToList();
        if (ignored.Count > 0 && !ValuesGiven)
        {
            remarks.Notes.Add($"{file}: not read: {string.Join(", ", ignored.Take(8).Select(_table.Describe))}{(ignored.Count > 8 ? " and more" : "")}.");
        }
    }

    private void FindKey(Subject key)
    {
        var found = Free().Where(i => _named[i]?.Subject == key).ToList();
        if (key == Subject.Size && _table.Header is not null)
        {
            // Exports list a cell's fixed dimensions beside the swept one, which may have any name.
            var swept = found.Take(20).Where(_table.Varies).ToList();
            int first = Free().FirstOrDefault(i => _table.Header.ElementAtOrDefault(i) is { Length: > 0 } && _named[i]?.Subject is not (Subject.Frequency or Subject.Wavelength), -1);
            found = found.Where(i => _table.Header[i].StartsWith("size", StringComparison.OrdinalIgnoreCase)).ToList() is [var plain] ? [plain]
                : swept.Count > 0 ? swept
                : first >= 0 && _named[first] is null or { Subject: Subject.Position } && _table.Varies(first) ? [first]
                : [.. found.Take(1)];
        }

        _columns.AddRange(found.Select(i => new Column(i, new(key, Unit: _named[i]?.Unit))));
    }

    private Column Resolve(Entry entry, Func<ColumnRole, bool> allowed)
    {
        if (ColumnRole.Parse(entry.Key) is not { } role || !allowed(role))
        {
            throw entry.Error($"This is not a column that can be read here.{Spelling.Hint(entry.Key, ColumnRole.Known.Where(name => allowed(ColumnRole.Parse(name)!)))}");
        }

        int index = IndexOf(_table, entry);
        if (_columns.Find(column => column.Index == index) is { } other)
        {
            throw entry.Error($"{_table.Describe(index)} is already read as {other.Role}.");
        }

        var header = _named[index];
        bool unitFits = header is not null && header.IsKey == role.IsKey && (header.Subject == Subject.Frequency) == (role.Subject == Subject.Frequency);
        return new(index, role with
        {
            Unit = role.Unit ?? (unitFits ? header!.Unit : null),
            Part = role.Part == Part.Phase && header?.Part is Part.Degrees or Part.Radians ? header.Part : role.Part,
        });
    }

    private static int Named(TextTable table, Entry entry)
    {
        string wanted = entry.Text().Trim(), file = Path.GetFileName(table.File);
        var header = table.Header ?? throw entry.Error($"In {file}, {table.NoHeader}. Give the column's number, counting from 1.");
        List<int> Matching(Func<string, string> form) => [.. Enumerable.Range(0, header.Count).Where(i => form(header[i]).Equals(wanted, StringComparison.OrdinalIgnoreCase))];
        var found = Matching(name => name) is { Count: > 0 } exact ? exact : Matching(name => name[..Math.Max(0, name.LastIndexOfAny(['[', '(']))].Trim());
        return found switch
        {
            [var index] => index,
            [] => throw entry.Error($"{file} has no column '{TextTable.Excerpt(wanted)}'.{Spelling.Hint(wanted, header.Take(50).Select(name => TextTable.Excerpt(name)))}"),
            _ => throw entry.Error($"{file} has {found.Count} columns named '{TextTable.Excerpt(wanted)}'. Give the column's number, counting from 1."),
        };
    }
}
