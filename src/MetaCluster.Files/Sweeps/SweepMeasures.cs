using System.Text.RegularExpressions;
using MetaCluster.Files.Plots;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Sweeps;

/// <summary>
/// The names and units of what a sweep varies and finds. A parameter has the unit of a key that it is the value of.
/// </summary>
internal sealed partial class SweepMeasures(Sweep sweep)
{
    private const string Degrees = "degrees";

    /// <summary>In wavelengths or degrees: far below what a peak's place is found to.</summary>
    private const double Rounding = 1e-9;

    private static readonly string[] LengthKeys =
    [
        "wavelength", "period", "extent", "pitch", "width", "sizes", "thickness", "ridges", "strips", "stop", "focus",
        "waist", "position", "points", "shift", "rings", "pillars",
    ];

    private readonly string? _length = Lengths.Typeset(sweep.Sample.Unit) ?? (sweep.Sample.Problem.Wavelength == 1
        && !sweep.Grid.Axes.Any(axis => axis.Name == "wavelength") ? "λ" : null);

    public Measure Intensity => new($"|{(sweep.Sample.Problem.Dimensions == 3 ? 'E' : 'u')}|² at the first point");

    public Measure Of(SweepAxis axis)
    {
        if (axis.Process is { } error)
        {
            return new(axis.Name, error.IsAngle ? Degrees : _length, axis.Logarithmic);
        }

        IEnumerable<string> keys = axis.IsParameter
            ? sweep.File.Root().Entries.Where(entry => entry.Key is not ("parameters" or "sweep"))
                .SelectMany(e => Uses(e, axis.Name))
            : [axis.Name];
        return new(axis.Name, keys.Select(UnitOf).FirstOrDefault(unit => unit is not null), axis.Logarithmic);
    }

    /// <summary>Of a column of sweep.csv.</summary>
    public Measure Of(string column) => column switch
    {
        "focus_x" or "focus_y" or "focus_z" or "focal_plane" or "spot_width" or "spot_width_x" or "spot_width_y"
            or "sensor_x" or "sensor_y" or "sensor_focal_shift" or "sensor_encircled_50" or "sensor_encircled_80" =>
            new(column.Replace('_', ' '), _length) { Noise = Rounding * sweep.Sample.Problem.Wavelength },
        "deflection_angle" => new("deflection angle", Degrees) { Noise = Rounding },
        "side_lobe_db" => new("side lobe", "dB"),
        "strehl" => new("Strehl ratio") { HasPeaks = true },
        _ => new(column.Replace('_', ' ')) { HasPeaks = true },
    };

    /// <summary>The keys whose value is the parameter, or a plain multiple of it.</summary>
    private static IEnumerable<string> Uses(Entry entry, string name) =>
        entry.IsSection ? entry.Section().Entries.SelectMany(inner => Uses(inner, name))
        : entry.IsList ? entry.List().SelectMany(item => Uses(item, name))
        : entry.IsText && Multiple().Match(entry.Text()).Groups[1].Value == name ? [entry.Key]
        : [];

    [GeneratedRegex(@"^\s*-?\s*(?:[\d.]+\s*\*\s*)?(\w+)\s*(?:[*/]\s*[\d.]+\s*)?$")]
    private static partial Regex Multiple();

    private string? UnitOf(string key) => key switch
    {
        "angle" or "azimuth" or "incident" or "transmitted" => Degrees,
        "impedance" or "strip_impedance" => "Ω",
        _ => LengthKeys.Contains(key) ? _length : null,
    };
}
