using System.Globalization;
using MetaCluster.Files.Input;
using MetaCluster.Profiles.Formulas;

namespace MetaCluster.Files.Formulas;

/// <summary>
/// Turns a formula's text into a program, with parameters written out and constants folded. The grammar is
/// sum = product {(+|-) product}; product = signed {(*|/) signed}; signed = (+|-) signed | atom [^ signed].
/// </summary>
internal sealed class FormulaParser
{
    public const int MaxLength = 50_000, MaxNesting = 100;

    private static readonly Dictionary<string, Operation> Functions = Enum.GetValues<Operation>()
        .Where(operation => operation >= Operation.Exp)
        .ToDictionary(operation => operation.ToString().ToLowerInvariant());

    private readonly List<Instruction> _program = [];
    private readonly string _text;
    private readonly Scope _scope;
    private int _nesting, _offset;

    private FormulaParser(string text, Scope scope) => (_text, _scope) = (text, scope);

    private bool AtEnd => _offset == _text.Length;

    /// <exception cref="FormatException">The text is not a formula; the message says why.</exception>
    public static Formula Parse(string text, Scope scope)
    {
        if (text.Length > MaxLength)
        {
            throw new FormatException($"The formula is longer than the limit of {MaxLength:N0} characters.");
        }

        // Text pasted from a paper has typographic signs.
        var parser =
            new FormulaParser(text.Replace('−', '-').Replace('–', '-').Replace('×', '*').Replace('·', '*'), scope);
        parser.Sum();
        if (!parser.AtEnd)
        {
            throw parser.Unexpected("an operator");
        }

        try
        {
            return new(parser._program);
        }
        catch (ArgumentException e)
        {
            throw new FormatException(e.Message);
        }
    }

    public static bool IsName(string text) => text.Length > 0 && StartsName(text[0]) && text.All(ContinuesName);

    public static bool IsFunction(string name) => Functions.ContainsKey(name);

    private static bool StartsName(char c) => char.IsLetter(c) || c == '_';

    private static bool ContinuesName(char c) => StartsName(c) || char.IsAsciiDigit(c);

    private void Sum()
    {
        Product();
        for (bool plus; (plus = Take('+')) || Take('-');)
        {
            Product();
            Emit(plus ? Operation.Add : Operation.Subtract);
        }
    }

    private void Product()
    {
        Signed();
        for (bool times; (times = Take('*')) || Take('/');)
        {
            Signed();
            Emit(times ? Operation.Multiply : Operation.Divide);
        }
    }

    private void Signed()
    {
        if (_nesting++ > MaxNesting)
        {
            throw new FormatException($"The formula is nested deeper than the limit of {MaxNesting} levels.");
        }

        if (Take('-'))
        {
            Signed();
            Emit(Operation.Negate);
        }
        else if (Take('+'))
        {
            Signed();
        }
        else
        {
            Atom();
            if (Take('^'))
            {
                Signed();
                Emit(Operation.Power);
            }
        }

        _nesting--;
    }

    private void Atom()
    {
        if (Take('('))
        {
            Bracketed();
        }
        else if (char.IsAsciiDigit(Peek()) || (Peek() == '.' && char.IsAsciiDigit(Peek(1))))
        {
            Number();
        }
        else if (StartsName(Peek()))
        {
            Name();
        }
        else
        {
            throw Unexpected("a number, a name or '('");
        }
    }

    private void Bracketed()
    {
        Sum();
        if (!Take(')'))
        {
            throw Unexpected("')'");
        }
    }

    private void Number()
    {
        int start = _offset;
        ReadWhile(char.IsAsciiDigit);
        if (Read('.'))
        {
            ReadWhile(char.IsAsciiDigit);
        }

        int exponent = Peek(1) is '+' or '-' ? 2 : 1;
        if (Peek() is 'e' or 'E' && char.IsAsciiDigit(Peek(exponent)))
        {
            _offset += exponent;
            ReadWhile(char.IsAsciiDigit);
        }

        string digits = _text[start.._offset];
        double value = double.Parse(digits, CultureInfo.InvariantCulture);
        if (!double.IsFinite(value))
        {
            throw new FormatException($"The number {Spelling.Quote(digits)} is too large. Write inf for infinity.");
        }

        bool imaginary = !ContinuesName(Peek(1)) && (Read('i') || Read('j'));
        Append([new(Operation.Constant, imaginary ? new Complex(0, value) : value)]);
    }

