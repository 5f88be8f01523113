namespace MetaCluster.Cli.Tests.Architecture;

/// <summary>The rules of docs/architecture.md.</summary>
public class LayeringTests
{
    private const string Core = "MetaCluster", Cluster = "MetaCluster.Cluster", Files = "MetaCluster.Files";
    private const string Runs = "MetaCluster.Runs", Cli = "MetaCluster.Cli";

    private static readonly Dictionary<string, string[]> Projects = new()
    {
        [Core] = [],
        [Cluster] = [Core],
        [Files] = [Core],
        [Runs] = [Core, Cluster, Files],
        [Cli] = [Core, Cluster, Files, Runs],
    };

    /// <summary>The core's folders from the bottom up. Each uses only those on earlier lines.</summary>
    private static readonly string[][] Layers =
    [
        ["Numerics"],
        ["Distributed"],
        ["Physics"],
        ["Refining", "Profiles", "Layered"],
        ["Leaning"],
        ["Cascades"],
        ["Kinds"],
        ["Solvers"],
        ["Designs"],
    ];

    /// <summary>
    /// The folders, in any project and at any depth, that belong to each kind of scatterer. Both kinds use `Ridges`.
    /// </summary>
    private static readonly string[][] Kinds = [["Sheets"], ["Structures", "Pillars", "Rings", "Walls"]];

    /// <summary>The files that list the kinds.</summary>
    private static readonly string[] Registries = [$"{Core}/Solvers/Planner.cs", $"{Files}/Cases/KnownKinds.cs"];

    [Fact]
    public void TheGraphSeesTypesAndMembersOfParts()
    {
        string[] uses = [.. SourceGraph.Uses.Select(use => use.ToString())];
        Assert.Contains($"{Core}/Solvers/Planner.cs uses SheetPlan of {Core}/Kinds/Sheets/Solvers/SheetPlan.cs", uses);
        Assert.Contains($"{Core}/Kinds/Sheets/Sheet.cs uses Surface of {Core}/Kinds/Sheets/Problem.Surface.cs", uses);
        Assert.Contains($"{Core}/Physics/Observing/Results.cs uses Medium of {Core}/Physics/Waves/Medium.cs", uses);
        Assert.Contains(SourceGraph.LibraryNames, use => use.Name == "Akka");
    }

    [Fact]
    public void ProjectsUseOnlyThoseBelowThem() => Forbid(SourceGraph.Uses.Where(use =>
        use.User.Project != use.Owner.Project && !Projects[use.User.Project].Contains(use.Owner.Project)));

    [Fact]
    public void OnlyTheClusterHasActorsAndTheCoreHasNoFiles() => Forbid(SourceGraph.LibraryNames.Where(use =>
        (use.User.Project != Cluster && use.Name is "Akka")
        || (use.User.Project == Core && use.Name is "System.IO.File" or "System.IO.FileStream" or "System.IO.Directory")
        || (use.User.Project != Cli && use.Name is "System.Console")));

    [Fact]
    public void TheCoresFoldersUseOnlyThoseBelowThem()
    {
        static int Layer(SourceFile file) => Array.FindIndex(Layers, layer => layer.Contains(file.Folders[0]));
        Use[] uses = [.. SourceGraph.Uses.Where(use => use.User.Project == Core)];
        Forbid(uses.Where(use => Layer(use.User) < 0).Select(use => $"{use.User.Folder} has no layer"));
        Forbid(uses.Where(use => use.User.Folders[0] != use.Owner.Folders[0] && Layer(use.Owner) >= Layer(use.User)));
    }

    [Fact]
    public void NoFoldersUseEachOtherInACircle()
    {
        var edges = SourceGraph.Uses
            .Where(use => use.User.Folder != use.Owner.Folder && !Registries.Contains(use.User.Path))
            .DistinctBy(use => (use.User.Folder, use.Owner.Folder))
            .ToList();

        // An edge that leads nowhere, or that nothing leads to, is on no circle.
        bool IsLoose(Use edge) =>
            edges.All(next => next.User.Folder != edge.Owner.Folder)
            || edges.All(last => last.Owner.Folder != edge.User.Folder);
        while (edges.Find(IsLoose) is { } loose)
        {
            edges.Remove(loose);
        }

        Forbid(edges);
    }

    [Fact]
    public void OnlyAKindsOwnFoldersKnowIt() => Forbid(
        from use in SourceGraph.Uses
        from kind in Kinds
        where use.Owner.Folders.Intersect(kind).Any() && !use.User.Folders.Intersect(kind).Any()
        where !Registries.Contains(use.User.Path)
        select use);

    private static void Forbid<T>(IEnumerable<T> found)
    {
        string list = string.Join('\n', found.Distinct());
        Assert.True(list.Length == 0, list);
    }
}
