using System.Text.RegularExpressions;
using MathNet.Numerics.LinearAlgebra;
using MetaCluster.Files.Input;

namespace MetaCluster.Files.Tables;

/// <summary>Reads a Touchstone file of version 1 or 2, with any number of ports.</summary>
internal sealed partial class Touchstone(string path)
{
    /// <summary>The reference of a file that states none.</summary>
    public const double DefaultOhms = 50;

    private const string CutShort = "The file seems to be cut short. Export it again.";

    private readonly List<(Place Place, List<double> Numbers)> _records = [];
    private readonly TouchstoneKeywords _keywords = new();
    private readonly PortComments _comments = new();
    private readonly Remarks _remarks = new();
    private readonly string _file = Path.GetFileName(path);
    private TouchstoneOptions? _options;
    private int? _recordLength;
    private bool _inNoise;

    /// <summary>Whether the first line that is no comment is Touchstone's. The suffix only lowers the bar.</summary>
    public static bool Holds(string text, string path)
    {
        foreach (var range in text.AsSpan().Split('\n'))
        {
            if (WithoutComment(text.AsSpan(range)) is { Length: > 0 and <= TableLimits.LineLength } line)
            {
                return line.StartsWith("[version]", StringComparison.OrdinalIgnoreCase)
                    || (line is ['#', .. var words] && TouchstoneOptions.AreUnmistakable(Words(words)))
                    || (Names(path) && (line[0] is '#' or '[' || NumberText.TryParse(Words(line)[0], out _)));
            }
        }

        return Names(path);
    }

    public static bool Names(string path) => Suffix().IsMatch(path);

    public static Network Read(string text, string path) => new Touchstone(path).Read(text);

    public static string[] Words(ReadOnlySpan<char> line) =>
        line.ToString().ToLowerInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>−∞ is 0 in decibels.</summary>
    public static double[] Numbers(string[] words, Place place) => Array.ConvertAll(words, word =>
        NumberText.TryParse(word, out var z) && z.Imaginary == 0
        && (Math.Abs(z.Real) <= TableLimits.Magnitude || double.IsNegativeInfinity(z.Real))
            ? z.Real
            : throw new InputException(place, $"{Spelling.Quote(word)} is not a finite real number."));

    private static ReadOnlySpan<char> WithoutComment(ReadOnlySpan<char> line) =>
        (line.IndexOf('!') is >= 0 and int comment ? line[..comment] : line).Trim();

    private Network Read(string text)
    {
        int number = 0;
        foreach (var range in text.AsSpan().Split('\n'))
        {
            ReadLine(text.AsSpan(range), new(path, ++number));
        }

        if (_records.Count == 0)
        {
            throw new InputException(new(path), "This Touchstone file has no data.");
        }

        int ports = CountPorts();
        var order = _keywords.Order(ports);
        CheckWhole(text, ports, 1 + 2 * order.Length);
        if (_options is null)
        {
            _remarks.Notes.Add($"{_file} has no option line, "
                + "so it is assumed to hold magnitudes and degrees against GHz.");
        }

        return Assemble(_options ?? TouchstoneOptions.Default, ports, order);
    }

    private void ReadLine(ReadOnlySpan<char> line, Place place)
    {
        TableSize.Usual.CheckLine(place.File, place.Line, line.Length);
        if (line.TrimStart() is ['!', .. var comment])
        {
            _comments.Read(comment.ToString());
        }

        line = WithoutComment(line);
        if (line is ['[', ..])
        {
            _keywords.Read(line.ToString(), place);
        }
        else if (line is ['#', .. var words] && _keywords.Current is not ("begin information" or "end"))
        {
            ReadOptions(TouchstoneOptions.Parse(Words(words), place), place);
        }
        else if (_keywords.Current is not (null or "network data"))
        {
            _keywords.Continue(Words(line), place);
        }
        else if (!line.IsEmpty && !_inNoise)
        {
            ReadNumbers(Numbers(Words(line), place), place);
        }
    }

    private void ReadOptions(TouchstoneOptions options, Place place)
    {
        if (_options is null && _records.Count > 0)
        {
            throw new InputException(place, "The option line must come before the data.");
        }

        _options ??= options;
        if (!options.Repeats(_options) && _remarks.Warnings.Count == 0)
        {
            _remarks.Warnings.Add($"{_file}:{place.Line}: this option line differs from the first, "
                + "and is ignored as the Touchstone standard requires.");
        }
    }

    /// <summary>
    /// Version 2 may break a record anywhere. In version 1 only a record's first line has an odd count.
    /// </summary>
    private void ReadNumbers(double[] numbers, Place place)
    {
        _recordLength ??= _keywords.Ports is { } ports ? 1 + 2 * _keywords.Order(ports).Length : null;
        var last = _records.LastOrDefault().Numbers;
        if (last is null || (_recordLength is { } length ? last.Count >= length : numbers.Length % 2 == 1))
        {
            // Noise parameters follow a two-port's data, five to a line, from a lower frequency.
            _inNoise = _recordLength is null && numbers.Length == 5 && last is { Count: 9 } && numbers[0] <= last[0];
            _records.AddRange(_inNoise ? [] : [(place, [.. numbers])]);
        }
        else
        {
            last.AddRange(numbers);
        }

        if (_records.Count > TableLimits.Rows)
        {
            throw new InputException(place, $"A table may have at most {TableLimits.Rows:N0} rows.");
        }
    }

