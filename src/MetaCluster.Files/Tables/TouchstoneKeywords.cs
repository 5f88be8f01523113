using MetaCluster.Files.Input;

namespace MetaCluster.Files.Tables;

/// <summary>What the keywords of Touchstone 2 say.</summary>
internal sealed class TouchstoneKeywords
{
    private bool _rowMajor;
    private string _format = "full";

    /// <summary>The last keyword, in lower case, to which the numbers that follow belong. Null in version 1.</summary>
    public string? Current { get; private set; }

    public int? Ports { get; private set; }

    public int? Frequencies { get; private set; }

    public List<double> References { get; } = [];

    /// <summary>The rows of a mixed-mode matrix, such as d1,2 and s3.</summary>
    public List<string> MixedModes { get; } = [];

    public void Read(string line, Place place)
    {
        string[] parts = line[1..].Split(']', 2, StringSplitOptions.TrimEntries);
        string keyword = string.Join(' ', Touchstone.Words(parts[0].Replace('_', ' ')));
        string value = parts.ElementAtOrDefault(1)?.ToLowerInvariant() ?? "";
        if (Current == "end" || (Current == "begin information" && keyword != "end information"))
        {
            return;
        }

        InputException Bad(string expected) => new(place, $"{Spelling.Quote(line)} needs {expected}.");
        int Count(int most) => int.TryParse(value, out int count) && count > 0 && count <= most
            ? count
            : throw Bad($"a whole number from 1 to {most:N0}");
        switch (Current = keyword)
        {
            case "number of ports":
                Ports = Count(TableLimits.Ports);
                break;
            case "number of frequencies":
                Frequencies = Count(TableLimits.Rows);
                break;
            case "two-port data order":
                _rowMajor = value is "12_21" or "21_12" ? value == "12_21" : throw Bad("12_21 or 21_12");
                break;
            case "matrix format":
                _format = value is "full" or "lower" or "upper" ? value : throw Bad("Full, Lower or Upper");
                break;
            case "binary" or "sparse matrix mapping":
                throw new InputException(place, "Binary and sparse matrices cannot be read. Export the full matrix.");
            default:
                Continue(Touchstone.Words(value), place);
                break;
        }
    }

    /// <summary>Takes words that follow a keyword, on its line or later ones.</summary>
    public void Continue(string[] words, Place place)
    {
        References.AddRange(Current == "reference" ? Touchstone.Numbers(words, place) : []);
        MixedModes.AddRange(Current == "mixed-mode order" ? words : []);
    }

    /// <summary>The row and column of each entry of a record. Two ports alone are listed by columns.</summary>
    public (int Row, int Column)[] Order(int ports) =>
    [
        .. from i in Enumerable.Range(0, ports)
           from j in Enumerable.Range(0, ports)
           where _format == "full" || (_format == "lower" ? j <= i : j >= i)
           select ports == 2 && !_rowMajor ? (j, i) : (i, j),
    ];
}
