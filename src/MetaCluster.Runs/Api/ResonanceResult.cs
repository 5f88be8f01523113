using MetaCluster.Files.Spectra;
using MetaCluster.Runs.Text;
using MetaCluster.Solvers.Spectra;

namespace MetaCluster.Api;

/// <summary>A finished search for resonances.</summary>
public sealed class ResonanceResult
{
    private readonly ResonanceFiles _found;
    private readonly string _folder;

    internal ResonanceResult(ResonanceFiles found, string folder) =>
        (_found, _folder, Resonances) = (found, folder, [.. found.Survey.Poles.Select(own => new ResonantMode(own))]);

    /// <summary>Those that were confirmed, by rising wavelength.</summary>
    public IReadOnlyList<ResonantMode> Resonances { get; }

    /// <summary>Whether the search settled, left nothing in doubt, and each solve met the tolerance.</summary>
    public bool ToleranceReached => _found.ToleranceReached;

    /// <summary>What to know before trusting the results.</summary>
    public IReadOnlyList<string> Warnings => _found.Warnings;

    /// <summary>The text that the command prints, fitted to so many columns.</summary>
    public string Describe(int? width = null) =>
        Boundary.Print(width, printer => ResonanceText.Print(_found, _folder, printer));
}

/// <summary>A pole of the field at a complex frequency. Each number comes with its error estimate.</summary>
public sealed class ResonantMode
{
    private readonly FoundPole _pole;

    internal ResonantMode(FoundPole pole) => _pole = pole;

    /// <summary>That of the frequency's real part.</summary>
    public (double Value, double Error) Wavelength => (_pole.Wavelength, _pole.WavelengthError);

    /// <summary>The wavelength over the linewidth.</summary>
    public (double Value, double Error) Q => (_pole.Q, _pole.QError);

    /// <summary>The wavelength's derivative by the parameter that the case names, if there is one.</summary>
    public (double Value, double Error)? Shift => _pole.Shift;
}
