using System.Text;
using MetaCluster.Files.Input;
using MetaCluster.Files.Output;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Cases;

/// <summary>
/// The case as it was run: the user's own text, with the settings written in, and a copy of every file that it read.
/// </summary>
internal sealed class ResolvedCase
{
    public const string FileName = "resolved.toml";

    private readonly InputFiles _files;
    private readonly Dictionary<string, string> _copies = [];

    public ResolvedCase(string text, IEnumerable<(Range Text, string Value)> settings, InputFiles files)
    {
        _files = files;
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (string path in files.Paths.Order(StringComparer.Ordinal))
        {
            // A name can carry meaning, as a Touchstone file's ending does, so a second of one name gets a folder.
            string name = Path.GetFileName(path).Replace(':', '_');
            _copies[path] = taken.Add(name) ? $"inputs/{name}" : $"inputs/{_copies.Count + 1}/{name}";
        }

        var paths = files.Mentions.Where(mention => _copies.ContainsKey(mention.Value))
            .Select(mention => (Text: mention.Key, Value: _copies[mention.Value]));
        var resolved = new StringBuilder(text);
        foreach (var (range, value) in settings.Concat(paths).OrderByDescending(edit => edit.Text.Start.Value))
        {
            var (offset, length) = range.GetOffsetAndLength(text.Length);
            resolved.Remove(offset, length).Insert(offset, TomlDraft.Quote(value));
        }

        Text = resolved.ToString();
    }

    public string Text { get; }

    public void Write(ResultFolder folder, string prefix)
    {
        foreach (var (path, copy) in _copies)
        {
            folder.Protect(path);
            using var file = folder.Create(prefix + copy);
            _files.Copy(path, file);
        }

        folder.WriteText(prefix + FileName, Text);
    }
}
