using System.Text.RegularExpressions;
using MetaCluster.Designs;
using MetaCluster.Designs.Structures;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Structures;

/// <summary>
/// Reads a table of rings, with r and size; of pillars, with x, y and size; or of fins, with x, y, width, length and
/// angle.
/// </summary>
internal sealed partial class RoundTable(TextTable table, ShapeKind kind, Remarks remarks)
{
    private const string Size = "size", Radius = "radius";

    private readonly string _file = Path.GetFileName(table.File);
    private readonly string[] _keys = [.. kind.Parameters.Select(parameter => parameter.Column)];
    private readonly bool _ofRings = kind == RingShape.Kind, _ofFins = kind is FinShape;

    private SizeName Wanted => _ofRings ? SizeName.RidgeWidth : SizeName.PillarDiameter;

    /// <summary>The unit is the case's, and the pitch is what a ring's duty cycle is a share of.</summary>
    public (ShapeSet Shapes, ScaledColumns Columns) Read(Entry? columns, string? unit, double? pitch)
    {
        var given = columns?.Section().Allow(_ofRings || _ofFins ? _keys : [.. _keys, Radius]);
        string? sizeKey = Array.Find([Size, Radius], key => given?.Has(key) == true);
        if (sizeKey == Size && given!.Find(Radius) is { } both)
        {
            throw both.Error("Give the column of the size or that of the radius, not both.");
        }

        // A run's own layout has each column twice, and its unit in the name of the second.
        string?[]? own = given is null ? LayoutFile.UnitsOf(kind, table.Header) : null;
        int[] found = own is null ? Columns(given, sizeKey) : [.. Enumerable.Range(0, _keys.Length)];
        var source = new SizeSource(table.File, table.Describe(found[^1]), Meaning(found[^1]), Advice(found))
        {
            Key = sizeKey is null ? null : SizeName.Of(sizeKey),
        };
        double[] factors = [.. found.Select((column, i) => _keys[i] == "angle"
            ? WordsOf(column).Exists(IsRadians) ? 180 / Math.PI : 1
            : Units.Convert(own?[i] ?? UnitOf(column), unit, $"{_keys[i]} in {_file}", remarks))];
        factors[^1] *= _ofFins ? 1 : source.Factor(Wanted, pitch, remarks);
        double[][] values =
        [
            .. table.Read(found).Select((cells, i) => ComplexColumn.FiniteValues(table, found[i], cells)),
        ];
        if (Enumerable.Range(0, table.Width).Except(found).Where(i => table.NameOf(i).Length > 0).ToList()
            is [_, ..] ignored && given is null && own is null)
        {
            remarks.Notes.Add($"{_file}: not read: {string.Join(", ", ignored.Take(8).Select(table.Describe))}"
                + (ignored.Count > 8 ? " and more." : "."));
        }

        return (ShapeSet.Of(kind, table.Count, (row, i) => factors[i] * values[i][row]), new(found, factors));
    }

    /// <summary>Words that only say whose number it is.</summary>
    [GeneratedRegex(@"(?<!\p{L})(rings?|holes?|pillars|dis[ck]s?)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex Owner();

    private static bool IsRadians(string word) => word is "rad" or "radian" or "radians";

    /// <summary>The column of each parameter: as the case says, or else as the header does.</summary>
    private int[] Columns(Section? given, string? sizeKey)
    {
        int[] plain = [.. Enumerable.Range(0, _keys.Length)];
        if (given is null && table.Header is null && table.Width == _keys.Length)
        {
            string names = string.Join(',', _keys);
            if (table.Titles.FirstOrDefault(line => SizeName.Mentioned(line.Text, Wanted)) is ( > 0 and var at, _))
            {
                throw table.Error(at, "This line speaks of another measure than the size, and is no header. "
                    + $"Name the columns in a line above the rows, as in {names}.");
            }

            remarks.Notes.Add($"{_file} has no header, so its columns are assumed to be {names}: "
                + $"{string.Join(", ", kind.Parameters.Select(parameter => parameter.Name))}.");
            return plain;
        }

        int[] found = [.. _keys.Select(_ => -1)];
        foreach (int i in plain)
        {
            if (given?.Find(_keys[i] == Size ? sizeKey ?? Size : _keys[i]) is { } entry)
            {
                int column = ColumnMap.IndexOf(table, entry);
                found[i] = found.Contains(column)
                    ? throw entry.Error($"{table.Describe(column)} is already read as another number.")
                    : column;
            }
        }

        foreach (int i in plain.Where(i => found[i] < 0))
        {
            var fitting = Enumerable.Range(0, table.Width).Except(found).Where(c => Holds(c, _keys[i])).ToList();
            found[i] = fitting switch
            {
                [var only] => only,
                [] => throw table.Error(0, $"No column is named for the {kind.Parameters[i].Name}. A table of "
                    + $"{kind.Noun}s has the header {string.Join(',', _keys)}. "
                    + $"Or give the columns beside the file's name: {Advice(plain)}."),
                [var a, var b, ..] => throw table.Error(0, $"Both {table.Describe(a)} and {table.Describe(b)} could "
                    + $"hold the {kind.Parameters[i].Name}. Say which, as in columns = {{ {_keys[i]} = {a + 1} }}."),
            };
        }

        return found;
    }

    /// <summary>A ring's radius or diameter is not its width, and a pillar's fill factor may be one of area.</summary>
    private bool Holds(int column, string key)
    {
        var (name, meaning) = (table.NameOf(column), Meaning(column));
        return name.Length > 0 && !name.StartsWith('-') && key switch
        {
            Size when _ofRings => meaning.Measure is SizeMeasure.Size or SizeMeasure.Width or SizeMeasure.DutyCycle
                && !meaning.Stem.Contains("dia", StringComparison.Ordinal),
            Size => meaning.Measure is SizeMeasure.Size or SizeMeasure.Width or SizeMeasure.Radius
                or SizeMeasure.Length,
            "width" or "length" or "angle" =>
                meaning.Stem.Split(' ').Where(word => !IsRadians(word) && word is not ("deg" or "degrees")).ToList()
                    is [var word] && (word == key || word == (key == "angle" ? "rotation" : key[..1])),
            "r" => meaning.Stem is "r" or "radius" or "mean radius" or "centre" or "center",
            _ => meaning.Stem.Split(' ').Except(["centre", "center", "position", "pos"]).SequenceEqual([key]),
        };
    }

    private SizeName Meaning(int column) => SizeName.Of(Owner().Replace(table.NameOf(column), "").Trim(' ', '_'));

    private List<string> WordsOf(int column) => ColumnWords.Words(table.NameOf(column).ToLowerInvariant());

    private string? UnitOf(int column) => WordsOf(column).Skip(1).LastOrDefault(word => Units.Metres(word) is not null);

    private string Advice(int[] columns) =>
        $"columns = {{ {string.Join(", ", _keys.Zip(columns, (key, column) => $"{key} = {column + 1}"))} }}";
}
