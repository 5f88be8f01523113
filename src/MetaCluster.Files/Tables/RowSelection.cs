using MetaCluster.Files.Input;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Tables;

/// <summary>Keeps the rows at one value of a second parameter, and says so where a table needs that.</summary>
internal static class RowSelection
{
    /// <summary>Solvers print a swept 0.3 as 0.30000001.</summary>
    private const double Rounding = 1e-6;

    private const int Listed = 12;

    /// <summary>Each key of `select` names or numbers a column, and its value is a number or a word.</summary>
    public static TextTable Apply(TextTable table, Entry? select)
    {
        foreach (var entry in select?.Section().Entries ?? [])
        {
            int column = int.TryParse(entry.Key, out int number) && number >= 1 && number <= table.Width
                ? number - 1
                : ColumnMap.Named(table, entry.Key, entry);
            string[] cells = table.Texts(column);
            var matches = Matcher(entry, cells);
            table = cells.Any(matches) ? table.Where(row => matches(cells[row])) : throw entry.Error(
                $"No row of {Path.GetFileName(table.File)} has this value. {Values(table, column)}");
        }

        return table;
    }

    /// <summary>
    /// Refuses rows of one key and band that disagree, and gives the selection that parts them.
    /// Size tells whether the key is a library's.
    /// </summary>
    public static void CheckDistinct(ColumnMap map, Column? key, CellRow[] rows, Entry? select, bool size)
    {
        var table = map.Table;
        int[] kept = [.. Enumerable.Range(0, rows.Length)];
        if (Clash(rows, kept) is not var (earlier, later))
        {
            return;
        }

        var free = map.Free().Where(i => table.IsParameter(i) || !ColumnKinds.IsValue(table.NameOf(i))).ToList();
        List<(int Column, string Value)> choices = [];
        while (Clash(rows, kept) is var (a, b)
            && free.Where(i => table.Cells(a)[i] != table.Cells(b)[i]).ToList() is { Count: > 0 } differing)
        {
            // A parameter takes few values; a counter or a result takes many.
            int column = differing.MinBy(i => table.Texts(i).Distinct().Count());
            string[] cells = table.Texts(column);
            choices.Add((column, cells[a]));
            kept = Array.FindAll(kept, row => cells[row] == cells[a]);
        }

        string what = key is null ? "frequency" : key.Role.ToString();
        string same = table.LineOf(earlier) == table.LineOf(later)
            ? $"Two traces have the same {what}, but other values."
            : $"This row has the same {what} as line {table.LineOf(earlier)}, but other values.";
        string taken = key is null ? "" : $" The {what} is read from {table.Describe(key.Index)}.";
        if (choices.Count == 0 || (kept.Length == 1 && rows.Length > 2 && key is not null && table.Varies(key.Index)))
        {
            throw table.Error(table.LineOf(later), $"{same}{taken} Remove one of the rows, or name the right column.");
        }

        var given = select?.Section().Entries.Select(e => (Name: e.Key, Value: Spell(e))) ?? [];
        var items = given.Concat(choices.Select(choice => (Name: table.Handle(choice.Column), choice.Value)))
            .Select(item => $"{ColumnMap.TomlKey(item.Name)} = {Toml(item.Value)}");
        string advice = $"The file sweeps a second parameter. {Values(table, choices[0].Column)} "
            + $"Choose one, as in select = {{ {string.Join(", ", items)} }}.";
        if (key is null ? size : !table.Varies(key.Index) && key.Role.Subject == Subject.Size)
        {
            var others = map.Columns.Where(column => column != key).Append(new(choices[0].Column, new(Subject.Size)));
            advice += $" If that is the size, set {map.AdviceFor(others)} instead.";
        }

        throw table.Error(table.LineOf(later), $"{same}{taken} {advice}");
    }

    /// <summary>An entry's value as text, with a formula worked out.</summary>
    public static string Spell(Entry entry)
    {
        try
        {
            return entry.IsList ? string.Join(',', entry.List().Select(Spell))
                : entry.IsSection ? string.Join(',', entry.Section().Entries.Select(e => $"{e.Key}={Spell(e)}"))
                : $"{entry.Number()}";
        }
        catch (InputException) when (entry.IsText)
        {
            return entry.Text();
        }
    }

    private static Func<string, bool> Matcher(Entry entry, string[] cells)
    {
        bool IsWord(string cell) => cell.Equals(entry.Text().Trim(), StringComparison.OrdinalIgnoreCase);
        if (entry.IsText && (cells.Any(IsWord) || !cells.Any(cell => NumberText.TryParse(cell, out _))))
        {
            return IsWord;
        }

        double wanted = entry.Number();
        return cell => NumberText.TryParse(cell, out var z) && Complex.Abs(z - wanted) <= Rounding * Math.Abs(wanted);
    }

    private static (int Earlier, int Later)? Clash(CellRow[] rows, int[] among)
    {
        if (among.Zip(among.Skip(1)).All(pair => rows[pair.First].Key < rows[pair.Second].Key))
        {
            return null;
        }

        Dictionary<(double, double), int> seen = [];
        foreach (int i in among.Where(i => !seen.TryAdd((rows[i].Key, rows[i].Band), i)))
        {
            int first = seen[(rows[i].Key, rows[i].Band)];
            if (!RowOrder.Agree(rows[i].First, rows[first].First)
                || !RowOrder.Agree(rows[i].Second, rows[first].Second))
            {
                return (first, i);
            }
        }

        return null;
    }

    private static string Values(TextTable table, int column)
    {
        var values = table.Texts(column).Distinct().Take(Listed + 1).Select(cell => TextTable.Excerpt(cell)).ToList();
        return $"The values of {table.Describe(column)} are {string.Join(", ", values.Take(Listed))}"
            + (values.Count > Listed ? " and more." : ".");
    }

    private static string Toml(string cell) =>
        NumberText.TryParse(cell, out var z) && z.Imaginary == 0 ? $"{z.Real}" : ColumnMap.TomlText(cell);
}
