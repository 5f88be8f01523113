using MetaCluster.Designs;
using MetaCluster.Designs.Optimising;
using MetaCluster.Files.Plots;
using MetaCluster.Files.Plots.Drawing;
using MetaCluster.Files.Reports;

namespace MetaCluster.Files.Optimising;

/// <summary>An optimisation in words, for the terminal and the report.</summary>
internal static class ImprovementText
{
    public static string Harmonic(OrderObjective order) =>
        order.Second == 0 ? $"{order.Harmonic}" : $"({order.Harmonic}, {order.Second})";

    /// <summary>A component in two dimensions. In three, the field's name, or else its p and s.</summary>
    public static string PolarizationOf(Problem problem)
    {
        if (problem.Dimensions == 2)
        {
            return $"{problem.Polarization}";
        }

        static string Part(Complex z) =>
            FormattableString.Invariant($"{z.Real:G6}{z.Imaginary:+0.######;-0.######;+0}i");
        var (wave, field) = (problem.Source.Central!, problem.Source.Field);
        return Enum.GetValues<NamedPolarization>()
            .Where(name => name.At(wave.Azimuth, wave.From, problem.Convention) == field)
            .Select(name => $"{name}".ToLowerInvariant()).FirstOrDefault($"p {Part(field.P)} s {Part(field.S)}");
    }

    public static string Goal(Objective objective, int dimensions) => objective switch
    {
        FocusObjective => dimensions == 2 ? "|u|² at the focus" : "|E|² at the focus",
        OrderObjective order => $"efficiency of harmonic {Harmonic(order)}",
        PupilBeamObjective beam => $"power in a flat beam at {Numerals.Format(beam.Angle, 4)}°",
        BeamObjective beam => $"power in a flat beam at {Numerals.Format(beam.Angle, 4)}°",
        _ => "power into the guided wave",
    };

    /// <summary>Where a condition's light should go.</summary>
    public static string Target(Condition condition) => condition.Objective switch
    {
        FocusObjective { At: var (x, up) } focus => condition.Problem.Dimensions == 2
            ? $"focus ({x + 0:G6}, {up:G6})"
            : $"focus ({x + 0:G6}, {focus.Across + 0:G6}, {up:G6})",
        OrderObjective order => $"{Datasets.Side(order.Reflected)} harmonic {Harmonic(order)}",
        PupilBeamObjective beam => $"beam at {beam.Angle:G6}° and azimuth {beam.Azimuth + 0:G6}°",
        BeamObjective beam => $"beam at {beam.Angle:G6}°",
        _ => "guided wave",
    };

    /// <summary>What is maximised.</summary>
    public static string Merit(Optimisation plan) =>
        (plan.Conditions.Length == 1 ? "" : plan.Settings.Worst ? "worst " : "mean ")
        + (plan.Conditions.DistinctBy(own => own.Weight).Count() > 1 ? "weighted " : "")
        + (plan.Objective is FocusObjective || plan.Conditions.DistinctBy(Target).Count() == 1
            ? Goal(plan.Objective, plan.Start.Problem.Dimensions)
            : "share in the target");

    public static string Value(Objective objective, double value) =>
        objective is FocusObjective ? Numerals.Format(value, 4) : Percent(value);

    /// <summary>What tells a condition from the others, or from the case's own light. Empty if nothing does.</summary>
    public static string Label(Optimisation plan, Condition condition)
    {
        var lengths = new Lengths(plan.Start.Problem.Wavelength, plan.Start.Unit);
        Func<Condition, string>[] parts =
        [
            c => $"λ = {lengths.Of(c.Problem.Wavelength)}",
            c => $"{Numerals.Format(c.Angle ?? 0, 6)}°",
            c => PolarizationOf(c.Problem),
            c => $"bias {lengths.Of(c.Bias)}",
            Target,
        ];
        var own = Own(plan);
        var telling = parts.Take(condition == own ? parts.Length - 1 : parts.Length)
            .Where(part => plan.Conditions.Any(c => part(c) != part(own)));
        return string.Join(", ", telling.Select(part => part(condition)));
    }

    /// <summary>
    /// The merit, each condition, and the design's own figures. The assessment is that of the best layout.
    /// </summary>
    public static Table Table(Improvement found, Assessment assessment)
    {
        var (plan, before, after, _) = found;
        string[] Row(string name, double was, double now) =>
            [name, Value(plan.Objective, was), Value(plan.Objective, now)];
        string only = plan.Conditions is [var one] && Label(plan, one) is [_, ..] label ? $", {label}" : "";
        List<string[]> rows = [Row(Merit(plan) + only, plan.Merit(before.Values), plan.Merit(after.Values))];
        if (plan.Conditions.Length > 1)
        {
            rows.AddRange(
                plan.Conditions.Select((c, i) => Row($"at {Label(plan, c)}", before.Values[i], after.Values[i])));
        }

        var best = assessment.Figures.FirstOrDefault(f => (f.Order, f.Model) == (Order.Exact, Model.Full));
        if (plan.Objective is not OrderObjective
            && found.FiguresBefore?.Efficiency is { } first && best?.Efficiency is { } last)
        {
            string kind = best.FocusingEfficiency is null ? "deflection" : "focusing";
            string light = Label(plan, Own(plan)) is [_, ..] own ? $" at {own}" : "";
            rows.Add([$"{kind} efficiency{light}", Percent(first), Percent(last)]);
        }

        var (lengths, variables) =
            (new Lengths(plan.Start.Problem.Wavelength, plan.Start.Unit), plan.Adjustment.Variables);
        foreach (var ((own, was), (_, now)) in variables.Settings(before.Variables)
            .Zip(variables.Settings(after.Variables)))
        {
            string Text(double value) => own.Lever is null ? lengths.Of(value) : $"{Numerals.Format(value, 4)}°";
            rows.Add([own.Name, Text(was), Text(now)]);
        }

        return new(["figure", "before", "after"], rows, Labels: 1);
    }

    public static string Note(Improvement found)
    {
        var (plan, rounds) = (found.Plan, found.History.Count);
        string starts = plan.Settings.Starts > 1 ? $" from {plan.Settings.Starts:N0} starts" : "";
        return $"Optimised {plan.Adjustment.Subject}, in {rounds:N0} round{(rounds > 1 ? "s" : "")}{starts}. "
            + $"Before and after are solved anew, to a tolerance of {plan.Start.Problem.Tolerance:0.##e0}.";
    }

    /// <summary>The case's own light.</summary>
    private static Condition Own(Optimisation plan) =>
        new(plan.Start.Problem, plan.Objective) { Angle = plan.Start.Angle };

    private static string Percent(double share) => $"{Numerals.Format(100 * share, 4)}%";
}
