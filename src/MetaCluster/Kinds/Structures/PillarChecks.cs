using MetaCluster.Numerics;
using static System.FormattableString;
using static MetaCluster.Validation;

namespace MetaCluster.Kinds.Structures;

/// <summary>What makes pillars and their lattice valid.</summary>
internal static class PillarChecks
{
    /// <summary>In a cell, over all layers. Each is coupled to every other.</summary>
    public const int MostPillars = 4096;

    public const string PeriodForms = "period = [px, py], or two vectors, [[ax, ay], [bx, by]]";

    private const string Period = "structure.period";

    /// <summary>In wavelengths: a shorter period is a slip of the unit.</summary>
    private const double Shortest = 1e-4;

    /// <summary>Vectors whose angle has a smaller sine are parallel, but for rounding.</summary>
    private const double LeastSine = 1e-6;

    public static void Check(Problem problem, Structure structure)
    {
        Require(structure.Period is null, Period, $"Pillars repeat in two directions. Write {PeriodForms}.");
        foreach (var (number, layer) in structure.Layers.Index())
        {
            Require(
                layer.FinForm?.CornerRadius is null or >= 0,
                Invariant($"structure.layer.{number + 1}.corner_radius"),
                "The radius of the corners must not be negative.");
        }

        if (structure.Lattice is not { } given)
        {
            CheckFinite(problem, structure);
            return;
        }

        var lattice = Reduce(problem, given);
        Require(
            structure.Layers.Sum(layer => (long)layer.PillarCount) <= MostPillars,
            "structure.layer",
            Invariant($"The cell has more pillars than the limit of {MostPillars:N0}."));
        var earlier = new List<Placed>();
        foreach (var placed in All(problem, structure))
        {
            CheckAlone(problem, lattice, placed);
            if (!placed.Footprint.IsEmpty)
            {
                earlier.ForEach(other => CheckPair(problem, lattice, other, placed));
                earlier.Add(placed);
            }
        }
    }

    /// <summary>Pillars with leaning walls count as wide as their zones.</summary>
    private static IEnumerable<Placed> All(Problem problem, Structure structure)
    {
        double wider = structure.IsShaped ? 2 * new Slicer(problem, structure).Stack.Flare / problem.K : 0;
        return structure.Layers.SelectMany((layer, number) => layer.Widened(wider).Footprints
            .Select((footprint, item) => new Placed(number, item, footprint, wider > 0 ? " at the wide end" : "")));
    }

    /// <summary>Of two pillars that overlap, the wider finds the other within its own diameter.</summary>
    private static void CheckFinite(Problem problem, Structure structure)
    {
        Require(structure.Stop is null, "structure.stop", "Pillars take no stop. Light them with a flat beam instead.");
        double farthest = 1e8 * problem.Wavelength;
        foreach (var placed in All(problem, structure).Where(own => own.Footprint is var (centre, (x, y), _, angle)
            && !(Math.Abs(centre.Real) + Math.Abs(centre.Imaginary) + x + y + 0 * angle < farthest
                && x >= 0 && y >= 0)))
        {
            CheckAlone(problem, null, placed);
        }

        Placed[] all = [.. All(problem, structure).Where(placed => !placed.Footprint.IsEmpty)];
        Complex[] centres = Array.ConvertAll(all, placed => placed.Footprint.Centre);
        double[] radii = Array.ConvertAll(all, placed => placed.Footprint.Radius);
        var (near, found) = (new Neighbourhood(centres, 4 * radii.DefaultIfEmpty().Average()), new List<int>());
        for (int i = 0; i < all.Length; i++)
        {
            foreach (int j in near.Within(centres[i], 2 * radii[i], found))
            {
                if (j != i && (centres[i] - centres[j]).Magnitude < radii[i] + radii[j])
                {
                    CheckPair(problem, null, all[Math.Min(i, j)], all[Math.Max(i, j)]);
                }
            }
        }
    }

    private static LatticeVectors Reduce(Problem problem, LatticeVectors lattice)
    {
        var (a, b) = lattice;
        RequireNear(problem, Period, a.X, a.Y, b.X, b.Y);
        Require(
            lattice.Area > LeastSine * Length(a) * Length(b),
            Period,
            "The two vectors of the period span no cell: one is 0, or they are parallel.");
        var reduced = lattice.Reduced();
        Require(
            Length(reduced.A) >= Shortest * problem.Wavelength,
            Period,
            $"The period must be at least 1e-4 wavelengths. {UnitAdvice}");
        return reduced;
    }

