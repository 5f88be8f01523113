using MetaCluster.Designs;
using MetaCluster.Designs.Optimising;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Toml;
using MetaCluster.Physics.Observing;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Files.Optimising;

/// <summary>
/// Reads the conditions of [optimize]: every combination of its lists, or each [[optimize.condition]] with a target and
/// a weight of its own. `goal` gives the case's own target, and is asked only if some condition has none.
/// </summary>
internal sealed class ConditionList(Section section, LoadedCase start, Func<Objective> goal, Remarks remarks)
{
    public const string Key = "condition";

    private const string ChiefRay = "chief-ray", Fixed = "fixed";
    private const int Most = 1000;

    private static readonly string[] Lists = ["wavelengths", "angles", "polarizations"];

    private readonly Lazy<Objective> _goal = new(goal);
    private readonly Dictionary<(double?, double?, double?), LoadedCase> _lit = [];

    private Problem Nominal => start.Problem;

    public Condition[] Read()
    {
        double[] biases = section.Find("etch_bias")?.Number() is { } bias and not 0
            ? [-Math.Abs(bias), 0, Math.Abs(bias)]
            : [0];
        Condition[] all =
            [.. section.Find(Key) is { } listed ? Listed(listed, biases.Length) : Combined(biases.Length)];
        if (all.DistinctBy(own => own.Objective.GetType()).Count() > 1)
        {
            throw section[Key].Error("The targets must be all foci, all orders or all beams, which have one scale.");
        }

        if (start.Wafer is not null)
        {
            remarks.Notes.Add("The goal is that of the wave inside the wafer, on its first pass.");
        }

        return [.. from own in all from change in biases select own with { Bias = change }];
    }

    /// <summary>
    /// The conditions of a design with two targets, as a case that no longer has the design states them.
    /// </summary>
    public static void Restate(TomlDraft optimize, IEnumerable<Condition> conditions)
    {
        static string Text(Complex z) => FormattableString.Invariant($"{z.Real:R} + {z.Imaginary:R}*i");
        optimize.Remove([.. Lists, "focus"]);
        optimize.Set(Key, conditions.Where(own => own.Bias == 0).Select(own => new Dictionary<string, object>
        {
            ["wavelength"] = own.Problem.Wavelength,
            ["angle"] = own.Angle ?? 0,
            [PolarizationKey.Name] =
                new object[] { Text(own.Problem.Source.Field.P), Text(own.Problem.Source.Field.S) },
            [own.Objective is FocusObjective ? "focus" : "deflection"] = own.Objective switch
            {
                FocusObjective focus => [focus.At.X, focus.Across, focus.At.Y],
                PupilBeamObjective beam => [beam.Angle, beam.Azimuth],
                _ => Array.Empty<object>(),
            },
        }).ToArray<object>());
    }

    private static double Angle(Entry entry) => entry.Number() is > -90 and < 90 and var angle
        ? angle
        : throw entry.Error("An angle is in degrees from the normal, between -90 and 90.");

    /// <summary>A list, one number, or { from, to, count }. Without the key, the case's own value.</summary>
    private static double?[] Numbers(Entry? entry, Func<Entry, double> read)
    {
        if (entry is not { IsSection: true })
        {
            return List(entry, own => (double?)read(own)) ?? [null];
        }

        var range = entry.Section();
        var axis = entry.Axis(Most) with { From = read(range["from"]), To = read(range["to"]) };
        return [.. Enumerable.Range(0, axis.Count).Select(i => axis[i])];
    }

    private static T[]? List<T>(Entry? entry, Func<Entry, T> read) => entry?.OneOrMany().Select(read).ToArray() switch
    {
        [] => throw entry!.Error("The list is empty."),
        { } values when values.Distinct().Count() < values.Length => throw entry!.Error("A value comes twice."),
        var values => values,
    };

