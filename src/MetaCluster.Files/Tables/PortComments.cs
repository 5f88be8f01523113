using System.Text.RegularExpressions;

namespace MetaCluster.Files.Tables;

/// <summary>A port of a network, as one mode on one face of the cell. Floquet mode 1 is TE, and 2 is TM.</summary>
internal sealed record PortName(string Text, string Face, int Mode);

/// <summary>What HFSS and CST say of the ports in a Touchstone file's comments.</summary>
internal sealed partial class PortComments
{
    private bool _inImpedances;

    /// <summary>By port, counted from 0.</summary>
    public Dictionary<int, PortName> Names { get; } = [];

    /// <summary>HFSS's lines "Port Impedance", one for each frequency, as real and imaginary parts.</summary>
    public List<List<double>> Impedances { get; } = [];

    /// <summary>Whether a field solver wrote the file. Those state 50 Ω only where they renormalised to it.</summary>
    public bool FromSolver { get; private set; }

    public bool NotRenormalised { get; private set; }

    public void Read(string comment)
    {
        comment = comment.Trim();
        var impedance = ImpedanceLine().Match(comment);
        if (impedance.Success)
        {
            Impedances.Add([]);
        }

        // A long list goes on in further comments.
        string[] words = impedance.Success || _inImpedances ? Touchstone.Words(comment.AsSpan(impedance.Length)) : [];
        _inImpedances = words.Length > 0 && words.All(word => NumberText.TryParse(word, out _));
        if (_inImpedances)
        {
            Impedances[^1].AddRange(words.Select(word => NumberText.TryParse(word, out var z) ? z.Real : 0));
        }

        FromSolver |= impedance.Success || Solver().IsMatch(comment);
        NotRenormalised |= Unrenormalised().IsMatch(comment);
        if (Assignment().Match(comment) is { Success: true } line && int.Parse(line.Groups[1].ValueSpan, null) > 0)
        {
            Names[int.Parse(line.Groups[1].ValueSpan, null) - 1] = Name(line.Groups[2].Value);
        }
    }

    private static PortName Name(string text)
    {
        var mode = Mode().Match(text);
        string face = CstFace().Match(text) is { Success: true } z ? z.Value : mode.Success ? text[..mode.Index] : text;
        int number = mode.Groups["number"].Success ? int.Parse(mode.Groups["number"].ValueSpan, null)
            : mode.Groups["tm"].Success ? 2
            : 1;
        return new(TextTable.Excerpt(text), face.Trim().ToLowerInvariant(), number);
    }

    [GeneratedRegex(@"^(?:touchstone\s+)?port\s*\[?\s*([0-9]{1,4})\s*\]?\s*[=:]\s*(.+)", RegexOptions.IgnoreCase)]
    private static partial Regex Assignment();

    [GeneratedRegex(
        @"(:\s*|\bmode\s*|(?<=\w)\()(?<number>[0-9]{1,4})\b|[:_ ](te|(?<tm>tm))(\(0, ?0\)|00)?\W*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Mode();

    [GeneratedRegex(@"\bzm(ax|in)", RegexOptions.IgnoreCase)]
    private static partial Regex CstFace();

    [GeneratedRegex(@"^port\s+impedances?\s*(?=[-+.\d])", RegexOptions.IgnoreCase)]
    private static partial Regex ImpedanceLine();

    [GeneratedRegex(@"\b(hfss|ansys|cst|floquetport\d*|zmax|zmin)\b|renormali[sz]", RegexOptions.IgnoreCase)]
    private static partial Regex Solver();

    [GeneratedRegex(@"\b(not|no|without)\s+(been\s+)?re-?normali[sz]", RegexOptions.IgnoreCase)]
    private static partial Regex Unrenormalised();
}