    private static void CheckAlone(Problem problem, LatticeVectors? lattice, Placed placed)
    {
        var (footprint, (x, y)) = (placed.Footprint, placed.Footprint.Half);
        RequireNear(problem, placed.Key, footprint.Centre.Real, footprint.Centre.Imaginary, 2 * x, 2 * y);
        double nearest = lattice is { A: var shortest } ? Length(shortest) : double.PositiveInfinity;
        double slack = Slicer.Slack(problem.Wavelength, nearest), least = 2 * Math.Min(x, y);
        string size = footprint.IsCircle ? "diameter" : x <= y ? "width" : "length";
        string which = Invariant($"pillar {placed.Item + 1}, at {placed.Centre},");
        string? fault = least < 0 ? Invariant($"The {size} of {which} is negative: {least:G8}.")
            : least > nearest + slack
                ? Invariant($"The {size} of {which} is more than the distance to its next periodic image, ")
                    + Invariant($"{nearest:G8}: {least:G8}{placed.Where}.")
            : !double.IsFinite(footprint.Angle) ? $"The angle of {which} is no number."
            : lattice is { } cell && !footprint.IsEmpty && Overlap(cell, footprint, footprint, own: true) is var overlap
                && overlap > slack
                    ? Invariant($"The {which} overlaps its own periodic image by {overlap:G3}{placed.Where}.")
            : null;
        if (fault is not null)
        {
            throw new ProblemException(placed.Key, fault) { Items = [placed.Item] };
        }
    }

    /// <summary>The deepest, among the nearest periodic image of the second and those round it.</summary>
    private static double Overlap(LatticeVectors lattice, Footprint first, Footprint second, bool own = false)
    {
        var step = second.Centre - first.Centre;
        var (nearest, reach) = (lattice.Shortest(new(step.Real, step.Imaginary)), first.Radius + second.Radius);
        int most = first.IsCircle && second.IsCircle && !own ? 0 : (int)Math.Min(2 * reach / Length(lattice.A) + 1, 30);
        double deepest = double.NegativeInfinity;
        for (int i = 0, width = 2 * most + 1; i < width * width; i++)
        {
            var site = lattice.At(i / width - most, i % width - most);
            var image = new Complex(nearest.X + site.X, nearest.Y + site.Y);
            if (image.Magnitude < reach && !(own && site == default))
            {
                deepest = Math.Max(deepest, -first.GapTo(second with { Centre = first.Centre + image }).Gap);
            }
        }

        return deepest;
    }

    private static void CheckPair(Problem problem, LatticeVectors? lattice, Placed first, Placed second)
    {
        var (p, q) = (first.Footprint, second.Footprint);
        var step = new Vertex(q.Centre.Real - p.Centre.Real, q.Centre.Imaginary - p.Centre.Imaginary);
        double distance = Length(lattice?.Shortest(step) ?? step);
        double overlap = lattice is { } cell ? Overlap(cell, p, q) : -p.GapTo(q).Gap;
        double slack =
            Slicer.Slack(problem.Wavelength, Math.Abs(p.Centre.Real) + Math.Abs(p.Centre.Imaginary) + Length(step));
        bool stacked = first.Layer != second.Layer;
        if (overlap <= slack || (stacked && distance <= slack))
        {
            return;
        }

        string both = stacked
            ? Invariant($"Pillar {first.Item + 1} of layer {first.Layer + 1} ")
                + Invariant($"and pillar {second.Item + 1} of layer {second.Layer + 1}")
            : Invariant($"The pillars {first.Item + 1} and {second.Item + 1}");
        throw new ProblemException(
            first.Key,
            Invariant($"{both}, at {first.Centre} and {second.Centre}, overlap by {overlap:G3}{first.Where}")
            + (Length(step) > distance + slack ? " when the period repeats them." : ".")
            + (stacked ? " Seen from above, pillars of different layers must share a centre or stand apart." : ""))
        {
            Items = [first.Item, second.Item],
            OtherKey = stacked ? second.Key : null,
        };
    }

    private static double Length(Vertex step) => Math.Sqrt(step.X * step.X + step.Y * step.Y);

    private readonly record struct Placed(int Layer, int Item, Footprint Footprint, string Where)
    {
        public string Key => Invariant($"structure.layer.{Layer + 1}.pillars");

        public string Centre => Invariant($"({Footprint.Centre.Real:G8}, {Footprint.Centre.Imaginary:G8})");
    }
}
