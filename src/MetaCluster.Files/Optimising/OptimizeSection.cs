using MetaCluster.Designs;
using MetaCluster.Designs.Optimising;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Input;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Toml;
using MetaCluster.Physics.Observing;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Files.Optimising;

/// <summary>An optimisation as a case asks for it.</summary>
/// <param name="Start">The case as it is written.</param>
/// <param name="Settings">How long and how widely to search.</param>
/// <param name="Conditions">In which the device must work, each at the case's tolerance.</param>
/// <param name="Adjustment">What may change.</param>
/// <param name="Remarks">What was assumed, besides the case's own.</param>
internal sealed record Optimisation(
    LoadedCase Start, SearchSettings Settings, Condition[] Conditions, Adjustment Adjustment, Remarks Remarks)
{
    public Objective Objective => Conditions[0].Objective;

    /// <summary>What is maximised, from its value in each condition.</summary>
    public double Merit(IEnumerable<double> values) => Condition.Merit(Conditions, Settings.Worst, values);

    /// <summary>A problem of this case, with the layout at these variables.</summary>
    public Problem Apply(Problem problem, double[] variables, double bias = 0) =>
        problem with { Scatterer = Adjustment.Variables.Apply(problem.Scatterer, variables, bias) };
}

/// <summary>Reads [optimize].</summary>
internal static class OptimizeSection
{
    public const string Name = "optimize";

    private const int DefaultIterations = 300, MostIterations = 1_000_000, MostStarts = 10_000;

    public static IReadOnlyList<string> Keys { get; } =
    [
        "vary", "min_feature", "within", "layer", "film", "iterations", "starts", "seed", "guided", "mode",
        "wavelengths", "angles", "polarizations", "etch_bias", "combine", "sizes", "height", "order", "side",
        "widths", "lengths", "focus", ConditionList.Key, "slant", "sidewall", "coating",
    ];

    /// <summary>Null for a case without [optimize].</summary>
    /// <exception cref="InputException">The section is not valid, or asks for what cannot be.</exception>
    public static Optimisation? Read(LoadedCase start)
    {
        var root = start.File.Root();
        if (root.Find(Name)?.Section().Allow(Keys) is not { } section)
        {
            return null;
        }

        var settings = new SearchSettings(
            section.Find("iterations")?.Integer(1, MostIterations) ?? DefaultIterations,
            section.Find("starts")?.Integer(1, MostStarts) ?? 1,
            section.Find("seed")?.Integer(0, int.MaxValue) ?? 0,
            IsWorst(section));
        try
        {
            var (span, remarks) = (Span(section, start), new Remarks());
            var conditions =
                new ConditionList(section, start, () => Goal(section, start, span, remarks), remarks).Read();
            var adjustment = start.Presenter.Adjust(new(root, start.Device, span, conditions), remarks);
            return new(start, settings, conditions, adjustment, remarks);
        }
        catch (ProblemException e)
        {
            throw start.File.Locate(e);
        }
    }

    /// <summary>The goal in each condition, and whether the worst counts. The case needs no [optimize].</summary>
    /// <exception cref="ProblemException">There is no such goal.</exception>
    public static (Brief Brief, bool Worst) Goals(LoadedCase start, Remarks remarks)
    {
        var root = start.File.Root();
        var section = root.OrEmpty(Name).Allow(Keys);
        var span = Span(section, start);
        var conditions = new ConditionList(section, start, () => Goal(section, start, span, remarks), remarks).Read();
        if (conditions[0] is { Objective: PupilBeamObjective, Problem.Source: PlaneWave })
        {
            remarks.Notes.Add("Under a plane wave the rim also catches light from beside the aperture, so the share "
                + "in the beam is too high, and can pass 100%. A source of type \"flat-beam\" leaves that out.");
        }

        return (new(root, start.Device, span, conditions), IsWorst(section));
    }

    private static bool IsWorst(Section section) =>
        section.Find("combine")?.Choice(("mean", false), ("worst", true)) ?? false;

