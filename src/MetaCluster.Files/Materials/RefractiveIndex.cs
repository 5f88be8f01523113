using MetaCluster.Files.Input;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Materials;

/// <summary>Reads an index of a case: a number, a complex formula, or a material by its name or its file.</summary>
internal static class RefractiveIndex
{
    /// <summary>
    /// Optical glasses list a k of 1e-9 to 1e-6 where they are clear; 1e-5 takes 1% in 80 wavelengths.
    /// </summary>
    private const double Transparent = 1e-5;

    /// <summary>An imaginary part below this share of the index is the rounding of a formula.</summary>
    private const double Rounding = 1e-14;

    /// <summary>Published fits and transmittances leave a clear material's k this far below 0.</summary>
    private const double Noise = 1e-6;

    private const string UseNAlone = "To use n alone, add lossless = true beside the file.";

    /// <summary>
    /// The index at the setting's wavelength, taken in vacuum, and in its time convention. It is passive.
    /// </summary>
    public static Complex Read(Entry entry, Setting setting, Remarks remarks) => Read(entry, setting, remarks, 0);

    /// <summary>The same for a half space, where a clear glass's trace of k would leave no wave at infinity.</summary>
    public static Complex ReadHalfSpace(Entry entry, Setting setting, Remarks remarks) =>
        Read(entry, setting, remarks, Transparent);

    private static Complex Read(Entry entry, Setting setting, Remarks remarks, double negligible)
    {
        if (NamedIndex.Of(entry, remarks) is not { } named)
        {
            return entry.IsSection ? FromFile(entry.Section(), setting, remarks, negligible) : Written(entry, setting);
        }

        double microns = Microns(named.Entry, setting, $"the formula for {named.Name}");
        var index = named.At(setting, microns, negligible, remarks);
        return new(index.Real, LossSign(setting) * index.Imaginary + 0);
    }

    /// <summary>The length of the case's unit, which any dispersion needs.</summary>
    private static double Microns(Entry entry, Setting setting, string data) =>
        Units.Metres(setting.Unit) / 1e-6 ?? throw entry.Error(
            (setting.Unit is null
                ? "The case has no unit"
                : $"The case's unit {Spelling.Quote(setting.Unit)} is no length")
            + $", so its wavelength cannot be found in {data}. Set one at the top of the case, such as unit = \"um\".");

    private static int LossSign(Setting setting) => setting.Convention == TimeConvention.Physics ? 1 : -1;

    private static Complex Written(Entry entry, Setting setting)
    {
        if (entry.IsText && Path.GetExtension(entry.Text()).ToLowerInvariant()
            is ".yml" or ".yaml" or ".csv" or ".xlsx" or ".mat" or ".nk" or ".agf")
        {
            throw entry.Error($"Name a material's file in braces: {{ file = {Spelling.Quote(entry.Text())} }}.");
        }

        var index = entry.Complex();
        if (!Complex.IsFinite(index) || index == 0 || index.Real < -Rounding * index.Magnitude)
        {
            throw entry.Error("An index is finite and not 0, and its real part is not negative.");
        }

        // Without a real part the permittivity is real, and either root will do.
        double noise = Rounding * index.Magnitude, loss = LossSign(setting) * index.Imaginary;
        return index.Real <= noise ? new(0, LossSign(setting) * Math.Abs(loss))
            : Math.Abs(loss) <= noise ? index.Real
            : loss > 0 ? index
            : throw entry.Error("This index has gain. " + (setting.Convention == TimeConvention.Physics
                ? $"In the physics convention, exp(−iωt), loss is written {index.Real:G6} + {-loss:G6}i."
                : $"In the engineering convention, exp(+jωt), loss is written {index.Real:G6} - {-loss:G6}j."));
    }

    private static Complex FromFile(Section keys, Setting setting, Remarks remarks, double negligible)
    {
        var entry = keys.Allow("file", "unit", "columns", "sheet", "glass", "lossless", NamedIndex.Key)["file"];
        string file = Path.GetFileName(entry.Path());
        var material = MaterialFile.Load(keys, remarks);
        double microns = Microns(entry, setting, file), wavelength = setting.Wavelength * microns;
        (double Value, Place Place) At(Dispersion curve, string name, string advice)
        {
            if (!curve.Covers(wavelength))
            {
                string range = curve.Least == curve.Most ? "only at" : $"from {curve.Least / microns:G7} to";
                throw entry.Error($"The wavelength is {setting.Wavelength:G10} {setting.Unit}, "
                    + $"but {file} gives {name} {range} {curve.Most / microns:G7} {setting.Unit}.{advice}");
            }

            remarks.Warnings.AddRange(curve.Doubt(wavelength) is { } doubt ? [doubt] : []);
            return curve.At(wavelength);
        }

        string where = $"At {setting.Wavelength:G6} {setting.Unit}";
        var (n, nPlace) = At(material.N, "n", "");
        var (k, kPlace) = material.K is null || keys.Find("lossless")?.Boolean() == true
            ? (0, nPlace)
            : At(material.K, "k", $" {UseNAlone}");
        if (double.IsNaN(k))
        {
            throw new InputException(kPlace, $"{where} this gives no k. {UseNAlone}");
        }

        if (k is < 0 and > -Noise)
        {
            remarks.Notes.Add($"{where}, {file} has a k of {k:G3}, which is taken for the rounding of 0.");
            k = 0;
        }

        n = material.FromPermittivity && n is < 0 and > -Noise ? 0 : n;
        if (k < 0 || (material.FromPermittivity && n < 0))
        {
            var (name, value) = material.FromPermittivity ? ("ε2", 2 * n * k) : ("k", k);
            throw new InputException(k < 0 ? kPlace : nPlace, $"{where} {name} is {value:G4}, which is gain. "
                + $"A file's {name} is positive for loss, in either time convention."
                + (n > 0 ? " If this is noise, add lossless = true beside the file." : ""));
        }

        if (!double.IsFinite(n) || n < 0 || (n == 0 && k == 0))
        {
            throw new InputException(nPlace, $"{where} this gives no real n above 0.");
        }

        remarks.Add(material.Remarks);
        remarks.Notes.Add($"{where}, {file} gives n = {n:G6}" + (material.K is null ? " and no k, so it is lossless."
            : k > 0 && k < negligible ? $" and k = {k:G3}, which is taken as 0 in a half space."
            : $" and k = {k:G6}."));
        return new(n, k < negligible ? 0 : LossSign(setting) * k + 0);
    }
}
