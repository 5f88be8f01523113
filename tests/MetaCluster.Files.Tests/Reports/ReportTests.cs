using System.Text.RegularExpressions;
using System.Xml.Linq;
using MetaCluster.Designs;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Output;
using MetaCluster.Files.Plots;
using MetaCluster.Files.Reports;
using MetaCluster.Files.Tests.Plots;

namespace MetaCluster.Files.Tests.Reports;

public sealed partial class ReportTests : IDisposable
{
    private static readonly Departure Zeroth = new(Order.Series(0), Model.Full, 0.1, 1e-8, 0.09);
    private static readonly Departure First = new(Order.Series(1), Model.Full, 2e-4, 1e-8, null);
    private static readonly Verdict Verdict = new(
        Order.Exact, 1e-3, [Zeroth, First], Order.Series(1), true, Zeroth,
        new(-0.5, [0, 1, 2], [0, 0.2, 0], [new(0.5, 1.5, 0.2)], 0.5), ["Order 0 is off."]);

    private readonly string _directory = Directory.CreateTempSubdirectory().FullName;

    public void Dispose() => Directory.Delete(_directory, recursive: true);

    [Fact]
    public void ThePageHoldsTheVerdictTheFiguresAndEveryPlot()
    {
        var solved = Synthetic.Case(
            "points = [[3, 4]]\npattern = true\ndensities = true\n" + Synthetic.Grid(new(-1, 1, 9), new(-1, 1, 9)),
            "alpha = 1\nbeta = 2\nperiod = 3",
            "wavelength = 10.7\nunit = \"mm\"");
        Figures figures =
            new(Order.Exact, Model.Full) { SpotWidth = 9.8765, FocusingEfficiency = 0.6543, SideLobeDb = -13.26 };
        XElement page = Write(solved, new(Verdict, [figures with { Order = Order.Series(0) }, figures])
        {
            Merits = [Merit.FocusY, Merit.SpotWidth, Merit.FocusingEfficiency, Merit.SideLobe],
        });

        string[] rows =
            [.. page.Descendants("tr").Select(row => string.Join('|', row.Elements().Select(cell => cell.Value)))];
        Assert.Contains("Order 0 is off.", page.Descendants("li").Select(item => item.Value));
        var tiles = page.Descendants("dl").First().Descendants("dd");
        Assert.Equal(["65.4%", "9.88 mm", "2D", "–", "−13.3 dB"], tiles.Select(tile => tile.Value));
        Assert.Contains("exact|full|–|9.88 mm|0.654|−13.3 dB", rows);
        Assert.Contains("0|full|10%|9%|10⁻⁸", rows);
        Assert.Contains("transmitted|1|40.00°|66.0%|60.6%|60.0%", rows);
        Assert.Contains("3|4|5.5000 ∠ 53.1°|5.0500 ∠ 53.1°|5.0000 ∠ 53.1°", rows);
        Assert.Equal(
            [
                "densities", "diffraction", "error-along-surface", "error-by-order", "intensity",
                "map-field-comparison", "map-field-error", "map-field-magnitude", "map-field-real", "pattern",
                "profile",
            ],
            Directory.GetFiles(Path.Combine(_directory, "plots")).Select(Path.GetFileNameWithoutExtension)
                .Order(StringComparer.Ordinal));
        Assert.Equal(10, page.Descendants("figure").Count());
        Assert.All(
            page.Descendants().Attributes().Where(a => a.Name.LocalName is "href" or "src"),
            link => Assert.StartsWith("data:image/png;", link.Value, StringComparison.Ordinal));
        Assert.DoesNotMatch(@"url\(|@import", page.Descendants("style").Single().Value);
    }

    [Fact]
    public void UsersTextStaysText()
    {
        const string Text = "</svg></pre><script>a&b</script>";
        var solved = Synthetic.Case(Synthetic.Grid(new(-1, 1, 9), new(-1, 1, 9)), top: $"# {Text}\nwavelength = 2") with
        {
            Title = Text,
            Unit = "<script>",
            Notes = ["note " + Text],
            Warnings = ["warning " + Text],
        };
        XElement page = Write(solved, new(Verdict with { Sentences = ["verdict " + Text] }, []));

        Assert.DoesNotContain(page.Descendants(), element => element.Name.LocalName == "script");
        Assert.Equal(Text, page.Descendants("h1").Single().Value);
        Assert.Equal(
            ["verdict " + Text, "warning " + Text, "note " + Text], page.Descendants("li").Select(item => item.Value));
        Assert.Contains(Text, page.Descendants("pre").Single().Value, StringComparison.Ordinal);
        Assert.Contains(
            "x (<script>)",
            new Picture(File.ReadAllText(Path.Combine(_directory, "plots", "map-field-real.svg"))).Texts);
    }