    private IEnumerable<Condition> Combined(int biases)
    {
        var wavelengths = Numbers(section.Find("wavelengths"), entry => entry.Positive());
        var (angles, targets) = (Numbers(section.Find("angles"), Angle), start.Device?.Targets ?? []);
        section.Refuse(targets.Count > 0 ? ["polarizations"] : [], "The design gives two polarizations a target each.");
        var lights = targets.Count > 0 ? [.. targets.Select(own => new Light(default, own.Light))]
            : List(section.Find("polarizations"), entry => LightOf(entry, Nominal)) ?? Halves(start);
        Limit((long)wavelengths.Length * angles.Length * lights.Length * biases);
        bool? follows = section.Find("focus")?.Choice((ChiefRay, true), (Fixed, false));
        if (follows is null && angles.Any(angle => Misses(Lit(null, angle, null))))
        {
            remarks.Warnings.Add("All of optimize.angles are aimed at one point, which no lens can serve: the search "
                + $"will give up the image. Set optimize.focus = \"{ChiefRay}\" to aim each at its own image point, "
                + $"or \"{Fixed}\" if one point is meant.");
        }

        return from wavelength in wavelengths
               from angle in angles
               let lit = Lit(wavelength, angle, null)
               from light in lights.Index()
               let own = targets.Count > 0 ? Pursued(light.Index, lit, follows) : Aimed(lit, follows, section)
               select Made(section, lit, light.Item, own) with { Angle = angle ?? start.Angle };
    }

    private IEnumerable<Condition> Listed(Entry listed, int biases)
    {
        section.Refuse(Lists, $"Give lists, or each [[optimize.{Key}]], but not both.");
        Limit((long)listed.OneOrMany().Count * biases * (start.Other is null ? 1 : 2));
        string[] keys = ["wavelength", .. SourceSection.Directions(Nominal.Dimensions), PolarizationKey.Name, "weight"];
        string[] targets = ["focus", "order", "deflection"];
        foreach (var own in List(listed, entry => entry.Section())!)
        {
            own.Allow([.. keys, .. targets, "side"])
                .Refuse(targets.Where(own.Has).Skip(1), "A condition has one target.");
            own.Refuse(own.Has("order") ? [] : ["side"], "This goes with an 'order'.");
            double? angle = own.Find(SourceSection.Angle) is { } given ? Angle(given) : null;
            var lit = Lit(own.Find("wavelength")?.Positive(), angle, own.Find(SourceSection.Azimuth)?.Number());
            var target = own.Find("order") is { } order ? OptimizeSection.OrderOf(own, order, lit.Problem)
                : own.Find("deflection") is { } beam ? Deflected(beam)
                : own.Find("focus") is { IsList: true } point ? Focus(point)
                : Aimed(
                    lit, (own.Find("focus") ?? section.Find("focus"))?.Choice((ChiefRay, true), (Fixed, false)), own);
            Light[] lights = own.Find(PolarizationKey.Name) is { } name ? [LightOf(name, lit.Problem)] : Halves(lit);
            double weight = (own.Find("weight")?.Positive() ?? 1) / lights.Length;
            foreach (var light in lights)
            {
                yield return Made(own, lit, light, target) with { Weight = weight, Angle = angle ?? start.Angle };
            }
        }
    }

    private void Limit(long count)
    {
        if (count > Most)
        {
            throw section.Error($"These are {count:N0} conditions, and the limit is {Most:N0}.");
        }
    }

    private static Light[] Halves(LoadedCase lit) =>
        [.. new[] { lit, lit.Other }.OfType<LoadedCase>()
            .Select(own => new Light(own.Problem.Polarization, own.Problem.Source.Field))];

    private static Light LightOf(Entry entry, Problem problem) => problem.Dimensions == 2
        ? new(PolarizationKey.Component(entry), default)
        : new(default, PolarizationKey.Field(
            entry, problem.Source.Central!.Azimuth, problem.Source.From, problem.Convention));

    /// <summary>The same device in another light.</summary>
    private LoadedCase Lit(double? wavelength, double? angle, double? azimuth)
    {
        if (angle is not null && Nominal.Source.Central is null)
        {
            throw (section.Find("angles") ?? section[Key]).Error("A line source has no angle.");
        }

        (string Key, double? Value)[] changes =
            [("wavelength", wavelength == Nominal.Wavelength ? null : wavelength), ("source.angle", angle),
                ("source.azimuth", azimuth)];
        var overrides =
            changes.Where(own => own.Value is not null).ToDictionary(own => own.Key, own => own.Value!.Value);
        if (!_lit.TryGetValue((wavelength, angle, azimuth), out var lit))
        {
            _lit[(wavelength, angle, azimuth)] = lit = overrides.Count == 0 ? start : start.File.Load(overrides);
            remarks.Warnings.AddRange(
                lit.Warnings.Except([.. start.Warnings, .. remarks.Warnings, Intent.Evanescent]).ToList());
        }

        return lit;
    }

