using MetaCluster.Files.Spectra;
using MetaCluster.Solvers.Spectra;

namespace MetaCluster.Runs.Text;

/// <summary>What a search for resonances says.</summary>
internal static class ResonanceText
{
    private const int MostNamed = 8;

    /// <summary>Each way in which the search did less than was asked.</summary>
    public static IEnumerable<string> Shortfalls(BandSurvey survey, ResonanceSection section, double tolerance)
    {
        if (!survey.IsComplete)
        {
            yield return $"The search had not settled after {survey.Spectrum.Count} solves, so resonances and peaks "
                + "may be missing. Narrow the band, or raise resonances.max_solves.";
        }

        if (survey.Smoothness > tolerance)
        {
            yield return $"The field is smooth in the wavelength only to {Readable.Small(survey.Smoothness, "0")}, as "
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

    public static void Print(ResonanceFiles found, string folder, Printer printer)
    {
        var (poles, section) = (found.Survey.Poles, found.Section);
        string count = poles.Count switch { 0 => "no resonance", 1 => "1 resonance", var many => $"{many} resonances" };
        printer.Paragraph($"{found.Case.Title}: {count} from {section.From:G9} to "
            + $"{$"{section.To:G9} {found.Case.Unit}".TrimEnd()}, in {found.Solves} solves."
            + (found.Anomalies.Count > 0 ? $" A diffraction order grazes at {List(found.Anomalies)}." : ""));
        if (poles.Count > 0)
        {
            string[] shift = section.Shift is var (name, _) ? [$"shift with {name}"] : [];
            printer.Table(
                ["mode", "wavelength", "Q", "linewidth", .. shift],
                poles.Select((pole, i) => (string[])
                [
                    $"{i + 1}", Within(pole.Wavelength, pole.WavelengthError), Within(pole.Q, pole.QError),
                    Readable.Small(pole.Linewidth, "0.00"),
                    .. shift.Select(_ => pole.Shift is var (value, error) ? Within(value, error) : "unknown"),
                ]),
                leftColumns: 1);
            printer.Out.WriteLine();
        }

        printer.Line($"The results are in {folder}");
    }

    /// <summary>The digits that the error leaves.</summary>
    private static string Within(double value, double error)
    {
        int decimals = (int)Math.Clamp(-Math.Floor(Math.Log10(error)), 0, 24);
        return $"{value.ToString($"F{decimals}", null)} ± {Readable.Small(error, "0")}";
    }

    private static string List(IReadOnlyList<double> wavelengths) =>
        string.Join(", ", wavelengths.Take(MostNamed).Select(wavelength => $"{wavelength:G8}"))
        + (wavelengths.Count > MostNamed ? $" and {wavelengths.Count - MostNamed} more" : "");
}
