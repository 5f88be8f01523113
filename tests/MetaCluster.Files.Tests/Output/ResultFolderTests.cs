using MetaCluster.Files.Input;
using MetaCluster.Files.Output;
using MetaCluster.Files.Tests.Input;

namespace MetaCluster.Files.Tests.Output;

public sealed class ResultFolderTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void ARunRemovesStaleResultsAndNothingElse()
    {
        Run("first", "points.csv", "pattern.csv", "plots/a.svg", "inputs/t.csv");
        _scratch.Write("out/notes.txt", "mine");
        _scratch.Write("out/plots/mine.svg", "mine");
        Run("second", "points.csv");

        Assert.Equal([".metacluster-files", "notes.txt", "plots/mine.svg", "points.csv"], _scratch.Contents("out").Keys);
        Assert.Equal("second", _scratch.Read("out/points.csv"));
        Assert.False(Directory.Exists(_scratch["out/inputs"]));
    }

    [Fact]
    public void ARunThatFailsChangesNothing()
    {
        Run("first", "points.csv");
        var before = _scratch.Contents("out");
        using (var folder = ResultFolder.Stage(_scratch["out"]))
        {
            folder.WriteText("points.csv", "second");
        }

        Assert.Equal(before, _scratch.Contents("out"));
        ResultFolder.Stage(_scratch["new"]).Dispose();
        Assert.False(Directory.Exists(_scratch["new"]));
    }

    [Fact]
    public void ACommitThatFailsHalfWayPutsTheEarlierResultsBack()
    {
        Run("first", "points.csv", "pattern.csv");
        _scratch.Write("out/plots", "a file where a folder is needed");
        var before = _scratch.Contents("out");
        Assert.ThrowsAny<IOException>(() => Run("second", "points.csv", "plots/a.svg"));
        Assert.Equal(before, _scratch.Contents("out"));
    }

    [Fact]
    public void AnInputIsNeverOverwritten()
    {
        using var folder = ResultFolder.Stage(_scratch["out"]);
        folder.Protect(_scratch.Write("out/points.csv", "a table"));
        folder.WriteText("points.csv", "a result");
        Assert.Throws<InputException>(folder.Commit);
        Assert.Equal("a table", _scratch.Read("out/points.csv"));
    }

    [Fact]
    public void AResultThatBecameAnInputIsKept()
    {
        Run("first", "layout.csv", "resolved.toml");
        using var folder = ResultFolder.Stage(_scratch["out"]);
        folder.Protect(_scratch["out/layout.csv"]);
        folder.Protect(_scratch["out/resolved.toml"]);
        folder.WriteText("resolved.toml", "first");
        folder.Commit();
        Assert.Equal(("first", "first"), (_scratch.Read("out/layout.csv"), _scratch.Read("out/resolved.toml")));
    }

    [Fact]
    public void AnEditedListCannotReachOutsideTheFolder()
    {
        string outside = _scratch.Write("outside.txt", "mine");
        _scratch.Write("out/.metacluster-files", $"format 1\n../outside.txt\n{outside}\n");
        Run("first", "points.csv");
        Assert.Equal("mine", _scratch.Read("outside.txt"));
    }

    [Fact]
    public void TheStageOfAKilledRunIsClearedAndThatOfALiveOneIsNot()
    {
        _scratch.Write("out/.metacluster-stage-killed/.lock", "");
        using var live = ResultFolder.Stage(_scratch["out"]);
        live.WriteText("points.csv", "live");
        Run("first", "points.csv");
        live.Commit();
        Assert.Equal("live", _scratch.Read("out/points.csv"));
        Assert.False(Directory.Exists(_scratch["out/.metacluster-stage-killed"]));
    }

    private void Run(string text, params string[] names)
    {
        using var folder = ResultFolder.Stage(_scratch["out"]);
        Array.ForEach(names, name => folder.WriteText(name, text));
        folder.Commit();
    }
}
