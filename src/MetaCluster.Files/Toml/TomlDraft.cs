using System.Globalization;
using System.Text;

namespace MetaCluster.Files.Toml;

/// <summary>A copy of a table that can be changed, and written as TOML. Comments are not kept.</summary>
internal sealed class TomlDraft
{
    private readonly TomlTable _table;

    private TomlDraft(TomlTable table) => _table = table;

    public static TomlDraft CopyOf(TomlNode root) => new((TomlTable)Copy(root).Value!);

    public static string Quote(string text) =>
        $"\"{string.Concat(text.Select(c => c is '"' or '\\' || char.IsControl(c) ? $"\\u{(int)c:X4}" : $"{c}"))}\"";

    public bool Has(string key) => _table.ContainsKey(key);

    /// <summary>The table under a key, or that item of a list of tables. Null if the key is missing.</summary>
    public TomlDraft? Find(string key, int item = 0) => _table.GetValueOrDefault(key)?.Value switch
    {
        TomlTable table => new(table),
        List<TomlNode> items => new((TomlTable)items[item].Value!),
        _ => null,
    };

    /// <summary>The value is a double, a string, or a pair of doubles.</summary>
    public void Set(string key, object value) => _table[key] = Node(value);

    public void Remove(params IEnumerable<string> keys)
    {
        foreach (string key in keys)
        {
            _table.Remove(key);
        }
    }

    public override string ToString()
    {
        var text = new StringBuilder();
        Write(text, _table, "");
        return text.ToString();
    }

    private static TomlNode Node(object value)
    {
        if (value is not Dictionary<string, object> pairs)
        {
            object[]? items = value is (double a, double b) ? [a, b] : value as object[];
            return new(items?.Select(Node).ToList() ?? value, new(""));
        }

        var table = new TomlTable();
        pairs.ToList().ForEach(pair => table.Add(pair.Key, Node(pair.Value)));
        return new(table, new(""));
    }

    private static TomlNode Copy(TomlNode node)
    {
        if (node.Value is not TomlTable table)
        {
            return node.Value is List<TomlNode> items ? node with { Value = items.ConvertAll(Copy) } : node;
        }

        var copy = new TomlTable();
        table.ToList().ForEach(pair => copy.Add(pair.Key, Copy(pair.Value)));
        return node with { Value = copy };
    }

    /// <summary>Tables at the top, and lists of tables, get headers. All else is written in one line.</summary>
    private static void Write(StringBuilder text, TomlTable table, string prefix)
    {
        var headed = table.ToLookup(pair => pair.Value.Value is TomlTable
            ? prefix.Length == 0
            : pair.Value.Value is List<TomlNode> and [_, ..] items && items.TrueForAll(i => i.Value is TomlTable));
        text.AppendJoin("", headed[false].Select(pair => Pair(pair) + "\n"));
        foreach (var (key, node) in headed[true])
        {
            string name = prefix + Key(key), header = node.Value is TomlTable ? $"\n[{name}]\n" : $"\n[[{name}]]\n";
            foreach (var item in node.Value as List<TomlNode> ?? [node])
            {
                Write(text.Append(header), (TomlTable)item.Value!, name + ".");
            }
        }
    }

    private static string Key(string key) =>
        key.Length > 0 && key.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-') ? key : Quote(key);

    private static string Pair(KeyValuePair<string, TomlNode> pair) => $"{Key(pair.Key)} = {Value(pair.Value)}";

    private static string Value(TomlNode node) => node.Value switch
    {
        double number when double.IsFinite(number) => number.ToString("R", CultureInfo.InvariantCulture),
        double number => number > 0 ? "inf" : number < 0 ? "-inf" : "nan",
        bool truth => truth ? "true" : "false",
        List<TomlNode> items => $"[{string.Join(", ", items.Select(Value))}]",
        TomlTable table => $"{{ {string.Join(", ", table.Select(Pair))} }}",
        var other => Quote(other as string ?? ""),
    };
}
