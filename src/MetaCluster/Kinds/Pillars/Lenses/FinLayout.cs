using MetaCluster.Kinds.Pillars.Reducing;
using MetaCluster.Kinds.Structures;
using MetaCluster.Numerics;
using static System.FormattableString;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>Sorts the bodies of a lens of fins into families.</summary>
internal static class FinLayout
{
    /// <summary>A family with no more sizes than this may be solved at each.</summary>
    private const int FewSizes = 2000;

    /// <summary>Each is solved on its own.</summary>
    private const int MostFamilies = 200;

    /// <summary>The currents of a fin fill its circle, so no two circles may overlap.</summary>
    public static void CheckCircles(Problem problem, FinBody[] bodies)
    {
        Complex[] centres = Array.ConvertAll(bodies, own => own.Centre);
        double usual = bodies.Select(own => own.Shape.Radius).DefaultIfEmpty(1).Average();
        var (near, found) = (new Neighbourhood(centres, 4 * usual), new List<int>());
        foreach (var (i, body) in bodies.Index())
        {
            foreach (int j in near.Within(body.Centre, 2.01 * body.Shape.Radius, found).Where(j => j != i))
            {
                double radii = body.Shape.Radius + bodies[j].Shape.Radius;
                double overlap = radii - (centres[i] - centres[j]).Magnitude;
                if (overlap > -FinBodies.LeastGap * radii / 2)
                {
                    string how = overlap > 1e-9 ? Invariant($"overlap by {overlap / problem.K:G3}") : "touch";
                    throw FinBodies.Refusal(
                        problem,
                        bodies[Math.Min(i, j)],
                        bodies[Math.Max(i, j)],
                        $"stand so close that the circles round them {how}. "
                        + "That is solved only in a periodic cell. Make them smaller, or move them apart.");
                }
            }
        }
    }

    /// <summary>
    /// Given the highest harmonic N, what is lost where the walls of two fins nearly meet, at a gap g. Levels converge
    /// too slowly to show it. By trial with facing corners, it is below exp(−2N·g/radius)/5N a wall.
    /// </summary>
    public static Func<int, double> Contacts(FinBody[] bodies)
    {
        const int MostSampled = 997;
        const double Close = 0.2;
        double widest = bodies.Select(own => own.Shape.Radius).DefaultIfEmpty(1).Max();
        var (near, found) = (new Neighbourhood([.. bodies.Select(own => own.Centre)], 4 * widest), new List<int>());
        int count = Math.Min(MostSampled, bodies.Length);
        double[] gaps =
        [
            .. from sample in Enumerable.Range(0, count)
               let own = bodies[(long)sample * bodies.Length / count]
               let radius = own.Shape.Radius
               from j in near.Within(own.Centre, (1 + Close) * radius + widest, found).ToArray()
               where bodies[j] != own
                   && (own.Centre - bodies[j].Centre).Magnitude < (1 + Close) * radius + bodies[j].Shape.Radius
               select own.Outline.GapTo(bodies[j].Outline).Gap / radius,
        ];
        return most => gaps.Sum(gap => Math.Exp(-2 * most * gap) / (5.0 * Math.Max(1, most) * count));
    }

    /// <summary>`bounds` are the largest radius of each class. Writes the family of each body.</summary>
    public static SizeFamily[] Families(
        Problem problem, Structure structure, FinBody[] bodies, double[] bounds, int[] numbers)
    {
        double Corner(FinBody body) => structure.Layers[body.Layer].FinForm is { IsEllipse: false } form
            ? problem.K * form.CornerRadius : -1;
        var groups = Enumerable.Range(0, bodies.Length).GroupBy(i => (
            Nested: bodies[i].Shape.Radii.Length > 1 ? bodies[i].Shape : null,
            Section: bodies[i].Shape.Sections[0],
            Corner: Corner(bodies[i]),
            Class: SizeClasses.Find(bounds, bodies[i].Shape.Radius))).ToArray();
        Validation.Require(
            groups.Length <= MostFamilies,
            "structure.layer",
            Invariant($"The stacked pillars make {groups.Length:N0} distinct bodies, and the limit is {MostFamilies}. ")
            + "There is no limit if each body has one outline in all its layers.");
        return [.. groups.Select((group, number) =>
        {
            Array.ForEach([.. group], body => numbers[body] = number);
            FinSize[] sizes = [.. group.Select(i => FinSize.Of(bodies[i].Shape.Outlines[^1])).Distinct()];
            FinSize least = new(sizes.Min(own => own.Radius), sizes.Min(own => own.Aspect));
            FinSize most = new(sizes.Max(own => own.Radius), sizes.Max(own => own.Aspect));
            var (nested, _, corner, sizeClass) = group.Key;
            if (problem.Objective is { Fins: not { OnlyTurn: true } } goal)
            {
                // A slope needs a range, and a search one that stays.
                var (thinnest, widest) = goal.Sizes ?? (double.PositiveInfinity, 0);
                most = new(
                    Math.Max(most.Radius, problem.K * widest / 2), Math.Max(most.Aspect, goal.Fins?.MostAspect ?? 0));
                least = new(
                    Math.Min(Math.Min(least.Radius, problem.K * thinnest / 2), 0.98 * most.Radius),
                    Math.Min(Math.Min(least.Aspect, goal.Fins?.LeastAspect ?? 1), 0.98 * most.Aspect));
                sizes = [];
            }

            return new SizeFamily(
                sizeClass,
                bodies[group.First()].Shape.Sections,
                nested?.Radii ?? [least.Radius],
                nested?.Radii ?? [most.Radius],
                [])
            {
                Fin = new(nested?.Outlines ?? [], corner, least, most, sizes.Length > FewSizes ? [] : sizes),
            };
        })];
    }
}
