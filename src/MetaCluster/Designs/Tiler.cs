using MetaCluster.Profiles.Formulas;

namespace MetaCluster.Designs;

/// <summary>The cells of a device, the side that it works on, and how well they serve if they were chosen.</summary>
internal sealed record Tiling(Layout Layout, bool Reflected, bool Periodic, CellMap? Map);

/// <summary>Lays a design out from a library: for a lens, a deflector or a stated phase.</summary>
internal static class Tiler
{
    /// <summary>In degrees: a miss above this costs efficiency that a designer would notice.</summary>
    private const double NotableMiss = 30;

    /// <summary>Rows whose phases are farther apart than this do not say what lies between them.</summary>
    private const double CoarseStep = Math.PI / 2;

    /// <summary>The library is at the design's wavelength, and in the given convention.</summary>
    /// <remarks>The side is whether the device works in reflection, if that is settled.</remarks>
    /// <exception cref="ProblemException">The design is incomplete, or the library cannot serve it.</exception>
    public static Tiling LayOut(
        Design design, Intent intent, CellLibrary library, TimeConvention convention, Remarks remarks,
        bool? side = null)
    {
        var plan = Check(design, intent);
        bool reflected = side ?? WorkingSide(intent, library, remarks, plan.Period), periodic = plan.Period is not null;
        var layout = plan.Given;
        if (layout is not null)
        {
            RemarkOnRows(layout.PresentSizes(), library, reflected, remarks);
            return new(layout, reflected, periodic, null);
        }

        var (places, stated) = (Places(design, plan, intent, remarks), Stated(plan, inSpace: false));
        var map = Choose(
            new LineSites(RidgeShape.Kind, places),
            stated ?? ((x, _) => Aimed(x, periodic ? places.End - places.Start : null, intent, reflected, convention)),
            stated is null,
            new(library, reflected, plan.Snap, plan.Grid),
            remarks);
        return new(places with { Sizes = map.Sample.Sizes }, reflected, periodic, map);
    }

    /// <summary>Chooses the cells of any sites, and says how well they serve. A free target gains a constant.</summary>
    public static CellMap Choose(Sites sites, RowPhases target, bool isFree, CellChooser chooser, Remarks remarks)
    {
        var map = CellMap.BySize(sites, target, isFree, chooser);
        RemarkOnFit(map, remarks);
        RemarkOnRows(map.Sample.Sizes, chooser.Library, chooser.Reflected, remarks);
        return map;
    }

    /// <summary>The phases that a plan's formula or map gives. Null if it has neither.</summary>
    public static RowPhases? Stated(CellPlan plan, bool inSpace) => plan switch
    {
        { Phase: { } formula } => (x, y) => Evaluate(formula.OnRow(y), x, inSpace ? $", y = {y:G6}" : ""),
        _ => plan.Map,
    };

    /// <summary>Finds the faults that need no library, and returns the design's cells.</summary>
    /// <exception cref="ProblemException">The design is incomplete.</exception>
    public static CellPlan Check(Design design, Intent intent)
    {
        var plan = design.Cells ?? throw new ProblemException("design", "Cells need a 'pitch'.");
        if (plan.Period is not null && intent.Focus is not null)
        {
            throw new ProblemException("design.focus", "A periodic device has no focus. Give it a width.");
        }

        _ = plan.Given ?? Places(design, plan, intent, new());
        return plan;
    }

    /// <summary>Whether the device works in reflection. A grating's angle may be an order on one side only.</summary>
    public static bool WorkingSide(Intent intent, CellLibrary library, Remarks remarks, double? period = null)
    {
        bool IsDark(bool side) => library.Listed(side).All(z => z == Complex.Zero);
        bool? meant = period is { } length && !IsDark(true) && !IsDark(false) ? intent.SideOfOrder(length) : null;
        bool reflected = intent.Reflected ?? meant ?? library.MostlyReflects;
        if (intent.Reflected is null)
        {
            remarks.Notes.Add($"The device is assumed to work in {(reflected ? "reflection" : "transmission")}, "
                + (meant is null ? "the stronger in the library" : "where a diffraction order is nearer design.angle")
                + ". Set design.side if it does not.");
        }
        else if (IsDark(reflected))
        {
            string from = intent.Light.Source.From == Side.Above ? "above, y > 0" : "below, y < 0";
            throw new ProblemException(
                intent.Focus is null ? "design.side" : "design.focus",
                $"This is on the {(reflected ? "reflected" : "transmitted")} side, "
                + $"to which the library's cells send nothing. The light comes from {from}.");
        }

        return reflected;
    }

