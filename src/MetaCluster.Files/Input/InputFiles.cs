using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;

namespace MetaCluster.Files.Input;

/// <summary>
/// The files that one case names, each read once, so that a run and its record see the same text. Thread-safe.
/// </summary>
internal sealed class InputFiles
{
    private readonly ConcurrentDictionary<string, string> _texts = new();
    private readonly ConcurrentDictionary<string, byte[]> _binaries = new();
    private readonly ConcurrentDictionary<string, PagedFile> _paged = new();
    private readonly ConcurrentDictionary<string, object?> _parsed = new();
    private readonly ConcurrentDictionary<Range, string> _mentions = new();
    private Dictionary<string, string> _supplied = [];

    /// <summary>The path of each file that was read.</summary>
    public IEnumerable<string> Paths => _texts.Keys.Union(_binaries.Keys).Union(_paged.Keys);

    /// <summary>The path that each stretch of the case's text stands for.</summary>
    public IReadOnlyDictionary<Range, string> Mentions => _mentions;

    public string Read(string path, long maxBytes, Place? namedAt = null) =>
        _texts.GetOrAdd(path, p => _supplied.GetValueOrDefault(p) ?? TextFile.Decode(Bytes(p, maxBytes, namedAt), p));

    public byte[] ReadBytes(string path, long maxBytes, Place? namedAt = null) =>
        _binaries.GetOrAdd(path, p => Bytes(p, maxBytes, namedAt).ToArray());

    /// <summary>A file in pages, unless it does not suit them or has been read whole.</summary>
    public PagedFile? ReadPages(string path, Place namedAt) =>
        _texts.ContainsKey(path) || _binaries.ContainsKey(path) || _supplied.ContainsKey(path) ? null
        : (_paged.GetValueOrDefault(path) ?? PagedFile.Open(path, namedAt)) is { } pages ? _paged.GetOrAdd(path, pages)
        : null;

    /// <summary>
    /// Before any reading, puts one text, and those that another case has read, in place of the disk's.
    /// </summary>
    public void Supply(InputFiles earlier, string path, string text) =>
        _supplied = new(earlier._texts) { [path] = text };

    /// <summary>The bytes of a workbook. Any other file is read as text, and gives null.</summary>
    public byte[]? ReadIfWorkbook(string path, long maxBytes, Place? namedAt = null)
    {
        if (_supplied.TryGetValue(path, out string? text))
        {
            _texts.TryAdd(path, text);
        }
        else if (!_texts.ContainsKey(path) && !_binaries.ContainsKey(path))
        {
            var bytes = Bytes(path, maxBytes, namedAt);
            _ = TextFile.IsWorkbook(bytes)
                ? _binaries.TryAdd(path, bytes.ToArray())
                : _texts.TryAdd(path, TextFile.Decode(bytes, path));
        }

        return _binaries.GetValueOrDefault(path);
    }

    /// <summary>
    /// What a file counts by in a fingerprint: its text, or a binary one's hash. Null if it was not read.
    /// </summary>
    public string? Identity(string path) => _binaries.TryGetValue(path, out byte[]? bytes)
        ? Convert.ToHexString(SHA256.HashData(bytes))
        : _texts.GetValueOrDefault(path);

    /// <summary>Writes a file that was read: a binary or a paged one as it is, and text in UTF-8.</summary>
    public void Copy(string path, Stream destination)
    {
        if (_paged.TryGetValue(path, out var pages))
        {
            pages.CopyTo(destination);
        }
        else
        {
            destination.Write(_binaries.GetValueOrDefault(path) ?? Encoding.UTF8.GetBytes(_texts[path]));
        }
    }

    /// <summary>Keeps what was made from a file between the points of a sweep.</summary>
    public T Cached<T>(string key, Func<T> make) => (T)_parsed.GetOrAdd(key, _ => make())!;

    public void Mention(Range text, string path) => _mentions[text] = path;

    /// <summary>From its pages if it has been read so, which then make way for the whole.</summary>
    private ReadOnlySpan<byte> Bytes(string path, long maxBytes, Place? namedAt)
    {
        if (!_paged.TryRemove(path, out var pages) || pages.Length > maxBytes || !pages.IsWhole)
        {
            return TextFile.ReadBytes(path, maxBytes, namedAt);
        }

        var bytes = new MemoryStream((int)pages.Length);
        pages.CopyTo(bytes);
        return bytes.GetBuffer();
    }
}
