using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Input;
using MetaCluster.Files.Toml;
using MetaCluster.Solvers;
using LoadedCase = MetaCluster.Files.Cases.LoadedCase;

namespace MetaCluster.Api;

/// <summary>What a case file states. It never changes, and reads each file that it names once.</summary>
[SuppressMessage("Naming", "CA1716", Justification = "It is the product's own word, and no keyword of C#.")]
public sealed class Case
{
    private const string Unnamed = "case";

    private readonly string _text;
    private readonly string[] _settings;
    private readonly bool _direct;

    private Case(string text, CaseFile file, string[] settings, bool direct) =>
        (_text, File, _settings, _direct) = (text, file, settings, direct);

    internal CaseFile File { get; }

    /// <summary>Reads a case file. Its values are judged when it is checked or solved.</summary>
    /// <exception cref="CaseException">The file cannot be read, or is not a case.</exception>
    public static Case Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Boundary.Cross(() => Parse(TextFile.Read(path, Limits.FileBytes), path));
    }

    /// <summary>Reads the text of a case file.</summary>
    /// <param name="text">TOML.</param>
    /// <param name="path">Names the case in messages, and its folder starts relative paths. It need not exist.</param>
    /// <exception cref="CaseException">The text is not a case.</exception>
    public static Case Parse(string text, string path = Unnamed)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(path);
        return Boundary.Cross(() => new Case(text, CaseFile.Parse(text, path), [], direct: false));
    }

    /// <summary>Builds a case from the keys of a case file.</summary>
    /// <param name="keys">
    /// A dictionary or an anonymous object, as is each table in it. A list is any sequence or tuple, a number may be
    /// complex, and null leaves a key out.
    /// </param>
    /// <param name="path">As for <see cref="Parse"/>.</param>
    /// <exception cref="CaseException">These are not the keys of a case.</exception>
    public static Case From(object keys, string path = Unnamed)
    {
        ArgumentNullException.ThrowIfNull(keys);
        return Boundary.Cross(() => Parse(TomlDraft.CopyOf(TomlObjects.Root(keys, path)).ToString(), path));
    }

    /// <summary>The same case, with a number for an entry of [parameters].</summary>
    /// <exception cref="CaseException">There is no such entry.</exception>
    public Case Set(string parameter, double value) =>
        Set(parameter, value.ToString("R", CultureInfo.InvariantCulture).Replace("Infinity", "inf"));

    /// <summary>The same case, with a formula for an entry of [parameters].</summary>
    /// <exception cref="CaseException">There is no such entry.</exception>
    public Case Set(string parameter, string formula)
    {
        string[] settings = [.. _settings, $"{parameter}={formula}"];
        return Boundary.Cross(() => new Case(_text, CaseFile.Parse(_text, File.Path, settings), settings, _direct));
    }

    /// <summary>The same sheet, solved with dense kernel rows at quadratic cost, as a check.</summary>
    public Case WithDirectOperator() => new(_text, File, _settings, direct: true);

    /// <summary>Validates the case, and says what a run in this process will take. It writes nothing.</summary>
    /// <exception cref="CaseException">The case is not valid, or needs more memory than there is.</exception>
    public Forecast Check() => Boundary.Cross(() => new Forecast(this));

    /// <summary>The case as TOML, with what was set written in.</summary>
    public override string ToString() => File.Draft().ToString();

    internal LoadedCase Read(Employer? employer = null)
    {
        var loaded = File.Load(employer: employer);
        return loaded with { Problem = Amend(loaded.Problem) };
    }

    internal Problem Amend(Problem problem) => !_direct ? problem
        : problem.Scatterer.Section == "surface" ? problem with { Operator = OperatorKind.Direct }
        : throw new InputException(
            new("--operator direct"),
            $"This checks a sheet's kernel, and the case has a [{problem.Scatterer.Section}].");
}
