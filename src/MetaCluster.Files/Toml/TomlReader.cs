using MetaCluster.Files.Input;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace MetaCluster.Files.Toml;

/// <summary>Parses TOML into nodes that remember their lines.</summary>
internal sealed class TomlReader
{
    private const int MaxKeyParts = 16;

    private readonly string _file;

    private TomlReader(string file) => _file = file;

    /// <exception cref="InputException">The text is not TOML.</exception>
    public static TomlNode Parse(string text, string file)
    {
        DocumentSyntax document;
        try
        {
            document = SyntaxParser.Parse(text, file, validate: true);
        }
        catch (TomlException e)
        {
            throw SyntaxErrors.Explain(text, new(file, e.Line ?? 1), e.Diagnostics.FirstOrDefault()?.Message ?? e.Message);
        }

        if (document.Diagnostics.Where(d => d.Kind == DiagnosticMessageKind.Error).MinBy(d => d.Span.Start.Line) is { } error)
        {
            throw SyntaxErrors.Explain(text, new(file, error.Span.Start.Line + 1), error.Message);
        }

        return new TomlReader(file).Read(document);
    }

    private TomlNode Read(DocumentSyntax document)
    {
        var root = new TomlTable();
        Fill(root, document.KeyValues);
        foreach (var header in document.Tables)
        {
            var place = PlaceOf(header.Name!);
            string[] path = Parts(header.Name!);
            if (header is TableArraySyntax)
            {
                var parent = Descend(root, path[..^1], place);
                parent.TryAdd(path[^1], new(new List<TomlNode>(), place));
                (parent[path[^1]].Value as List<TomlNode> ?? throw Repeated(path[^1], place)).Add(new(new TomlTable(), place));
            }

            Fill(Descend(root, path, place), header.Items);
        }

        return new(root, new(_file, 1));
    }

    private TomlTable Fill(TomlTable table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var place = PlaceOf(pair.Key!);
            string[] path = Parts(pair.Key!);
            if (!Descend(table, path[..^1], place).TryAdd(path[^1], Node(pair.Value!)))
            {
                throw Repeated(path[^1], place);
            }
        }

        return table;
    }

    private TomlNode Node(ValueSyntax syntax) => new(
        syntax switch
        {
            IntegerValueSyntax integer => (double)integer.Value,
            FloatValueSyntax number => number.Value,
            BooleanValueSyntax boolean => boolean.Value,
            StringValueSyntax text => text.Value ?? "",
            ArraySyntax array => array.Items.Select(item => Node(item.Value!)).ToList(),
            InlineTableSyntax table => Fill([], table.Items.Select(item => item.KeyValue!)),
            _ => null,
        },
        PlaceOf(syntax),
        syntax.Span.Start.Offset..(syntax.Span.End.Offset + 1));

    private static TomlTable Descend(TomlTable table, string[] path, Place place)
    {
        foreach (string key in path)
        {
            table.TryAdd(key, new(new TomlTable(), place));
            table = table[key].Value switch
            {
                TomlTable inner => inner,
                List<TomlNode> and [.., { Value: TomlTable last }] => last,
                _ => throw Repeated(key, place),
            };
        }

        return table;
    }

    private static InputException Repeated(string key, Place place) => new(place, $"{Spelling.Quote(key)} is given twice.");

    private string[] Parts(KeySyntax key) => key.DotKeys.ChildrenCount < MaxKeyParts
        ? [Word(key.Key), .. key.DotKeys.Select(part => Word(part.Key))]
        : throw new InputException(PlaceOf(key), $"The key has more than {MaxKeyParts} parts.");

    private static string Word(BareKeyOrStringValueSyntax? key) => (key is BareKeySyntax bare ? bare.Key?.Text : (key as StringValueSyntax)?.Value) ?? "";

    private Place PlaceOf(SyntaxNode node) => new(_file, node.Span.Start.Line + 1);
}
