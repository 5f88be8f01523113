using MetaCluster.Kinds.Pillars.Near;
using MetaCluster.Kinds.Pillars.Reducing;
using MetaCluster.Kinds.Structures;
using MetaCluster.Numerics;
using MetaCluster.Physics.Observing;
using static System.FormattableString;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>
/// The bodies of a finite structure, with k = 1: where each stands, and its family and size. Of a table that the blocks
/// read, it lists only a sample.
/// </summary>
internal sealed class PillarLayout
{
    /// <summary>Each is solved on its own, in every harmonic.</summary>
    private const int MostFamilies = 1000;

    /// <summary>A family with no more sizes than this is solved at each, and not interpolated.</summary>
    public const int FewSizes = 12;

    public PillarLayout(Problem problem, Structure structure, PillarTable? table = null)
    {
        (Table, structure) = (table, table is null ? structure : structure.Sampled);
        var shapes = new BodyShapes(problem, structure);
        FinBody[] fins = structure.HasFins ? new FinBodies(problem, structure, shapes).Gather(null) : [];
        var (centres, radii, patterns) = structure.HasFins
            ? ([.. fins.Select(own => own.Centre)], [.. fins.Select(own => own.Shape.Radii)], [])
            : Gather(problem, structure, shapes);
        Validation.Require(
            centres.Length > 0,
            "structure.layer",
            "No pillar differs from its layer. Leave them out for a plain stack.");
        FinLayout.CheckCircles(problem, fins);
        Contacts = FinLayout.Contacts(fins);
        (Centres, Sizes) = (centres, Array.ConvertAll(radii, walls => walls[^1]));
        Poses = Array.ConvertAll(fins, own => new FinPose(FinSize.Of(own.Shape.Outlines[^1]).Aspect, own.Angle));
        Fit = table?.Fit ?? GridFinder.Of(Centres);
        var (least, most) = problem.Objective?.Sizes ?? (double.PositiveInfinity, 0);
        (least, most) = (shapes.Radius(least), most > 0 ? shapes.Radius(most) : 0);
        var (bounds, gap) = SizeClasses.Of(Centres, Array.ConvertAll(Sizes, size => Math.Max(size, most)), Fit);
        Families = new int[Centres.Length];
        List<SizeFamily> families = [.. FinLayout.Families(problem, structure, fins, bounds, Families)];
        foreach (var group in Enumerable.Range(0, patterns.Length)
            .GroupBy(body => (Pattern: patterns[body], Class: SizeClasses.Find(bounds, Sizes[body]))))
        {
            var (smallest, largest) =
                (radii[group.MinBy(body => Sizes[body])], radii[group.MaxBy(body => Sizes[body])]);
            double[] sizes = [.. group.Select(body => Sizes[body]).Distinct().Take(FewSizes + 1).Order()];
            var family = new SizeFamily(
                group.Key.Class, group.Key.Pattern, smallest, largest, sizes.Length > FewSizes ? [] : sizes);
            if (problem.Objective is not null && (smallest, largest) is ([var low], [var high]))
            {
                // A slope needs a range, and a search one that stays.
                high = Math.Max(high, most);
                low = Math.Min(Math.Min(low, least), 0.98 * high);
                family = family with { Least = [low], Most = [high], Sizes = [] };
            }

            double slack = ErrorBudget.Negligible(problem.Tolerance);

            // Leaning walls must also keep their distances, so that all sizes have the same zones.
            bool inStep = smallest.Length == 1 || (group.All(body =>
                family.Shape(Sizes[body]).Radii.Zip(radii[body], (a, b) => Math.Abs(a - b)).Max() < slack)
                && (shapes.Stack.Leans is [] || largest.Zip(smallest)
                    .All(own => Math.Abs(own.First - own.Second - largest[0] + smallest[0]) < 1e-9)));
            foreach (var own in group.GroupBy(body => inStep ? null : new BodyShape(radii[body], group.Key.Pattern)))
            {
                families.Add(own.Key is { Radii: var walls }
                    ? family with { Least = walls, Most = walls, Sizes = [walls[^1]] } : family);
                foreach (int body in own)
                {
                    Families[body] = families.Count - 1;
                }
            }
        }

        Validation.Require(
            families.Count <= MostFamilies,
            "structure.layer",
            Invariant($"The stacked pillars make {families.Count:N0} distinct bodies, ")
            + Invariant($"and the limit is {MostFamilies:N0}. ")
            + "There is no limit if the diameter in each layer is a linear function of the widest: "
            + "with leaning walls, the widest less a constant.");
        var ends = families.SelectMany(own => own.Fin is { } fin
            ? [fin.Shape(own.Sections, fin.Least), fin.Shape(own.Sections, fin.Most)]
            : new BodyShape[] { new(own.Least, own.Sections), new(own.Most, own.Sections) });
        var heights = new ObservedRows(problem).Rows.Select(row => row.Y).Where(z => NearRows.Holds(shapes.Stack, z));
        Kinds = new(shapes.Line(ends, gap), [.. families], bounds, gap, [.. heights.Distinct()]);
    }

