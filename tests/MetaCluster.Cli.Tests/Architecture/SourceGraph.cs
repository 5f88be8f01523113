using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MetaCluster.Cli.Tests.Architecture;

/// <summary>A source file, by its path below src.</summary>
internal sealed record SourceFile(string Path)
{
    public string Project => Path.Split('/')[0];

    /// <summary>The folders between the project and the file.</summary>
    public string[] Folders => Path.Split('/')[1..^1];

    public string Folder => string.Join('/', [Project, .. Folders]);
}

/// <summary>One file names a type or a member that another declares.</summary>
internal sealed record Use(SourceFile User, SourceFile Owner, string Name)
{
    public override string ToString() => $"{User.Path} uses {Name} of {Owner.Path}";
}

/// <summary>
/// What each source file uses, as the compiler binds it. Namespaces would not tell: the public types share one, and
/// the assemblies no longer show where a constant came from.
/// </summary>
internal static class SourceGraph
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Net.Http;
        global using System.Numerics;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private static readonly (SourceFile User, ISymbol Symbol)[] Names = Bind();

    public static Use[] Uses { get; } =
    [
        .. Names.Where(name => name.Symbol.Locations is [{ IsInSource: true }, ..])
            .Select(name => new Use(name.User, Owner(name.Symbol), name.Symbol.Name))
            .Where(use => use.User != use.Owner)
            .Distinct(),
    ];

    /// <summary>The full names of the types from libraries that each file names.</summary>
    public static (SourceFile User, string Type)[] LibraryTypes { get; } =
    [
        .. Names.Where(name => name.Symbol is INamedTypeSymbol { Locations: [{ IsInMetadata: true }, ..] })
            .Select(name => (name.User, name.Symbol.ToDisplayString()))
            .Distinct(),
    ];

    /// <summary>A partial type belongs to the file that has its bare name, and each member to its own file.</summary>
    private static SourceFile Owner(ISymbol symbol) => new(symbol.Locations
        .Select(location => location.SourceTree!.FilePath)
        .MinBy(path => Path.GetFileName(path).Length)!);

    private static (SourceFile, ISymbol)[] Bind()
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "MetaCluster.sln")))
        {
            root = root.Parent ?? throw new DirectoryNotFoundException("The tests run outside the source tree.");
        }

        string src = Path.Combine(root.FullName, "src");
        SyntaxTree Parse(string file) =>
            CSharpSyntaxTree.ParseText(
                File.ReadAllText(file), path: Path.GetRelativePath(src, file).Replace('\\', '/'));

        SyntaxTree[] trees = [.. Directory.EnumerateFiles(src, "*.cs", SearchOption.AllDirectories).Select(Parse)];
        var libraries = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(file => !Path.GetFileName(file).StartsWith("metacluster", StringComparison.OrdinalIgnoreCase))
            .Select(file => MetadataReference.CreateFromFile(file));
        var compilation = CSharpCompilation.Create(
            "All",
            [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings)],
            libraries,
            new(OutputKind.ConsoleApplication, allowUnsafe: true));
        return [.. trees.SelectMany(tree => NamesIn(compilation.GetSemanticModel(tree)))];
    }

    private static IEnumerable<(SourceFile, ISymbol)> NamesIn(SemanticModel model) =>
        from name in model.SyntaxTree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
        let symbol = model.GetSymbolInfo(name).Symbol
        where symbol is INamedTypeSymbol or IMethodSymbol or IPropertySymbol or IFieldSymbol
        where symbol is not INamedTypeSymbol { IsTupleType: true } && symbol.ContainingType is not { IsTupleType: true }
        select (new SourceFile(model.SyntaxTree.FilePath), symbol.OriginalDefinition);
}
