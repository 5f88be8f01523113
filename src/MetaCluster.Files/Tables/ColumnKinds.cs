using System.Text.RegularExpressions;

namespace MetaCluster.Files.Tables;

/// <summary>
/// What a name suggests even where it is not understood, so that its column is not taken for the size.
/// </summary>
internal static partial class ColumnKinds
{
    public static bool IsValue(string name) =>
        ColumnRole.Parse(name) is { } role ? !role.IsKey : SoundsLikeValue(name) && !IsSpectral(name);

    public static bool SoundsLikeValue(string name) => Value().IsMatch(name);

    public static bool IsSpectral(string name) => Spectral().IsMatch(name);

    /// <summary>
    /// Whether a name can only be a frequency's or a wavelength's. "f" may be a fill factor, and Λ a period.
    /// </summary>
    public static bool IsSurelySpectral(string name) => SurelySpectral().IsMatch(name);

    public static bool IsCounter(string name) => Counter().IsMatch(name);

    public static bool IsIncidence(string name) => Incidence().IsMatch(name);

    [GeneratedRegex(
        @"trans|refl|absor|phase|ampl|power|intensity|efficien|loss|error|gain|vswr|delay|imped|ref\.imp|\ba\.u\b|db\b"
        + @"|\b(arg|abs|re|im|real|imag|mag|angle|c?ang_\w+)\(|\bst?\(|\bs_?\d,?\d|\bs\d\(|szm(ax|in)"
        + @"|(emw|ewfd|ewbe)\d*\.|^\W*([rt](\d+|_?total|[xy]{2}|[sp]{1,2})?|n_?eff)\W*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Value();

    [GeneratedRegex(
        @"(?<![a-z])([kmgt]?hz|ev|rad/s)\b|^\W*(\w+\.)?(freq|wave ?(len|num)|omega|ω|energy|lamb?da|lda|k0\b|f0\b)",
        RegexOptions.IgnoreCase)]
    private static partial Regex Spectral();

    [GeneratedRegex(@"(?<![a-z])[kmgt]?hz\b|^\W*(\w+\.)?(freq|wave ?length)", RegexOptions.IgnoreCase)]
    private static partial Regex SurelySpectral();

    [GeneratedRegex(
        @"^\W*((cell|row|run|3d run|mesh|sample|serial|s|sr|sl|case|design|element|sweep)[\s._]*)?"
        + @"(index|idx|id|i|no|nr|num|number|count|counter|row|run|pass|step|iteration|sample|case|#|№)\W*$|^unnamed",
        RegexOptions.IgnoreCase)]
    private static partial Regex Counter();

    [GeneratedRegex(@"^\W*((scan|inc\w*?)_?)?(theta|phi|θ|φ)|incid|^aoi\b", RegexOptions.IgnoreCase)]
    private static partial Regex Incidence();
}
