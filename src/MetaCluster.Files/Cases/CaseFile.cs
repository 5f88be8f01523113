using MetaCluster.Files.Input;
using MetaCluster.Files.Output;
using MetaCluster.Files.Toml;
using MetaCluster.Solvers;

namespace MetaCluster.Files.Cases;

/// <summary>A parsed case file, which can be loaded many times at different values. Thread-safe.</summary>
internal sealed class CaseFile
{
    private static readonly Dictionary<string, double> NoOverrides = [];

    private readonly string _text;
    private readonly TomlNode _root;
    private readonly IReadOnlyList<(Range Text, string Value)> _settings;

    private CaseFile(string text, string path, IReadOnlyList<string> settings)
    {
        // Text copied from a web page has no-break spaces, which look like any other.
        (_text, Path) = (text.Replace('\u00A0', ' '), path);
        _root = TomlReader.Parse(_text, path);
        CaseReader.CheckTop(_root);
        Dimensions = CaseReader.Dimensions(_root);
        ParameterNames = ParameterSection.Names(_root);
        _settings = ParameterSection.Set(_root, settings, SourceSection.Directions(Dimensions));
    }

    public string Path { get; }

    public int Dimensions { get; }

    public IReadOnlyList<string> ParameterNames { get; }

    public InputFiles Files { get; } = new();

    /// <summary>Each setting is NAME=VALUE, and replaces a parameter, or the source's angle or azimuth.</summary>
    /// <exception cref="InputException">The file cannot be read, or is not a case.</exception>
    public static CaseFile Open(string path, IReadOnlyList<string>? settings = null) =>
        Parse(TextFile.Read(path, Limits.FileBytes), path, settings);

    public static CaseFile Parse(string text, string path, IReadOnlyList<string>? settings = null) =>
        new(text, path, settings ?? []);

    /// <summary>
    /// The top of the file, with formulas bound to the parameters. An override names a parameter or "wavelength".
    /// </summary>
    public Section Root(IReadOnlyDictionary<string, double>? overrides = null) =>
        ParameterSection.Bind(
            _root, ParameterNames, overrides ?? NoOverrides, Files, System.IO.Path.GetDirectoryName(Path) ?? "");

    /// <summary>An override names a parameter, "wavelength", or else the source's "angle" or "azimuth".</summary>
    /// <exception cref="InputException">A key or a value is not valid.</exception>
    public LoadedCase Load(IReadOnlyDictionary<string, double>? overrides = null, Employer? employer = null)
    {
        try
        {
            return CaseReader.Read(this, overrides ?? NoOverrides, employer);
        }
        catch (ProblemException e)
        {
            throw Locate(e);
        }
    }

    /// <summary>Places the solver's objection at its key, or at the nearest enclosing one that the file has.</summary>
    public InputException Locate(ProblemException exception)
    {
        string[] path = exception.Key.Split('.');
        var node = _root;
        if (KnownKinds.All.Any(kind => kind.Section == path[0]) && !((TomlTable)_root.Value!).ContainsKey(path[0]))
        {
            // The scatterer was laid out from a library.
            path = ["design"];
        }

        foreach (string key in path)
        {
            // A number picks an item of a list, from 1. A table may stand for a list of one.
            var inner = (node.Value, int.TryParse(key, out int item)) switch
            {
                (List<TomlNode> items, true) => items.ElementAtOrDefault(item - 1),
                (TomlTable, true) => node,
                (TomlTable table, false) => table.GetValueOrDefault(key),
                _ => null,
            };
            if (inner is null)
            {
                break;
            }

            node = inner;
        }

        return new(node.Place, $"{exception.Key}: {exception.Message}");
    }

    /// <summary>
    /// After a load, a hash of the keys, the values and the files that were read. Comments and layout do not count.
    /// </summary>
    public string Fingerprint() => CaseFingerprint.Of(_root, Files);

    /// <summary>
    /// After a load, the case with its settings written in and its paths pointing to the copies of its files.
    /// </summary>
    public string ResolvedText() => new ResolvedCase(_text, _settings, Files).Text;

    /// <summary>A copy of the case to change, with its settings written in.</summary>
    public TomlDraft Draft() => TomlDraft.CopyOf(_root);

    /// <summary>After a load, writes what is needed to repeat the run.</summary>
    public void WriteResolved(ResultFolder folder, string prefix = "")
    {
        folder.Protect(Path);
        new ResolvedCase(_text, _settings, Files).Write(folder, prefix);
    }
}
