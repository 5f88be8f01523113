using MetaCluster.Files.Input;

namespace MetaCluster.Files.Tables;

/// <summary>The option line of a Touchstone file, in lower case. Resistances are one, one a port, or none.</summary>
internal sealed record TouchstoneOptions(string Unit, char Parameter, string Form, double[] Resistances)
{
    public static TouchstoneOptions Default { get; } = new("ghz", 's', "ma", []);

    /// <summary>Whether words can only be an option line, and not a table's comment such as "# GHz dB".</summary>
    public static bool AreUnmistakable(string[] words) =>
        words.All(Belongs) && words.Any(word => IsForm(word) || Units.Hertz(word) is not null)
        && words.Any(word => IsParameter(word) || word is "ma" or "ri" || Number(word) is not null);

    public static TouchstoneOptions Parse(string[] words, Place place) =>
        Array.Find(words, word => !Belongs(word)) is { } unknown
            ? throw new InputException(place, $"{Spelling.Quote(unknown)} does not belong in an option line, "
                + "such as '# GHz S MA R 50'. Comments in a Touchstone file start with !.")
            : new(
                Array.Find(words, word => Units.Hertz(word) is not null) ?? Default.Unit,
                Array.Find(words, IsParameter)?[0] ?? Default.Parameter,
                Array.Find(words, IsForm) ?? Default.Form,
                [.. words.Select(Number).OfType<double>()]);

    public bool Repeats(TouchstoneOptions first) =>
        this with { Resistances = first.Resistances } == first && Resistances.SequenceEqual(first.Resistances);

    public Complex Value(double a, double b, Place place) => Form switch
    {
        "ri" => new(a, b),
        "db" => ComplexColumn.Polar(Math.Pow(10, a / 20), b / 180 * Math.PI),
        _ when a < 0 => throw new InputException(
            place, $"The magnitude {a:G6} is negative. If the file is in decibels, its option line must say DB."),
        _ => ComplexColumn.Polar(a, b / 180 * Math.PI),
    };

    private static bool Belongs(string word) =>
        IsParameter(word) || IsForm(word) || word == "r" || (Units.Hertz(word) ?? Number(word)) is not null;

    private static bool IsParameter(string word) => word is "s" or "y" or "z" or "g" or "h";

    private static bool IsForm(string word) => word is "ma" or "db" or "ri";

    private static double? Number(string word) =>
        NumberText.TryParse(word, out var z) && z is { Imaginary: 0, Real: >= 0 and < TableLimits.Magnitude }
            ? z.Real
            : null;
}
