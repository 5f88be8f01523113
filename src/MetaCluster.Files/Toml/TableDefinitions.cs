using MetaCluster.Files.Input;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace MetaCluster.Files.Toml;

/// <summary>
/// TOML's rule that a table is defined once: by a header, by dotted keys, or in braces. The parser's events merge
/// the definitions without a word, so this follows the tokens of a text that is otherwise valid.
/// </summary>
internal sealed class TableDefinitions(string text, string file)
{
    private readonly TomlLexer _lexer = TomlLexer.Create(text, new TomlLexerOptions { DecodeScalars = true });

    private enum Origin
    {
        /// <summary>As a is by [a.b], which leaves room for a later [a].</summary>
        Implied,
        Header,
        RepeatedHeader,
        DottedKey,
        Value,
    }

    private TokenKind Kind => _lexer.Current.Kind;

    private int Line => _lexer.Current.Start.Line + 1;

    /// <exception cref="InputException">A table is defined twice, or added to where TOML forbids it.</exception>
    public void Check()
    {
        Definition root = new(Origin.Header, 1), table = root;
        for (Next(TomlLexerMode.Key); Kind != TokenKind.Eof; Next(TomlLexerMode.Key))
        {
            if (Kind is TokenKind.OpenBracket or TokenKind.OpenBracketDouble)
            {
                var origin = Kind == TokenKind.OpenBracket ? Origin.Header : Origin.RepeatedHeader;
                Next(TomlLexerMode.Key);
                table = Header(root, Key(), origin);
            }
            else
            {
                Pair(table);
            }
        }
    }

    private void Next(TomlLexerMode mode)
    {
        _lexer.Mode = mode;
        while (_lexer.MoveNext() && Kind is TokenKind.Whitespaces or TokenKind.NewLine or TokenKind.Comment)
        {
        }
    }

    /// <summary>Ends on the token after the key.</summary>
    private List<string> Key()
    {
        List<string> parts = [];
        for (; ; Next(TomlLexerMode.Key))
        {
            var token = _lexer.Current;
            string spelt = text.Substring(token.Start.Offset, token.Length);
            parts.Add(Kind == TokenKind.BasicKey ? spelt : token.StringValue ?? spelt.Trim('"', '\''));
            Next(TomlLexerMode.Key);
            if (Kind != TokenKind.Dot)
            {
                return parts;
            }
        }
    }

    private Definition Header(Definition table, List<string> key, Origin origin)
    {
        foreach (string part in key[..^1])
        {
            table = Child(table, part, Origin.Implied, earlier => earlier != Origin.Value);
        }

        bool MayDefine(Origin earlier) => earlier == (origin == Origin.Header ? Origin.Implied : Origin.RepeatedHeader);
        var defined = Child(table, key[^1], origin, MayDefine);
        return table.Children[key[^1]] = origin == Origin.Header
            ? defined with { Origin = origin, Line = Line }
            : new(origin, defined.Line);
    }

    /// <summary>Ends on the last token of the value.</summary>
    private void Pair(Definition table)
    {
        var key = Key();
        foreach (string part in key[..^1])
        {
            table = Child(table, part, Origin.DottedKey, earlier => earlier is Origin.DottedKey or Origin.Implied);
        }

        Child(table, key[^1], Origin.Value, _ => false);

        // Within a value only braces hold keys, and each pair of them is a table of its own.
        int depth = 0;
        do
        {
            Next(TomlLexerMode.Value);
            depth += Kind switch
            {
                TokenKind.OpenBracket => 1,
                TokenKind.OpenBracketDouble => 2,
                TokenKind.CloseBracket => -1,
                TokenKind.CloseBracketDouble => -2,
                _ => 0,
            };
            if (Kind == TokenKind.OpenBrace)
            {
                Braces();
            }
        }
        while (depth > 0 && Kind != TokenKind.Eof);
    }

    private void Braces()
    {
        var table = new Definition(Origin.Value, Line);
        for (Next(TomlLexerMode.Key); Kind is not (TokenKind.CloseBrace or TokenKind.Eof); Next(TomlLexerMode.Key))
        {
            if (Kind != TokenKind.Comma)
            {
                Pair(table);
            }
        }
    }

    private Definition Child(Definition table, string name, Origin origin, Func<Origin, bool> mayReopen)
    {
        if (!table.Children.TryGetValue(name, out var child))
        {
            return table.Children[name] = new(origin, Line);
        }

        return mayReopen(child.Origin) ? child : throw new InputException(
            new(file, Line),
            $"{Spelling.Quote(name)} is given twice, first on line {child.Line}. TOML needs its keys in one place.");
    }

    private sealed record Definition(Origin Origin, int Line)
    {
        public Dictionary<string, Definition> Children { get; } = [];
    }
}
