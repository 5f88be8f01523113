using System.Globalization;
using MetaCluster.Designs;
using MetaCluster.Files.Input;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Designs;

/// <summary>Zemax's Binary 2: the phase Σ Aᵢ·(r/Radius)²ⁱ from i = 1, in radians, taken as a path.</summary>
internal sealed record Binary2(double Radius, double[] Coefficients)
{
    public const string Key = "binary2";

    private const int MostTerms = 240, MostBytes = 16 << 20;

    private static readonly (string Word, string Unit)[] LensUnits =
        [("MM", "mm"), ("CM", "cm"), ("IN", "in"), ("METER", "m")];

    /// <summary>From { radius, coefficients }, from a .zmx file, or from { file, surface }.</summary>
    public static Binary2 Read(Entry entry, Section design, Setting setting, Remarks remarks)
    {
        var keys = entry.IsText ? null : entry.Section();
        if (keys?.Has("file") != false)
        {
            var surface = keys?.Allow("file", "surface").Find("surface");
            return FromFile(keys?["file"] ?? entry, surface, design, setting, remarks);
        }

        var terms = keys.Allow("radius", "coefficients", "order")["coefficients"].OneOrMany();
        int order = keys.Find("order")?.Integer(-1000, 1000) ?? 1;
        return terms.Count is > 0 and <= MostTerms
            ? new(keys["radius"].Positive(), [.. terms.Select(term => order * term.Number())])
            : throw keys["coefficients"].Error($"Expected from 1 to {MostTerms} numbers, the first for ρ².");
    }

    /// <summary>With time as exp(−iωt).</summary>
    public double At(double r)
    {
        double square = r * r / (Radius * Radius), sum = 0;
        for (int i = Coefficients.Length - 1; i >= 0; i--)
        {
            sum = (sum + Coefficients[i]) * square;
        }

        return sum;
    }

    /// <summary>In a case's time convention.</summary>
    public RowPhases In(Setting setting) => (x, y) => Array.ConvertAll(x, at =>
        At(double.Hypot(at, y)) is var phase && Math.Abs(phase) < 1e12
            ? setting.Convention == TimeConvention.Physics ? phase : -phase
            : throw new ProblemException(
                $"design.{Key}",
                $"At r = {double.Hypot(at, y):G6} the phase is {phase:G3} radians. Check the radius."));

    /// <summary>XDAT 1 is the number of terms, XDAT 2 the radius, and PARM 0 the diffraction order.</summary>
    private static Binary2 FromFile(Entry file, Entry? number, Section design, Setting setting, Remarks remarks)
    {
        string path = file.Path(), name = Path.GetFileName(path), unit = "mm";
        var surfaces = new Dictionary<int, Dictionary<(string, double), double>>();
        var (surface, own) = (-1, new Dictionary<(string, double), double>());
        foreach (var (i, line) in design.Files.Read(path, MostBytes, file.Place).Split('\n').Index())
        {
            string[] words = line.Split((char[]?)null, 4, StringSplitOptions.RemoveEmptyEntries);
            double Number(int at) => at < words.Length
                && double.TryParse(words[at].Replace(',', '.'), CultureInfo.InvariantCulture, out double value)
                && double.IsFinite(value)
                    ? value
                    : throw new InputException(new(path, i + 1), $"Expected {(at > 1 ? "numbers" : "a number")} here.");
            switch (words)
            {
                case ["UNIT", var word, ..]:
                    unit = Array.Find(LensUnits, known => known.Word == word).Unit
                        ?? throw new InputException(new(path, i + 1), $"Unknown unit {Spelling.Quote(word)}.");
                    break;
                case ["SURF", ..]:
                    (surface, own) = ((int)Number(1), []);
                    break;
                case ["TYPE", "BINARY_2", ..]:
                    surfaces[surface] = own;
                    break;
                case ["XDAT" or "PARM", ..]:
                    own[(words[0], Number(1))] = Number(2);
                    break;
                case ["CURV", ..]:
                    own[(words[0], 0)] = Number(1);
                    break;
            }
        }

        int chosen = number?.Integer(0, int.MaxValue) ?? (surfaces.Count == 1 ? surfaces.Keys.First() : -2);
        if (!surfaces.TryGetValue(chosen, out own))
        {
            throw (number ?? file).Error(surfaces.Count == 0
                ? $"{name} has no surface of TYPE BINARY_2. It must be a .zmx file: a .zos file is not read."
                : $"{name} has Binary 2 on the surfaces {string.Join(", ", surfaces.Keys.Take(20))}. "
                    + $"Choose one, as in {Key} = {{ file = …, surface = {surfaces.Keys.First()} }}.");
        }

        double Get(string word, int index, double missing = 0) => own.GetValueOrDefault((word, index), missing);
        double terms = Get("XDAT", 1), radius = Get("XDAT", 2), order = Get("PARM", 0, 1);
        if (terms is < 1 or > MostTerms || !(radius > 0) || order == 0)
        {
            throw file.Error($"Surface {chosen} of {name} has no phase: it needs from 1 to {MostTerms} terms, a "
                + "normalisation radius above 0, and a diffraction order other than 0.");
        }

        if (Get("CURV", 0) != 0 || Enumerable.Range(1, 8).Any(i => Get("PARM", i) != 0))
        {
            remarks.Warnings.Add($"Surface {chosen} of {name} is curved. Only its phase is read.");
        }

        remarks.Notes.Add($"{name}: surface {chosen} is read as Binary 2, in diffraction order {order}.");
        return new(
            radius * Units.Convert(unit, setting.Unit, $"The radius in {name}", remarks),
            [.. Enumerable.Range(3, (int)terms).Select(i => order * Get("XDAT", i))]);
    }
}
