using MetaCluster.Files.Input;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Tests.Toml;

/// <summary>What TOML 1.0 allows and forbids of tables. A bar stands for a line's end.</summary>
public class TableDefinitionTests
{
    [Theory]
    [InlineData("[a]|x = 1|[b]|[a]|y = 2", 4)]
    [InlineData("[a]|[a]", 2)]
    [InlineData("[a]|x = 1|[ 'a' ]", 3)]
    [InlineData("[a]|[\"\\u0061\"]", 2)]
    [InlineData("[a.b]|[a]|[a.b]", 3)]
    [InlineData("[a.b]|[a]|[a]", 3)]
    [InlineData("a.x = 1|[a]|y = 2", 2)]
    [InlineData("a = { x = 1 }|[a]|y = 2", 2)]
    [InlineData("a = { x = 1 }|[a.b]", 2)]
    [InlineData("a = { x = 1 }|a.y = 2", 2)]
    [InlineData("a = [{ b = { x = 1 }, b.y = 2 }]", 1)]
    [InlineData("[a.b]|x = 1|[a]|b.y = 2", 4)]
    [InlineData("a = [{ x = 1 }]|[[a]]", 2)]
    [InlineData("[[a]]|[a]", 2)]
    [InlineData("[a]|[[a]]", 2)]
    [InlineData("[[a]]|[a.b]|[a.b]", 3)]
    public void ATableIsDefinedOnce(string text, int line)
    {
        var fault = Assert.Throws<InputException>(() => TomlReader.Parse(text.Replace('|', '\n'), "case.toml"));
        Assert.Equal(line, fault.Place.Line);
        Assert.Contains("is given twice", fault.Cause);
    }

    [Theory]
    [InlineData("[a.b]|x = 1|[c]|[a]|y = 2", "a c")]
    [InlineData("a.x = 1|b = 2|a.y = 3|[a.c]", "a b")]
    [InlineData("[[a]]|[a.b]|x = 1|[c]|[[a]]|[a.b]|x = 2|[[a.d]]|[[a.d]]", "a c")]
    [InlineData("a = [[1, 2],|[3, [4]], # [a]|]|b = '''|[a]|'''|'a.b' = {}|1 = 2|true = 1.5", "a b a.b 1 true")]
    [InlineData("a = [{ x.y = 1, x.z = [{ x = 1 }] }, { x = {} }]|b = 1979-05-27 07:32:00", "a b")]
    [InlineData("# Nothing.", "")]
    public void ValidFormsAreRead(string text, string keys)
    {
        var root = (TomlTable)TomlReader.Parse(text.Replace('|', '\n'), "case.toml").Value!;
        Assert.Equal(keys, string.Join(' ', root.Keys));
    }
}
