using MetaCluster.Files.Formulas;
using MetaCluster.Files.Input;
using MetaCluster.Profiles.Formulas;

namespace MetaCluster.Files.Toml;

/// <summary>
/// A value of a case file, to be read as the type that its key takes. A formula in quotes will do for any number.
/// </summary>
internal sealed class Entry(TomlNode node, string key, string name, Reading reading)
{
    public string Key => key;

    /// <summary>The dotted name, such as "surface.period".</summary>
    public string Name => name;

    public Place Place => node.Place;

    public bool IsText => node.Value is string;

    public bool IsList => node.Value is List<TomlNode>;

    public bool IsSection => node.Value is TomlTable;

    public bool IsBoolean => node.Value is bool;

    /// <summary>Whether <see cref="Formula"/> can read this.</summary>
    public bool IsFormula
    {
        get
        {
            try
            {
                _ = Formula();
                return true;
            }
            catch (InputException)
            {
                return false;
            }
        }
    }

    public Scope Scope => reading.Scope;

    public Formula Formula()
    {
        try
        {
            return node.Value switch
            {
                double number when !double.IsNaN(number) => Profiles.Formulas.Formula.Of(number),
                string text => FormulaParser.Parse(text, reading.Scope),
                _ => throw Expected("a number, or a formula in quotes"),
            };
        }
        catch (FormatException e)
        {
            throw Error(e.Message);
        }
    }

    /// <summary>A complex number, which may be infinite.</summary>
    public Complex Complex() => Formula().Constant ?? throw Error(
        "This is one number, so it cannot depend on "
            + (Formula().Program.Contains(new Instruction(Operation.Y)) ? "y or r." : "x."));

    /// <summary>A finite real number. An imaginary part that is only rounding is dropped.</summary>
    public double Number()
    {
        var value = Complex();
        return !System.Numerics.Complex.IsFinite(value) ? throw Error("Expected a finite number, but this is infinite.")
            : Math.Abs(value.Imaginary) > 1e-14 * Math.Abs(value.Real)
                ? throw Error("Expected a real number, "
                    + $"but this is {value.Real:G6}{value.Imaginary:+;-}{Math.Abs(value.Imaginary):G6}i.")
            : value.Real + 0.0;
    }

    public double Positive()
    {
        double value = Number();
        return value > 0 ? value : throw Error($"Expected a number above 0, but this is {value}.");
    }

    public int Integer(int min, int max)
    {
        double value = Number(), whole = Math.Round(value);
        return Math.Abs(value - whole) <= 1e-12 * Math.Abs(whole) && whole >= min && whole <= max
            ? (int)whole
            : throw Error($"Expected a whole number from {min:N0} to {max:N0}, but this is {value}.");
    }

    public bool Boolean() => node.Value as bool? ?? throw Expected("true or false");

    public string Text() => node.Value as string ?? throw Expected("text in quotes");

    /// <summary>Whether this is the word, in any letter case.</summary>
    public bool Is(string word) =>
        node.Value is string text && text.Trim().Equals(word, StringComparison.OrdinalIgnoreCase);

    /// <summary>One of some words, in any letter case.</summary>
    public T Choice<T>(params (string Name, T Value)[] options)
    {
        string word = Text().Trim();
        int index = Array.FindIndex(options, option => Is(option.Name));
        return index >= 0
            ? options[index].Value
            : throw Error($"Unknown value {Spelling.Quote(word)}.{Spelling.Hint(word, options.Select(o => o.Name))}");
    }

    public IReadOnlyList<Entry> List() => node.Value is List<TomlNode> items
        ? [.. items.Select(item => new Entry(item, key, name, reading))]
        : throw Expected("a list in square brackets");

    /// <summary>A list, or one value that stands for a list of one.</summary>
    public IReadOnlyList<Entry> OneOrMany() => IsList ? List() : [this];

    public Section Section() =>
        IsSection ? new(node, name, reading) : throw Expected($"a table, as [{name}] or in braces");

    public Point Point() => (IsList ? List() : []) switch
    {
        [var x, var y] => new(x.Number(), y.Number()),
        [_, _, _] => throw Error(
            $"In two dimensions a point is [x, y], with y up. For [x, y, z], {DimensionChecks.NeedsThree}."),
        _ => throw Expected("a point [x, y]"),
    };

    public Location Location() => (IsList ? List() : []) switch
    {
        [var x, var y, var z] => new(x.Number(), y.Number(), z.Number()),
        [_, _] => throw Error("With dimensions = 3 a point is [x, y, z], with z up. Write [x, 0, height]."),
        _ => throw Expected("a point [x, y, z]"),
    };

    public (double Start, double End) Interval()
    {
        var (start, end) = IsList && List() is [var a, var b]
            ? (a.Number(), b.Number())
            : throw Expected("an interval [start, end]");
        return start < end ? (start, end) : throw Error($"The start, {start}, must be less than the end, {end}.");
    }

    /// <summary>Evenly spaced values { from, to, count }, or one number.</summary>
    public Axis Axis(int maxCount)
    {
        if (!IsSection)
        {
            double only = node.Value is double or string
                ? Number()
                : throw Expected("{ from = …, to = …, count = … }, or one number");
            return new(only, only, 1);
        }

        var range = Section().Allow("from", "to", "count");
        var axis = new Axis(range["from"].Number(), range["to"].Number(), range["count"].Integer(1, maxCount));
        return axis.Count == 1 && axis.From != axis.To ? throw Error("A count of 1 needs 'from' and 'to' to be equal.")
            : axis.Count > 1 && !(axis.From < axis.To && double.IsFinite(axis.To - axis.From))
                ? throw Error("'from' must be less than 'to'.")
            : axis;
    }

    /// <summary>An axis; or true for a default one, and false for none.</summary>
    public Axis? AxisOrSwitch(int maxCount, Func<Axis> byDefault) =>
        !IsBoolean ? Axis(maxCount) : Boolean() ? byDefault() : null;

    /// <summary>
    /// The path of a file that is named relative to the case. A case saved on Windows may use backslashes.
    /// </summary>
    public string Path()
    {
        string text = Text();
        if (text.Trim().Length == 0 || text.Any(char.IsControl))
        {
            throw Error("This is not the name of a file. Write a path with / or in single quotes: in double quotes, "
                + "\\ starts an escape.");
        }

        string path = System.IO.Path.Combine(reading.Folder, text.Replace('\\', '/'));
        reading.Files.Mention(node.Text, path);
        return path;
    }

    public InputException Error(string cause) => new(Place, $"{Spelling.Printable(name)}: {cause}");

    private InputException Expected(string kind) => Error($"Expected {kind}, but this is " + node.Value switch
    {
        double number => double.IsNaN(number) ? "nan, which is not a number." : $"the number {number}.",
        bool truth => truth ? "true." : "false.",
        string text => $"the text {Spelling.Quote(text)}.",
        List<TomlNode> items => $"a list of {items.Count}.",
        TomlTable => "a table.",
        _ => "a date or a time.",
    });
}
