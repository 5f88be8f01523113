using System.Text.RegularExpressions;

namespace MetaCluster.Files.Tables;

/// <summary>Tells a file that was cut inside its last number, which leaves a number all the same.</summary>
internal static partial class Truncation
{
    /// <summary>Fewer lines than these show no fixed format.</summary>
    private const int Witnesses = 2, Tail = 20_000;

    /// <summary>A cut after this many decimals does no harm.</summary>
    private const int Enough = 5;

    /// <summary>Whether the last number is short in a text of fixed format, which shows by its padding.</summary>
    public static bool CutsLastNumber(string text) =>
        IsShort(Ends(text)) && Padded().IsMatch(text.AsSpan(Math.Max(0, text.Length - Tail)));

    /// <summary>Whether the last number is short, or is the start of the one above it.</summary>
    public static bool MayCutLastNumber(string text) => Ends(text) is [.., var above, not "0" and var last] ends
        && (IsShort(ends) || (above != last && above.StartsWith(last, StringComparison.Ordinal)));

    /// <summary>Whether the last number lacks digits or an exponent that all the others have.</summary>
    private static bool IsShort(string[] ends)
    {
        static int Decimals(string number) => number.Split('.').ElementAtOrDefault(1)?.Length ?? 0;
        return ends.Length > Witnesses && ends[..^1].Select(Decimals).Distinct().ToList() is [> 1 and int usual]
            && Decimals(ends[^1]) < (ends[0].AsSpan().ContainsAny('e', 'E') ? usual : Math.Min(usual, Enough));
    }

    /// <summary>The last numbers of the last lines, or none if the text is closed.</summary>
    private static string[] Ends(string text)
    {
        string?[] ends =
        [
            .. text[Math.Max(0, text.Length - Tail)..].Split('\n').Skip(text.Length > Tail ? 1 : 0).Select(line =>
                line.TrimStart() is [(>= '0' and <= '9') or '-' or '+' or '.', ..] && !line.Contains('!')
                && line.Split(' ', '\t', ',', ';')[^1] is var last && NumberText.TryParse(last, out _) ? last : null),
        ];
        return ends is [.., not null] ? [.. ends.OfType<string>()] : [];
    }

    [GeneratedRegex(@"\.\d+0\b|\d[eE][-+]\d\d")]
    private static partial Regex Padded();
}
