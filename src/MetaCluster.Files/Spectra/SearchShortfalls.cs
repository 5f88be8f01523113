using MetaCluster.Solvers.Spectra;

namespace MetaCluster.Files.Spectra;

/// <summary>A sentence for each way in which a search for resonances did less than was asked.</summary>
internal static class SearchShortfalls
{
    private const int MostNamed = 8;

    public static IEnumerable<string> Of(BandSurvey survey, ResonanceSection section, double tolerance)
    {
        if (!survey.IsComplete)
        {
            yield return $"The search had not settled after {survey.Spectrum.Count} solves, so resonances and peaks "
                + "may be missing. Narrow the band, or raise resonances.max_solves.";
        }

        if (survey.Smoothness > tolerance)
        {
            yield return $"The field is smooth in the wavelength only to {survey.Smoothness:0e0}, as "
                + "with a table of indices. Weak resonances may be missing, and false ones suspected. "
                + "Give the index by a formula, or loosen solver.tolerance.";
        }

        if (survey.Doubts.Count > 0)
        {
            yield return $"A resonance is suspected but not confirmed near {List(survey.Doubts)}. "
                + "Try a narrower band and a tighter solver.tolerance. Above a Q of about 1e8, rounding prevents it.";
        }

        if (survey.Spectrum.Where(point => !(point.RelativeError <= tolerance)).ToList() is [_, ..] missed)
        {
            var worst = missed.MaxBy(point => point.RelativeError)!;
            yield return $"{missed.Count} of {survey.Spectrum.Count} solves missed the tolerance, which the errors "
                + $"allow for. The worst is at {worst.Wavelength:G9}. {string.Join(' ', worst.Solution.Warnings)}";
        }

        if (section.Shift is var (name, _) && survey.Poles.Where(pole => pole.Shift is null).ToList() is [_, ..] lost)
        {
            yield return $"No shift is given at {List([.. lost.Select(pole => pole.Wavelength)])}: "
                + $"the mode was not found again after a step in {name}.";
        }
    }

    public static string List(IReadOnlyList<double> wavelengths) =>
        string.Join(", ", wavelengths.Take(MostNamed).Select(wavelength => $"{wavelength:G8}"))
        + (wavelengths.Count > MostNamed ? $" and {wavelengths.Count - MostNamed} more" : "");
}
