using System.Text.RegularExpressions;

namespace MetaCluster.Files.Tables;

/// <summary>A parameter of a solver's model, at one value. The value is a number's text, or a word.</summary>
internal sealed record Parameter(string Name, string Value, string Unit = "");

/// <summary>
/// The name of a trace, parted from the parameters that a solver writes into it: HFSS's "… - L='1mm'",
/// CST's "S1,1 (L=1)/abs,dB", and COMSOL's "… @ r=1E-7". Run is CST's number in "S1,1 (3) [Re]".
/// </summary>
internal sealed partial record Variation(string Name, List<Parameter> Parameters, string? Run)
{
    private const string Number = @"[-+]?(?>\d+\.?\d*|\.\d+)([eE][-+]?\d+)?";

    private const string Assigned = @"(?<![\w$])(?<name>\$?[\p{L}_]\w*) ?= ?"
        + $@"('(?<value>[^']*)'|(?<value>{Number}( ?[\p{{L}}°]{{1,4}}(?![\w(=.])|\[\p{{L}}+\])?))";

    private const string Several = $"(?>{Assigned}[,; ]*)+";

    public static Variation Of(string header)
    {
        List<Parameter> parameters =
            [.. Assignment().Matches(header).Select(m => Parse(m.Groups["name"].Value, m.Groups["value"].Value))];
        string name = parameters.Count == 0 ? header : Assignments().Replace(header, "");
        var run = RunNumber().Match(name);
        name = Setup().Replace(run.Success ? name.Remove(run.Index, run.Length) : name, "");
        return new(name.Trim(), parameters, run.Success ? run.Groups[1].Value : null);
    }

    /// <summary>Reads CST's list "L=1; h=0.8".</summary>
    public static IEnumerable<Parameter> List(string? text) => (text ?? "").Split(';')
        .Select(item => item.Split('=', 2, StringSplitOptions.TrimEntries))
        .Where(pair => pair is [{ Length: > 0 }, _])
        .Select(pair => Parse(pair[0], pair[1]));

    private static Parameter Parse(string name, string value) => Quantity().Match(value) is { Success: true } number
        ? new(name, number.Groups["number"].Value, number.Groups["unit"].Value)
        : new(name, value);

    [GeneratedRegex(Assigned)]
    private static partial Regex Assignment();

    [GeneratedRegex($@" ?\({Several}\)| ?\[{Several}\]|( - | ?@ ?(\d+: )?|[,;] ?)?{Several}")]
    private static partial Regex Assignments();

    [GeneratedRegex($@"^\s*(?<number>{Number}) ?\[?(?<unit>[\p{{L}}°]*)\]?\s*$")]
    private static partial Regex Quantity();

    [GeneratedRegex(@"(?<=^S\w+(?:\(\d+\))?,\w+(?:\(\d+\))?) [(\[](\d+)[)\]]")]
    private static partial Regex RunNumber();

    /// <summary>HFSS's "- Setup1 : Sweep".</summary>
    [GeneratedRegex(@"(?<=\]) -( \w+ : \w+)?\s*$")]
    private static partial Regex Setup();
}
