using System.Text.Json.Nodes;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Output;
using MetaCluster.Solvers.Spectra;

namespace MetaCluster.Files.Spectra;

/// <summary>What a search for resonances found, and its tables and summary.</summary>
internal sealed record ResonanceFiles(LoadedCase Case, ResonanceSection Section, BandSurvey Survey)
{
    private const int Format = 1;

    /// <summary>The wavelengths in the band at which an order grazes.</summary>
    public required IReadOnlyList<double> Anomalies { get; init; }

    public required double Tolerance { get; init; }

    public required bool ToleranceReached { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>With those for shifts and pictures.</summary>
    public required int Solves { get; init; }

    public void Write(ResultFolder folder)
    {
        (string Name, Func<FoundPole, double?> Of)[] columns =
        [
            ("wavelength", pole => pole.Wavelength), ("wavelength_error", pole => pole.WavelengthError),
            ("q", pole => pole.Q), ("q_error", pole => pole.QError), ("linewidth", pole => pole.Linewidth),
            ("shift", pole => pole.Shift?.Value), ("shift_error", pole => pole.Shift?.Error),
        ];
        using (var file = new CsvFile(folder.Create("resonances.csv"), ["mode", .. columns.Select(own => own.Name)]))
        {
            foreach (var (i, pole) in Survey.Poles.Index())
            {
                file.Row([(CsvCell)(i + 1L), .. columns.Select(column => (CsvCell)column.Of(pole))]);
            }
        }

        string[] header = ["wavelength", "reflected", "transmitted", "reflected_0", "transmitted_0", "amplitude_error"];
        using (var file = new CsvFile(folder.Create("spectrum.csv"), header))
        {
            foreach (var point in Survey.Spectrum)
            {
                var (r, t) = (point.Reflected, point.Transmitted);
                file.Row(point.Wavelength, r.All, t.All, r.Specular, t.Specular, point.RelativeError * point.Scale);
            }
        }

        static JsonArray List(IEnumerable<double> values) => new([.. values.Select(value => Json.Of(value))]);
        var summary = new JsonObject
        {
            ["format"] = Format,
            ["version"] = typeof(ResonanceFiles).Assembly.GetName().Version!.ToString(3),
            ["title"] = Case.Title,
            ["unit"] = Case.Unit,
            ["band"] = List([Section.From, Section.To]),
            ["shift"] = Section.Shift?.Name,
            ["tolerance"] = Tolerance,
            ["tolerance_reached"] = ToleranceReached,
            ["solves"] = Solves,
            ["notes"] = Json.Of(Case.Notes),
            ["warnings"] = Json.Of(Warnings),
            ["anomalies"] = List(Anomalies),
            ["unconfirmed"] = List(Survey.Doubts),
            ["resonances"] = new JsonArray([.. Survey.Poles.Select(pole =>
                new JsonObject(columns.Select(column => KeyValuePair.Create(column.Name, Json.Of(column.Of(pole))))))]),
        };
        using var stream = folder.Create("resonances-summary.json");
        Json.Write(summary, stream);
    }
}
