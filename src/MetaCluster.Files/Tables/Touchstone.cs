using System.Text.RegularExpressions;
using MetaCluster.Files.Input;
using MetaCluster.Surfaces;

namespace MetaCluster.Files.Tables;

/// <summary>Reads the S-parameters of one cell from a Touchstone file of one or two ports, version 1 or 2.</summary>
internal sealed partial class Touchstone(string file, int ports)
{
    private readonly List<CellRow> _rows = [];
    private readonly List<double> _pending = [];
    private readonly Remarks _remarks = new();
    private (string Unit, string Form)? _options;
    private Place _start;
    private bool _rowMajor, _skipping;

    private int RecordLength => 1 + 2 * ports * ports;

    public static bool Names(string path) => Extension().IsMatch(path);

    public static CellData Read(string text, string path) => Extension().Match(path).Groups[1].Value switch
    {
        "1" => new Touchstone(path, 1).Read(text),
        "2" => new Touchstone(path, 2).Read(text),
        var count => throw new InputException(new(path), $"This Touchstone file has {count} ports. Export the one or two that belong to the incident polarization."),
    };

    private CellData Read(string text)
    {
        int number = 0;
        foreach (Range range in text.AsSpan().Split('\n'))
        {
            var place = new Place(file, ++number);
            var line = text.AsSpan(range);
            line = (line.IndexOf('!') is >= 0 and int comment ? line[..comment] : line).Trim();
            TableLimits.CheckLine(place, line.Length);
            if (line is ['#', .. var words])
            {
                ReadOptions(Words(words), place);
            }
            else if (line is ['[', ..])
            {
                ReadKeyword(line.ToString().ToLowerInvariant(), place);
            }
            else if (!line.IsEmpty && !_skipping)
            {
                ReadNumbers(Words(line), place);
            }
        }

        if (_pending.Count > 0 || _rows.Count == 0)
        {
            throw _pending.Count > 0 ? WrongLength() : new InputException(new(file), "This Touchstone file has no data.");
        }

        if (_options is null)
        {
            _remarks.Notes.Add($"{Path.GetFileName(file)} has no option line, so it is assumed to hold magnitudes and degrees against GHz.");
        }

        _remarks.Notes.Add("Touchstone files are assumed to be normalised to the wave impedance of the surrounding medium, whatever resistance they state.");
        if (ports == 1)
        {
            _remarks.Notes.Add("A one-port Touchstone file has no transmission, so it is assumed to be 0, and any missing power to be absorbed.");
        }

        return new(Quantities.ReflectionTransmission, [.. _rows], _remarks)
        {
            Spectrum = new(Subject.Frequency, Unit: _options?.Unit ?? "ghz"),
            Electric = true,
            Convention = TimeConvention.Engineering,
        };
    }

    private static string[] Words(ReadOnlySpan<char> line) => line.ToString().ToLowerInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private void ReadOptions(string[] words, Place place)
    {
        if (words.FirstOrDefault(word => word is not ("s" or "ma" or "db" or "ri" or "r") && Units.Hertz(word) is null && !NumberText.TryParse(word, out _)) is { } unknown)
        {
            throw new InputException(place, unknown is "y" or "z" or "g" or "h"
                ? $"This file holds {unknown.ToUpperInvariant()}-parameters. Export S-parameters."
                : $"'{TextTable.Excerpt(unknown)}' does not belong in an option line, such as '# GHz S MA R 50'. Comments in a Touchstone file start with !.");
        }

        var read = (words.FirstOrDefault(word => Units.Hertz(word) is not null) ?? "ghz", words.FirstOrDefault(word => word is "ma" or "db" or "ri") ?? "ma");
        if (_options is null && _rows.Count > 0)
        {
            throw new InputException(place, "The option line must come before the data.");
        }

        _options ??= read;
        if (_options != read && _remarks.Warnings.Count == 0)
        {
            _remarks.Warnings.Add($"{Path.GetFileName(file)}:{place.Line}: this option line differs from the first, and is ignored as the Touchstone standard requires.");
        }
    }

    private void ReadKeyword(string line, Place place)
    {
        string keyword = line.Split(']')[0][1..].Trim(), value = line[(line.IndexOf(']', StringComparison.Ordinal) + 1)..].Trim();
        if ((keyword == "matrix format" && value != "full") || keyword == "mixed-mode order")
        {
            throw new InputException(place, "Only full matrices of single-ended S-parameters can be read.");
        }

        _rowMajor |= keyword == "two-port data order" && value == "12_21";

        // Numbers under any other keyword are reference impedances or noise data.
        _skipping = keyword != "network data";
    }

    private void ReadNumbers(string[] words, Place place)
    {
        double[] numbers = Array.ConvertAll(words, word =>
            NumberText.TryParse(word, out var z) && z.Imaginary == 0 && (Math.Abs(z.Real) <= TableLimits.Magnitude || double.IsNegativeInfinity(z.Real))
                ? z.Real
                : throw new InputException(place, $"'{TextTable.Excerpt(word)}' is not a finite real number."));
        if (_pending.Count == 0)
        {
            // Noise parameters follow a two-port's data, five to a line, from a lower frequency.
            _skipping = ports == 2 && numbers.Length == 5 && _rows.Count > 0 && numbers[0] <= _rows[^1].Band;
            _start = place;
        }

        _pending.AddRange(_skipping ? [] : numbers);
        if (_pending.Count > RecordLength || (_pending.Count > 0 && _pending.Count % 2 == 0))
        {
            throw WrongLength();
        }

        if (_pending.Count == RecordLength)
        {
            AddRow();
        }
    }

    private void AddRow()
    {
        Complex S(int index)
        {
            double a = _pending[1 + 2 * index], b = _pending[2 + 2 * index];
            return _options?.Form switch
            {
                "ri" => new(a, b),
                "db" => ComplexColumn.Polar(Math.Pow(10, a / 20), b / 180 * Math.PI),
                _ when a < 0 => throw new InputException(_start, $"The magnitude {a:G6} is negative. If the file is in decibels, its option line must say DB."),
                _ => ComplexColumn.Polar(a, b / 180 * Math.PI),
            };
        }

        if (_rows.Count == TableLimits.Rows)
        {
            throw new InputException(_start, $"A table may have at most {TableLimits.Rows:N0} rows.");
        }

        _rows.Add(ports == 1
            ? new(_start, 0, _pending[0], S(0), 0)
            : new(_start, 0, _pending[0], S(0), S(_rowMajor ? 2 : 1), Math.Max(Complex.Abs(S(3) - S(0)), Complex.Abs(S(2) - S(1)))));
        _pending.Clear();
    }

    private InputException WrongLength() => new(_start, $"A record of a {ports}-port Touchstone file has {RecordLength} numbers, and this one does not.");

    [GeneratedRegex(@"\.s(\d+)p$", RegexOptions.IgnoreCase)]
    private static partial Regex Extension();
}
