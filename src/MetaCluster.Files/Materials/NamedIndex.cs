using MetaCluster.Files.Formulas;
using MetaCluster.Files.Input;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Materials;

/// <summary>Reads an index that is the name of a common material, as "silica" or { material = "silica" }.</summary>
internal sealed class NamedIndex
{
    public const string Key = "material";

    private const string UseAFile = "For measured values, name a file: { file = \"…\" }.";

    private readonly CommonMaterial _material;
    private readonly bool _lossless;

    private NamedIndex(Entry entry, bool lossless)
    {
        string name = MaterialNames.Find(entry.Text()) ?? throw Unknown(entry, "material", []);
        (Entry, _material, _lossless) = (entry, CommonMaterial.All.Single(known => known.Name == name), lossless);
    }

    /// <summary>Where the name is written.</summary>
    public Entry Entry { get; }

    public string Name => _material.Name;

    /// <summary>Null for a number, a formula or a file. What can be read as a formula is one.</summary>
    public static NamedIndex? Of(Entry entry, Remarks remarks) =>
        entry.IsSection ? InBraces(entry.Section()) : entry.IsText && !entry.IsFormula ? Bare(entry, remarks) : null;

    /// <summary>n + ik, with k ≥ 0. Microns is the length of the case's unit.</summary>
    public Complex At(Setting setting, double microns, double negligible, Remarks remarks)
    {
        double wavelength = setting.Wavelength * microns;
        var formula = _material.At(wavelength);
        string where = $"At {setting.Wavelength:G6} {setting.Unit}";
        string range = $"from {_material.Least / microns:G7} to {_material.Most / microns:G7} {setting.Unit}";
        var index = formula.Index(wavelength);
        var (n, k) = (index.Real, index.Imaginary);
        if (formula.IsAtPole(wavelength) || !(Complex.IsFinite(index) && n > 0 && k >= 0))
        {
            string cause = formula.IsAtPole(wavelength) ? "is at a pole" : "gives no passive, finite index";
            throw Entry.Error($"{where} the formula for {Name} {cause}. It holds {range}. {UseAFile}");
        }

        if ((formula.Covers(wavelength) ? formula.Doubt : $"Its formula holds only {range}.") is { } doubt)
        {
            remarks.Warnings.Add($"{where} the index of {Name} is in doubt. {doubt} {UseAFile}");
        }

        if (_lossless && k > n)
        {
            remarks.Warnings.Add($"{where} the k of {Name} is above its n, so with lossless = true it is no metal.");
        }

        if (MaterialNames.Key(Entry.Text()) is "silicon" or "si")
        {
            remarks.Notes.Add($"{Spelling.Quote(Entry.Text())} is taken as crystalline silicon. "
                + "For a deposited film, write \"amorphous silicon\".");
        }

        string loss = k == 0 ? "no k, so it is lossless"
            : _lossless ? $"k = {k:G3}, which is left out"
            : k < negligible ? $"k = {k:G3}, which is taken as 0 in a half space"
            : $"k = {k:G6}";
        remarks.Notes.Add($"{where}, {Name} ({_material.Form}) has n = {n:G6} and {loss}. Source: {formula.Source}.");
        return new(n, _lossless || k < negligible ? 0 : k);
    }

    private static NamedIndex? InBraces(Section keys) => keys.Find(Key) is { } name
        ? new(name, keys.Refuse(["file"], $"Give a '{Key}' or a 'file', not both.")
            .Allow(Key, "lossless").Find("lossless")?.Boolean() ?? false)
        : null;

    private static NamedIndex? Bare(Entry entry, Remarks remarks)
    {
        string text = entry.Text().Trim(), key = MaterialNames.Key(text);
        if (MaterialNames.Find(text) is not { } name)
        {
            return IsMeantAsAName(text, entry.Scope) ? throw Unknown(entry, "name", entry.Scope.Names) : null;
        }

        if (entry.Scope.Names.FirstOrDefault(other => MaterialNames.Key(other) == key) is { } parameter)
        {
            remarks.Warnings.Add($"{entry.Name}: {Spelling.Quote(text)} is taken as the material {name}, and not as "
                + $"the parameter {Spelling.Quote(parameter)}, which is spelt otherwise.");
        }

        return new(entry, lossless: false);
    }

    /// <summary>Words alone, of which a formula knows none. Otherwise the formula's own error says more.</summary>
    private static bool IsMeantAsAName(string text, Scope scope) =>
        text.Length > 0 && char.IsLetter(text[0]) && !FormulaParser.IsFunction(text)
        && MaterialNames.Words(text).All(word => word.All(c => char.IsLetter(c) || char.IsNumber(c) || c == ':'))
        && !text.Split(' ', '-').Any(scope.Knows);

    private static InputException Unknown(Entry entry, string kind, IEnumerable<string> others)
    {
        string text = entry.Text().Trim();
        string hint = Scope.NearHint(text, others.Concat(MaterialNames.Spellings))
            ?? $" Known materials: {string.Join(", ", MaterialNames.All)}.";
        return entry.Error(
            $"Unknown {kind} {Spelling.Quote(text)}.{hint} Any other material needs a file: {{ file = \"…\" }}.");
    }
}
