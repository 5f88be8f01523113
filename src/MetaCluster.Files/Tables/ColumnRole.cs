using System.Text.RegularExpressions;

namespace MetaCluster.Files.Tables;

/// <summary>What a column is about. S-parameters belong to the electric field; reflection and transmission to the field that is solved for.</summary>
internal enum Subject
{
    Position,
    Size,
    Frequency,
    Wavelength,
    Alpha,
    Beta,
    Impedance,
    Admittance,
    Reflection,
    Transmission,
    S11,
    S21,
    S12,
    S22,

    /// <summary>A phase or a magnitude that does not say of what.</summary>
    Unnamed,
}

/// <summary>The part of a complex value that a column holds.</summary>
internal enum Part
{
    Whole,
    Real,
    Imaginary,
    Magnitude,
    Power,
    Decibels,
    Degrees,
    Radians,

    /// <summary>In degrees or radians: the header does not say.</summary>
    Phase,
}

/// <summary>The meaning of a column, from its name: reflection_deg, "Freq (GHz)", s21dB, "ang_deg(S(FloquetPort1:1,FloquetPort1:1)) [deg]".</summary>
internal sealed partial record ColumnRole(Subject Subject, Part Part = Part.Whole, string? Unit = null)
{
    private static readonly Dictionary<string, Subject> Subjects = Index(
        (Subject.Position, "x position pos"),
        (Subject.Size, "size width radius diameter length side d w l a"),
        (Subject.Frequency, "frequency freq f"),
        (Subject.Wavelength, "wavelength lambda wl wvl λ"),
        (Subject.Alpha, "alpha α"),
        (Subject.Beta, "beta β"),
        (Subject.Impedance, "impedance"),
        (Subject.Admittance, "admittance"),
        (Subject.Reflection, "reflection reflected reflectance reflectivity refl r"),
        (Subject.Transmission, "transmission transmitted transmittance transmissivity trans tran t"),
        (Subject.S11, "s11"),
        (Subject.S21, "s21"),
        (Subject.S12, "s12"),
        (Subject.S22, "s22"));

    private static readonly Dictionary<string, Part> Parts = Index(
        (Part.Real, "re real"),
        (Part.Imaginary, "im imag imaginary"),
        (Part.Magnitude, "mag magnitude abs amplitude amp"),
        (Part.Power, "power"),
        (Part.Decibels, "db db20"),
        (Part.Degrees, "deg degree degrees"),
        (Part.Radians, "rad radian radians"),
        (Part.Phase, "phase phs ph pha arg ang cang angle"));

    private static readonly HashSet<string> Fillers =
        [.. "coefficient coeff coef complex part of value linear lin wrapped unwrapped cell unit mode centre center sheet surface".Split(' ')];

    /// <summary>The names to suggest.</summary>
    public static IEnumerable<string> Known =>
    [
        "x", "size", "frequency", "frequency_ghz", "wavelength", "phase_deg", "phase_rad",
        .. from subject in "reflection transmission s11 s21 alpha beta impedance admittance".Split(' ')
           from part in ",_re,_im,_mag,_power,_db,_deg,_rad".Split(',')
           select subject + part,
    ];

    /// <summary>Whether the column tells rows apart, rather than holding their values.</summary>
    public bool IsKey => Subject <= Subject.Wavelength;

    /// <summary>The factor to ohms, to siemens, or from per cent.</summary>
    public double Scale => Unit == "percent" ? 0.01 : Units.Ohms(Unit) ?? Units.Siemens(Unit) ?? 1;