    /// <summary>A layout whose sizes are still to be chosen.</summary>
    private static Layout Places(Design design, CellPlan plan, Intent intent, Remarks remarks)
    {
        int? perPeriod = plan.CellsPerPeriod();
        if (intent is { Focus: null, Sine: null } && plan is { Phase: null, Map: null })
        {
            throw new ProblemException("design", "Give the cells as a 'layout', or a target: "
                + "'focus' for a lens, 'angle' for a deflector, or a 'phase' formula.");
        }

        if (perPeriod is { } cells)
        {
            return new(0, plan.Pitch, new double[cells]);
        }

        double width = design.Width
            ?? throw new ProblemException("design", "Give the device a 'width', or a 'period'.");
        int count = plan.CellsIn(width, "design.width");
        if (!plan.Fills(count, width))
        {
            remarks.Notes.Add($"The width is rounded to a whole number of cells: {count * plan.Pitch:G8}.");
        }

        return new(-count * plan.Pitch / 2, plan.Pitch, new double[count]);
    }

    private static double[] Aimed(double[] x, double? period, Intent intent, bool reflected, TimeConvention convention)
    {
        double sign = convention == TimeConvention.Physics ? 1 : -1;
        double[] wanted = period is { } length
            ? TargetPhase.Grating(x, intent.Harmonic(length, reflected), length)
            : intent.Target(reflected)!(x, 0);
        return wanted.All(double.IsFinite) ? Array.ConvertAll(wanted, phase => sign * phase)
            : throw new ProblemException("design", "The incident field is not finite on the device. Check [source].");
    }

    private static double[] Evaluate(Formula phase, double[] x, string row)
    {
        static bool IsReal(Complex z) => Complex.IsFinite(z) && Math.Abs(z.Imaginary) <= 1e-9 * (1 + Math.Abs(z.Real));

        var values = new Complex[x.Length];
        phase.Evaluate(x, values);
        int bad = Array.FindIndex(values, z => !IsReal(z));
        return bad < 0 ? Array.ConvertAll(values, z => z.Real) : throw new ProblemException(
            "design.phase", $"The phase must be a real number of radians, and at x = {x[bad]:G6}{row} it is not.");
    }

    private static void RemarkOnRows(double[] sizes, CellLibrary library, bool reflected, Remarks remarks)
    {
        if (library.CoarsestStep(sizes, reflected) is ( > CoarseStep, _) coarse)
        {
            remarks.Warnings.Add(
                $"Cells such as size {coarse.Size:G6} lie between rows of the library whose phases are "
                + $"{double.RadiansToDegrees(coarse.Step):0}° apart, so their values are a guess. "
                + "Add rows there, or use only listed sizes (design.snap).");
        }
    }

    private static void RemarkOnFit(CellMap map, Remarks remarks)
    {
        double[] sizes = map.Sample.Sizes, misses = [.. sizes.Select((_, i) => Math.Abs(map.Sample.Miss(i)))];
        double rms = Math.Sqrt(misses.Average(miss => miss * miss));
        string fit = $"{map.Sites.Count:N0} cells were chosen, of sizes {sizes.Min():G4} to {sizes.Max():G4}. "
            + $"They miss the target phase by {rms:0.0}° rms and {misses.Max():0.0}° at most.";
        if (misses.Max() > NotableMiss)
        {
            remarks.Warnings.Add($"The library lacks some phases: {fit}");
        }
        else
        {
            remarks.Notes.Add(fit);
        }
    }
}