    private int CountPorts()
    {
        if (_keywords.Ports is { } stated)
        {
            return stated;
        }

        int length = _records[0].Numbers.Count, fitting = (int)Math.Ceiling(Math.Sqrt(Math.Max(1, length / 2)));
        int named = Suffix().Match(path) is { Success: true } suffix ? int.Parse(suffix.Groups[1].ValueSpan, null)
            : _comments.Names.Count > 0 ? _comments.Names.Keys.Max() + 1
            : fitting;

        // A single short record is more likely cut than misnamed.
        bool whole = _records.TrueForAll(record => record.Numbers.Count == 1 + 2 * fitting * fitting);
        int ports = whole && (_records.Count > 1 || fitting > named) ? fitting : named;
        if (ports != named)
        {
            _remarks.Warnings.Add($"{_file} is named for {named} ports, but its records are of {ports}, "
                + "and are read so.");
        }

        return ports <= TableLimits.Ports
            ? ports
            : throw new InputException(new(path), $"A Touchstone file may have at most {TableLimits.Ports} ports.");
    }

    private void CheckWhole(string text, int ports, int length)
    {
        if (_records.FindIndex(record => record.Numbers.Count != length) is >= 0 and int bad)
        {
            var (place, numbers) = _records[bad];
            string advice = bad == _records.Count - 1 && (bad > 0 || numbers.Count < length) ? $" {CutShort}" : "";
            throw new InputException(place, $"With {ports} port{(ports > 1 ? "s" : "")} a record has {length} numbers, "
                + $"but this one has {numbers.Count}.{advice}");
        }

        int count = _records.Count, promised = _keywords.Frequencies ?? count;
        bool unended = _keywords.Current is not (null or "end");
        bool open = unended && (_keywords.Frequencies is null || text[^1] != '\n');
        string? fault = promised != count
            ? $"[Number of Frequencies] is {promised}, but there are {count}.{(count < promised ? $" {CutShort}" : "")}"
            : open ? $"[End] is missing. {CutShort}"
            : Truncation.CutsLastNumber(text) ? $"The last number has fewer digits than those above it. {CutShort}"
            : null;
        if (fault is not null)
        {
            throw new InputException(_records[^1].Place, fault);
        }

        if (unended || Truncation.MayCutLastNumber(text) || (count > 2 && _comments.Impedances.Count == count - 1))
        {
            _remarks.Warnings.Add($"{_file}:{_records[^1].Place.Line}: the file ends abruptly, and may be cut short.");
        }
    }

    private Network Assemble(TouchstoneOptions options, int ports, (int Row, int Column)[] order)
    {
        bool immittances = options.Parameter != 's';
        double[]? stated = References(options, ports)
            ?? (immittances ? [.. Enumerable.Repeat(DefaultOhms, ports)] : null);
        var mixed = _keywords.MixedModes.Count == 0 ? null : Network.MixedModes(_keywords.MixedModes, ports)
            ?? throw new InputException(new(path), "[Mixed-Mode Order] must list each port alone, or in a D and a C.");
        if ((options.Parameter is 'h' or 'g' && ports != 2) || (immittances && mixed is not null))
        {
            throw new InputException(new(path), $"These {char.ToUpperInvariant(options.Parameter)}-parameters "
                + "are not defined for such ports. Export S-parameters.");
        }

        NetworkPoint Point(Place place, List<double> numbers)
        {
            var m = Matrix<Complex>.Build.Dense(ports, ports);
            foreach (var (k, (i, j)) in order.Index())
            {
                m[i, j] = options.Value(numbers[1 + 2 * k], numbers[2 + 2 * k], place);
                m[j, i] = order.Length < ports * ports ? m[i, j] : m[j, i];
            }

            // Version 1 holds immittances over the reference, and version 2 in ohms and siemens.
            m = immittances
                ? Network.FromImmittance(m, options.Parameter, _keywords.Current is null ? null : stated)
                : m;
            return new(place, numbers[0], mixed is null ? m : mixed.Transpose() * m * mixed);
        }

        NetworkPoint[] points = [.. _records.Select(record => Point(record.Place, record.Numbers))];
        return new(path, points, options.Unit, stated, _comments, _remarks) { FromImmittances = immittances };
    }

    /// <summary>CST writes R 0 for data that it has not renormalised.</summary>
    private double[]? References(TouchstoneOptions options, int ports)
    {
        double[] listed = _keywords.References.Count > 0 ? [.. _keywords.References] : options.Resistances;
        return listed.All(ohms => ohms == 0) ? null
            : listed is [> 0 and var all] ? [.. Enumerable.Repeat(all, ports)]
            : listed.Length == ports && listed.All(ohms => ohms > 0) ? listed
            : throw new InputException(new(path), $"The file needs one reference above 0, or {ports}: "
                + "one for each port.");
    }

    [GeneratedRegex(@"\.[syzhg]([1-9][0-9]{0,3})p$", RegexOptions.IgnoreCase)]
    private static partial Regex Suffix();
}