    /// <summary>Null for a name with any word that is not understood, since "phase/2pi" or "reflection error" must not pass for their first word.</summary>
    public static ColumnRole? Parse(string name)
    {
        var words = Words(name);
        string? unit = words.Skip(1).LastOrDefault(IsUnitWord);
        words.RemoveAll(word => word == unit || word == "in" || Fillers.Contains(word));
        Subject[] subjects = [.. words.Where(Subjects.ContainsKey).Select(word => Subjects[word]).Distinct()];
        HashSet<Part> parts = [.. words.Where(Parts.ContainsKey).Select(word => Parts[word])];
        bool understood = subjects.Length <= 1 && words.All(word => Subjects.ContainsKey(word) || Parts.ContainsKey(word));
        bool length = Units.Metres(unit) is not null;

        if (understood && parts.Count == 0 && subjects is [Subject.Position or Subject.Wavelength or Subject.Frequency])
        {
            return unit is null || (subjects[0] == Subject.Frequency ? Units.Hertz(unit) is not null : length) ? new(subjects[0], Unit: unit) : null;
        }

        if (parts.Count == 0 && (length || subjects.Contains(Subject.Size)))
        {
            return subjects.Contains(Subject.Wavelength) || subjects.Contains(Subject.Position) ? null : new(Subject.Size, Unit: length ? unit : null);
        }

        Subject subject = subjects is [var only] ? only : Subject.Unnamed;
        bool power = words.Any(word => word is "reflectance" or "reflectivity" or "transmittance" or "transmissivity");
        bool unitFits = unit is null || (subject == Subject.Impedance ? Units.Ohms(unit) is not null
            : subject == Subject.Admittance ? Units.Siemens(unit) is not null : unit == "percent");

        // Alone, "angle" is an angle of incidence.
        bool named = subject != Subject.Unnamed || words.Any(word => word is "phase" or "phs" or "mag" or "magnitude" or "amplitude" or "amp" or "power");
        return understood && unitFits && named && subject > Subject.Wavelength && Combine(parts, power) is { } part ? new(subject, part, unit) : null;
    }

    /// <summary>Whether a cell under a header holds only a unit.</summary>
    public static bool IsUnit(string cell) =>
        cell is ['(' or '[', ..] || Words(cell).All(word => IsUnitWord(word) || word is "1" or "db" or "deg" or "degree" or "degrees" or "rad" or "radians");

    public override string ToString() => (Subject == Subject.Position ? "x" : Subject.ToString().ToLowerInvariant()) + Part switch
    {
        Part.Whole => "",
        Part.Real => "_re",
        Part.Imaginary => "_im",
        Part.Magnitude => "_mag",
        Part.Power => "_power",
        Part.Decibels => "_db",
        Part.Degrees => "_deg",
        Part.Radians => "_rad",
        _ => "_phase",
    };

    private static Part? Combine(HashSet<Part> parts, bool power)
    {
        if (parts.Contains(Part.Degrees) || parts.Contains(Part.Radians))
        {
            parts.Remove(Part.Phase);
        }

        if (parts.Contains(Part.Decibels) || parts.Contains(Part.Power))
        {
            parts.Remove(Part.Magnitude);
        }

        if (parts.Contains(Part.Decibels))
        {
            parts.Remove(Part.Power);
        }

        return parts.Count switch { 0 => power ? Part.Power : Part.Whole, 1 => parts.First(), _ => null };
    }

    private static bool IsUnitWord(string word) =>
        word == "percent" || (Units.Metres(word) ?? Units.Hertz(word) ?? Units.Ohms(word) ?? Units.Siemens(word)) is not null;

    private static List<string> Words(string name)
    {
        name = name.ToLowerInvariant().Replace("zmax", "1", StringComparison.Ordinal).Replace("zmin", "2", StringComparison.Ordinal);

        // Ports of unlike modes are cross-polarized, and stay unknown.
        name = Ports().Replace(name, m => m.Groups["m"].Value == m.Groups["n"].Value ? $" s{m.Groups["i"]}{m.Groups["j"]} " : " crossed ");
        name = Signs().Replace(name, m => m.Value switch { "°" or "º" => " deg ", "∠" => " phase ", "|" => " mag ", "%" => " percent ", _ => " power " });
        return [.. Word().Matches(name).Select(m => m.Value)];
    }

    private static Dictionary<string, T> Index<T>(params (T Value, string Words)[] entries) =>
        entries.SelectMany(entry => entry.Words.Split(' ').Select(word => (word, entry.Value))).ToDictionary();

    [GeneratedRegex(@"s\((?:floquet)?(?:port)?(?<i>[12])(?::(?<m>\d+))?, ?(?:floquet)?(?:port)?(?<j>[12])(?::(?<n>\d+))?\)"
        + @"|s(?<i>[12])\((?<m>\d+)\),(?<j>[12])\((?<n>\d+)\)|(?:\b\w{1,8}\.)?s_?(?<i>[12]),?(?<j>[12])(?!\d)")]
    private static partial Regex Ports();

    [GeneratedRegex(@"[°º∠|%²]|\^2|\*\*2")]
    private static partial Regex Signs();

    [GeneratedRegex(@"[\p{L}\d]+")]
    private static partial Regex Word();
}
