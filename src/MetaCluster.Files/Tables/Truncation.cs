namespace MetaCluster.Files.Tables;

/// <summary>Tells a file that was cut inside its last number, which leaves a number all the same.</summary>
internal static class Truncation
{
    /// <summary>Fewer lines than these show no fixed format.</summary>
    private const int Witnesses = 2, Tail = 20_000;

    /// <summary>Whether the text has no final line end, and its last number fewer decimals than all above it.</summary>
    public static bool CutsLastNumber(string text)
    {
        string[] ends = Ends(text);
        int Decimals(string number) => number.Contains('.', StringComparison.Ordinal) ? number.Split('.')[1].Length : 0;
        return ends.Length > Witnesses && ends[..^1].Select(Decimals).Distinct().ToList() is [> 1 and int fixedCount]
            && Decimals(ends[^1]) < fixedCount;
    }

    /// <summary>Whether the text has no final line end, and its last number is the start of the one above it.</summary>
    public static bool MayCutLastNumber(string text) => CutsLastNumber(text)
        || (Ends(text) is [.., var above, var last] && above != last && above.StartsWith(last, StringComparison.Ordinal)
            && last != "0");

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
}
