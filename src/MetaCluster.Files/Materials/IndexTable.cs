using MetaCluster.Files.Input;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Materials;

/// <summary>Reads a plain table of wavelength, n and k: side by side, or in a block for each.</summary>
internal sealed class IndexTable(string path, Section keys)
{
    private const string Advice = "columns = { wavelength = 1, n = 2, k = 3 }";

    private readonly string _file = Path.GetFileName(path);
    private readonly Dictionary<Optical, Dispersion> _curves = [];
    private readonly List<string> _notes = [];

    /// <summary>Keys is the case's { file = … }, which may give `unit` and `columns`.</summary>
    public static Material Read(string text, string path, Section keys) => new IndexTable(path, keys).Read(text);

    private static bool IsKnown(string name) => IndexColumn.Parse(name) is not null;

    private Material Read(string text)
    {
        var blocks = TableBlock.Split(new(path, text), IsKnown);
        if (blocks.Count > 1 && keys.Find("columns") is { } columns)
        {
            throw columns.Error($"{_file} has several blocks, which are read by their headers. Leave this out.");
        }

        foreach (var block in blocks)
        {
            ReadBlock(new(text, path, block, IsKnown));
        }

        return _curves.TryGetValue(Optical.N, out var n)
            ? new(n, _curves.GetValueOrDefault(Optical.K), _notes)
            : throw new InputException(new(path), "This file gives k but not n.");
    }

    private void ReadBlock(TextTable table)
    {
        var columns = keys.Find("columns") is { } given ? Given(table, given.Section()) : Found(table);
        int[] indices = [.. columns.Values];
        var cells = indices.Zip(table.Read(indices)).ToDictionary();
        double[] Values(Optical part) => ComplexColumn.FiniteValues(table, columns[part], cells[columns[part]]);
        var unit = Unit(table, columns[Optical.Wavelength]);
        double[] wavelengths = Array.ConvertAll(Values(Optical.Wavelength), unit.ToMicrons);
        foreach (var part in columns.Keys.Where(part => part != Optical.Wavelength))
        {
            var rows = Values(part).Select((value, i) =>
                new Measurement(new(path, table.LineOf(i)), wavelengths[i], value));
            if (!_curves.TryAdd(part, new TabulatedDispersion([.. rows])))
            {
                throw table.Error(table.LineOf(0), $"This block gives {Name(part)} a second time. Keep one.");
            }
        }
    }

    private static Dictionary<Optical, int> Given(TextTable table, Section given)
    {
        given.Allow("wavelength", "n", "k");
        Dictionary<Optical, int> columns = [];
        foreach (var part in Enum.GetValues<Optical>().Where(part => part != Optical.K || given.Has("k")))
        {
            var entry = given[Name(part)];
            int index = ColumnMap.IndexOf(table, entry);
            columns[part] = columns.ContainsValue(index) ? throw entry.Error("This column is already read.") : index;
        }

        return columns;
    }

    private Dictionary<Optical, int> Found(TextTable table)
    {
        if (table.Header is not { } header)
        {
            _notes.Add($"{_file} has no header, so its columns are assumed to be the wavelength, n and k.");
            return table.Width <= 3
                ? Enumerable.Range(0, table.Width).ToDictionary(i => (Optical)i)
                : throw table.Error(0, $"{table.NoHeader}. Number the columns in the case: {Advice}.");
        }

        var named = Enumerable.Range(0, header.Count).ToLookup(i => IndexColumn.Parse(header[i])?.Holds);
        Dictionary<Optical, int> columns = [];
        foreach (var part in Enum.GetValues<Optical>().Where(part => named.Contains(part)))
        {
            columns[part] = named[part].ToList() is [var a, var b, ..]
                ? throw table.Error(0, $"Both {table.Describe(a)} and {table.Describe(b)} hold {Name(part)}. "
                    + $"Say in the case which to read, as in {Advice}.")
                : named[part].First();
        }

        // A column that is not understood may be the missing k.
        int unknown = named[null].FirstOrDefault(i => header[i].Length > 0, -1);
        return columns.Count == 3 || (columns.Count == 2 && columns.ContainsKey(Optical.Wavelength) && unknown < 0)
            ? columns
            : throw table.Error(0, (unknown < 0 ? "" : $"The name of {table.Describe(unknown)} is not understood. ")
                + $"The table needs the wavelength, n, and k if there is loss. If it has them, number them: {Advice}.");
    }

    private SpectralUnit Unit(TextTable table, int column)
    {
        var named = IndexColumn.Parse(table.Header?.ElementAtOrDefault(column) ?? "")?.Unit;
        if (keys.Find("unit") is { } entry)
        {
            var given = SpectralUnit.Parse(entry.Text())
                ?? throw entry.Error($"Unknown unit {Spelling.Quote(entry.Text())}. Known: {SpectralUnit.Examples}.");
            return named is null || named == given
                ? given
                : throw entry.Error($"In {_file}, {table.Describe(column)} names another unit. Leave this out.");
        }

        if (named is null && table.Header is ["wl" or "WL", "n" or "k" or "N" or "K"])
        {
            _notes.Add($"{_file} is headed as refractiveindex.info's exports are, so wl is assumed to be in µm. "
                + $"Set {keys.Name}.unit if it is not.");
            return new(1, true);
        }

        return named ?? throw keys.Error($"In {_file}, {table.Describe(column)} names no unit. "
            + $"Give it beside the file, as in unit = \"nm\". Known: {SpectralUnit.Examples}.");
    }

    private static string Name(Optical part) => part.ToString().ToLowerInvariant();
}