    [Theory]
    [InlineData(true, true, 0, "good", "Order 0 suffices")]
    [InlineData(true, true, 1, "caution", "order 1 suffices")]
    [InlineData(true, true, null, "caution", "Use the exact field")]
    [InlineData(true, false, 0, "caution", "not decided")]
    [InlineData(false, true, 0, "bad", "not reached")]
    public void OnlyASoundResultIsGreen(bool reached, bool decided, int? sufficient, string tone, string words)
    {
        var verdict = Verdict with { Decided = decided, Sufficient = sufficient is { } n ? Order.Series(n) : null };
        XElement banner = Write(Synthetic.Case(), new(verdict, []), reached).Descendants("div")
            .First(own => own.HasAttributes);

        Assert.Equal("banner " + tone, (string?)banner.Attribute("class"));
        Assert.Contains(words, banner.Element("h2")!.Value, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("orders = [0]", "banner caution")]
    [InlineData("models = [\"ray\"]", "banner caution")]
    [InlineData("orders = [\"exact\"]", "banner good")]
    public void AnUncheckedApproximationIsNotGreen(string solver, string style) =>
        Assert.Equal(style, (string?)Write(Synthetic.Case(solver: solver), new(null, [])).Descendants("div")
            .First(own => own.HasAttributes).Attribute("class"));

    [Fact]
    public void TheReportHasItsPlotsWhenNoPlotFilesAreWanted()
    {
        Assert.Single(Write(Synthetic.Case() with { Plots = false }, new(null, [])).Descendants("figure"));
        Assert.False(Directory.Exists(Path.Combine(_directory, "plots")));
    }

    [Fact]
    public void ALensLeadsWithItsFiguresItsBeamAndItsRidgesAndEndsWithNumerics()
    {
        Directory.CreateDirectory(Path.Combine(_directory, "in"));
        File.WriteAllText(Path.Combine(_directory, "in", "cells.csv"),
            "size,phase_deg\n0.1,-180\n0.15,-90\n0.2,0\n0.25,90\n0.3,180\n");
        var solved = CaseFile.Parse(
            "wavelength = 1\n[[structure.layer]]\nthickness = 1\nridge_index = 2\n[library]\nfile = 'cells.csv'\n"
                + "[design]\npitch = 0.4\nwidth = 8\nfocus = [0, -9]\n"
                + Synthetic.Grid(new(-5, 5, 41), new(-2, 2, 17)),
            Path.Combine(_directory, "in", "case.toml")).Load();
        var history = new Sketch("history", () => Figure.Of("history", Topic.Optimisation, "History", "", []));
        var assessment =
            new Assessment(Verdict, [new(Order.Exact, Model.Full) { Strehl = 0.5 }]) { Merits = [Merit.Strehl] };
        XElement page = Write(solved, assessment, optimisation: new("Optimised", "", null, [history]));

        static string? Name(XElement e) => e.Name.LocalName switch
        {
            "h2" => e.Value,
            "dl" => "facts",
            "figure" => e.Elements().Elements().First().Value,
            _ => null,
        };
        string[] outline = [.. page.Descendants("main").Elements().Select(Name).OfType<string>()];
        Assert.Equal(
            [
                "facts", "The beam", "The structure", "The focus", "Optimised", "History", "The verdict",
                "Error against order", "Error along the structure", "The cells", "The cell library", "The layout",
                "The field", "The intensity",
            ],
            outline[..14]);
        Assert.Equal(["What was solved, and how well", "facts"], outline[^2..]);
        Assert.DoesNotMatch("sheet|nodes", page.Descendants("main").Single().Value);

        // The two half spaces, the layer, and its 20 ridges.
        var map = new Picture(File.ReadAllText(Path.Combine(_directory, "plots", "intensity.svg")));
        Assert.Equal(23, map.All("polygon").Count(shape => (string?)shape.Attribute("stroke") == "#ffffff"));
    }

    [GeneratedRegex("<!DOCTYPE html>|<meta [^>]*>")]
    private static partial Regex NotXml();

    private XElement Write(LoadedCase solved, Assessment assessment, bool reached = true, Chapter? optimisation = null)
    {
        using (var folder = ResultFolder.Stage(_directory))
        {
            var report = new Report(solved) { Optimisation = optimisation };
            Assert.Empty(
                report.Write(folder, Synthetic.Solve(solved.Problem, (x, y) => new(x, y), reached), assessment));
            folder.Commit();
        }

        return XElement.Parse(NotXml().Replace(File.ReadAllText(Path.Combine(_directory, "report.html")), ""));
    }
}