    public PillarTable? Table { get; }

    /// <summary>Of all bodies.</summary>
    public int Count => Table?.Bodies ?? Centres.Length;

    public Complex[] Centres { get; }

    /// <summary>The outer radius of each.</summary>
    public double[] Sizes { get; }

    public int[] Families { get; }

    /// <summary>None if all pillars are round.</summary>
    public FinPose[] Poses { get; }

    /// <summary>See <see cref="FinLayout.Contacts"/>.</summary>
    public Func<int, double> Contacts { get; }

    /// <summary>The distinct sizes of fins.</summary>
    public int FinSizes => field > 0 ? field : field =
        Poses.Select((own, p) => (Sizes[p], own.Aspect)).Distinct().Count();

    public PillarKinds Kinds { get; }

    /// <summary>Null off any lattice.</summary>
    public GridFit? Fit { get; }

    /// <summary>A circle that holds all centres.</summary>
    public (Complex Centre, double Radius) Bounds()
    {
        var middle = Middle(Centres);
        return (middle, Table?.Radius ?? Centres.Max(at => (at - middle).Magnitude));
    }

    public static Complex Middle(Complex[] centres) => new Complex(
        centres.Min(at => at.Real) + centres.Max(at => at.Real),
        centres.Min(at => at.Imaginary) + centres.Max(at => at.Imaginary)) / 2;

    /// <summary>
    /// Each body's centre, its walls, and their cross-sections, which alike bodies share as one object.
    /// </summary>
    private static (Complex[], double[][], int[][]) Gather(Problem problem, Structure structure, BodyShapes shapes)
    {
        (int Layer, Pillar Pillar)[] all = [.. structure.Layers.SelectMany((layer, number) =>
            layer.Pillars.Where(pillar => pillar.Diameter > 0).Select(pillar => (number, pillar)))];
        Complex[] places = Array.ConvertAll(all, own => problem.K * new Complex(own.Pillar.X, own.Pillar.Y));
        var near = all.Length > 0 && all[0].Layer != all[^1].Layer ? new Neighbourhood(places, 1) : null;
        var known = new Dictionary<string, (int[] Sections, int[] Layers)>().GetAlternateLookup<ReadOnlySpan<char>>();
        var (centres, walls, patterns) = (new List<Complex>(), new List<double[]>(), new List<int[]>());
        var (taken, stacked) = (new bool[all.Length], new List<int>());
        var (radii, ranks) = (new double[structure.Layers.Length], new char[structure.Layers.Length]);
        for (int first = 0; first < all.Length; first++)
        {
            if (taken[first])
            {
                continue;
            }

            Array.Clear(radii);
            double slack = 4 * problem.K * Slicer.Slack(problem.Wavelength, 2 * places[first].Magnitude / problem.K);
            foreach (int own in near?.Within(places[first], slack, stacked) ?? [first])
            {
                (taken[own], radii[all[own].Layer]) = (true, shapes.Radius(all[own].Pillar.Diameter));
            }

            // The order of the radii decides the cross-sections.
            for (int layer = 0; layer < radii.Length; layer++)
            {
                ranks[layer] = (char)(radii[layer] == 0 ? 0 : 1 + Below(radii, radii[layer]));
            }

            if (!known.TryGetValue(ranks, out var pattern))
            {
                var shape = shapes.Of(radii);
                known[ranks] = pattern = (shape.Sections, Array.ConvertAll(shape.Radii, r => Array.IndexOf(radii, r)));
            }

            if (pattern.Layers.Length > 0)
            {
                centres.Add(places[first]);
                walls.Add(Array.ConvertAll(pattern.Layers, layer => radii[layer]));
                patterns.Add(pattern.Sections);
            }
        }

        return ([.. centres], [.. walls], [.. patterns]);
    }

    private static int Below(double[] radii, double radius)
    {
        int count = 0;
        foreach (double other in radii)
        {
            count += other < radius ? 1 : 0;
        }

        return count;
    }
}
