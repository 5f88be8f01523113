using System.Security.Cryptography;
using System.Text;
using MetaCluster.Files.Input;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Cases;

/// <summary>Tells whether two runs are of the same case. A file counts by its text, wherever it lies.</summary>
internal static class CaseFingerprint
{
    private static readonly string[] Presentation = ["title", "output", "mask", "limits"];

    public static string Of(TomlNode root, InputFiles files)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        void Add(string text) => hash.AppendData(Encoding.UTF8.GetBytes($"{text.Length}:{text}"));
        void Visit(TomlNode node, string key)
        {
            switch (node.Value)
            {
                case TomlTable table:
                    Add($"table {table.Keys.Count(k => key != "" || !Presentation.Contains(k))}");

                    // The order of a sweep's entries numbers its points, and that of the others means nothing.
                    var entries = table.AsEnumerable();
                    entries = key == "sweep" ? entries : entries.OrderBy(pair => pair.Key, StringComparer.Ordinal);
                    foreach (var (name, value) in entries)
                    {
                        if (key != "" || !Presentation.Contains(name))
                        {
                            Add(name);
                            Visit(value, name);
                        }
                    }

                    break;
                case List<TomlNode> items:
                    Add($"list {items.Count}");
                    items.ForEach(item => Visit(item, key));
                    break;
                case string when files.Mentions.TryGetValue(node.Text, out string? path)
                    && files.Identity(path) is { } text:
                    Add(text);
                    break;
                default:
                    Add(FormattableString.Invariant($"{node.Value}"));
                    break;
            }
        }

        Visit(root, "");
        var unnamed = files.Paths.Except(files.Mentions.Values).Select(path => files.Identity(path)!);
        foreach (string text in unnamed.Order(StringComparer.Ordinal))
        {
            Add(text);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
