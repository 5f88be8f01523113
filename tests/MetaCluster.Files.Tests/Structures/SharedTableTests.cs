using System.Text;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Input;
using MetaCluster.Files.Tests.Tables;
using MetaCluster.Kinds.Structures;
using MetaCluster.Solvers;
using static System.FormattableString;

namespace MetaCluster.Files.Tests.Structures;

/// <summary>Tables of over 1 MiB as workers read them, against the reader of whole tables.</summary>
public sealed class SharedTableTests : Bench
{
    private const int Count = 80_000;
    private const string Ridges = "wavelength = 1\nunit = 'um'\n[structure]\npitch = 0.4\n[[structure.layer]]\n"
        + "thickness = 1\nridge_index = 2\nridges = 'a.csv'\n";

    private const string Pillars = "dimensions = 3\nwavelength = 1\nunit = 'um'\n[[structure.layer]]\n"
        + "thickness = 1\npillar_index = 2\npillars = 'a.csv'\n";

    [Theory]
    [InlineData("x,size\n", "{0},{1}\n", "", true)]
    [InlineData("", "{0:E17}\t{1:E17}\n", "\n\n", true)]
    [InlineData("\uFEFF", "{0};{1}\r\n", "", true)]
    [InlineData("\uFEFF# Größen\r\n\r\nradius (nm), x (µm)\r\n", "{1}e2 , {0}\r\n", " \r\n", true)]
    [InlineData("% x size\n", "  {0}  \t+{1} \n", "", true)]
    [InlineData("n,x,width\n", "{2},{0},{1}\n", "", true)]
    [InlineData("x,width,size\n", "{0},{1},0.1\n", "", false)]
    [InlineData("x,duty cycle\n", "{0},{1}\n", "", false)]
    [InlineData("x,size\n", "\"{0}\",{1}\n", "", false)]
    [InlineData("x,size\n", "{0},{1}\n", "# The end\n", false)]
    [InlineData("x,size\n", "{0},{1}\n", "-3,0.1", false)]
    [InlineData("x,size\r", "{0},{1}\r", "", false)]
    [InlineData("title\rx,size\n", "{0},{1}\n", "", false)]
    public void RidgesAreTheSameInAnyForm(string head, string row, string tail, bool isShared)
    {
        Folder.Write("a.csv", head + RidgeRows(row) + tail);
        var (expected, found) = (Open(Ridges).Load(), Shared(Ridges));
        Assert.Equal(isShared, LayerOf(found).Table is { IsHeld: false });
        Assert.Equal(expected.Notes.Concat(expected.Warnings), found.Notes.Concat(found.Warnings));
        Assert.True(LayerOf(expected).Ridges.SequenceEqual(LayerOf(found).Ridges));
    }

    [Fact]
    public void PillarsAreTheSameAndSoIsTheRecordOfThemThoughTheFileChanges()
    {
        string text = "radius (nm),y,x\n" + string.Concat(Enumerable.Range(0, Count)
            .Select(i => Invariant($"{50 + i % 31},{0.4 * (i % 400):F2},{0.45 * (i / 400):F2}\n")));
        Folder.Write("a.csv", text);
        var (expected, found) = (Open(Pillars).Load(), Shared(Pillars));
        Folder.Write("a.csv", "x,y,size\n0,0,0.1\n");
        found.Prepare(TestContext.Current.CancellationToken);
        Assert.False(LayerOf(found).Table!.IsHeld);
        Assert.Equal(expected.Notes, found.Notes);
        Assert.True(LayerOf(expected).Pillars.SequenceEqual(LayerOf(found).Pillars));

        using var copy = new MemoryStream();
        found.File.Files.Copy(Assert.Single(found.File.Files.Paths), copy);
        Assert.Equal(text, Encoding.UTF8.GetString(copy.ToArray()));
        Assert.Equal(Count, LayerOf(found.File.Load()).Pillars.Length);
    }

    [Theory]
    [InlineData("1e9,oops\n")]
    [InlineData("4000,0.1\n")]
    [InlineData("40000,-0.1\n")]
    [InlineData("40000\n")]
    [InlineData("1e12,1\n")]
    public void AFaultIsNamedAsInAnyTable(string row)
    {
        Folder.Write("a.csv", "x,size\n" + RidgeRows("{0},{1}\n") + row);
        Assert.Equal(
            Assert.Throws<InputException>(() => Open(Ridges).Load()).Message,
            Assert.Throws<InputException>(() => Shared(Ridges)).Message);
    }

    [Fact]
    public void ALineTooLongForAPageIsNeverCutInTwo() =>
        AFaultIsNamedAsInAnyTable($"5e4,0.1{new string(' ', 300_000)}1e5,0.1\n2e5,0.1\n");

    [Fact]
    public void ACoarseMaskCountsAllThatItLoses()
    {
        Folder.Write("a.csv", "x,size\n" + RidgeRows("{0},{1}\n"));
        const string Coarse = Ridges + "[mask]\ngrid = 0.25\n";
        var warnings = Open(Coarse).Load().Prepare(TestContext.Current.CancellationToken).Warnings;
        Says(warnings, "vanish");
        Assert.Equal(warnings, Shared(Coarse).Prepare(TestContext.Current.CancellationToken).Warnings);
    }

    [Theory]
    [InlineData("slant = 5\n")]
    [InlineData("[[structure.film]]\nstrips = [[0, 1]]\n")]
    [InlineData("[[structure.layer]]\nthickness = 1\nridge_index = 2\nridges = [[0, 1]]\n")]
    public void WorkersAreNotTroubledWithOtherStructures(string more)
    {
        Folder.Write("a.csv", "x,size\n" + RidgeRows("{0},{1}\n"));
        var loaded = Open(Ridges + more).Load(employer: (_, _) => Assert.Fail("The workers were asked."));
        Assert.Equal(Count, LayerOf(loaded).Ridges.Length);
    }

    [Fact]
    public void PagesAreWholeLinesAcrossEveryBoundary()
    {
        var random = new Random(1);
        string text = string.Concat(Enumerable.Range(0, 40_000).Select(_ => new string('7', random.Next(900)) + "\n"));
        var file = PagedFile.Open(Folder.Write("a.csv", text + "end"), default)!;
        string[] pages = [.. Enumerable.Range(0, file.Count).Select(page => Encoding.ASCII.GetString(file[page].Span))];
        Assert.True(file.Count > 128 && string.Concat(pages) == text + "end");
        Assert.All(pages.SkipLast(1), page => Assert.Equal('\n', page[^1]));
    }

    private static string RidgeRows(string form) => string.Concat(Enumerable.Range(0, Count).Select(i => string.Format(
        System.Globalization.CultureInfo.InvariantCulture, form, Math.Round(0.4 * i, 1), (1001 + i % 97 * 10) / 1e4,
            i)));

    private static Layer LayerOf(LoadedCase loaded) => ((Structure)loaded.Problem.Scatterer).Layers[0];

    private LoadedCase Shared(string text) => Open(text).Load(employer: Engine.EmployHere);
}
