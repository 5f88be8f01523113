using System.Text.RegularExpressions;

namespace MetaCluster.Files.Tables;

/// <summary>How HFSS, CST and COMSOL spell their results.</summary>
internal static partial class SolverNames
{
    /// <summary>The solver whose names a header has, if any. All three work with exp(+jωt).</summary>
    public static string? Recognise(IEnumerable<string> header) => header
        .Select(name =>
            Hfss().IsMatch(name) ? "HFSS" : Cst().IsMatch(name) ? "CST" : Comsol().IsMatch(name) ? "COMSOL" : null)
        .FirstOrDefault(solver => solver is not null);

    /// <summary>
    /// A name in lower case, with plain words such as s21 for the solver's, and its Floquet mode or 0.
    /// </summary>
    public static (string Name, int Mode) Translate(string name)
    {
        name = name.Replace("zmax", "1", StringComparison.Ordinal).Replace("zmin", "2", StringComparison.Ordinal);
        name = Physics().Replace(name, "");
        name = Component().Replace(name, "$1 s$2");
        name = Powers().Replace(name, m => m.Groups["r"].Success ? " reflectance " : " transmittance ");
        int mode = 0;
        name = Ports().Replace(name, m =>
        {
            _ = int.TryParse(m.Groups["m"].Value, out mode);

            // Ports of unlike modes are cross-polarized, and stay unknown.
            return m.Groups["m"].Value == m.Groups["n"].Value ? $" s{m.Groups["i"]}{m.Groups["j"]} " : " crossed ";
        });
        return (name, mode);
    }

    [GeneratedRegex(@"floquetport|\bc?ang_(deg|rad)\(|\b(db|db20|mag|re|im)\(st?\(", RegexOptions.IgnoreCase)]
    private static partial Regex Hfss();

    [GeneratedRegex(@"szm(ax|in)|\bs\d(\(\d+\))?,\d|\bs\d\dphs\b", RegexOptions.IgnoreCase)]
    private static partial Regex Cst();

    [GeneratedRegex(@"\b(emw|ewfd|ewbe)\d*\.|s-parameter,.* component", RegexOptions.IgnoreCase)]
    private static partial Regex Comsol();

    /// <summary>COMSOL's prefix for a component and a physics interface.</summary>
    [GeneratedRegex(@"\b(comp\d+\.)?(emw|ewfd|ewbe)\d*\.")]
    private static partial Regex Physics();

    [GeneratedRegex(@"s-parameter,( db,)? ([12]{2})[ -]component")]
    private static partial Regex Component();

    /// <summary>COMSOL's powers in the specular order, at the two ports, and in total.</summary>
    [GeneratedRegex(@"(?<abs>abs\()?\b((?<r>r)(order(_0)+|port_1|total)|t(order(_0)+|port_2|total))\b(?(abs)\))"
        + @"|\b((?<r>reflectance)|transmittance), (port (?(r)1|2)|order (0\b|\[0, ?0\]))")]
    private static partial Regex Powers();

    [GeneratedRegex(
        @"s\((?:floquet)?(?:port)?(?<i>[12])(?::(?<m>\d+))?, ?(?:floquet)?(?:port)?(?<j>[12])(?::(?<n>\d+))?\)"
        + @"|s(?<i>[12])\((?<m>\d+)\),(?<j>[12])\((?<n>\d+)\)|(?:\b\w{1,8}\.)?s_?(?<i>[12]),?(?<j>[12])(?!\d)")]
    private static partial Regex Ports();
}
