using System.Collections.Concurrent;

namespace MetaCluster.Files.Input;

/// <summary>The files that one case names, each read once, so that a run and its record see the same text. Thread-safe.</summary>
internal sealed class InputFiles
{
    private readonly ConcurrentDictionary<string, string> _texts = new();
    private readonly ConcurrentDictionary<string, object?> _parsed = new();
    private readonly ConcurrentDictionary<Range, string> _mentions = new();

    /// <summary>The text of each file that was read, by its path.</summary>
    public IReadOnlyDictionary<string, string> Texts => _texts;

    /// <summary>The path that each stretch of the case's text stands for.</summary>
    public IReadOnlyDictionary<Range, string> Mentions => _mentions;

    public string Read(string path, long maxBytes, Place? namedAt = null) => _texts.GetOrAdd(path, p => TextFile.Read(p, maxBytes, namedAt));

    /// <summary>Keeps what was made from a file between the points of a sweep.</summary>
    public T Cached<T>(string key, Func<T> make) => (T)_parsed.GetOrAdd(key, _ => make())!;

    public void Mention(Range text, string path) => _mentions[text] = path;
}
