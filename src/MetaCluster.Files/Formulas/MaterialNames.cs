namespace MetaCluster.Files.Formulas;

/// <summary>The names of the common materials, which an index may be and a formula may not use.</summary>
internal static class MaterialNames
{
    /// <summary>Each material's own name comes first.</summary>
    private static readonly string[][] Rows =
    [
        ["silica", "fused silica", "fused quartz", "silicon dioxide", "SiO2"],
        ["BK7", "N-BK7", "NBK7", "BK-7"],
        ["sapphire", "Al2O3"],
        ["silicon nitride", "Si3N4", "SiN"],
        ["titanium dioxide", "titania", "TiO2"],
        ["crystalline silicon", "c-Si", "cSi", "crystalline Si", "silicon", "Si"],
        ["amorphous silicon", "a-Si", "aSi", "amorphous Si"],
        ["gallium nitride", "GaN"],
        ["PMMA", "acrylic"],
        ["water", "H2O"],
        ["gold", "Au"],
        ["silver", "Ag"],
        ["aluminium", "aluminum", "Al"],
    ];

    private static readonly Dictionary<string, string> ByKey =
        Rows.SelectMany(row => row.Select(name => (Key(name), row[0]))).ToDictionary();

    private static readonly int Longest = Spellings.Max(name => name.Length);

    public static IEnumerable<string> All => Rows.Select(row => row[0]);

    public static IEnumerable<string> Spellings => Rows.SelectMany(row => row);

    /// <summary>The own name of the material that the text names, if any.</summary>
    public static string? Find(string text) => ByKey.GetValueOrDefault(Key(text));

    /// <summary>The longest name of a material that the text starts with, as it is written there.</summary>
    public static string? Leading(string text) => Enumerable.Range(1, Math.Min(text.Length, Longest))
        .Where(end => char.IsLetterOrDigit(text[end - 1]))
        .Where(end => end == text.Length || !(char.IsLetterOrDigit(text[end]) || text[end] == '_'))
        .Select(end => text[..end])
        .LastOrDefault(start => Find(start) is not null);

    /// <summary>The same for any letter case, any separator of words, and subscripts as in SiO₂.</summary>
    public static string Key(string text) => string.Join(' ', Words(text))
        .ToLowerInvariant().Replace('₂', '2').Replace('₃', '3').Replace('₄', '4');

    public static string[] Words(string text) =>
        text.Split([' ', '\t', '\u00a0', '_', '-', '–', '−'], StringSplitOptions.RemoveEmptyEntries);
}
