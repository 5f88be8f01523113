using MetaCluster.Files.Formulas;
using MetaCluster.Files.Input;

namespace MetaCluster.Files.Toml;

/// <summary>
/// What the values of one reading of a file share: the names for formulas, and the folder that paths start from.
/// </summary>
internal sealed record Reading(Scope Scope, InputFiles Files, string Folder);

/// <summary>A table of a case file. Its errors name the file, the line and the cause.</summary>
internal sealed class Section(TomlNode node, string name, Reading reading)
{
    private readonly TomlTable _table = (TomlTable)node.Value!;

    public Place Place => node.Place;

    /// <summary>The dotted name, which is empty for the top of the file.</summary>
    public string Name => name;

    public InputFiles Files => reading.Files;

    public IEnumerable<Entry> Entries => _table.Keys.Select(key => this[key]);

    private string Where => name.Length > 0 ? $"in [{name}]" : "at the top of the file";

    /// <summary>A key that must be there.</summary>
    public Entry this[string key] => Find(key) ?? throw new InputException(Place, $"'{key}' is missing {Where}.");

    public bool Has(string key) => _table.ContainsKey(key);

    public Entry? Find(string key) =>
        _table.TryGetValue(key, out var value)
            ? new(value, key, name.Length > 0 ? $"{name}.{key}" : key, reading)
            : null;

    /// <summary>A word, as though a key had it.</summary>
    public Entry Word(string key, string word) => new(new(word, Find(key)?.Place ?? Place), key, key, reading);

    /// <summary>The table under a key at the top, or an empty one if the key is missing.</summary>
    public Section OrEmpty(string key) => Find(key)?.Section() ?? new(new(new TomlTable(), Place), key, reading);

    /// <summary>Refuses every other key, and suggests the nearest of these.</summary>
    public Section Allow(params IEnumerable<string> keys)
    {
        string[] known = [.. keys];
        foreach (var (key, value) in _table)
        {
            if (!known.Contains(key))
            {
                throw new InputException(
                    value.Place, $"Unknown key {Spelling.Quote(key)} {Where}.{Spelling.Hint(key, known)}");
            }
        }

        return this;
    }

    /// <summary>Refuses these keys, which belong to another kind of case.</summary>
    public Section Refuse(IEnumerable<string> keys, string cause) =>
        _table.Keys.FirstOrDefault(keys.Contains) is { } key ? throw this[key].Error(cause) : this;

    public InputException Error(string cause) => new(Place, name.Length > 0 ? $"{name}: {cause}" : cause);
}
