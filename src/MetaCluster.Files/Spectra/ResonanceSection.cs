using MetaCluster.Files.Cases;
using MetaCluster.Files.Input;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Spectra;

/// <summary>[resonances]: the band to search, and the parameter by which each shift is wanted.</summary>
internal sealed record ResonanceSection(double From, double To, (string Name, double Value)? Shift, int MostSolves)
{
    public const string Name = "resonances";

    private const int UsualSolves = 1000, FewestSolves = 20, SolvesLimit = 5000;
    private const double Narrowest = 1e-8, Widest = 10;

    /// <summary>Whether solves are added to draw the spectrum, beyond those that the poles need.</summary>
    public bool Spectrum { get; init; }

    /// <summary>Null if the case has none.</summary>
    /// <exception cref="InputException">It is not valid, or the case is not one that can be searched.</exception>
    public static ResonanceSection? Read(LoadedCase loaded)
    {
        var root = loaded.File.Root();
        if (root.Find(Name)?.Section().Allow("band", "shift", "spectrum", "max_solves") is not { } section)
        {
            return null;
        }

        var (from, to) = section["band"].Interval();
        if (from <= 0 || to > Widest * from || to < from * (1 + Narrowest))
        {
            throw section["band"].Error(from <= 0 ? "Wavelengths must be positive."
                : to > Widest * from ? $"The end may be at most {Widest} times the start."
                : "It must be at least 1e-8 of its wavelength wide.");
        }

        if (Objection(loaded) is { } cause)
        {
            throw section.Error(cause);
        }

        IScatterer At(double wavelength) =>
            loaded.File.Load(new Dictionary<string, double> { ["wavelength"] = wavelength }).Problem.Scatterer;
        return !At(from).Repeats.SequenceEqual(At(to).Repeats)
            ? throw section.Error("The period depends on the wavelength. Give it as a fixed length.")
            : new(
                from,
                to,
                section.Find("shift") is { } shift ? Parameter(shift, root, loaded.File.ParameterNames) : null,
                section.Find("max_solves")?.Integer(FewestSolves, SolvesLimit) ?? UsualSolves)
            {
                Spectrum = section.Find("spectrum")?.Boolean() ?? true,
            };
    }

    private static string? Objection(LoadedCase loaded) => loaded switch
    {
        { Problem.Source: not PlaneWave } => "This needs a plane wave as the source.",
        { Problem.HasOrders: false } => "This needs a periodic case, or a plain stack of layers.",
        { Other: not null } => "Each polarization has its own resonances. Name one, in place of \"unpolarized\".",
        { Wafer: not null } => "What a wafer returns adds without its phase, and has no poles. Leave out [wafer].",
        _ => null,
    };

    private static (string, double) Parameter(Entry shift, Section root, IReadOnlyList<string> names)
    {
        string name = shift.Text();
        string hint = names.Count > 0 ? Spelling.Hint(name, [.. names]) : "";
        return names.Contains(name) ? (name, root["parameters"].Section()[name].Number())
            : throw shift.Error($"[parameters] has no {Spelling.Quote(name)}.{hint}");
    }
}
