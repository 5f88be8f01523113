namespace MetaCluster.Designs;

/// <summary>Says what to observe in order to judge a device, and judges it.</summary>
internal static class Assessor
{
    /// <summary>The grid that shows where along the surface an approximation fails.</summary>
    public const string RowName = "near-surface";

    /// <summary>
    /// In wavelengths: beyond the cells' evanescent fields, and near enough to tell one part of the surface from
    /// another.
    /// </summary>
    public const double RowHeight = 2;

    /// <summary>The ray model costs a sum over all nodes for each point.</summary>
    private const int MostColumns = 1601;

    public static Grid Row(double start, double end, HalfSpace medium)
    {
        double y = medium.At(RowHeight * medium.Wavelength);
        int columns = (int)Math.Clamp(4 * (end - start) / medium.Wavelength + 1, 33, MostColumns);
        return new(RowName, new(start, end, columns), new(y, y, 1));
    }

    /// <summary>The same in three dimensions, half a wavelength from the device and a little beyond its rim.</summary>
    public static Grid Plane(Pupil pupil, HalfSpace medium, int mostColumns)
    {
        double wavelength = medium.Wavelength, z = medium.At(wavelength / 2);
        Axis Over(double middle, double half) => new(
            middle - half, middle + half, (int)Math.Clamp(5 * half / wavelength + 2, 17, mostColumns) | 1);
        return new(
            RowName,
            Over(pupil.Centre.X, pupil.Width / 2 + 1.5 * wavelength),
            Over(pupil.Centre.Y, pupil.Length / 2 + 1.5 * wavelength))
        {
            Z = new(z, z, 1),
        };
    }

    /// <summary>Whether a plane's points tell apart all waves that travel.</summary>
    public static bool Resolves(Grid plane, HalfSpace medium) =>
        Math.Max(plane.X[1] - plane.X[0], plane.Y[1] - plane.Y[0]) <= medium.Wavelength / 2;

    /// <summary>The verdict leads with what the approximation does to the designer's own figure.</summary>
    public static Assessment Assess(Goal? goal, Verdict? verdict, Figures[] figures)
    {
        if (verdict is not null && Efficiency([.. figures], verdict) is { } sentence)
        {
            verdict = verdict with { Sentences = [sentence, .. verdict.Sentences] };
        }

        return new(verdict, figures) { Merits = goal?.Merits ?? [], Definition = goal?.Definition };
    }

    private static string? Efficiency(List<Figures> figures, Verdict verdict)
    {
        var rough = figures.Find(f => f.Order == verdict.Baseline.Order && f.Model == verdict.Baseline.Model);
        var best = figures.Where(f => f.Order == verdict.Reference).MinBy(f => f.Model);
        if (rough?.Efficiency is not { } claimed || best?.Efficiency is not { } found)
        {
            return null;
        }

        string first = VerdictWords.Capital(VerdictWords.Name(rough.Order, rough.Model));
        string second = VerdictWords.Name(best.Order, best.Model);
        string kind = best.FocusingEfficiency is null ? "deflection" : "focusing";
        return FormattableString.Invariant(
            $"{first} puts the {kind} efficiency at {100 * claimed:0.0}%, and {second} at {100 * found:0.0}%.");
    }
}
