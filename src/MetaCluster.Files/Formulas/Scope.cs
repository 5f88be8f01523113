using MetaCluster.Files.Input;
using MetaCluster.Profiles.Formulas;

namespace MetaCluster.Files.Formulas;

/// <summary>
/// The names that a formula may use. The wavelength is worked out when it is first needed,
/// since it may use parameters and parameters may use it. In space, y and r join x.
/// </summary>
internal sealed class Scope(
    Func<Scope, double> readWavelength, IReadOnlyList<string> parameterNames, bool inSpace = false)
{
    private static readonly string[] BuiltIn = ["x", "i", "j", "pi", "π", "k", "wavelength", "inf"];

    private static readonly Instruction[] Radius =
    [
        new(Operation.X), new(Operation.X), new(Operation.Multiply),
        new(Operation.Y), new(Operation.Y), new(Operation.Multiply), new(Operation.Add), new(Operation.Sqrt),
    ];

    private readonly Dictionary<string, Formula> _parameters = [];
    private double? _wavelength;
    private bool _readingWavelength;

    public double Wavelength
    {
        get
        {
            if (_wavelength is null)
            {
                _readingWavelength = !_readingWavelength
                    ? true
                    : throw new FormatException("The wavelength depends on itself.");
                _wavelength = readWavelength(this);
            }

            return _wavelength.Value;
        }
    }

    /// <summary>The names to suggest.</summary>
    public IEnumerable<string> Names => parameterNames.Concat(BuiltIn).Where(name => name != "π");

    public static bool IsBuiltIn(string name) => BuiltIn.Contains(name);

    /// <summary>The spelling hint if some name is near, where a list of them all would not help.</summary>
    public static string? NearHint(string word, IEnumerable<string> names) =>
        Spelling.Hint(word, names) is var hint && hint.EndsWith('?') ? hint : null;

    public bool Knows(string name) =>
        IsBuiltIn(name) || (inSpace && name is "y" or "r") || _parameters.ContainsKey(name)
        || parameterNames.Contains(name);

    public void Define(string name, Formula value) => _parameters[name] = value;

    /// <exception cref="FormatException">The name is not known.</exception>
    public ReadOnlySpan<Instruction> Resolve(string name) => name switch
    {
        "x" => new[] { new Instruction(Operation.X) },
        "y" when inSpace => new[] { new Instruction(Operation.Y) },
        "r" when inSpace => Radius,
        "i" or "j" => Constant(Complex.ImaginaryOne),
        "pi" or "π" => Constant(Math.PI),
        "k" => Constant(2 * Math.PI / Wavelength),
        "wavelength" => Constant(Wavelength),
        "inf" => Constant(double.PositiveInfinity),
        _ when _parameters.TryGetValue(name, out var formula) => formula.Program,
        _ when parameterNames.Contains(name) => throw new FormatException(
            $"{Spelling.Quote(name)} is used before it is defined. A parameter may use only earlier ones, "
                + "also by way of the wavelength."),
        "e" => throw new FormatException("Unknown name 'e'. Write exp(…) for a power of e."),
        _ => throw new FormatException($"Unknown name {Spelling.Quote(name)}.{Spelling.Hint(name, Names)}"),
    };

    private static Instruction[] Constant(Complex value) => [new(Operation.Constant, value)];
}