    /// <summary>Whether a light's image lies beside the design's own spot, and nothing else aims at it.</summary>
    private bool Misses(LoadedCase lit) =>
        (start.Device?.Goal, lit.Device?.Goal) is (LensGoal { Sensor: null } own, LensGoal other)
        && _goal.Value is FocusObjective && other.ChiefRay(own.Target.Z) is var image
        && double.Hypot(image.X - own.Target.X, image.Y - own.Target.Y) > own.Widths.X;

    /// <summary>The case's target, or the image of it in a light. With a sensor the image is the default.</summary>
    private Objective Aimed(LoadedCase lit, bool? follows, Section owner) =>
        follows ?? (start.Device?.Goal is LensGoal { Sensor: not null } && _goal.Value is FocusObjective)
            ? Image(start.Device?.Goal, lit.Device?.Goal, owner)
            : _goal.Value;

    private Objective Pursued(int target, LoadedCase lit, bool? follows) => start.Device!.Targets[target].Goal switch
    {
        null => throw section.Error("There is no goal. Give both polarizations of the design a 'focus' or an 'angle'."),
        var own when follows ?? own is LensGoal { Sensor: not null } =>
            Image(own, lit.Device!.Targets[target].Goal, section),
        var own => own.Pursue(remarks),
    };

    private static FocusObjective Image(Goal? meant, Goal? actual, Section owner) => (meant, actual) switch
    {
        (LensGoal own, LensGoal other) => FocusObjective.Of(other.ChiefRay(own.Target.Z)),
        (LensGoal, _) => throw owner.Error("In some condition the chief ray does not leave the lens."),
        _ => throw owner.Error($"\"{ChiefRay}\" needs a [design] with a 'focus'."),
    };

    private FocusObjective Focus(Entry point) =>
        Nominal.Dimensions == 2 ? new(point.Point()) : FocusObjective.Of(point.Location());

    /// <summary>The design's beam, at an angle or in three dimensions at [angle, azimuth].</summary>
    private Objective Deflected(Entry entry) => (start.Device?.Goal?.Pursue(new()), entry.OneOrMany()) switch
    {
        (BeamObjective beam, [var angle]) => beam with { Angle = Angle(angle) },
        (PupilBeamObjective beam, [var angle]) => beam with { Angle = Angle(angle) },
        (PupilBeamObjective beam, [var angle, var azimuth]) =>
            beam with { Angle = Angle(angle), Azimuth = azimuth.Number() },
        _ => throw entry.Error("This is an angle, or in three dimensions [angle, azimuth]. It needs a finite [design] "
            + "with an 'angle' of its own."),
    };

    private Condition Made(Section owner, LoadedCase lit, Light light, Objective target)
    {
        var problem = lit.Problem with
        {
            Polarization = light.Component,
            Scatterer =
                lit.Other?.Problem is { Scatterer.IsScalar: true } other && other.Polarization == light.Component
                ? other.Scatterer
                : lit.Problem.Scatterer,
            Source = lit.Problem.Source is { Central: { } wave } source
                ? source.Along(new(wave.Angle, wave.From) { Azimuth = wave.Azimuth, Jones = light.Field })
                : lit.Problem.Source,
        };

        // The solver says why nothing leaves through a mirror or an absorber.
        if (target is OrderObjective order && !SpatialGoals.Propagates(problem, order)
            && HalfSpaces.Of(problem)[SpatialGoals.SideOf(problem, order)]?.IsTransparent == true)
        {
            string key =
                problem.Wavelength != Nominal.Wavelength ? "wavelengths" : owner.Has("angles") ? "angles" : "order";
            string cause = $"At the wavelength {problem.Wavelength:G6} and the angle "
                + $"{((PlaneWave)problem.Source).Angle:G6}, harmonic {ImprovementText.Harmonic(order)} does not "
                + "propagate, so no layout can send power into it.";
            throw owner.Find(key)?.Error(cause) ?? owner.Error(cause);
        }

        return new(
            problem,
            target is PupilBeamObjective beam
                ? beam with { Supplied = new PupilLight(problem).Power(start.Device!.Pupil!) } : target);
    }

    /// <summary>A polarization: the component in two dimensions, and the field in three.</summary>
    private readonly record struct Light(Polarization Component, Jones Field);
}
