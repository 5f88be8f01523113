using System.Text;

namespace MetaCluster.Files.Plots.Drawing;

/// <summary>The one way that text enters an SVG or an HTML page.</summary>
internal static class Markup
{
    /// <summary>Text that is inert in an element or a quoted attribute. What XML forbids becomes U+FFFD.</summary>
    public static string Escape(string text)
    {
        var escaped = new StringBuilder(text.Length + 16);
        Span<char> units = stackalloc char[2];
        foreach (Rune rune in text.EnumerateRunes())
        {
            _ = rune.Value switch
            {
                '&' => escaped.Append("&amp;"),
                '<' => escaped.Append("&lt;"),
                '>' => escaped.Append("&gt;"),
                '"' => escaped.Append("&quot;"),
                '\'' => escaped.Append("&#39;"),
                (< ' ' and not ('\n' or '\r' or '\t')) or 0xFFFE or 0xFFFF => escaped.Append('\uFFFD'),
                _ => escaped.Append(units[..rune.EncodeToUtf16(units)]),
            };
        }

        return escaped.ToString();
    }
}
