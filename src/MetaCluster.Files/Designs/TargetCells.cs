using MetaCluster.Designs;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Designs;

/// <summary>Chooses the cells for a lens, a deflector or a phase formula, and says how well the library serves.</summary>
internal static class TargetCells
{
    /// <summary>In degrees: a miss above this costs efficiency that a designer would notice.</summary>
    private const double NotableMiss = 30;

    /// <summary>Fills the sizes of the layout, which gives the places.</summary>
    public static ChosenCells Choose(Section design, Intent intent, Layout places, CellLibrary library, bool reflected, TimeConvention convention, Remarks remarks)
    {
        double[] x = [.. Enumerable.Range(0, places.Sizes.Length).Select(places.Centre)];
        var chooser = new CellChooser(library, reflected, design.Find("snap")?.Boolean() ?? false);
        double[] wanted;
        if (design.Find("phase") is { } formula)
        {
            wanted = Evaluate(formula, x);
        }
        else
        {
            double sign = convention == TimeConvention.Physics ? 1 : -1, period = places.End - places.Start;
            wanted = intent.Focus is { } focus ? TargetPhase.Lens(x, focus, intent.Light)
                : design.Has("period") ? [.. x.Select(at => Math.Tau * intent.Harmonic(period) * at / period)]
                : TargetPhase.Deflector(x, intent.Sine!.Value, intent.Light);
            if (!wanted.All(double.IsFinite))
            {
                throw design.Error("The incident field is not finite on the device. Check [source].");
            }

            wanted = Array.ConvertAll(wanted, phase => sign * phase);
            double offset = chooser.BestOffset(wanted);
            wanted = Array.ConvertAll(wanted, phase => phase + offset);
        }

        double[] sizes = Array.ConvertAll(wanted, chooser.Choose);
        Complex[] given = Array.ConvertAll(sizes, size => library.At(size, reflected));
        double[] misses = [.. given.Zip(wanted, (z, phase) => Math.Abs(double.RadiansToDegrees(Math.IEEERemainder(z.Phase - phase, Math.Tau))))];
        string fit = $"{sizes.Length:N0} cells were chosen, of sizes {sizes.Min():G4} to {sizes.Max():G4}. "
            + $"They miss the target phase by {Math.Sqrt(misses.Average(miss => miss * miss)):0.0}° rms and {misses.Max():0.0}° at most.";
        (misses.Max() > NotableMiss ? remarks.Warnings : remarks.Notes).Add(misses.Max() > NotableMiss ? $"The library lacks some phases: {fit}" : fit);
        return new(places with { Sizes = sizes }, wanted, given);
    }

    private static double[] Evaluate(Entry entry, double[] x)
    {
        var values = new Complex[x.Length];
        entry.Formula().Evaluate(x, values);
        int bad = Array.FindIndex(values, z => !Complex.IsFinite(z) || Math.Abs(z.Imaginary) > 1e-9 * (1 + Math.Abs(z.Real)));
        return bad < 0 ? Array.ConvertAll(values, z => z.Real) : throw entry.Error($"The phase must be a real number of radians, and at x = {x[bad]:G6} it is not.");
    }
}
