using System.IO.Compression;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Output;

namespace MetaCluster.Files.Tests.Tables;

public sealed class WorkbookTests : Bench
{
    private const string Cells =
        "Cells, first try\n\nx|Reflectance (%)|reflection_deg|transmission\n0|25%|90|0\n4|100|0|0";

    private const string Schemas = "http://schemas.openxmlformats.org";

    [Fact]
    public void ASheetIsReadAsItShows()
    {
        Write("No numbers here", Cells);
        var loaded = Surface().Load();
        Assert.Equal([new(0, 0.5), 1], Rows(loaded).First);
        Assert.Empty(loaded.Warnings);
        Write(Cells.Replace("|100|", "|n/a|"));
        Refused(() => Surface().Load(), "'n/a' in column 3", 5);
    }

    [Fact]
    public void SeveralSheetsAreChosenFrom()
    {
        Write(Cells, Cells.Replace("|90|", "|-90|"));
        Assert.Empty(Surface(Advice(Surface().Load().Warnings, "2 sheets")).Load().Warnings);
        Assert.All(["sheet = 2", "sheet = 's2'"], key => Near(new(0, -0.5), Rows(Surface(key).Load()).First[0]));
        Refused(() => Surface("sheet = 'S3'").Load(), "no sheet 'S3'");
    }

    [Fact]
    public void AWorkbookIsFingerprintedAndCopied()
    {
        string Run(CaseFile file)
        {
            Near(1, Rows(file.Load()).First[1]);
            using var folder = ResultFolder.Stage(Folder["out"]);
            file.WriteResolved(folder);
            folder.Commit();
            return file.Fingerprint();
        }

        Write(Cells.Replace("|90|", "|-90|"));
        string other = Run(Surface());
        Write(Cells);
        string first = Run(Surface());
        Assert.NotEqual(other, first);
        Assert.Equal(File.ReadAllBytes(Folder["t.xlsx"]), File.ReadAllBytes(Folder["out/inputs/t.xlsx"]));
        Assert.Equal(first, Run(CaseFile.Open(Folder["out/resolved.toml"])));
    }

    [Fact]
    public void ADamagedWorkbookIsRefused()
    {
        Write(Cells);
        File.WriteAllBytes(Folder["t.xlsx"], File.ReadAllBytes(Folder["t.xlsx"])[..^40]);
        Refused(() => Surface().Load(), "cannot be read as an Excel workbook");
    }

    private static string Cell(string text, int column, int row)
    {
        string start = $"<c r='{(char)('B' + column)}{row}'";
        return double.TryParse(text.TrimEnd('%'), out double number)
            ? text[^1] == '%' ? $"{start} s='1'><v>{number / 100}</v></c>" : $"{start}><v>{number}</v></c>"
            : $"{start} t='inlineStr'><is><t>{text}</t></is></c>";
    }

    private CaseFile Surface(string keys = "") => Open($"wavelength = 10\n[surface]\ntable = 't.xlsx'\n{keys}");

    /// <summary>Sheets S1, S2 and so on, from column B, with bars between their cells.</summary>
    private void Write(params string[] sheets)
    {
        using var archive = new ZipArchive(File.Create(Folder["t.xlsx"]), ZipArchiveMode.Create);
        void Add(string name, string xml)
        {
            using var writer = new StreamWriter(archive.CreateEntry($"xl/{name}").Open());
            writer.Write(xml);
        }

        const string Main = $"xmlns='{Schemas}/spreadsheetml/2006/main'";
        const string Links = $"{Schemas}/officeDocument/2006/relationships";
        string Each(Func<int, string> item) => string.Concat(Enumerable.Range(1, sheets.Length).Select(item));
        Add("workbook.xml", $"<workbook {Main} xmlns:r='{Links}'><sheets>"
            + Each(i => $"<sheet name='S{i}' sheetId='{i}' r:id='r{i}'/>") + "</sheets></workbook>");
        Add("_rels/workbook.xml.rels", $"<Relationships xmlns='{Schemas}/package/2006/relationships'>"
            + Each(i => $"<Relationship Id='r{i}' Type='{Links}/worksheet' Target='worksheets/sheet{i}.xml'/>")
            + "</Relationships>");
        Add("styles.xml", $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='9' "
            + "applyNumberFormat='1'/></cellXfs></styleSheet>");
        foreach (var (i, sheet) in sheets.Index())
        {
            var rows = sheet.Split('\n').Select((line, r) => line.Length == 0 ? ""
                : $"<row r='{r + 1}'>{string.Concat(line.Split('|').Select((text, c) => Cell(text, c, r + 1)))}</row>");
            Add($"worksheets/sheet{i + 1}.xml",
                $"<worksheet {Main}><sheetData>{string.Concat(rows)}</sheetData></worksheet>");
        }
    }
}
