using MetaCluster.Files.Spectra;

namespace MetaCluster.Runs.Text;

/// <summary>What a search for resonances says.</summary>
internal static class ResonanceText
{
    public static void Print(ResonanceFiles found, string folder, Printer printer)
    {
        var (poles, section) = (found.Survey.Poles, found.Section);
        string count = poles.Count switch { 0 => "no resonance", 1 => "1 resonance", var many => $"{many} resonances" };
        string grazing = SearchShortfalls.List(found.Anomalies);
        printer.Paragraph($"{found.Case.Title}: {count} from {section.From:G9} to "
            + $"{$"{section.To:G9} {found.Case.Unit}".TrimEnd()}, in {found.Solves} solves."
            + (found.Anomalies.Count > 0 ? $" A diffraction order grazes at {grazing}." : ""));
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
}
