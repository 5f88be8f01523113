using System.Globalization;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Input;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Sweeps;

/// <summary>Reads [sweep].</summary>
internal static class SweepSection
{
    /// <summary>
    /// Enough to tell neighbours apart, and few enough that 0.1 to 0.5 passes through 0.3 and not 0.30000000000000004.
    /// </summary>
    private const int Digits = 14;

    /// <summary>Null for a case without [sweep].</summary>
    /// <exception cref="InputException">The section is not valid.</exception>
    public static SweepGrid? Read(CaseFile file)
    {
        if (file.Root().Find("sweep")?.Section() is not { } section)
        {
            return null;
        }

        string[] directions = SourceSection.Directions(file.Dimensions);
        string[] keys =
        [
            .. file.ParameterNames.Union(["wavelength", .. directions, PolarizationKey.Name, RandomErrors.Key])
                .Union(Fabrication.Errors.Select(error => error.Key)),
        ];
        section.Refuse(keys.Contains(SourceSection.Azimuth) ? [] : [SourceSection.Azimuth], SourceSection.NoAzimuth)
            .Allow(keys);

        var axes = new List<SweepAxis>();
        long count = 1;
        foreach (var entry in section.Entries)
        {
            axes.Add(Axis(entry, file.ParameterNames.Contains(entry.Key), file.Dimensions));
            count *= axes[^1].Values.Count;
            Check(entry, axes[^1], count);
            if (axes.Count(axis => axis.Name == RandomErrors.AxisName) > 1)
            {
                throw entry.Error($"Samples of errors are headed '{RandomErrors.AxisName}'. Rename that parameter.");
            }
        }

        return axes.Count > 0 ? new(axes) : throw section.Error(
            "Nothing is swept. Name a parameter, wavelength or angle, as in: angle = [0, 15, 30]");
    }

    private static SweepAxis Axis(Entry entry, bool isParameter, int dimensions)
    {
        if (entry.Key == PolarizationKey.Name && !isParameter)
        {
            double[] words = [.. entry.OneOrMany().Select(item => PolarizationKey.Number(item, dimensions))];
            return new(entry.Key, words, false, false) { IsNamed = true };
        }

        if (entry.Key == RandomErrors.Key && !isParameter)
        {
            return RandomErrors.Read(entry).Axis;
        }

        var (values, logarithmic) =
            entry.IsSection ? Range(entry) : ([.. entry.OneOrMany().Select(item => item.Number())], false);
        return new(entry.Key, values, isParameter, logarithmic)
        {
            Process = isParameter ? null : Fabrication.Errors.FirstOrDefault(error => error.Key == entry.Key),
        };
    }

    private static void Check(Entry entry, SweepAxis axis, long count)
    {
        if (count is 0 or > SweepGrid.MaxPoints)
        {
            throw entry.Error(
                count == 0
                    ? "The list is empty."
                    : $"This brings the sweep to {count:N0} points, past the limit of {SweepGrid.MaxPoints:N0}.");
        }

        var seen = new HashSet<double>();
        foreach (double value in axis.Values)
        {
            if (!seen.Add(value))
            {
                throw entry.Error($"The value {axis.Word(value) ?? $"{value}"} comes twice.");
            }

            if (entry.Key == "wavelength" && value <= 0)
            {
                throw entry.Error($"Expected numbers above 0, but one is {value}.");
            }
        }
    }

    private static (double[] Values, bool Logarithmic) Range(Entry entry)
    {
        var range = entry.Section().Allow("from", "to", "count", "scale");
        double from = range["from"].Number(), to = range["to"].Number();
        int last = range["count"].Integer(1, SweepGrid.MaxPoints) - 1;
        bool logarithmic = range.Find("scale")?.Choice(("linear", false), ("log", true)) ?? false;
        if (logarithmic && Math.Sign(from) * Math.Sign(to) <= 0)
        {
            throw entry.Error("On a log scale, 'from' and 'to' must have the same sign, and neither can be 0.");
        }

        if (last == 0 && from != to)
        {
            throw entry.Error("A count of 1 needs 'from' and 'to' to be equal.");
        }

        double Between(double t)
        {
            double value = logarithmic
                ? Math.Sign(from) * Math.Pow(Math.Abs(from), 1 - t) * Math.Pow(Math.Abs(to), t)
                : from * (1 - t) + to * t;
            return Round(value, logarithmic ? Math.Abs(value) : Math.Max(Math.Abs(from), Math.Abs(to)));
        }

        double At(int i) => i == 0 ? from : i == last ? to : Between((double)i / last);
        return ([.. Enumerable.Range(0, last + 1).Select(At)], logarithmic);
    }

    /// <summary>Rounds at the last of the leading digits of scale.</summary>
    private static double Round(double value, double scale)
    {
        double digits = Digits - Math.Floor(Math.Log10(scale)) + Math.Floor(Math.Log10(Math.Abs(value)));
        var culture = CultureInfo.InvariantCulture;
        return digits >= 1 ? double.Parse(value.ToString($"G{(int)digits}", culture), culture) : 0;
    }
}