    private void Name()
    {
        int start = _offset;
        string name = ReadWhile(ContinuesName);
        bool isFunction = Functions.TryGetValue(name, out var function);
        if (!isFunction && !_scope.Knows(name) && MaterialNames.Leading(_text[start..]) is { } material)
        {
            throw new FormatException($"{Spelling.Quote(material)} is a material, and not a number for a formula. "
                + "Its name can only stand alone, as an index of a [structure]."
                + Scope.NearHint(name, _scope.Names.Concat(Functions.Keys)));
        }

        if (Take('('))
        {
            if (!isFunction)
            {
                string hint = name == "ln" ? " The natural logarithm is log."
                    : name == "atan2" ? " The angle atan2(y, x) is arg(x + 1i*y)."
                    : name.Length == 1 || Scope.IsBuiltIn(name)
                    ? $" Write {name}*(…) for a product." : Spelling.Hint(name, Functions.Keys);
                throw new FormatException($"Unknown function {Spelling.Quote(name)}.{hint}");
            }

            Bracketed();
            Emit(function);
            return;
        }

        try
        {
            Append(_scope.Resolve(name));
        }
        catch (FormatException) when (isFunction)
        {
            throw new FormatException($"{name} is a function: write {name}(…).");
        }
    }

    private bool Take(char symbol)
    {
        ReadWhile(char.IsWhiteSpace);
        return Read(symbol);
    }

    private char Peek(int ahead = 0) => _offset + ahead < _text.Length ? _text[_offset + ahead] : '\0';

    private bool Read(char symbol)
    {
        bool found = Peek() == symbol;
        _offset += found ? 1 : 0;
        return found;
    }

    private string ReadWhile(Func<char, bool> belongs)
    {
        int start = _offset;
        while (belongs(Peek()))
        {
            _offset++;
        }

        return _text[start.._offset];
    }

    private void Append(ReadOnlySpan<Instruction> instructions)
    {
        if (_program.Count + instructions.Length > Formula.MaxInstructions)
        {
            throw new FormatException("With its parameters written out, "
                + $"the formula is past the limit of {Formula.MaxInstructions:N0} operations.");
        }

        _program.AddRange(instructions);
    }

    private void Emit(Operation operation)
    {
        int count = new Instruction(operation).Operands;
        if (_program[^1].Operation != Operation.Constant || _program[^count].Operation != Operation.Constant)
        {
            Append([new(operation)]);
            return;
        }

        var value = Arithmetic.Apply(operation, _program[^count].Value, count == 2 ? _program[^1].Value : default);
        _program.RemoveRange(_program.Count - count, count);
        _program.Add(!Arithmetic.IsNaN(value)
            ? new(Operation.Constant, value)
            : throw new FormatException($"The part that ends at character {_offset} is not a number, as with 0/0, "
                + "0*inf or inf - inf."));
    }

    private FormatException Unexpected(string expected)
    {
        if (AtEnd)
        {
            return new(
                string.IsNullOrWhiteSpace(_text)
                    ? "The formula is empty."
                    : $"The formula ends where {expected} should follow.");
        }

        int offset = _offset;
        string hint = Peek() switch
        {
            '*' when offset > 0 && _text[offset - 1] == '*' => " Write ^ for a power.",
            ',' => " Write decimals with a point; functions take one argument.",
            '°' => " Leave out the degree sign: keys take degrees, and functions radians.",
            var c when c == '(' || StartsName(c) => " Write * for a product, and leave out units.",
            _ => "",
        };
        return new($"Expected {expected} at character {offset + 1}, "
            + $"before {Spelling.Quote(_text[offset..Math.Min(_text.Length, offset + 12)])}.{hint}");
    }
}