    private static (double Start, double End)? Span(Section section, LoadedCase start)
    {
        var (scatterer, aperture) = (start.Problem.Scatterer, start.Device?.Aperture);
        if (scatterer.IsAxisymmetric)
        {
            return Diameter(section, start.Device?.Pupil?.Reach, scatterer.Extent?.End);
        }

        if (section.Find("within") is not { } entry)
        {
            return aperture is null ? scatterer.Extent : (aperture.Start, aperture.End);
        }

        var (from, to) = entry.Interval();
        return scatterer.Period is not null ? throw entry.Error("A periodic device keeps within its period.")
            : to - from > (aperture?.End - aperture?.Start) * (1 + 1e-9) ? throw entry.Error(
                "This is wider than the design, whose efficiencies are of the power on its width. Set design.width.")
            : (from, to);
    }

    /// <summary>Rings keep within a circle.</summary>
    private static (double Start, double End)? Diameter(Section section, double? pupil, double? extent)
    {
        if (section.Find("within") is not { } entry)
        {
            return (pupil ?? extent) is { } radius ? (-radius, radius) : null;
        }

        var (from, to) = entry.Interval();
        return from > 0 || !(to > 0) ? throw entry.Error("Rings keep within a circle. Write [0, radius].")
            : to > pupil * (1 + 1e-9) ? throw entry.Error(
                "This is wider than the design, whose efficiencies are of the power on it. Set design.diameter.")
            : (-to, to);
    }

    public static OrderObjective OrderOf(Section section, Entry entry, Problem problem)
    {
        const int Highest = 1_000_000;
        int[] numbers = [.. entry.OneOrMany().Select(number => number.Integer(-Highest, Highest))];
        int steps = problem.Scatterer.Repeats.Count;
        section.Refuse(["guided", "mode"], "The goal is an order or a guided wave, not both.");
        return steps == 0 || problem.Source is not PlaneWave
                ? throw entry.Error("A diffraction order needs a periodic device under a plane wave.")
            : numbers.Length != steps ? throw entry.Error(steps == 1
                ? "An order of ridges is one whole number, such as 1."
                : "An order of a lattice is two whole numbers, such as [1, 0].")
            : new(numbers[0], DesignSection.Side(section) ?? false) { Second = numbers.ElementAtOrDefault(1) };
    }

    private static Objective Goal(Section section, LoadedCase start, (double Start, double End)? span, Remarks remarks)
    {
        if (section.Find("order") is { } order)
        {
            return OrderOf(section, order, start.Problem);
        }

        section.Refuse(["side"], "This goes with an 'order'. A focus or a beam has design.side.");
        bool inSpace = start.Problem.Dimensions == 3;
        section.Refuse(inSpace ? ["guided", "mode"] : [], "A guided wave is a goal in two dimensions only.");
        if (section.Find("guided") is { } guided)
        {
            int mode = section.Find("mode")?.Integer(0, int.MaxValue) ?? 0;
            return span is var (from, to)
                ? new GuidedObjective(mode, guided.Choice(("left", -1), ("right", 1)), from, to)
                : throw guided.Error("A guided wave leaves a finite device only.");
        }

        if (section.Find("mode") is { } stray)
        {
            throw stray.Error("This numbers a guided wave, and goes with guided = \"left\" or \"right\".");
        }

        var design = start.File.Root().Find("design")?.Section();
        var aim = design?.Find("focus") ?? design?.Find("angle");
        return start.Device?.Goal?.Pursue(remarks) ?? throw (aim is not null
            ? aim.Error("No light can be sent here: the source misses the device, or the beam does not propagate.")
            : inSpace ? section.Error("There is no goal. Give rings or pillars a [design] with a 'focus' or an "
                + "'angle', or a periodic device an 'order' here.")
            : section.Error("There is no goal. Give a [design] with a 'focus' or an 'angle', "
                + "or here guided = \"left\" or \"right\"."));
    }
}
