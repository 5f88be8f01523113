using System.Collections;
using System.Globalization;
using System.Runtime.CompilerServices;
using MetaCluster.Files.Input;

namespace MetaCluster.Files.Toml;

/// <summary>Turns dictionaries, anonymous objects, sequences and numbers into the nodes of a case file.</summary>
internal static class TomlObjects
{
    /// <summary>Deeper than any key, and an end to a table that holds itself.</summary>
    private const int Deepest = 16;

    /// <exception cref="InputException">A value has no place in a case.</exception>
    public static TomlNode Root(object keys, string file) => Node(keys, "", new(file), 0) is { Value: TomlTable } root
        ? root
        : throw new InputException(new(file), "A case is a dictionary or an anonymous object of its keys.");

    private static TomlNode Node(object? value, string name, Place place, int depth)
    {
        InputException Error(string cause) => new(place, name.Length > 0 ? $"{name}: {cause}" : cause);
        List<TomlNode> List(IEnumerable items) =>
            [.. items.Cast<object?>().Select(item => Node(item, name, place, depth + 1))];

        TomlTable Table(IEnumerable<(string Key, object? Value)> pairs)
        {
            var table = new TomlTable();
            foreach (var (key, item) in pairs.Where(pair => pair.Value is not null))
            {
                table[key] = Node(item, name.Length > 0 ? $"{name}.{key}" : key, place, depth + 1);
            }

            return table;
        }

        object plain = value switch
        {
            _ when depth > Deepest => throw Error("This is nested too deeply."),
            null => throw Error("A list cannot hold null."),
            bool or string => value,
            Enum => $"{value}",
            Order order => order.Corrections is { } count ? (double)count : order.ToString(),
            Complex z => z.Imaginary == 0 ? z.Real : FormattableString.Invariant($"{z.Real:R} + {z.Imaginary:R}*i"),
            double or float or decimal or int or long or short or byte or uint or ulong or ushort or sbyte =>
                Convert.ToDouble(value, CultureInfo.InvariantCulture),
            Point point => List(new[] { point.X, point.Y }),
            ITuple tuple => List(Enumerable.Range(0, tuple.Length).Select(i => tuple[i])),
            IDictionary table => Table(table.Keys.Cast<object>().Select(key => ($"{key}", table[key]))),
            IEnumerable<KeyValuePair<string, object?>> pairs => Table(pairs.Select(pair => (pair.Key, pair.Value))),
            Array { Rank: 2 } rows => List(rows.Cast<object?>().Chunk(Math.Max(1, rows.GetLength(1)))),
            IEnumerable items => List(items),
            _ when IsAnonymous(value.GetType()) =>
                Table(value.GetType().GetProperties().Select(member => (member.Name, member.GetValue(value)))),
            _ => throw Error($"A case cannot hold a {value.GetType().Name}."),
        };
        return new(plain, place);
    }

    private static bool IsAnonymous(Type type) => type.IsDefined(typeof(CompilerGeneratedAttribute), inherit: false)
        && type.Name.Contains("Anonymous", StringComparison.Ordinal);
}
